package deliver

import (
	"context"
	"fmt"
	"slices"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
)

func planLimit(plan audit.Plan) int {
	if plan.Webhooks == audit.Unlimited {
		return maxDestinations
	}
	return plan.Webhooks
}

// checkRoom refuses one more destination where those that count already fill the plan.
func checkRoom(ctx context.Context, tx *db.Tx, projectID string, counts func(*db.Destination) bool) error {
	project, err := tx.LockProject(ctx, projectID)
	if err != nil {
		return err
	}
	rows, err := tx.Destinations(ctx, projectID)
	room := planLimit(project.Plan)
	for i := range rows {
		if counts(&rows[i]) {
			room--
		}
	}
	if err == nil && room <= 0 {
		return audit.Errorf(audit.CodeForbidden, "the %s plan has no room for another destination; its limit is %d", project.Plan.Name, planLimit(project.Plan))
	}
	return err
}

// checkPlan stops the newest destinations of a project that has moved to a smaller plan.
func (r *round) checkPlan(ctx context.Context) error {
	if r.project.Plan.Webhooks == audit.Unlimited {
		return nil
	}
	rows, err := r.DB.Destinations(ctx, r.project.ID)
	rows = slices.DeleteFunc(rows, func(row db.Destination) bool { return row.DisabledReason != "" })
	if slices.IndexFunc(rows, func(row db.Destination) bool { return row.ID == r.id }) >= r.project.Plan.Webhooks {
		r.stopReason = fmt.Sprintf("the %s plan has no room for it", r.project.Plan.Name)
	}
	return err
}
