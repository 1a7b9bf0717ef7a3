package account

import (
	"context"
	"strings"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
	"github.com/recalled/recalled/internal/ids"
	"github.com/recalled/recalled/ledger"
)

// commandLine is who acts when the operator runs a command.
var commandLine = audit.Actor{Type: audit.ActorOperator, Name: "Command line"}

func operatorAccess(project audit.Project) audit.Access {
	return audit.Access{Project: project, Actor: commandLine, Permissions: audit.Operator.Permissions()}
}

// OperatorAccess is the access of someone who holds the database and the keyring.
func (s *Service) OperatorAccess(ctx context.Context, projectID string) (audit.Access, error) {
	project, err := s.project(ctx, projectID)
	return operatorAccess(project), err
}

func (s *Service) project(ctx context.Context, id string) (audit.Project, error) {
	if audit.CheckText("project", id, maxNameChars) != nil {
		return audit.Project{}, audit.NotFound("project")
	}
	row, err := s.db.Project(ctx, id)
	return row.Project(), orNotFound(err, "project")
}

// Projects lists every project, oldest first, for the operator.
func (s *Service) Projects(ctx context.Context) ([]audit.Project, error) {
	rows, err := s.db.Projects(ctx)
	projects := []audit.Project{}
	for _, row := range rows {
		if row.DeletedAt == nil {
			projects = append(projects, row.Project())
		}
	}
	return projects, err
}

// NewProject is a project that the operator has just made, with the only copy of its first key.
type NewProject struct {
	ID     string `json:"id"`
	APIKey string `json:"apiKey"`
}

// CreateProject makes a project for the operator, with a key that has every scope for production.
func (s *Service) CreateProject(ctx context.Context, name string) (created NewProject, err error) {
	err = s.db.Write(ctx, func(tx *db.Tx) error {
		created, err = s.insertOperatorProject(ctx, tx, name)
		return err
	})
	return created, err
}

// CreateFirstProject is CreateProject on a database that has never had one. Otherwise it returns nil.
func (s *Service) CreateFirstProject(ctx context.Context, name string) (created *NewProject, err error) {
	err = s.db.Write(ctx, func(tx *db.Tx) error {
		if err := tx.LockServer(ctx); err != nil {
			return err
		}
		if exists, err := tx.HasProjects(ctx); exists || err != nil {
			return err
		}
		project, err := s.insertOperatorProject(ctx, tx, name)
		created = &project
		return err
	})
	return created, err
}

func (s *Service) insertOperatorProject(ctx context.Context, tx *db.Tx, name string) (NewProject, error) {
	access, err := s.insertForOperator(ctx, tx, ids.New("proj"), name)
	if err != nil {
		return NewProject{}, err
	}
	key, change, err := s.insertKey(ctx, tx, access.Project, KeySpec{Name: "First key", Scopes: audit.Scopes})
	if err != nil {
		return NewProject{}, err
	}
	return NewProject{access.Project.ID, key.Secret}, s.ledger.RecordChange(ctx, tx, access, change)
}

type projectSpec struct{ id, name, plan string }

// insertProject makes a project and its logs, and returns the creator's access with the project filled in.
func (s *Service) insertProject(ctx context.Context, tx *db.Tx, spec projectSpec, creator audit.Access) (audit.Access, error) {
	row := db.Project{
		ID: spec.id, Name: strings.TrimSpace(spec.name), Environments: []string{audit.DefaultEnvironment},
		PublicReceipts: true, CreatedAt: s.ledger.Now(),
	}
	err := audit.RequireText("name", row.Name, maxNameChars)
	if err != nil {
		return creator, err
	}
	if row.Plan, err = audit.PlanNamed(spec.plan); err != nil {
		return creator, err
	}
	events, err := s.ledger.CreateLog(ctx, tx, audit.EventLog, row.ID)
	if err != nil {
		return creator, err
	}
	history, err := s.ledger.CreateLog(ctx, tx, audit.HistoryLog, row.ID)
	if err != nil {
		return creator, err
	}
	row.EventLogID, row.HistoryLogID = events.ID, history.ID
	if err := tx.InsertProject(ctx, &row); err != nil {
		return creator, err
	}
	creator.Project = row.Project()
	if spec.plan != audit.DefaultPlan {
		if err := s.followPlan(ctx, tx, creator.Project, row.Plan); err != nil {
			return creator, err
		}
	}
	return creator, s.ledger.RecordChange(ctx, tx, creator, projectChange("project.created", &row, nil))
}

func projectChange(action string, project *db.Project, metadata audit.Metadata) ledger.Change {
	return ledger.Change{Action: action, Target: audit.Target{Type: "project", ID: project.ID, Name: project.Name}, Metadata: metadata}
}
