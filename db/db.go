// Package db stores and finds rows, in SQLite or PostgreSQL. It holds no rules:
// the packages above it decide what may be stored and who may read it.
package db

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"time"

	"github.com/uptrace/bun"

	"github.com/recalled/recalled/audit"
)

// ErrNotFound means that the one row asked for does not exist.
var ErrNotFound = errors.New("no such row")

// Config says where the database is: at URL, or else in the SQLite file at Path.
type Config struct {
	URL  string
	Path string
}

// DB is an open database. Its own Queries each run outside any transaction, and may only read.
type DB struct {
	Queries
	readers, writers *bun.DB
	close            func() error
}

// Queries are the reads that work both inside and outside a transaction.
type Queries struct {
	sql     bun.IDB
	dialect *dialect
}

// Tx is a transaction.
type Tx struct {
	Queries
	conn *sql.Conn
}

// Open connects, and brings the schema up to date.
func Open(ctx context.Context, config Config) (*DB, error) {
	open, where := openSQLite, config.Path
	if config.URL != "" {
		open, where = openPostgres, config.URL
	}
	d, err := open(ctx, where)
	if err != nil {
		return nil, err
	}
	if err := d.migrate(ctx); err != nil {
		return nil, errors.Join(err, d.Close())
	}
	return d, nil
}

// Close closes every connection.
func (d *DB) Close() error { return d.close() }

// Writers is how many write transactions are worth running at once.
func (d *DB) Writers() int { return d.dialect.writers }

// Write runs work in a transaction, and commits unless it fails. Once Write
// returns nil, the change is on disk; after an error it may or may not be.
// SQLite has one writer, so work must not call Write.
func (d *DB) Write(ctx context.Context, work func(*Tx) error) error {
	return d.transact(ctx, d.writers, d.dialect.beginWrite, work)
}

// Read runs work on one unchanging state of the database.
func (d *DB) Read(ctx context.Context, work func(*Tx) error) error {
	return d.transact(ctx, d.readers, d.dialect.beginRead, work)
}

// transact begins and ends by statement, because sql.Tx hides the driver's
// connection, which bulk inserts need.
func (d *DB) transact(ctx context.Context, pool *bun.DB, begin func(context.Context, *sql.Conn) error, work func(*Tx) error) error {
	conn, err := pool.Conn(ctx)
	if err != nil {
		return wrap(err)
	}
	committed := false
	defer func() {
		if !committed {
			rollBack(ctx, conn.Conn)
		}
		conn.Close()
	}()
	if err := begin(ctx, conn.Conn); err != nil {
		return wrap(err)
	}
	if err := work(&Tx{Queries{conn, d.dialect}, conn.Conn}); err != nil {
		return err
	}
	ending, cancel := endingContext(ctx)
	defer cancel()
	err = d.dialect.commit(ending, conn.Conn)
	committed = err == nil
	return wrap(err)
}

// endingContext lets a transaction end after its caller has gone, but not wait for a silent host forever.
func endingContext(ctx context.Context) (context.Context, context.CancelFunc) {
	return context.WithTimeout(context.WithoutCancel(ctx), time.Minute)
}

const rollbackStatement = "ROLLBACK"

// rollBack discards a connection that it cannot be sure is outside a transaction.
func rollBack(ctx context.Context, conn *sql.Conn) {
	ctx, cancel := endingContext(ctx)
	defer cancel()
	if _, err := conn.ExecContext(ctx, rollbackStatement); err != nil {
		_ = conn.Raw(func(any) error { return driver.ErrBadConn })
	}
}

// wrap gives a driver's error the code and message that a caller may see.
func wrap(err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, sql.ErrNoRows):
		return ErrNotFound
	case postgresIsAway(err) || sqliteIsAway(err) || errors.Is(err, context.DeadlineExceeded):
		return &audit.Error{Code: audit.CodeUnavailable, Message: "the database is not available; try again shortly", Cause: err}
	}
	return &audit.Error{Code: audit.CodeDatabase, Message: "the database failed", Cause: err}
}

// execer is any of bun's queries.
type execer interface {
	Exec(ctx context.Context, dest ...any) (sql.Result, error)
}

func run(ctx context.Context, query execer) error {
	_, err := query.Exec(ctx)
	return wrap(err)
}

// affected runs a query and reports whether it touched a row.
func affected(ctx context.Context, query execer) (bool, error) {
	result, err := query.Exec(ctx)
	if err != nil {
		return false, wrap(err)
	}
	count, err := result.RowsAffected()
	return count > 0, wrap(err)
}

// all returns every row of a query.
func all[Row any](ctx context.Context, q *Queries, query string, args ...any) ([]Row, error) {
	rows := []Row{}
	err := q.sql.NewRaw(query, args...).Scan(ctx, &rows)
	return rows, wrap(err)
}

// one returns the first row of a query, or ErrNotFound.
func one[Row any](ctx context.Context, q *Queries, query string, args ...any) (Row, error) {
	var row Row
	err := q.sql.NewRaw(query, args...).Scan(ctx, &row)
	return row, wrap(err)
}

func (t *Tx) exec(ctx context.Context, query string, args ...any) error {
	return run(ctx, t.sql.NewRaw(query, args...))
}
