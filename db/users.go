package db

import (
	"context"

	"github.com/recalled/recalled/audit"
)

// User is a row of the users table.
type User struct {
	ID           string `bun:",pk"`
	Email        string
	Name         string
	PasswordHash string
	Operator     bool
	// TOTPSecret is encrypted, and is set before TOTPEnabled while the user enrols.
	TOTPSecret  []byte `bun:"totp_secret"`
	TOTPEnabled bool   `bun:"totp_enabled"`
	// TOTPStep is the time step of the last code accepted.
	TOTPStep        int64    `bun:"totp_step"`
	RecoveryDigests []string `bun:"type:json"`
	ActivityLogID   int64
	CreatedAt       audit.Time
}

// Activity is the user's own log.
func (u *User) Activity() audit.Log {
	return audit.Log{ID: u.ActivityLogID, Kind: audit.ActivityLog, Owner: u.ID}
}

const selectUser = "SELECT * FROM users WHERE id = ?"

// User finds a user by id.
func (q *Queries) User(ctx context.Context, id string) (User, error) {
	return one[User](ctx, q, selectUser, id)
}

// LockUser is User, and holds the row until the commit. It is taken before the user's log.
func (t *Tx) LockUser(ctx context.Context, id string) (User, error) {
	return one[User](ctx, &t.Queries, selectUser+t.dialect.forUpdate, id)
}

// UserByEmail finds a user by address.
func (q *Queries) UserByEmail(ctx context.Context, email string) (User, error) {
	return one[User](ctx, q, "SELECT * FROM users WHERE email = ?", email)
}

// Users returns every user, oldest first.
func (q *Queries) Users(ctx context.Context) ([]User, error) {
	return all[User](ctx, q, "SELECT * FROM users ORDER BY created_at, id")
}

// Operators returns the users who run the server, oldest first.
func (q *Queries) Operators(ctx context.Context) ([]User, error) {
	return all[User](ctx, q, "SELECT * FROM users WHERE operator ORDER BY created_at, id")
}

// HasUsersBesides reports whether there is a user with another id.
func (q *Queries) HasUsersBesides(ctx context.Context, id string) (bool, error) {
	return one[bool](ctx, q, "SELECT EXISTS (SELECT 1 FROM users WHERE id <> ?)", id)
}

// InsertUser adds a user, and reports false if the address is taken.
func (t *Tx) InsertUser(ctx context.Context, user *User) (bool, error) {
	return affected(ctx, t.sql.NewInsert().Model(user).On("CONFLICT (email) DO NOTHING").Returning("NULL"))
}

// UpdateUser stores a user that the transaction has locked.
func (t *Tx) UpdateUser(ctx context.Context, user *User) error {
	return run(ctx, t.sql.NewUpdate().Model(user).WherePK())
}

// DeleteUser removes a user with their memberships, sessions, tickets and known origins.
func (t *Tx) DeleteUser(ctx context.Context, id string) error {
	return t.exec(ctx, "DELETE FROM users WHERE id = ?", id)
}

// HasKnownOrigins reports whether the user has ever signed in.
func (q *Queries) HasKnownOrigins(ctx context.Context, userID string) (bool, error) {
	return one[bool](ctx, q, "SELECT EXISTS (SELECT 1 FROM known_origins WHERE user_id = ?)", userID)
}

// LearnOrigin notes an address or browser, and reports whether it is new to the user.
func (t *Tx) LearnOrigin(ctx context.Context, userID string, digest []byte) (bool, error) {
	return affected(ctx, t.sql.NewRaw("INSERT INTO known_origins VALUES (?, ?) ON CONFLICT DO NOTHING", userID, digest))
}
