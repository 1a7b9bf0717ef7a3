package db

import (
	"context"

	"github.com/recalled/recalled/audit"
)

// InsertTicket adds a one-time link. The user is "" for one that sets the server up.
func (t *Tx) InsertTicket(ctx context.Context, digest []byte, userID string, expiresAt audit.Time) error {
	return t.exec(ctx, "INSERT INTO tickets VALUES (?, nullif(?, ''), ?)", digest, userID, expiresAt)
}

// TicketHolder returns the user of a live ticket.
func (q *Queries) TicketHolder(ctx context.Context, digest []byte, now audit.Time) (string, error) {
	return one[string](ctx, q, "SELECT coalesce(user_id, '') FROM tickets WHERE digest = ? AND expires_at > ?", digest, now)
}

// DeleteTickets voids every ticket of a user.
func (t *Tx) DeleteTickets(ctx context.Context, userID string) error {
	return t.exec(ctx, "DELETE FROM tickets WHERE coalesce(user_id, '') = ?", userID)
}
