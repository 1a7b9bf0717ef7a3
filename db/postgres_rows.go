package db

import (
	"bytes"
	"context"
	"database/sql"
	"database/sql/driver"
	"encoding/binary"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

// The write path encodes its own values, since pgx would first ask the server for their types.
// Its columns are all bigint, boolean, text or bytea, whose binary forms are plain.

// leastCopyValues is where COPY starts to be worth a round trip of its own.
const leastCopyValues = 100

// appendBinary writes a value that is not nil.
func appendBinary(b []byte, value driver.Value) []byte {
	switch value := value.(type) {
	case int64:
		return binary.BigEndian.AppendUint64(b, uint64(value)) //nolint:gosec // Two's complement is the wire's form.
	case bool:
		if value {
			return append(b, 1)
		}
		return append(b, 0)
	case string:
		return append(b, value...)
	}
	return append(b, value.([]byte)...)
}

func postgresInsertRows(ctx context.Context, conn *sql.Conn, table string, columns []string, count int, row rowSource) error {
	if count*len(columns) < leastCopyValues {
		return postgresExecEach(ctx, conn, insertStatement(table, columns), count, row)
	}
	const header, null, trailer = "PGCOPY\n\xff\r\n\x00" + "\x00\x00\x00\x00" + "\x00\x00\x00\x00", "\xff\xff\xff\xff", "\xff\xff"
	data := append(make([]byte, 0, 24*len(columns)*count), header...)
	var values []driver.Value
	for i := range count {
		values = row(i, values[:0])
		data = binary.BigEndian.AppendUint16(data, uint16(len(values))) //nolint:gosec // A table has few columns.
		for _, value := range values {
			if data = append(data, null...); value != nil {
				start := len(data)
				data = appendBinary(data, value)
				binary.BigEndian.PutUint32(data[start-len(null):], uint32(len(data)-start)) //nolint:gosec // Values are bounded.
			}
		}
	}
	return withPostgres(conn, func(c *postgresConn) error {
		if err := c.flush(ctx); err != nil {
			return err
		}
		_, err := c.wire().CopyFrom(ctx, bytes.NewReader(append(data, trailer...)), "COPY "+table+" ("+strings.Join(columns, ", ")+") FROM STDIN BINARY")
		return err
	})
}

func encodeRows(count int, row rowSource) [][][]byte {
	rows := make([][][]byte, count)
	for i := range rows {
		values := row(i, nil)
		rows[i] = make([][]byte, len(values))
		for n, value := range values {
			if value != nil {
				rows[i][n] = appendBinary([]byte{}, value)
			}
		}
	}
	return rows
}

func postgresExecEach(_ context.Context, conn *sql.Conn, text string, count int, row rowSource) error {
	return withPostgres(conn, func(c *postgresConn) error {
		c.queued = append(c.queued, queuedStatement{text: text, rows: encodeRows(count, row)})
		return nil
	})
}

func postgresQueryEach(ctx context.Context, conn *sql.Conn, query string, keys []int64, found func(), fields ...any) error {
	rows := encodeRows(len(keys), func(i int, into []driver.Value) []driver.Value { return append(into, keys[i]) })
	return withPostgres(conn, func(c *postgresConn) error {
		c.queued = append(c.queued, queuedStatement{query, rows, func(result *pgconn.ResultReader) error {
			_, err := pgx.ForEachRow(pgx.RowsFromResultReader(c.Conn.Conn().TypeMap(), result), fields, func() error { found(); return nil })
			return err
		}})
		return c.flush(ctx)
	})
}
