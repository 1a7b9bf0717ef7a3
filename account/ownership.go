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
