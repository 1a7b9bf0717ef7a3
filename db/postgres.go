package db

import (
	"cmp"
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"fmt"
	"io"
	"net"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/pgdialect"
)

const (
	postgresReaders = 10
	postgresWriters = 6
)

// Every query here is meant to walk an index in order. Statistics lag behind a
// new or fast-growing log, and would tempt the planner to read and sort all of it.
// SET LOCAL, unlike a connection setting, is safe behind a transaction pooler.
var postgresPlanning = []string{
	"SET LOCAL enable_sort = off", "SET LOCAL enable_seqscan = off", "SET LOCAL jit = off", "SET LOCAL max_parallel_workers_per_gather = 0",
}

var postgresDialect = &dialect{
	name:    "postgres",
	writers: 2,
	// A server that hangs or vanishes mid-transaction must not keep a log's head locked.
	beginWrite:  postgresBegin("BEGIN ISOLATION LEVEL READ COMMITTED", "SET LOCAL idle_in_transaction_session_timeout = '30s'"),
	beginRead:   postgresBegin("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY"),
	commit:      postgresCommit,
	forUpdate:   " FOR UPDATE",
	lockServer:  "SELECT pg_advisory_xact_lock(7234016289305420133)",
	nextLogID:   "SELECT nextval('log_ids')",
	position:    "strpos",
	inTimeIndex: "e.occurred_at <> 9223372036854775807",
	indexedBy:   func(string) string { return "" },
	forKeys: func(s seek, keys []int64) fragment {
		return sqlf("SELECT e.* FROM unnest(ARRAY[?]::bigint[]) wanted (key), LATERAL (SELECT "+s.columns+" FROM "+s.from+
			" WHERE "+s.keyColumn+" = wanted.key AND ? "+cmp.Or(s.orderBy, s.indexOrder)+" LIMIT ?) e "+s.orderBy+" LIMIT ?",
			bun.List(keys), s.where, s.perKey, s.limit)
	},
	readsEveryKey: true,
	insertRows:    postgresInsertRows,
	execEach:      postgresExecEach,
	queryEach:     postgresQueryEach,
}

func openPostgres(ctx context.Context, url string) (*DB, error) {
	config, err := pgx.ParseConfig(url)
	if err != nil {
		return nil, errors.New("the database URL is not valid; it looks like postgres://user:password@host:5432/database")
	}
	// Unnamed statements survive a transaction pooler.
	config.DefaultQueryExecMode = pgx.QueryExecModeCacheDescribe
	config.StatementCacheCapacity, config.DescriptionCacheCapacity = 0, 64
	config.ConnectTimeout = cmp.Or(config.ConnectTimeout, 5*time.Second)
	config.RuntimeParams["application_name"] = cmp.Or(config.RuntimeParams["application_name"], "recalled")
	config.RuntimeParams["client_encoding"] = "UTF8"
	config.RuntimeParams["standard_conforming_strings"] = "on" // bun's quoting depends on it.

	readers, writers := postgresPool(config, postgresReaders), postgresPool(config, postgresWriters)
	dialect := *postgresDialect
	d := &DB{Queries{readers, &dialect}, readers, writers, func() error { return errors.Join(readers.Close(), writers.Close()) }}
	if dialect.routesByLog, err = checkPostgres(ctx, readers); err != nil {
		address := net.JoinHostPort(config.Host, strconv.Itoa(int(config.Port)))
		return nil, errors.Join(fmt.Errorf("cannot use PostgreSQL at %s: %w", address, rootCause(err)), d.Close())
	}
	return d, nil
}

func postgresPool(config *pgx.ConnConfig, size int) *bun.DB {
	pool := sql.OpenDB(postgresConnector{stdlib.GetConnector(*config)})
	pool.SetMaxOpenConns(size)
	pool.SetMaxIdleConns(size)
	pool.SetConnMaxIdleTime(5 * time.Minute)
	return bun.NewDB(pool, pgdialect.New())
}

func checkPostgres(ctx context.Context, pool *bun.DB) (hasCitus bool, err error) {
	var encoding, synchronous string
	err = pool.QueryRowContext(ctx, `SELECT current_setting('server_encoding'), current_setting('synchronous_commit'),
		EXISTS (SELECT 1 FROM pg_extension WHERE extname = 'citus')`).Scan(&encoding, &synchronous, &hasCitus)
	switch {
	case err != nil:
	case encoding != "UTF8" && encoding != "SQL_ASCII":
		err = fmt.Errorf("the database's encoding is %s; create it with ENCODING 'UTF8'", encoding)
	case synchronous == "off":
		err = errors.New("synchronous_commit is off, so a crash could lose acknowledged events; turn it on for this role or database")
	}
	return hasCitus, err
}

// rootCause picks the one line that matters out of the driver's account of every attempt to connect.
func rootCause(err error) error {
	if refusal, ok := errors.AsType[*pgconn.PgError](err); ok {
		return errors.New(refusal.Message)
	}
	if failure, ok := errors.AsType[*net.OpError](err); ok {
		return failure.Err
	}
	return errors.New(strings.Join(strings.Fields(err.Error()), " "))
}

func postgresIsAway(err error) bool {
	if refusal, ok := errors.AsType[*pgconn.PgError](err); ok {
		// Connection, deadlock, resource, shutdown, and read-only after a fail-over.
		return slices.Contains([]string{"08", "40", "53", "57", "25"}, refusal.Code[:2])
	}
	_, unreachable := errors.AsType[*pgconn.ConnectError](err)
	_, broken := errors.AsType[net.Error](err)
	return unreachable || broken || pgconn.SafeToRetry(err) || errors.Is(err, pgconn.ErrConnClosed) ||
		errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) || errors.Is(err, driver.ErrBadConn)
}
