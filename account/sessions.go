package account

import (
	"cmp"
	"context"
	"errors"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
	"github.com/recalled/recalled/internal/ids"
)

// SessionLifetime is how long a sign-in lasts.
const SessionLifetime = 30 * audit.Day

// Visitor is a signed-in user, making one request.
type Visitor struct {
	User
	SessionID string
	Origin    audit.Origin
}

func (v *Visitor) access(project audit.Project, role audit.Role) audit.Access {
	return audit.Access{Project: project, Actor: v.actor(), Origin: v.Origin, Permissions: role.Permissions()}
}

// Session is one place where a user is signed in.
type Session struct {
	ID                    string
	Origin                audit.Origin
	CreatedAt, LastSeenAt audit.Time
}

var errSignedOut = audit.Errorf(audit.CodeUnauthorized, "the session has ended; sign in again")

func (s *Service) openSession(ctx context.Context, tx *db.Tx, userID string, origin audit.Origin, awaitsCode bool) (Login, error) {
	login, now, lifetime := Login{Token: newSecret(), NeedsCode: awaitsCode}, s.ledger.Now(), SessionLifetime
	if awaitsCode {
		lifetime = codeLifetime
	}
	return login, tx.InsertSession(ctx, &db.Session{
		ID: ids.New("sess"), Digest: digestOf(login.Token), UserID: userID, AwaitsCode: awaitsCode,
		IPAddress: origin.IPAddress, UserAgent: audit.Cut(origin.UserAgent, audit.MaxUserAgentChars),
		CreatedAt: now, LastSeenAt: now, ExpiresAt: now.Add(lifetime),
	})
}

// Resume finds out whose session this is. Nothing is cached, so a revoked session ends on every server at once.
func (s *Service) Resume(ctx context.Context, token string, origin audit.Origin) (*Visitor, error) {
	now := s.ledger.Now()
	session, err := s.db.SessionByDigest(ctx, digestOf(token), now)
	user, err := s.holderOf(ctx, &session, err)
	if err != nil {
		return nil, err
	}
	if session.LastSeenAt.Add(lastUsedPrecision) < now {
		// Reads go on even while the database cannot be written to.
		_ = s.db.Write(ctx, func(tx *db.Tx) error { return tx.TouchSession(ctx, session.ID, now) })
	}
	return &Visitor{user, session.ID, origin}, nil
}

func (s *Service) holderOf(ctx context.Context, session *db.Session, err error) (User, error) {
	var row db.User
	if err == nil {
		row, err = s.db.User(ctx, session.UserID)
	}
	if errors.Is(err, db.ErrNotFound) || session.AwaitsCode {
		return User{}, errSignedOut
	}
	return userOf(&row), err
}

// Sessions lists where the visitor is signed in.
func (s *Service) Sessions(ctx context.Context, visitor *Visitor) ([]Session, error) {
	rows, err := s.db.Sessions(ctx, visitor.ID, s.ledger.Now())
	sessions := make([]Session, len(rows))
	for i, row := range rows {
		sessions[i] = Session{row.ID, audit.Origin{IPAddress: row.IPAddress, UserAgent: row.UserAgent}, row.CreatedAt, row.LastSeenAt}
	}
	return sessions, err
}

// EndSession revokes one of the visitor's sessions, which may be the present one.
func (s *Service) EndSession(ctx context.Context, visitor *Visitor, id string) error {
	return s.db.Write(ctx, func(tx *db.Tx) error {
		if deleted, err := tx.DeleteSession(ctx, visitor.ID, storable(id)); err != nil || !deleted {
			return cmp.Or(err, error(audit.NotFound("session")))
		}
		return nil
	})
}

// EndOtherSessions signs the visitor out everywhere else.
func (s *Service) EndOtherSessions(ctx context.Context, visitor *Visitor) error {
	return s.db.Write(ctx, func(tx *db.Tx) error { return tx.DeleteSessionsBesides(ctx, visitor.ID, visitor.SessionID) })
}
