package account

import (
	"cmp"
	"context"

	"github.com/recalled/recalled/audit"
)

// RequireOperator refuses a visitor who does not run the server.
func (v *Visitor) RequireOperator() error {
	if v.Operator {
		return nil
	}
	return new(audit.Access).Require(audit.AssignPlan)
}

// HostedProject is a project as the operator sees it.
type HostedProject struct {
	audit.Project
	OwnerEmail string
}

// HostedProjects lists every project for the operator.
func (s *Service) HostedProjects(ctx context.Context, visitor *Visitor) ([]HostedProject, error) {
	if err := visitor.RequireOperator(); err != nil {
		return nil, err
	}
	projects, err := s.Projects(ctx)
	owners, ownersErr := s.db.Owners(ctx)
	emails := map[string]string{}
	for _, owner := range owners {
		emails[owner.ProjectID] = owner.Email
	}
	hosted := make([]HostedProject, len(projects))
	for i, project := range projects {
		hosted[i] = HostedProject{project, emails[project.ID]}
	}
	return hosted, cmp.Or(err, ownersErr)
}

// PlanAccess lets an operator assign any project's plan, and do nothing else in it.
func (s *Service) PlanAccess(ctx context.Context, visitor *Visitor, projectID string) (audit.Access, error) {
	if err := visitor.RequireOperator(); err != nil {
		return audit.Access{}, err
	}
	project, err := s.project(ctx, projectID)
	access := visitor.access(project, audit.Operator)
	access.Permissions = []audit.Permission{audit.AssignPlan}
	return access, err
}
