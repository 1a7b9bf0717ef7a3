package account

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
	"github.com/recalled/recalled/internal/ids"
)

const (
	maxOwnedProjects = 100
	sampleKind       = "demo"
)

// CreateOwnProject makes a project that the visitor owns.
func (s *Service) CreateOwnProject(ctx context.Context, visitor *Visitor, name string) (access audit.Access, err error) {
	plan := audit.DefaultPlan
	if !visitor.Operator {
		plan = cmp.Or(s.options.NewProjectPlan, plan)
	}
	err = s.changeUser(ctx, visitor.ID, func(tx *db.Tx, _ *db.User) error {
		memberships, err := tx.Memberships(ctx, visitor.ID)
		if err != nil {
			return err
		}
		if len(slices.DeleteFunc(memberships, func(m Member) bool { return m.Role != audit.Owner })) >= maxOwnedProjects {
			return audit.Errorf(audit.CodeValidation, "one person may own at most %d projects", maxOwnedProjects)
		}
		if access, err = s.insertProject(ctx, tx, projectSpec{ids.New("proj"), name, plan}, visitor.access(audit.Project{}, audit.Owner)); err != nil {
			return err
		}
		return tx.SaveMember(ctx, access.Project.ID, visitor.ID, audit.Owner, s.ledger.Now())
	})
	return access, err
}

// insertForOperator makes a project that the first operator owns. Before there is one, Setup sees to that.
func (s *Service) insertForOperator(ctx context.Context, tx *db.Tx, id, name string) (audit.Access, error) {
	if err := tx.LockServer(ctx); err != nil {
		return audit.Access{}, err
	}
	access, err := s.insertProject(ctx, tx, projectSpec{id, name, audit.DefaultPlan}, operatorAccess(audit.Project{}))
	if err != nil {
		return access, err
	}
	operators, err := tx.Operators(ctx)
	if len(operators) == 0 {
		return access, err
	}
	return access, s.addMember(ctx, tx, access, userOf(&operators[0]), audit.Owner)
}

// SampleProject returns the operator's access to the project for sample events, making it if there is none.
func (s *Service) SampleProject(ctx context.Context, name string) (access audit.Access, created bool, err error) {
	err = s.db.Write(ctx, func(tx *db.Tx) error {
		if err := tx.LockServer(ctx); err != nil {
			return err
		}
		projects, err := tx.Projects(ctx)
		if err != nil {
			return err
		}
		for _, project := range projects {
			if project.DeletedAt == nil && strings.HasPrefix(project.ID, sampleKind) {
				access = operatorAccess(project.Project())
				return nil
			}
		}
		created = true
		access, err = s.insertForOperator(ctx, tx, ids.New(sampleKind), name)
		return err
	})
	return access, created, err
}

// ConfirmName refuses to go on unless the project's name was typed.
func ConfirmName(project audit.Project, typed string) error {
	if strings.TrimSpace(typed) != project.Name {
		return audit.Invalid("confirmation", "must be the project's name, %q", project.Name)
	}
	return nil
}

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
