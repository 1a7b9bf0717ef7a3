package db

import (
	"context"

	"github.com/recalled/recalled/audit"
)

// KeptAttempts is how many attempts each destination keeps.
const KeptAttempts = 100

// Attempt is one request to a destination.
type Attempt struct {
	DestinationID string
	At            audit.Time
	ID            string
	// EventID is the first of the request's Events.
	EventID string
	Events  int
	// Status is 0 if there was no reply.
	Status     int
	Outcome    string
	TookMicros int64
	// Reply is encrypted.
	Reply []byte
}

// AddAttempts logs attempts of one destination, and drops its oldest.
func (t *Tx) AddAttempts(ctx context.Context, attempts []Attempt) error {
	if attempts = attempts[max(len(attempts)-KeptAttempts, 0):]; len(attempts) == 0 {
		return nil
	}
	if err := run(ctx, t.sql.NewInsert().Model(&attempts).Returning("NULL")); err != nil {
		return err
	}
	return t.exec(ctx, `DELETE FROM attempts WHERE destination_id = ?0
		AND at <= (SELECT at FROM attempts WHERE destination_id = ?0 ORDER BY at DESC LIMIT 1 OFFSET ?1)`, attempts[0].DestinationID, KeptAttempts)
}

// Attempts returns a destination's attempts, newest first.
func (q *Queries) Attempts(ctx context.Context, destinationID string) ([]Attempt, error) {
	return all[Attempt](ctx, q, "SELECT * FROM attempts WHERE destination_id = ? ORDER BY at DESC", destinationID)
}

// ForgetReplies drops what receivers have said about a log's events.
func (t *Tx) ForgetReplies(ctx context.Context, logID int64) error {
	return t.exec(ctx, "UPDATE attempts SET reply = NULL WHERE reply IS NOT NULL AND destination_id IN (SELECT id FROM destinations WHERE log_id = ?)", logID)
}
