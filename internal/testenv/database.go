package testenv

import (
	"context"
	"crypto/rand"
	"database/sql"
	"net/url"
	"os"
	"strings"
	"testing"

	"github.com/recalled/recalled/db"
	"github.com/recalled/recalled/internal/server"
)

// Database is an empty database with a folder for its keyring.
type Database struct {
	server.Storage
	// Schema is the test's own part of PostgreSQL, or "" on SQLite.
	Schema string

	t   testing.TB
	raw *sql.DB
}

// OnBoth runs a test on SQLite and on PostgreSQL, in parallel with other tests.
func OnBoth(t *testing.T, test func(*testing.T, *Database)) {
	t.Helper()
	t.Parallel()
	for name, open := range map[string]func(testing.TB) *Database{"sqlite": SQLite, "postgres": Postgres} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, open(t))
		})
	}
}

// SQLite returns a database in a temporary folder.
func SQLite(t testing.TB) *Database {
	t.Helper()
	storage := server.Storage{DataDir: t.TempDir()}
	return newDatabase(t, storage, "sqlite", "file:"+storage.Database().Path+"?_pragma=busy_timeout(30000)")
}

// Postgres returns a schema of its own in the database that RECALLED_TEST_DATABASE_URL names.
// If that database has Citus, the tables are made and distributed.
func Postgres(t testing.TB) *Database {
	t.Helper()
	shared := os.Getenv("RECALLED_TEST_DATABASE_URL")
	if shared == "" {
		Missing(t, "PostgreSQL: run `make test`, or set RECALLED_TEST_DATABASE_URL")
	}
	schema := "test_" + strings.ToLower(rand.Text())
	own := Must(url.Parse(shared))(t)
	query := own.Query()
	query.Set("search_path", schema)
	own.RawQuery = query.Encode()
	d := PostgresAt(t, own.String())
	d.Schema = schema
	d.Exec("CREATE SCHEMA " + schema)
	t.Cleanup(func() { d.Exec("DROP SCHEMA " + schema + " CASCADE") })
	if len(Column[string](d, "SELECT extname FROM pg_extension WHERE extname = 'citus'")) > 0 {
		database := Must(db.Open(context.Background(), d.Database()))(t)
		Must(database.Distribute(context.Background()))(t)
		Check(t, database.Close())
	}
	return d
}

// PostgresAt wraps a PostgreSQL database that the test has set up itself.
func PostgresAt(t testing.TB, url string) *Database {
	t.Helper()
	return newDatabase(t, server.Storage{DataDir: t.TempDir(), DatabaseURL: url}, "pgx", url)
}

func newDatabase(t testing.TB, storage server.Storage, driver, name string) *Database {
	t.Helper()
	pool := Must(sql.Open(driver, name))(t)
	t.Cleanup(func() { pool.Close() })
	return &Database{Storage: storage, t: t, raw: pool}
}

// IsPostgres tells the two apart, for SQL that must differ.
func (d *Database) IsPostgres() bool { return d.DatabaseURL != "" }

// SQL is a connection behind the server's back, as an intruder or an administrator has.
func (d *Database) SQL() *sql.DB { return d.raw }

// Exec runs SQL behind the server's back, and returns how many rows it touched. Parameters are $1, $2, ….
func (d *Database) Exec(query string, args ...any) int64 {
	d.t.Helper()
	result, err := d.SQL().ExecContext(context.Background(), query, args...)
	if err != nil {
		d.t.Fatalf("%s: %v", query, err)
	}
	return Must(result.RowsAffected())(d.t)
}

// Column returns the first column of every row of a query.
func Column[Value any](d *Database, query string, args ...any) (values []Value) {
	d.t.Helper()
	rows := Must(d.SQL().QueryContext(context.Background(), query, args...))(d.t)
	defer rows.Close()
	for rows.Next() {
		var value Value
		Check(d.t, rows.Scan(&value))
		values = append(values, value)
	}
	Check(d.t, rows.Err())
	return values
}

// LedgerTables hold the events and all that vouches for them.
var LedgerTables = []string{"logs", "events", "mentions", "kinds", "actors", "tiles", "retention_checkpoints", "retention_policies"}

// Snapshot copies the ledger's tables, and returns a function that puts the copy back.
func (d *Database) Snapshot() (restore func()) {
	d.t.Helper()
	tables, prefix := append([]string{"daily_counts"}, LedgerTables...), "copy_"+strings.ToLower(rand.Text()[:8])+"_"
	var putBack string
	for _, table := range tables {
		d.Exec("CREATE TABLE " + prefix + table + " AS SELECT * FROM " + table)
		putBack += "DELETE FROM " + table + "; INSERT INTO " + table + " SELECT * FROM " + prefix + table + ";"
	}
	return func() { d.Exec("BEGIN;" + putBack + "COMMIT") }
}

// Core opens the domain packages on the database, without a server.
func (d *Database) Core(options server.CoreOptions) *server.Core {
	d.t.Helper()
	core := Must(server.OpenCore(context.Background(), d.Storage, options))(d.t)
	d.t.Cleanup(func() { core.Close() })
	return core
}
