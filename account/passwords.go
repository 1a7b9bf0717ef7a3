package account

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
)

const resetLifetime = time.Hour

var errNoReset = audit.Errorf(audit.CodeNotFound, "this reset link has been used or has expired; ask for a new one")

// confirmPassword guards what a stolen session alone must not be enough for.
func (s *Service) confirmPassword(ctx context.Context, visitor *Visitor, password string) error {
	if err := s.spend(ctx, passwordsOf(visitor.ID)); err != nil {
		return err
	}
	row, err := s.db.User(ctx, visitor.ID)
	if err != nil {
		return orNotFound(err, "user")
	}
	if matches, err := passwordMatches(ctx, row.PasswordHash, password); !matches {
		return cmp.Or(err, error(audit.Invalid("current password", "is wrong")))
	}
	return s.refund(ctx, passwordsOf(visitor.ID))
}

// ChangePassword ends every session, and returns a new one in place of the visitor's.
func (s *Service) ChangePassword(ctx context.Context, visitor *Visitor, current, password string) (login Login, err error) {
	if err := s.confirmPassword(ctx, visitor, current); err != nil {
		return login, err
	}
	err = s.replacePassword(ctx, visitor.User, password, visitor.Origin, "settings", func(tx *db.Tx) error {
		login, err = s.openSession(ctx, tx, visitor.ID, visitor.Origin, false)
		return err
	})
	return login, err
}

// replacePassword ends the user's sessions, runs also, and voids their reset links, in one transaction.
func (s *Service) replacePassword(ctx context.Context, user User, password string, origin audit.Origin, via string, also func(*db.Tx) error) error {
	hash, err := hashPassword(ctx, password)
	if err != nil {
		return err
	}
	err = s.changeUser(ctx, user.ID, func(tx *db.Tx, row *db.User) error {
		row.PasswordHash = hash
		if err := tx.DeleteSessionsBesides(ctx, row.ID, ""); err != nil {
			return err
		}
		if err := also(tx); err != nil {
			return err
		}
		if err := tx.DeleteTickets(ctx, row.ID); err != nil {
			return err
		}
		return s.note(ctx, tx, row, origin, PasswordChanged, "via", via)
	})
	if err == nil {
		s.mailPasswordChanged(user.Email, origin)
	}
	return err
}

// RequestReset mails a reset link. It answers the same whether or not the address has an account.
func (s *Service) RequestReset(ctx context.Context, email string, origin audit.Origin) error {
	if !s.SendsMail() {
		return audit.Errorf(audit.CodeForbidden, "this server sends no mail; its operator can give you a link with: recalled user reset EMAIL")
	}
	email, err := canonicalEmail(email)
	if err == nil {
		err = s.spend(ctx, resetsBy(email, origin)...)
	}
	if err != nil {
		return err
	}
	defer evenOut()()
	user, err := s.UserByEmail(ctx, email)
	if audit.HasCode(err, audit.CodeNotFound) {
		return nil
	}
	if err != nil {
		return err
	}
	link, err := s.resetLink(ctx, user, s.options.PublicURL, origin, "mail")
	if err == nil {
		s.mailReset(email, link)
	}
	return err
}

// ResetLink returns a link on serverURL with which a user can choose a password, for the operator to pass on.
func (s *Service) ResetLink(ctx context.Context, user User, serverURL string) (string, error) {
	return s.resetLink(ctx, user, serverURL, audit.Origin{}, audit.ActorOperator)
}

func (s *Service) resetLink(ctx context.Context, user User, serverURL string, origin audit.Origin, via string) (string, error) {
	token := newSecret()
	return serverURL + "/reset?token=" + token, s.changeUser(ctx, user.ID, func(tx *db.Tx, row *db.User) error {
		if err := tx.InsertTicket(ctx, digestOf(token), row.ID, s.ledger.Now().Add(resetLifetime)); err != nil {
			return err
		}
		return s.note(ctx, tx, row, origin, ResetRequested, "via", via)
	})
}

// ResetHolder returns the user whose reset link this is.
func (s *Service) ResetHolder(ctx context.Context, token string) (User, error) {
	return s.resetHolder(ctx, &s.db.Queries, token)
}

func (s *Service) resetHolder(ctx context.Context, q *db.Queries, token string) (User, error) {
	var row db.User
	id, err := q.TicketHolder(ctx, digestOf(token), s.ledger.Now())
	if err == nil {
		row, err = q.User(ctx, id)
	}
	if errors.Is(err, db.ErrNotFound) {
		err = errNoReset
	}
	return userOf(&row), err
}

// ResetPassword uses up a reset link. It opens no session, so a second factor is still asked for.
func (s *Service) ResetPassword(ctx context.Context, token, password string, origin audit.Origin) error {
	user, err := s.ResetHolder(ctx, token)
	if err != nil {
		return err
	}
	return s.replacePassword(ctx, user, password, origin, "reset_link", func(tx *db.Tx) error {
		_, err := s.resetHolder(ctx, &tx.Queries, token) // Another request may have used it meanwhile.
		return err
	})
}
