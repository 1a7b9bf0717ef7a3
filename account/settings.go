package account

import (
	"cmp"
	"context"
	"encoding/json"
	"slices"
	"strings"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
	"github.com/recalled/recalled/ledger"
)

const maxEnvironments = 50

// beforeAndAfter is the metadata of a change, in the shape that the dashboard shows as a diff.
func beforeAndAfter[State any](before, after State) (audit.Metadata, error) {
	return json.Marshal(struct {
		Before State `json:"before"`
		After  State `json:"after"`
	}{before, after})
}

// UpdateProject changes a project's name and switches.
func (s *Service) UpdateProject(ctx context.Context, access audit.Access, name string, settings audit.Settings) error {
	type state struct {
		Name string `json:"name"`
		audit.Settings
	}
	return s.changeProject(ctx, access, audit.ManageProject, func(_ *db.Tx, project *db.Project) (ledger.Change, error) {
		name = strings.TrimSpace(name)
		if err := audit.RequireText("name", name, maxNameChars); err != nil {
			return ledger.Change{}, err
		}
		metadata, err := beforeAndAfter(state{project.Name, project.Project().Settings}, state{name, settings})
		project.Name, project.PublicReceipts, project.DeriveKeys = name, settings.PublicReceipts, settings.DeriveKeys
		return projectChange("project.updated", project, metadata), err
	})
}

// AddEnvironment gives a project another environment.
func (s *Service) AddEnvironment(ctx context.Context, access audit.Access, name string) error {
	return s.changeProject(ctx, access, audit.ManageProject, func(_ *db.Tx, project *db.Project) (ledger.Change, error) {
		change := environmentChange("environment.created", name)
		if slices.Contains(project.Environments, name) {
			return change, audit.Invalid("environment", "%q exists already", name)
		}
		if len(project.Environments) >= maxEnvironments {
			return change, audit.Invalid("environment", "cannot be added: a project may have at most %d", maxEnvironments)
		}
		project.Environments = append(project.Environments, name)
		return change, audit.CheckEnvironmentName(name)
	})
}

func environmentChange(action, name string) ledger.Change {
	return ledger.Change{Action: action, Target: audit.Target{Type: "environment", ID: name}}
}

// RemoveEnvironment takes away an environment that holds no events and that no working key names.
func (s *Service) RemoveEnvironment(ctx context.Context, access audit.Access, name string) error {
	if err := cmp.Or(access.Require(audit.ManageProject), access.Project.CheckEnvironment(name)); err != nil {
		return err
	}
	page, err := s.ledger.List(ctx, access, audit.Query{Filter: audit.Filter{Environments: []string{name}}, Limit: 1})
	if err != nil {
		return err
	}
	return s.changeProject(ctx, access, audit.ManageProject, func(tx *db.Tx, project *db.Project) (ledger.Change, error) {
		change := environmentChange("environment.removed", name)
		keys, err := tx.APIKeys(ctx, project.ID)
		switch {
		case name == audit.DefaultEnvironment:
			return change, audit.Invalid("environment", "%q cannot be removed", name)
		case len(page.Events) > 0:
			return change, audit.Invalid("environment", "%q still holds events", name)
		case slices.ContainsFunc(keys, func(key db.APIKey) bool { return key.RevokedAt == nil && slices.Contains(key.Environments, name) }):
			return change, audit.Invalid("environment", "%q is named by a key; revoke that first", name)
		}
		project.Environments = slices.DeleteFunc(project.Environments, func(other string) bool { return other == name })
		return change, err
	})
}

// AssignPlan puts a project on a plan, whose figures the operator may have changed.
func (s *Service) AssignPlan(ctx context.Context, access audit.Access, plan audit.Plan) error {
	return s.changeProject(ctx, access, audit.AssignPlan, func(tx *db.Tx, project *db.Project) (ledger.Change, error) {
		if err := plan.Check(); err != nil {
			return ledger.Change{}, err
		}
		metadata, err := beforeAndAfter(project.Plan, plan)
		if err != nil {
			return ledger.Change{}, err
		}
		project.Plan = plan
		return projectChange(planChanged, project, metadata), s.followPlan(ctx, tx, access.Project, plan)
	})
}

func (s *Service) followPlan(ctx context.Context, tx *db.Tx, project audit.Project, plan audit.Plan) error {
	return s.ledger.EditRetention(ctx, tx, project.Events(), func(r *audit.Retention, _ int64) error {
		r.FollowPlan(plan)
		return nil
	})
}
