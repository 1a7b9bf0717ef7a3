package db

import (
	"context"

	"github.com/recalled/recalled/audit"
)

// KeyringFingerprints identifies the keyring versions in use, oldest first.
func (q *Queries) KeyringFingerprints(ctx context.Context) ([]string, error) {
	return all[string](ctx, q, "SELECT fingerprint FROM keyring_versions ORDER BY version")
}

// InsertKeyringVersion puts a version into use.
func (t *Tx) InsertKeyringVersion(ctx context.Context, version int, fingerprint string) error {
	return t.exec(ctx, "INSERT INTO keyring_versions VALUES (?, ?, ?)", version, fingerprint, audit.Now())
}
