package db

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"regexp"
	"strconv"

	"modernc.org/sqlite"
)

// sqliteConn keeps the statements of the write path prepared, which database/sql does only for its own transactions.
type sqliteConn struct {
	driverConn
	prepared map[string]driver.Stmt
}

type driverConn interface {
	driver.Conn
	driver.ConnPrepareContext
	driver.ExecerContext
	driver.QueryerContext
	driver.Pinger
	driver.SessionResetter
	driver.Validator
}

// sqliteConnector opens the file that it names.
type sqliteConnector string

func (name sqliteConnector) Driver() driver.Driver { return &sqlite.Driver{} }

func (name sqliteConnector) Connect(context.Context) (driver.Conn, error) {
	conn, err := name.Driver().Open(string(name))
	if err != nil {
		return nil, err
	}
	return &sqliteConn{conn.(driverConn), map[string]driver.Stmt{}}, nil
}

func (c *sqliteConn) Close() (err error) {
	for _, statement := range c.prepared {
		err = errors.Join(err, statement.Close())
	}
	return errors.Join(err, c.driverConn.Close())
}

var dollarParameter = regexp.MustCompile(`\$(\d+)`)

// anonymous rewrites $n as ?n or, where they come in order, as ?, which the driver binds much faster.
func anonymous(text string) string {
	for i, match := range dollarParameter.FindAllStringSubmatch(text, -1) {
		if match[1] != strconv.Itoa(i+1) {
			return dollarParameter.ReplaceAllString(text, "?$1")
		}
	}
	return dollarParameter.ReplaceAllString(text, "?")
}

func (c *sqliteConn) statement(ctx context.Context, text string) (driver.Stmt, error) {
	if statement, ok := c.prepared[text]; ok {
		return statement, nil
	}
	statement, err := c.PrepareContext(ctx, anonymous(text))
	if err == nil {
		c.prepared[text] = statement
	}
	return statement, err
}

// QueryContext keeps the queries that bind values, which are few: bun writes its own into the text.
func (c *sqliteConn) QueryContext(ctx context.Context, query string, args []driver.NamedValue) (driver.Rows, error) {
	if len(args) == 0 {
		return c.driverConn.QueryContext(ctx, query, args)
	}
	statement, err := c.statement(ctx, query)
	if err != nil {
		return nil, err
	}
	return statement.(driver.StmtQueryContext).QueryContext(ctx, args)
}

func sqliteInsertRows(ctx context.Context, conn *sql.Conn, table string, columns []string, count int, row rowSource) error {
	return sqliteExecEach(ctx, conn, insertStatement(table, columns), count, row)
}

func sqliteExecEach(ctx context.Context, conn *sql.Conn, text string, count int, row rowSource) error {
	return conn.Raw(func(raw any) error {
		statement, err := raw.(*sqliteConn).statement(ctx, text)
		// The driver starts a goroutine for each statement that can be cancelled.
		steady := context.WithoutCancel(ctx)
		var values []driver.Value
		var args []driver.NamedValue
		for i := 0; err == nil && i < count; i++ {
			values, args = row(i, values[:0]), args[:0]
			for n, value := range values {
				args = append(args, driver.NamedValue{Ordinal: n + 1, Value: value})
			}
			_, err = statement.(driver.StmtExecContext).ExecContext(steady, args)
		}
		return err
	})
}

func sqliteQueryEach(ctx context.Context, conn *sql.Conn, query string, keys []int64, found func(), fields ...any) error {
	steady := context.WithoutCancel(ctx)
	for _, key := range keys {
		if err := conn.QueryRowContext(steady, query, key).Scan(fields...); err == nil {
			found()
		} else if !errors.Is(err, sql.ErrNoRows) {
			return err
		}
	}
	return nil
}
