package db

import (
	"context"

	"github.com/recalled/recalled/audit"
)

// Member is a user's place in a project.
type Member struct {
	ProjectID, ProjectName string
	UserID, Name, Email    string
	Role                   audit.Role
	TOTPEnabled            bool `bun:"totp_enabled"`
	CreatedAt              audit.Time
}

const selectMembers = `SELECT m.*, p.name AS project_name, u.name, u.email, u.totp_enabled FROM members m
	JOIN projects p ON p.id = m.project_id AND p.deleted_at IS NULL JOIN users u ON u.id = m.user_id WHERE `

// Member finds a user's place in a project that has not been deleted.
func (q *Queries) Member(ctx context.Context, projectID, userID string) (Member, error) {
	return one[Member](ctx, q, selectMembers+"m.project_id = ? AND m.user_id = ?", projectID, userID)
}

// Members returns a project's members, in the order in which they joined.
func (q *Queries) Members(ctx context.Context, projectID string) ([]Member, error) {
	return all[Member](ctx, q, selectMembers+"m.project_id = ? ORDER BY m.created_at, m.user_id", projectID)
}

// Memberships returns a user's places, oldest project first.
func (q *Queries) Memberships(ctx context.Context, userID string) ([]Member, error) {
	return all[Member](ctx, q, selectMembers+"m.user_id = ? ORDER BY p.created_at, p.id", userID)
}

// Owner finds the owner of a project.
func (q *Queries) Owner(ctx context.Context, projectID string) (Member, error) {
	return one[Member](ctx, q, selectMembers+"m.project_id = ? AND m.role = ?", projectID, audit.Owner)
}

// Owners returns the owner of every project that has one.
func (q *Queries) Owners(ctx context.Context) ([]Member, error) {
	return all[Member](ctx, q, selectMembers+"m.role = ?", audit.Owner)
}

// SaveMember adds a member, or changes their role.
func (t *Tx) SaveMember(ctx context.Context, projectID, userID string, role audit.Role, now audit.Time) error {
	return t.exec(ctx, "INSERT INTO members VALUES (?, ?, ?, ?) ON CONFLICT (project_id, user_id) DO UPDATE SET role = excluded.role",
		projectID, userID, role, now)
}

// DeleteMember removes a member, and the invitations that they sent.
func (t *Tx) DeleteMember(ctx context.Context, projectID, userID string) error {
	if err := t.DeleteInvitationsBy(ctx, projectID, userID); err != nil {
		return err
	}
	return t.exec(ctx, "DELETE FROM members WHERE project_id = ? AND user_id = ?", projectID, userID)
}
