package db

import (
	"context"
	"database/sql/driver"

	"github.com/recalled/recalled/audit"
)

// Mention indexes an event by a key that its own row has no column for.
type Mention struct {
	LogID      int64
	Seq        int64
	MentionKey int64
	OccurredAt audit.Time
}

// InsertMentions adds rows in bulk.
func (t *Tx) InsertMentions(ctx context.Context, mentions []Mention) error {
	columns := []string{"log_id", "seq", "mention_key", "occurred_at"}
	return t.insertRows(ctx, "mentions", columns, len(mentions), func(i int, into []driver.Value) []driver.Value {
		m := mentions[i]
		return append(into, m.LogID, m.Seq, m.MentionKey, int64(m.OccurredAt))
	})
}

// DeleteMentions removes every mention of the events.
func (t *Tx) DeleteMentions(ctx context.Context, logID int64, seqs []int64) error {
	return t.execEach(ctx, "DELETE FROM mentions WHERE log_id = $1 AND seq = $2", len(seqs), func(i int, into []driver.Value) []driver.Value {
		return append(into, logID, seqs[i])
	})
}

// Mentions returns those of the events from seq first to last, by seq and then key.
func (t *Tx) Mentions(ctx context.Context, logID, first, last int64) ([]Mention, error) {
	return all[Mention](ctx, &t.Queries,
		"SELECT * FROM mentions WHERE log_id = ? AND seq BETWEEN ? AND ? ORDER BY seq, mention_key", logID, first, last)
}
