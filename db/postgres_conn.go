package db

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgtype"
	"github.com/jackc/pgx/v5/stdlib"
)

// postgresConn holds back the statements whose results nobody reads, and sends them
// with the next one that is read. Their errors surface there, at the commit at the latest.
// A commit of events thus takes three round trips: lock, COPY, and all the rest.
type postgresConn struct {
	*stdlib.Conn
	queued []queuedStatement
}

// queuedStatement is prepared once, without a name so that a transaction pooler cannot lose it, and run for each row.
type queuedStatement struct {
	text string
	rows [][][]byte
	// read, if set, is given each result.
	read func(*pgconn.ResultReader) error
}

type postgresConnector struct{ driver.Connector }

func (c postgresConnector) Connect(ctx context.Context) (driver.Conn, error) {
	conn, err := c.Connector.Connect(ctx)
	if err != nil {
		return nil, err
	}
	return &postgresConn{Conn: conn.(*stdlib.Conn)}, nil
}

func withPostgres(conn *sql.Conn, work func(*postgresConn) error) error {
	return conn.Raw(func(raw any) error { return work(raw.(*postgresConn)) })
}

func (c *postgresConn) wire() *pgconn.PgConn { return c.Conn.Conn().PgConn() }

func (c *postgresConn) ExecContext(ctx context.Context, query string, args []driver.NamedValue) (driver.Result, error) {
	if query == rollbackStatement {
		c.queued = nil
	}
	if err := c.flush(ctx); err != nil {
		return nil, err
	}
	return c.Conn.ExecContext(ctx, query, args)
}

func (c *postgresConn) QueryContext(ctx context.Context, query string, args []driver.NamedValue) (driver.Rows, error) {
	if err := c.flush(ctx); err != nil {
		return nil, err
	}
	return c.Conn.QueryContext(ctx, query, args)
}

var (
	binaryFormat = []int16{pgtype.BinaryFormatCode}
	// once is the rows of a statement without parameters.
	once = [][][]byte{nil}
)

// flush sends all that is queued in one round trip. After a failure, PostgreSQL skips the rest.
func (c *postgresConn) flush(ctx context.Context) error {
	queued := c.queued
	if c.queued = nil; len(queued) == 0 {
		return nil
	}
	pipeline := c.wire().StartPipeline(ctx)
	for _, statement := range queued {
		pipeline.SendPrepare("", statement.text, nil)
		for _, row := range statement.rows {
			pipeline.SendQueryPrepared("", row, binaryFormat, binaryFormat)
		}
	}
	err := pipeline.Sync()
	for _, statement := range queued {
		for i := 0; err == nil && i <= len(statement.rows); i++ {
			err = statement.receive(pipeline)
		}
	}
	return errors.Join(err, pipeline.Close())
}

func (s *queuedStatement) receive(pipeline *pgconn.Pipeline) error {
	result, err := pipeline.GetResults()
	reader, isResult := result.(*pgconn.ResultReader)
	if err != nil || !isResult {
		return err
	}
	if s.read != nil {
		return s.read(reader)
	}
	_, err = reader.Close()
	return err
}

// postgresBegin queues each statement apart, since Citus would repeat the whole of one text on its workers.
func postgresBegin(statements ...string) func(context.Context, *sql.Conn) error {
	statements = append(statements, postgresPlanning...)
	return func(_ context.Context, conn *sql.Conn) error {
		return withPostgres(conn, func(c *postgresConn) error {
			for _, text := range statements {
				c.queued = append(c.queued, queuedStatement{text: text, rows: once})
			}
			return nil
		})
	}
}

// postgresCommit reads the answer, because PostgreSQL rolls a failed transaction back at COMMIT without an error.
func postgresCommit(ctx context.Context, conn *sql.Conn) error {
	return withPostgres(conn, func(c *postgresConn) error {
		c.queued = append(c.queued, queuedStatement{"COMMIT", once, func(result *pgconn.ResultReader) error {
			tag, err := result.Close()
			if err == nil && tag.String() != "COMMIT" {
				err = errors.New("the transaction had failed, and was rolled back")
			}
			return err
		}})
		return c.flush(ctx)
	})
}
