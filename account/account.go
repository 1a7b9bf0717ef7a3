// Package account knows who is who: projects, their keys and tokens, users and
// their roles. It turns a credential into the audit.Access that all else checks.
package account

import (
	"context"
	"crypto/rand"
	"errors"
	"strings"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
	"github.com/recalled/recalled/ledger"
)

const maxNameChars = 100

// Service is safe for concurrent use, and any number may share one database.
type Service struct {
	db      *db.DB
	ledger  *ledger.Ledger
	callers callerCache
}

// New returns a Service over the database that the ledger uses.
func New(database *db.DB, l *ledger.Ledger) *Service { return &Service{db: database, ledger: l} }

func newID(kind string) string { return kind + "_" + strings.ToLower(rand.Text()[:20]) }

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
		return s.ledger.RecordChange(ctx, tx, access, change)
	})
}
