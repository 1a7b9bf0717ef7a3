package account

import (
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
	"github.com/recalled/recalled/ledger"
)

// WipeProject purges every event recorded so far, and keeps the project. confirmation must be its name.
func (s *Service) WipeProject(ctx context.Context, access audit.Access, confirmation string) (purged int64, err error) {
	return s.wipe(ctx, access, confirmation, "project.wiped", func(_ *db.Project, r *audit.Retention, size int64) {
		r.WipeThrough, r.WipeReason = size, audit.PurgeProjectWiped
	})
}

// DeleteProject is WipeProject, and shuts everyone out. The history and purge records stay, as the record of that.
func (s *Service) DeleteProject(ctx context.Context, access audit.Access, confirmation string) (purged int64, err error) {
	return s.wipe(ctx, access, confirmation, "project.deleted", func(project *db.Project, r *audit.Retention, _ int64) {
		project.DeletedAt = new(s.ledger.Now())
		r.WipeThrough, r.WipeReason = math.MaxInt64, audit.PurgeProjectDeleted
	})
}

// wipe marks the events in the retention policy first, so that the next sweep finishes a purge that is cut short.
func (s *Service) wipe(ctx context.Context, access audit.Access, confirmation, action string, mark func(*db.Project, *audit.Retention, int64)) (int64, error) {
	err := s.changeProject(ctx, access, audit.OwnProject, func(tx *db.Tx, project *db.Project) (ledger.Change, error) {
		if strings.TrimSpace(confirmation) != project.Name {
			return ledger.Change{}, audit.Invalid("confirmation", "must be the project's name, %q", project.Name)
		}
		return projectChange(action, project, nil), s.ledger.EditRetention(ctx, tx, access.Project.Events(), func(r *audit.Retention, size int64) error {
			mark(project, r, size)
			return nil
		})
	})
	if err != nil {
		return 0, err
	}
	purged, err := s.ledger.Sweep(context.WithoutCancel(ctx), access.Project.Events())
	if err != nil {
		err = fmt.Errorf("the change is recorded, but the project's events are left to the next sweep: %w", err)
	}
	return purged, err
}
