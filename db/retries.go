package db

import (
	"context"

	"github.com/uptrace/bun"

	"github.com/recalled/recalled/audit"
)

// Retry is an event that a destination has not received.
type Retry struct {
	DestinationID string
	Seq           int64
	EventID       string
	Attempts      int
	// DueAt is nil once the event has finally failed.
	DueAt   *audit.Time
	Outcome string
}

// SaveRetries adds or replaces rows.
func (t *Tx) SaveRetries(ctx context.Context, retries []Retry) error {
	if len(retries) == 0 {
		return nil
	}
	return run(ctx, t.sql.NewInsert().Model(&retries).Returning("NULL").On("CONFLICT (destination_id, seq) DO UPDATE").
		Set("attempts = excluded.attempts, due_at = excluded.due_at, outcome = excluded.outcome"))
}

// DeleteRetries removes those of the events that have rows.
func (t *Tx) DeleteRetries(ctx context.Context, destinationID string, seqs []int64) error {
	if len(seqs) == 0 {
		return nil
	}
	return t.exec(ctx, "DELETE FROM retries WHERE destination_id = ? AND seq IN ?", destinationID, bun.Tuple(seqs))
}

// DueRetries returns up to limit retries whose time has come, in the log's order.
func (q *Queries) DueRetries(ctx context.Context, destinationID string, now audit.Time, limit int) ([]Retry, error) {
	return all[Retry](ctx, q, "SELECT * FROM retries WHERE destination_id = ? AND due_at IS NOT NULL AND due_at <= ? ORDER BY seq LIMIT ?", destinationID, now, limit)
}

// Retries returns a destination's newest retries, whether waiting or finally failed.
func (q *Queries) Retries(ctx context.Context, destinationID string, limit int) ([]Retry, error) {
	return all[Retry](ctx, q, "SELECT * FROM retries WHERE destination_id = ? ORDER BY seq DESC LIMIT ?", destinationID, limit)
}

// RetryCounts splits a destination's retries into those that wait and those given up on.
type RetryCounts struct{ Waiting, Failed int64 }

// CountRetries counts a destination's retries.
func (q *Queries) CountRetries(ctx context.Context, destinationID string) (RetryCounts, error) {
	return one[RetryCounts](ctx, q, "SELECT count(due_at) AS waiting, count(*) - count(due_at) AS failed FROM retries WHERE destination_id = ?", destinationID)
}

// AllRetries stands for every seq in RestartRetries.
const AllRetries = 0

// RestartRetries makes one retry, or all, due now with a fresh ladder. It reports whether there was any.
func (t *Tx) RestartRetries(ctx context.Context, destinationID string, seq int64, now audit.Time) (bool, error) {
	return affected(ctx, t.sql.NewRaw("UPDATE retries SET attempts = 0, due_at = ?2 WHERE destination_id = ?0 AND ?1 IN (0, seq)", destinationID, seq, now))
}
