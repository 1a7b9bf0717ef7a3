package db

import (
	"context"

	"github.com/recalled/recalled/audit"
)

// Verification is the outcome of the last check of a whole log.
type Verification struct {
	LogID      int64
	FinishedAt audit.Time
	Result     audit.Verification `bun:"type:json"`
}

// SaveVerification replaces a log's last outcome.
func (t *Tx) SaveVerification(ctx context.Context, v *Verification) error {
	return run(ctx, t.sql.NewInsert().Model(v).On("CONFLICT (log_id) DO UPDATE").
		Set("finished_at = excluded.finished_at, result = excluded.result"))
}

// LastVerification returns a log's last outcome.
func (q *Queries) LastVerification(ctx context.Context, logID int64) (Verification, error) {
	return one[Verification](ctx, q, "SELECT * FROM verifications WHERE log_id = ?", logID)
}

// ProjectVerification is the last outcome for one project.
type ProjectVerification struct {
	Verification
	ProjectID string
}

// LastVerifications returns the last outcome for each project that has one and is not deleted.
func (q *Queries) LastVerifications(ctx context.Context) ([]ProjectVerification, error) {
	return all[ProjectVerification](ctx, q,
		"SELECT v.*, p.id AS project_id FROM verifications v JOIN projects p ON p.event_log_id = v.log_id WHERE p.deleted_at IS NULL")
}
