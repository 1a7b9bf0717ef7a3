package db

import (
	"context"

	"github.com/recalled/recalled/audit"
)

// APIKey is a row of the api_keys table.
type APIKey struct {
	ID        string `bun:",pk"`
	ProjectID string
	Name      string
	Prefix    string
	// Digest is the SHA-256 of the whole key.
	Digest []byte
	Scopes []audit.Permission `bun:"type:json"`
	// Environments is nil for a key that covers all.
	Environments []string `bun:"type:json,nullzero"`
	CreatedAt    audit.Time
	ExpiresAt    *audit.Time
	LastUsedAt   *audit.Time
	RevokedAt    *audit.Time
}

// InsertAPIKey adds a key.
func (t *Tx) InsertAPIKey(ctx context.Context, key *APIKey) error {
	return run(ctx, t.sql.NewInsert().Model(key).Returning("NULL"))
}

// APIKey finds a key by its id.
func (q *Queries) APIKey(ctx context.Context, id string) (APIKey, error) {
	return one[APIKey](ctx, q, "SELECT * FROM api_keys WHERE id = ?", id)
}

// APIKeyByDigest finds the key that a caller presented.
func (q *Queries) APIKeyByDigest(ctx context.Context, digest []byte) (APIKey, error) {
	return one[APIKey](ctx, q, "SELECT * FROM api_keys WHERE digest = ?", digest)
}

// APIKeys returns a project's keys, newest first.
func (q *Queries) APIKeys(ctx context.Context, projectID string) ([]APIKey, error) {
	return all[APIKey](ctx, q, "SELECT * FROM api_keys WHERE project_id = ? ORDER BY created_at DESC, id", projectID)
}

// RevokeAPIKey marks a key as revoked.
func (t *Tx) RevokeAPIKey(ctx context.Context, id string, at audit.Time) error {
	return t.exec(ctx, "UPDATE api_keys SET revoked_at = ? WHERE id = ?", at, id)
}

// TouchAPIKey notes that a key was used.
func (t *Tx) TouchAPIKey(ctx context.Context, id string, at audit.Time) error {
	return t.exec(ctx, "UPDATE api_keys SET last_used_at = ? WHERE id = ?", at, id)
}
