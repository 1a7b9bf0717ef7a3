package db

import (
	"context"
	"maps"
	"slices"

	"github.com/uptrace/bun"

	"github.com/recalled/recalled/audit"
)

// Destination is a row of the destinations table.
type Destination struct {
	ID        string `bun:",pk"`
	ProjectID string
	LogID     int64
	CreatedAt audit.Time
	// Settings is encrypted.
	Settings       []byte
	DisabledReason string
	Epoch          int64
	// Events up to ReplayThrough are sent again only if they occurred at or after ReplayFrom.
	ReplayFrom    audit.Time
	ReplayThrough int64
	Progress
	LeaseHolder string
	LeaseUntil  audit.Time
}

// Progress is the part of a destination that delivery itself changes.
type Progress struct {
	CursorSeq int64
	// Unanswered counts the failures, and FailedInARow the events given up on, since the last success.
	Unanswered, FailedInARow int
	// Nothing is sent before PausedUntil, and no new event before HeldUntil.
	PausedUntil, HeldUntil       audit.Time
	LastSuccessAt, LastFailureAt *audit.Time
}

// InsertDestination adds a destination.
func (t *Tx) InsertDestination(ctx context.Context, d *Destination) error {
	return run(ctx, t.sql.NewInsert().Model(d).Returning("NULL"))
}

// UpdateDestination stores a destination that the transaction has locked.
func (t *Tx) UpdateDestination(ctx context.Context, d *Destination) error {
	return run(ctx, t.sql.NewUpdate().Model(d).WherePK())
}

// DeleteDestination removes a destination with its retries and attempts.
func (t *Tx) DeleteDestination(ctx context.Context, id string) error {
	return t.exec(ctx, "DELETE FROM destinations WHERE id = ?", id)
}

// Destination finds one destination.
func (q *Queries) Destination(ctx context.Context, id string) (Destination, error) {
	return one[Destination](ctx, q, "SELECT * FROM destinations WHERE id = ?", id)
}

// LockDestination is Destination, and holds the row until the commit. It is taken before any head.
func (t *Tx) LockDestination(ctx context.Context, id string) (Destination, error) {
	return one[Destination](ctx, &t.Queries, "SELECT * FROM destinations WHERE id = ?"+t.dialect.forUpdate, id)
}

// Destinations returns a project's destinations, oldest first.
func (q *Queries) Destinations(ctx context.Context, projectID string) ([]Destination, error) {
	return all[Destination](ctx, q, "SELECT * FROM destinations WHERE project_id = ? ORDER BY created_at, id", projectID)
}

// LeaseDestination takes or renews a destination's lease, unless another holder's is still running.
func (t *Tx) LeaseDestination(ctx context.Context, id, holder string, now, until audit.Time) (bool, error) {
	return affected(ctx, t.sql.NewRaw(`UPDATE destinations SET lease_holder = ?1, lease_until = ?3
		WHERE id = ?0 AND (lease_holder = ?1 OR lease_until <= ?2)`, id, holder, now, until))
}

// ReleaseDestinations gives up all of a holder's leases.
func (t *Tx) ReleaseDestinations(ctx context.Context, holder string) error {
	return t.exec(ctx, "UPDATE destinations SET lease_until = 0 WHERE lease_holder = ?", holder)
}

// Schedule is what decides whether a destination has work.
type Schedule struct {
	ID                                 string
	LogID, CursorSeq                   int64
	PausedUntil, HeldUntil, LeaseUntil audit.Time
	LeaseHolder                        string
	RetryAt                            *audit.Time
	ProjectDeleted                     bool
	// LogSize is the seq of the log's newest event.
	LogSize int64
}

// Schedules covers the destinations that are enabled, or whose project is gone.
func (q *Queries) Schedules(ctx context.Context) ([]Schedule, error) {
	schedules, err := all[Schedule](ctx, q, `SELECT d.id, log_id, cursor_seq, paused_until, held_until, lease_until, lease_holder,
			(SELECT min(due_at) FROM retries WHERE destination_id = d.id AND due_at IS NOT NULL) AS retry_at, p.deleted_at IS NOT NULL AS project_deleted
		FROM destinations d JOIN projects p ON p.id = d.project_id WHERE disabled_reason = '' OR p.deleted_at IS NOT NULL`)
	if err != nil || len(schedules) == 0 {
		return nil, err
	}
	sizes := map[int64]int64{}
	for _, s := range schedules {
		sizes[s.LogID] = 0
	}
	// A query of its own, because logs may be spread over other hosts.
	heads, err := all[Head](ctx, q, "SELECT log_id, size FROM logs WHERE log_id IN ?", bun.Tuple(slices.Sorted(maps.Keys(sizes))))
	for _, head := range heads {
		sizes[head.LogID] = head.Size
	}
	for i := range schedules {
		schedules[i].LogSize = sizes[schedules[i].LogID]
	}
	return schedules, err
}
