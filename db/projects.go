package db

import (
	"context"

	"github.com/recalled/recalled/audit"
)

// Project is a row of the projects table. A deleted project keeps its row, and with it the record of its deletion.
type Project struct {
	ID             string `bun:",pk"`
	Name           string
	Plan           audit.Plan `bun:"type:json"`
	Environments   []string   `bun:"type:json"`
	PublicReceipts bool
	DeriveKeys     bool
	EventLogID     int64
	HistoryLogID   int64
	CreatedAt      audit.Time
	DeletedAt      *audit.Time
}

// Project returns the row as the rest of the service knows it.
func (p *Project) Project() audit.Project {
	return audit.Project{
		ID: p.ID, Name: p.Name, Plan: p.Plan, Environments: p.Environments, CreatedAt: p.CreatedAt,
		Settings:   audit.Settings{PublicReceipts: p.PublicReceipts, DeriveKeys: p.DeriveKeys},
		EventLogID: p.EventLogID, HistoryLogID: p.HistoryLogID,
	}
}

const selectLiveProject = "SELECT * FROM projects WHERE id = ? AND deleted_at IS NULL"

// Project finds a project that has not been deleted.
func (q *Queries) Project(ctx context.Context, id string) (Project, error) {
	return one[Project](ctx, q, selectLiveProject, id)
}

// ProjectOfLog finds the project, not deleted, whose events the log holds.
func (q *Queries) ProjectOfLog(ctx context.Context, logID int64) (Project, error) {
	return one[Project](ctx, q, "SELECT * FROM projects WHERE event_log_id = ? AND deleted_at IS NULL", logID)
}

// LockProject is Project, and holds the row until the commit. It is taken before any head.
func (t *Tx) LockProject(ctx context.Context, id string) (Project, error) {
	return one[Project](ctx, &t.Queries, selectLiveProject+t.dialect.forUpdate, id)
}

// Projects returns every project, deleted ones too, oldest first.
func (q *Queries) Projects(ctx context.Context) ([]Project, error) {
	return all[Project](ctx, q, "SELECT * FROM projects ORDER BY created_at, id")
}

// InsertProject adds a project.
func (t *Tx) InsertProject(ctx context.Context, project *Project) error {
	return run(ctx, t.sql.NewInsert().Model(project))
}

// UpdateProject stores a project that the transaction has locked.
func (t *Tx) UpdateProject(ctx context.Context, project *Project) error {
	return run(ctx, t.sql.NewUpdate().Model(project).WherePK())
}

// HasProjects reports whether a project was ever made.
func (q *Queries) HasProjects(ctx context.Context) (bool, error) {
	return one[bool](ctx, q, "SELECT EXISTS (SELECT 1 FROM projects)")
}
