package db

import (
	"context"
	"errors"

	"github.com/uptrace/bun"

	"github.com/recalled/recalled/audit"
)

// Purge records which events were lawfully deleted.
type Purge struct {
	bun.BaseModel `bun:"table:retention_checkpoints"`

	LogID             int64
	FirstSeq, LastSeq int64
	// Seqs is a bitmap: bit n, from the low bit of the first byte, stands for FirstSeq+n.
	Seqs        []byte
	PurgedCount int64
	// ErasedParts counts the parts of those events that had been erased before.
	ErasedParts                     int64
	FirstOccurredAt, LastOccurredAt audit.Time
	LastHash                        []byte
	Reason                          string
	PurgedAt                        audit.Time
	Seal                            []byte
}

// InsertPurges adds records.
func (t *Tx) InsertPurges(ctx context.Context, purges []*Purge) error {
	if len(purges) == 0 {
		return nil
	}
	return run(ctx, t.sql.NewInsert().Model(&purges))
}

// Purges returns the records that start from seq first to last.
func (t *Tx) Purges(ctx context.Context, logID, first, last int64) ([]Purge, error) {
	return all[Purge](ctx, &t.Queries,
		"SELECT * FROM retention_checkpoints WHERE log_id = ? AND first_seq BETWEEN ? AND ? ORDER BY first_seq", logID, first, last)
}

// RetentionPolicy returns a log's policy as JSON, or "" if it has none.
func (q *Queries) RetentionPolicy(ctx context.Context, logID int64) (string, error) {
	policy, err := one[string](ctx, q, "SELECT policy FROM retention_policies WHERE log_id = ?", logID)
	if errors.Is(err, ErrNotFound) {
		return "", nil
	}
	return policy, err
}

// SaveRetentionPolicy replaces a log's policy.
func (t *Tx) SaveRetentionPolicy(ctx context.Context, logID int64, policy string) error {
	return t.exec(ctx, "INSERT INTO retention_policies VALUES (?, ?) ON CONFLICT (log_id) DO UPDATE SET policy = excluded.policy", logID, policy)
}
