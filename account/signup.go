package account

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
)

const setupLifetime = 24 * time.Hour

var errNoSetup = audit.Errorf(audit.CodeNotFound, "this set-up link has been used or has expired; a server without users prints a new one each time it starts")

// NeedsSetup reports whether the server has no users.
func (s *Service) NeedsSetup(ctx context.Context) (bool, error) {
	exists, err := s.db.HasUsersBesides(ctx, "")
	return !exists, err
}

// SetupLink returns a link on origin that makes the first user, or "" if there is one.
func (s *Service) SetupLink(ctx context.Context, origin string) (string, error) {
	if needed, err := s.NeedsSetup(ctx); err != nil || !needed {
		return "", err
	}
	token := newSecret()
	return origin + "/setup?token=" + token, s.db.Write(ctx, func(tx *db.Tx) error {
		return tx.InsertTicket(ctx, digestOf(token), "", s.ledger.Now().Add(setupLifetime))
	})
}

// CheckSetup refuses a token that Setup would.
func (s *Service) CheckSetup(ctx context.Context, token string) error {
	return s.checkSetup(ctx, &s.db.Queries, token)
}

func (s *Service) checkSetup(ctx context.Context, q *db.Queries, token string) error {
	holder, err := q.TicketHolder(ctx, digestOf(token), s.ledger.Now())
	exists, existsErr := q.HasUsersBesides(ctx, "")
	if errors.Is(err, db.ErrNotFound) || holder != "" || exists {
		return errNoSetup
	}
	return cmp.Or(err, existsErr)
}

// Setup makes the first user, who is the operator and owns the projects made so far.
func (s *Service) Setup(ctx context.Context, token string, profile Profile, origin audit.Origin) (login Login, err error) {
	if err := s.CheckSetup(ctx, token); err != nil {
		return login, err
	}
	row, err := s.newUser(ctx, profile)
	if err != nil {
		return login, err
	}
	row.Operator = true
	err = s.db.Write(ctx, func(tx *db.Tx) error {
		if err := tx.LockServer(ctx); err != nil {
			return err
		}
		if err := s.checkSetup(ctx, &tx.Queries, token); err != nil {
			return err
		}
		if login, err = s.insertUser(ctx, tx, row, origin); err != nil {
			return err
		}
		if err := s.adoptProjects(ctx, tx, &Visitor{User: userOf(row), Origin: origin}); err != nil {
			return err
		}
		return tx.DeleteTickets(ctx, "")
	})
	return login, err
}

func (s *Service) adoptProjects(ctx context.Context, tx *db.Tx, operator *Visitor) error {
	projects, err := tx.Projects(ctx)
	for i := 0; err == nil && i < len(projects); i++ {
		if projects[i].DeletedAt != nil {
			continue
		}
		if _, err = tx.LockProject(ctx, projects[i].ID); err == nil {
			err = s.addMember(ctx, tx, operator.access(projects[i].Project(), audit.Owner), operator.User, audit.Owner)
		}
	}
	return err
}

// CheckSignUp refuses where people can join only by invitation.
func (s *Service) CheckSignUp(ctx context.Context) error {
	if s.options.OpenSignUp {
		if needed, err := s.NeedsSetup(ctx); err != nil || !needed {
			return err
		}
	}
	return audit.Errorf(audit.CodeForbidden, "people join this server by invitation")
}

// SignUp makes an account for anyone, where the operator allows that.
func (s *Service) SignUp(ctx context.Context, profile Profile, origin audit.Origin) (login Login, err error) {
	if err := s.CheckSignUp(ctx); err != nil {
		return login, err
	}
	if err := s.spend(ctx, signUpsFrom(origin)); err != nil {
		return login, err
	}
	row, err := s.newUser(ctx, profile)
	if err != nil {
		return login, err
	}
	err = s.db.Write(ctx, func(tx *db.Tx) error {
		login, err = s.insertUser(ctx, tx, row, origin)
		return err
	})
	return login, err
}
