//go:build unix

package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5"
	"golang.org/x/sync/errgroup"
)

const (
	connections   = 64
	batchSize     = 500
	actors        = 5000
	organizations = 200
	actions       = 40
	targets       = 100_000
)

// event is drawn uniformly and independently, which gives the indexes no locality to lean on.
type event struct{ actor, organization, action, target, request int }

func draw() event {
	return event{rand.IntN(actors), rand.IntN(organizations), rand.IntN(actions), rand.IntN(targets), rand.IntN(1e9)}
}

func (e event) metadata() string {
	return fmt.Sprintf(`{"source":"web","request_id":"req_%09d","result":"success"}`, e.request)
}

// appendJSON writes about 300 bytes.
func (e event) appendJSON(b []byte) []byte {
	return fmt.Appendf(b, `{"action":"docs.contract.action_%02d","organization":"org_%03d",`+
		`"actor":{"type":"user","id":"user_%04d","name":"Person Number %04[3]d","email":"person%04[3]d@example.com"},`+
		`"targets":[{"type":"contract","id":"contract_%06d"}],"metadata":%s}`, e.action, e.organization, e.actor, e.target, e.metadata())
}

func appendBatch(b []byte, next func() event) []byte {
	b = append(b, `{"events":[`...)
	for range batchSize {
		b = append(next().appendJSON(b), ',')
	}
	return append(b[:len(b)-1], "]}"...)
}

// throughput is the outcome of a closed loop.
type throughput struct {
	rate         float64
	p99, slowest time.Duration
}

// sender sends one request of a connection.
type sender func() error

// drive runs each sender in a loop while more says so. One request holds eventsEach events.
func drive(ctx context.Context, senders []sender, eventsEach int, more func(requests int64) bool) (throughput, error) {
	var started atomic.Int64
	latencies := make([][]time.Duration, len(senders))
	group, ctx := errgroup.WithContext(ctx)
	began := time.Now()
	for i, send := range senders {
		group.Go(func() error {
			for ctx.Err() == nil && more(started.Add(1)) {
				sent := time.Now()
				if err := send(); err != nil {
					return err
				}
				latencies[i] = append(latencies[i], time.Since(sent))
			}
			return ctx.Err()
		})
	}
	err := group.Wait()
	all := slices.Concat(latencies...)
	return throughput{float64(len(all)*eventsEach) / time.Since(began).Seconds(), percentile(all, 99), percentile(all, 100)}, err
}

func forDuration(d time.Duration) func(int64) bool {
	end := time.Now().Add(d)
	return func(int64) bool { return time.Now().Before(end) }
}

const baselineSchema = `CREATE TABLE audit_log (
		id bigserial PRIMARY KEY, occurred_at timestamptz NOT NULL DEFAULT now(), action text, organization text,
		actor_type text, actor_id text, actor_name text, actor_email text, target_type text, target_id text, metadata jsonb);
	CREATE INDEX ON audit_log (occurred_at);
	CREATE INDEX ON audit_log (action, occurred_at);
	CREATE INDEX ON audit_log (organization, occurred_at);
	CREATE INDEX ON audit_log (actor_id, occurred_at);
	CREATE INDEX ON audit_log (target_id, occurred_at)`

// measureBaseline is the table that a team would otherwise keep: no HTTP, no hashes, one prepared INSERT an event.
func measureBaseline(ctx context.Context, url string) (throughput, error) {
	if err := execute(ctx, url, baselineSchema); err != nil {
		return throughput{}, err
	}
	var senders []sender
	for range connections {
		conn, err := pgx.Connect(ctx, url)
		if err != nil {
			return throughput{}, err
		}
		defer conn.Close(ctx)
		senders = append(senders, func() error {
			e := draw()
			_, err := conn.Exec(ctx, `INSERT INTO audit_log (action, organization, actor_type, actor_id, actor_name, actor_email, target_type, target_id, metadata)
				VALUES ($1, $2, 'user', $3, $4, $5, 'contract', $6, $7)`,
				fmt.Sprintf("docs.contract.action_%02d", e.action), fmt.Sprintf("org_%03d", e.organization), fmt.Sprintf("user_%04d", e.actor),
				fmt.Sprintf("Person Number %04d", e.actor), fmt.Sprintf("person%04d@example.com", e.actor), fmt.Sprintf("contract_%06d", e.target), e.metadata())
			return err
		})
	}
	result, err := drive(ctx, senders, 1, forDuration(*duration))
	if err != nil {
		return result, err
	}
	return result, execute(ctx, url, "DROP TABLE audit_log")
}

func execute(ctx context.Context, url, statement string) error {
	conn, err := pgx.Connect(ctx, url)
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	_, err = conn.Exec(ctx, statement)
	return err
}
