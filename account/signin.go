package account

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
)

// codeLifetime is how long someone has between their password and their code.
const codeLifetime = 10 * time.Minute

// The ways in which a sign-in is completed.
const (
	byPassword     = "password"
	byTOTP         = "totp"
	byRecoveryCode = "recovery_code"
)

// Login is the outcome of a right password.
type Login struct {
	// Token is for the browser to keep. If NeedsCode is set, it is good only for SignInWithCode.
	Token     string
	NeedsCode bool

	// unfamiliar is set for a sign-in from a new address or browser.
	unfamiliar bool
}

var errWrongLogin = audit.Errorf(audit.CodeUnauthorized, "the email or password is wrong")

// SignIn checks a password. An unknown address gets the same answer as a wrong password.
func (s *Service) SignIn(ctx context.Context, email, password string, origin audit.Origin) (login Login, err error) {
	if email, err = canonicalEmail(email); err != nil {
		return login, err
	}
	allowances := signInsBy(email, origin)
	if err := s.spend(ctx, allowances...); err != nil {
		return login, err
	}
	row, err := s.db.UserByEmail(ctx, email)
	if err != nil && !errors.Is(err, db.ErrNotFound) {
		return login, err
	}
	matches, err := passwordMatches(ctx, row.PasswordHash, password)
	if err != nil {
		return login, err
	}
	if !matches {
		defer evenOut()()
		return login, cmp.Or(s.noteFailure(ctx, &row, origin, "wrong_password"), error(errWrongLogin))
	}
	err = s.changeUser(ctx, row.ID, func(tx *db.Tx, locked *db.User) error {
		switch {
		case locked.PasswordHash != row.PasswordHash:
			return errWrongLogin
		case locked.TOTPEnabled:
			login, err = s.openSession(ctx, tx, locked.ID, origin, true)
		default:
			login, err = s.admit(ctx, tx, locked, origin, byPassword)
		}
		return err
	})
	if err != nil {
		return Login{}, err
	}
	s.warnIfUnfamiliar(login, email, origin)
	return login, s.refund(ctx, allowances...)
}

// evenOut returns a wait that outlasts a usual commit, so that the write which only a known address causes does not show in the reply's time.
func evenOut() (wait func()) {
	elapsed := time.After(50 * time.Millisecond)
	return func() { <-elapsed }
}

// noteFailure records a failed sign-in, if the account exists.
func (s *Service) noteFailure(ctx context.Context, row *db.User, origin audit.Origin, reason string) error {
	if row.ID == "" {
		return nil
	}
	ctx = context.WithoutCancel(ctx) // Hanging up must not hide a guess.
	return s.db.Write(ctx, func(tx *db.Tx) error {
		return s.note(ctx, tx, row, origin, LoginFailed, "reason", reason)
	})
}

// SignInWithCode completes a sign-in with a code from the authenticator, or a recovery code.
func (s *Service) SignInWithCode(ctx context.Context, token, code string, origin audit.Origin) (login Login, err error) {
	errLapsed := audit.Errorf(audit.CodeUnauthorized, "this sign-in has lapsed; start again with your password")
	pending, err := s.db.SessionByDigest(ctx, digestOf(token), s.ledger.Now())
	if errors.Is(err, db.ErrNotFound) || err == nil && !pending.AwaitsCode {
		return login, errLapsed
	}
	if err != nil {
		return login, err
	}
	row, err := s.withCode(ctx, pending.UserID, code, func(tx *db.Tx, row *db.User, method string) error {
		if deleted, err := tx.DeleteSession(ctx, row.ID, pending.ID); err != nil || !deleted {
			return cmp.Or(err, error(errLapsed))
		}
		login, err = s.admit(ctx, tx, row, origin, method)
		return err
	})
	if errors.Is(err, errWrongCode) {
		err = cmp.Or(s.noteFailure(ctx, &row, origin, "wrong_code"), err)
	}
	if err != nil {
		return Login{}, err
	}
	s.warnIfUnfamiliar(login, row.Email, origin)
	return login, nil
}

// admit opens a session for someone who has proved who they are, and records that.
func (s *Service) admit(ctx context.Context, tx *db.Tx, row *db.User, origin audit.Origin, method string) (Login, error) {
	novelties, err := learnOrigin(ctx, tx, row.ID, origin)
	if err != nil {
		return Login{}, err
	}
	login, err := s.openSession(ctx, tx, row.ID, origin, false)
	if err != nil {
		return Login{}, err
	}
	login.unfamiliar = len(novelties) > 0
	return login, s.note(ctx, tx, row, origin, LoginSucceeded, "method", method, unfamiliarKey, audit.Join(novelties))
}

// learnOrigin returns which of "address" and "browser" are new. On the first sign-in, neither is.
func learnOrigin(ctx context.Context, tx *db.Tx, userID string, origin audit.Origin) (novelties []string, err error) {
	returning, err := tx.HasKnownOrigins(ctx, userID)
	if err != nil {
		return nil, err
	}
	for _, part := range [][2]string{{"address", origin.IPAddress}, {"browser", Browser(origin.UserAgent)}} {
		isNew, err := tx.LearnOrigin(ctx, userID, digestOf(userID+part[0]+part[1]))
		if err != nil {
			return nil, err
		}
		if isNew && returning {
			novelties = append(novelties, part[0])
		}
	}
	return novelties, nil
}
