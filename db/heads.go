package db

import (
	"context"
	"database/sql/driver"
	"slices"

	"github.com/uptrace/bun"

	"github.com/recalled/recalled/audit"
)

// Head is a log's row: its signed state after the last commit.
type Head struct {
	LogID    int64
	PublicID string
	Kind     audit.LogKind
	Owner    string
	Size     int64
	// Removals counts the events purged and the parts erased.
	Removals int64
	// UsageCount is the number of events recorded in the month that starts at UsageMonth.
	UsageMonth      audit.Time
	UsageCount      int64
	LastHash        []byte
	Edge            []byte
	RetentionDigest []byte
	Checkpoint      string
	Seal            []byte
}

// Head reads a log's head.
func (q *Queries) Head(ctx context.Context, logID int64) (Head, error) {
	return one[Head](ctx, q, "SELECT * FROM logs WHERE log_id = ?", logID)
}

const selectHead = `SELECT log_id, public_id, kind, owner, size, removals, usage_month, usage_count,
	last_hash, edge, retention_digest, checkpoint, seal FROM logs WHERE log_id = $1`

// LockHeads reads heads and holds them until the commit. Locking in the order of their ids rules out deadlock.
func (t *Tx) LockHeads(ctx context.Context, logIDs ...int64) ([]Head, error) {
	var heads []Head
	var h Head
	// One statement for each, sent together: Citus cannot lock rows of several shards in one.
	err := t.dialect.queryEach(ctx, t.conn, selectHead+t.dialect.forUpdate, slices.Sorted(slices.Values(logIDs)), func() { heads = append(heads, h) },
		&h.LogID, &h.PublicID, &h.Kind, &h.Owner, &h.Size, &h.Removals, &h.UsageMonth, &h.UsageCount, &h.LastHash, &h.Edge, &h.RetentionDigest, &h.Checkpoint, &h.Seal)
	return heads, wrap(err)
}

// InsertLog adds a log whose head is yet to be saved, and sets its LogID.
func (t *Tx) InsertLog(ctx context.Context, head *Head) (err error) {
	if head.LogID, err = one[int64](ctx, &t.Queries, t.dialect.nextLogID); err != nil {
		return err
	}
	return t.exec(ctx, "INSERT INTO logs VALUES (?0, ?1, ?2, ?3, 0, 0, 0, 0, ?4, ?4, ?4, '', ?4)",
		head.LogID, head.PublicID, head.Kind, head.Owner, []byte{})
}

// SaveHeads stores heads that the transaction has locked.
func (t *Tx) SaveHeads(ctx context.Context, heads ...*Head) error {
	const update = `UPDATE logs SET size = $2, removals = $3, usage_month = $4, usage_count = $5, last_hash = $6,
		edge = $7, retention_digest = $8, checkpoint = $9, seal = $10 WHERE log_id = $1`
	return t.execEach(ctx, update, len(heads), func(i int, into []driver.Value) []driver.Value {
		h := heads[i]
		return append(into, h.LogID, h.Size, h.Removals, int64(h.UsageMonth), h.UsageCount, blob(h.LastHash),
			blob(h.Edge), blob(h.RetentionDigest), h.Checkpoint, h.Seal)
	})
}

// logTables are the tables whose rows belong to a log.
var logTables = []string{
	"logs", "events", "mentions", "kinds", "actors", "tiles",
	"retention_checkpoints", "retention_policies", "daily_counts", "verifications",
}

// DeleteLog removes a log without a trace.
func (t *Tx) DeleteLog(ctx context.Context, logID int64) error {
	for _, table := range logTables {
		if err := t.exec(ctx, "DELETE FROM "+table+" WHERE log_id = ?", logID); err != nil {
			return err
		}
	}
	return nil
}

// HasRowsOutside reports whether any row of a log claims a position that is not from 1 to size.
func (t *Tx) HasRowsOutside(ctx context.Context, logID, size int64) (bool, error) {
	var ends []fragment
	for table, column := range map[string]string{"events": "seq", "mentions": "seq", "retention_checkpoints": "first_seq"} {
		ends = append(ends, sqlf("(SELECT min(?0) FROM ?1 WHERE log_id = ?2) < 1 OR (SELECT max(?0) FROM ?1 WHERE log_id = ?2) > ?3",
			bun.Safe(column), bun.Safe(table), logID, size))
	}
	return one[bool](ctx, &t.Queries, "SELECT coalesce(?, FALSE)", join(" OR ", ends))
}
