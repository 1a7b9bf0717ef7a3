// Package account knows who is who: projects, their keys and tokens, users and
// their roles. It turns a credential into the audit.Access that all else checks.
package account

import (
	"context"
	"errors"
	"sync/atomic"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
	"github.com/recalled/recalled/internal/mail"
	"github.com/recalled/recalled/ledger"
)

const maxNameChars = 100

// Service is safe for concurrent use, and any number may share one database.
type Service struct {
	db      *db.DB
	ledger  *ledger.Ledger
	callers callerCache
	options Options
	tidyDue atomic.Int64
}

// Options are a server's settings for accounts. The zero value suits the command line.
type Options struct {
	// PublicURL starts the links in mail.
	PublicURL string
	Outbox    *mail.Outbox
	// OpenSignUp lets anyone make an account.
	OpenSignUp bool
	// NewProjectPlan is the plan of the projects that users other than operators make.
	NewProjectPlan string
}

// New returns a Service over the database that the ledger uses.
func New(database *db.DB, l *ledger.Ledger) *Service { return &Service{db: database, ledger: l} }

// Configure must be called before the Service is shared.
func (s *Service) Configure(options Options) { s.options = options }

// Close waits a little for queued mail.
func (s *Service) Close() { s.options.Outbox.Close() }

// storable makes an id from a request safe to look up. One that it changes matches nothing.
func storable(id string) string { return audit.Cut(id, maxNameChars) }

// orNotFound names the thing that a look-up did not find.
func orNotFound(err error, what string) error {
	if errors.Is(err, db.ErrNotFound) {
		return audit.NotFound(what)
	}
	return err
}

// changeProject runs edit on the locked project, and commits it together with the history entry that it returns.
func (s *Service) changeProject(ctx context.Context, access audit.Access, needed audit.Permission, edit func(*db.Tx, *db.Project) (ledger.Change, error)) error {
	if err := access.Require(needed); err != nil {
		return err
	}
	defer s.callers.forget()
	return s.db.Write(ctx, func(tx *db.Tx) error {
		project, err := tx.LockProject(ctx, access.Project.ID)
		if err != nil {
			return orNotFound(err, "project")
		}
		change, err := edit(tx, &project)
		if err != nil {
			return err
		}
		if err := tx.UpdateProject(ctx, &project); err != nil {
			return err
		}
		if err := s.ledger.RecordChange(ctx, tx, access, change); err != nil {
			return err
		}
		return s.noteChange(ctx, tx, access, change)
	})
}
