package db

import (
	"context"

	"github.com/recalled/recalled/audit"
)

// Session is a row of the sessions table.
type Session struct {
	ID string `bun:",pk"`
	// Digest is the SHA-256 of the secret that the browser holds.
	Digest []byte
	UserID string
	// AwaitsCode is set between the password and the second factor.
	AwaitsCode bool
	IPAddress  string `bun:"ip_address"`
	UserAgent  string
	CreatedAt  audit.Time
	LastSeenAt audit.Time
	ExpiresAt  audit.Time
}

// InsertSession adds a session.
func (t *Tx) InsertSession(ctx context.Context, session *Session) error {
	return run(ctx, t.sql.NewInsert().Model(session))
}

// SessionByDigest finds the live session that a browser presented.
func (q *Queries) SessionByDigest(ctx context.Context, digest []byte, now audit.Time) (Session, error) {
	return one[Session](ctx, q, "SELECT * FROM sessions WHERE digest = ? AND expires_at > ?", digest, now)
}

// Session finds a live session by its id.
func (q *Queries) Session(ctx context.Context, id string, now audit.Time) (Session, error) {
	return one[Session](ctx, q, "SELECT * FROM sessions WHERE id = ? AND expires_at > ?", id, now)
}

// Sessions returns where a user is signed in, most recently seen first.
func (q *Queries) Sessions(ctx context.Context, userID string, now audit.Time) ([]Session, error) {
	return all[Session](ctx, q, "SELECT * FROM sessions WHERE user_id = ? AND expires_at > ? AND NOT awaits_code ORDER BY last_seen_at DESC", userID, now)
}

// TouchSession notes that a session was used.
func (t *Tx) TouchSession(ctx context.Context, id string, at audit.Time) error {
	return t.exec(ctx, "UPDATE sessions SET last_seen_at = ? WHERE id = ?", at, id)
}

// DeleteSession ends one of a user's sessions, and reports whether there was one.
func (t *Tx) DeleteSession(ctx context.Context, userID, id string) (bool, error) {
	return affected(ctx, t.sql.NewRaw("DELETE FROM sessions WHERE user_id = ? AND id = ?", userID, id))
}

// DeleteSessionsBesides ends a user's sessions, but for the one with that id.
func (t *Tx) DeleteSessionsBesides(ctx context.Context, userID, id string) error {
	return t.exec(ctx, "DELETE FROM sessions WHERE user_id = ? AND id <> ?", userID, id)
}

// DeleteExpired removes the sessions, tickets, invitations and throttles that have run out.
func (d *DB) DeleteExpired(ctx context.Context, now audit.Time) error {
	for _, table := range []string{"sessions", "tickets", "invitations", "throttles"} {
		if err := d.Write(ctx, func(tx *Tx) error { return tx.exec(ctx, "DELETE FROM "+table+" WHERE expires_at <= ?", now) }); err != nil {
			return err
		}
	}
	return nil
}
