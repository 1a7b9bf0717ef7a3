package db

import (
	"context"

	"github.com/recalled/recalled/audit"
)

// Invitation is a row of the invitations table.
type Invitation struct {
	ID string `bun:",pk"`
	// Digest is the SHA-256 of the link's token.
	Digest    []byte
	ProjectID string
	Email     string
	Role      audit.Role
	InvitedBy string
	ExpiresAt audit.Time
}

// SaveInvitation adds an invitation, in place of any earlier one to that address.
func (t *Tx) SaveInvitation(ctx context.Context, invitation *Invitation) error {
	if err := t.exec(ctx, "DELETE FROM invitations WHERE project_id = ? AND email = ?", invitation.ProjectID, invitation.Email); err != nil {
		return err
	}
	return run(ctx, t.sql.NewInsert().Model(invitation))
}

// InvitationByDigest finds the live invitation that a link stands for.
func (q *Queries) InvitationByDigest(ctx context.Context, digest []byte, now audit.Time) (Invitation, error) {
	return one[Invitation](ctx, q, "SELECT * FROM invitations WHERE digest = ? AND expires_at > ?", digest, now)
}

// Invitations returns a project's live invitations, newest first.
func (q *Queries) Invitations(ctx context.Context, projectID string, now audit.Time) ([]Invitation, error) {
	return all[Invitation](ctx, q, "SELECT * FROM invitations WHERE project_id = ? AND expires_at > ? ORDER BY expires_at DESC", projectID, now)
}

// TakeInvitation removes an invitation and returns it.
func (t *Tx) TakeInvitation(ctx context.Context, projectID, id string) (Invitation, error) {
	return one[Invitation](ctx, &t.Queries, "DELETE FROM invitations WHERE project_id = ? AND id = ? RETURNING *", projectID, id)
}

// DeleteInvitationsBy removes the invitations that a user sent.
func (t *Tx) DeleteInvitationsBy(ctx context.Context, projectID, userID string) error {
	return t.exec(ctx, "DELETE FROM invitations WHERE project_id = ? AND invited_by = ?", projectID, userID)
}
