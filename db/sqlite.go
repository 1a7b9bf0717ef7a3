package db

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/sqlitedialect"
	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

const (
	sqliteReaders  = 8
	sqliteBusyWait = 30 * time.Second
)

var sqliteDialect = &dialect{
	name:        "sqlite",
	writers:     1,
	beginWrite:  sqliteStatement("BEGIN IMMEDIATE"),
	beginRead:   sqliteStatement("BEGIN"),
	commit:      sqliteStatement("COMMIT"),
	lockServer:  "SELECT 1", // Every write transaction is alone already.
	nextLogID:   "SELECT coalesce(max(log_id), 0) + 1 FROM logs",
	position:    "instr",
	inTimeIndex: "TRUE",
	indexedBy:   func(index string) string { return " INDEXED BY " + index },
	forKeys: func(s seek, keys []int64) fragment {
		return sqlf("SELECT "+s.columns+" FROM "+s.from+" WHERE "+s.keyColumn+" IN ? AND ? "+s.orderBy+" LIMIT ?",
			bun.Tuple(keys), s.where, s.limit)
	},
	insertRows: sqliteInsertRows,
	execEach:   sqliteExecEach,
	queryEach:  sqliteQueryEach,
}

func init() {
	// As durable as fsync, without the file's times. Where the system lacks it, fsync stays.
	_, _ = sqlite.Fdatasync(true)
}

func sqliteStatement(statement string) func(context.Context, *sql.Conn) error {
	return func(ctx context.Context, conn *sql.Conn) error {
		_, err := conn.ExecContext(ctx, statement)
		return err
	}
}

func openSQLite(ctx context.Context, path string) (*DB, error) {
	path, err := filepath.Abs(path)
	if err == nil {
		err = createPrivately(path)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot create the database: %w", err)
	}
	writers := sqlitePool(path, 1, "journal_mode(WAL)", "secure_delete(ON)", "foreign_keys(ON)", "journal_size_limit(268435456)",
		fmt.Sprintf("cache_size(%d)", writerCachePages), fmt.Sprintf("wal_autocheckpoint(%d)", backstopPages))
	// Two processes that switch a new file to WAL at once are not made to wait for each other.
	if err := retryWhileBusy(ctx, func() error { return writers.PingContext(ctx) }); err != nil {
		return nil, errors.Join(fmt.Errorf("cannot open the database %s: %w", path, err), writers.Close())
	}
	readers := sqlitePool(path, sqliteReaders, "query_only(ON)", fmt.Sprintf("cache_size(%d)", readerCachePages))
	beside := checkpointer{readers: readers, writers: writers, path: path}
	return &DB{Queries{readers, sqliteDialect}, readers, writers, beside.start()}, nil
}

// createPrivately makes the file for its owner alone; SQLite gives the WAL the same mode.
// It never opens an existing one: closing that would drop this process's locks on it.
func createPrivately(path string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	file, err := os.OpenFile(filepath.Clean(path), os.O_CREATE|os.O_EXCL|os.O_WRONLY, 0o600)
	if errors.Is(err, os.ErrExist) {
		return nil
	}
	if err != nil {
		return err
	}
	return file.Close()
}

func sqlitePool(path string, size int, pragmas ...string) *bun.DB {
	pragmas = append(pragmas, fmt.Sprintf("busy_timeout(%d)", sqliteBusyWait.Milliseconds()), "synchronous(FULL)", "fullfsync(ON)", "temp_store(MEMORY)")
	name := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"), RawQuery: url.Values{"_pragma": pragmas}.Encode()}
	pool := sql.OpenDB(sqliteConnector(name.String()))
	pool.SetMaxOpenConns(size)
	pool.SetMaxIdleConns(size)
	return bun.NewDB(pool, sqlitedialect.New())
}

func retryWhileBusy(ctx context.Context, try func() error) error {
	deadline := time.Now().Add(sqliteBusyWait)
	for {
		err := try()
		busy := sqliteCode(err) == sqlite3.SQLITE_BUSY || errors.Is(err, errCheckpointBusy)
		if !busy || time.Now().After(deadline) || ctx.Err() != nil {
			return err
		}
		time.Sleep(10 * time.Millisecond)
	}
}

func sqliteCode(err error) int {
	if failure, ok := errors.AsType[*sqlite.Error](err); ok {
		return failure.Code() & 0xff
	}
	return sqlite3.SQLITE_OK
}

func sqliteIsAway(err error) bool {
	code := sqliteCode(err)
	return code == sqlite3.SQLITE_BUSY || code == sqlite3.SQLITE_FULL || code == sqlite3.SQLITE_IOERR || errors.Is(err, errCheckpointBusy)
}
