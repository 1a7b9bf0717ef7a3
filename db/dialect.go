package db

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"strconv"
	"strings"

	"github.com/uptrace/bun/schema"
)

// dialect is everything that differs between the two databases.
type dialect struct {
	name    string
	writers int

	beginWrite, beginRead, commit func(context.Context, *sql.Conn) error
	// forUpdate ends a SELECT whose rows no other writer may touch until the commit.
	forUpdate string
	// lockServer keeps out other holders of that lock, and dies with its connection.
	lockServer string
	nextLogID  string
	// position is the function that finds one text in another.
	position string
	// inTimeIndex is the condition under which events_by_time may be used.
	inTimeIndex string

	// indexedBy pins a table to an index, where the database allows that.
	indexedBy func(index string) string
	// forKeys selects the best rows of a seek among those that have one of the keys.
	forKeys func(s seek, keys []int64) fragment
	// readsEveryKey is set where forKeys reads perKey rows of every key. SQLite
	// leaves a key as soon as its rows can no longer make the limit.
	readsEveryKey bool
	// routesByLog is set on Citus, where a query that does not name its log goes to every shard.
	routesByLog bool

	// These bind values, where bun would write them into the text. Statements use $1, $2, ….
	// A write may be held back, and its error returned by a later statement or by the commit.
	insertRows func(ctx context.Context, conn *sql.Conn, table string, columns []string, count int, row rowSource) error
	execEach   func(ctx context.Context, conn *sql.Conn, statement string, count int, row rowSource) error
	// queryEach runs a query of at most one row for each key, scans the row into fields, and calls found.
	queryEach func(ctx context.Context, conn *sql.Conn, query string, keys []int64, found func(), fields ...any) error
}

func insertStatement(table string, columns []string) string {
	parameters := make([]string, len(columns))
	for i := range columns {
		parameters[i] = "$" + strconv.Itoa(i+1)
	}
	return "INSERT INTO " + table + " (" + strings.Join(columns, ", ") + ") VALUES (" + strings.Join(parameters, ", ") + ")"
}

// rowSource appends the values of row i to into.
type rowSource func(i int, into []driver.Value) []driver.Value

// fragment is a piece of SQL with its arguments.
type fragment = schema.QueryWithArgs

func sqlf(query string, args ...any) fragment {
	return fragment{Query: query, Args: append([]any{}, args...)} // Nil Args would make it an identifier.
}

// join puts separator between the fragments.
func join(separator string, parts []fragment) fragment {
	joined := parts[0]
	for _, part := range parts[1:] {
		joined = sqlf("?"+separator+"?", joined, part)
	}
	return joined
}

// contains is true where column holds text, literally.
func (d *dialect) contains(column, text string) fragment {
	return sqlf(d.position+"("+column+", ?) > 0", text)
}

// seek describes a walk along one index.
type seek struct {
	columns string
	from    string
	// keyColumn is the indexed column that each key is compared with.
	keyColumn string
	where     fragment
	// orderBy may be empty, for rows in any order; indexOrder then names an order that only the index gives.
	orderBy, indexOrder string
	// perKey and limit bound the rows taken for each key and in all.
	perKey, limit int
}

func (t *Tx) execEach(ctx context.Context, statement string, count int, row rowSource) error {
	if count == 0 {
		return nil
	}
	return wrap(t.dialect.execEach(ctx, t.conn, statement, count, row))
}

func (t *Tx) insertRows(ctx context.Context, table string, columns []string, count int, row rowSource) error {
	if count == 0 {
		return nil
	}
	return wrap(t.dialect.insertRows(ctx, t.conn, table, columns, count, row))
}

// blob keeps a nil slice from being stored as NULL.
func blob(b []byte) []byte {
	if b == nil {
		return []byte{}
	}
	return b
}
