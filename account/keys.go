package account

import (
	"context"
	"crypto/rand"
	"slices"
	"strings"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
	"github.com/recalled/recalled/internal/ids"
	"github.com/recalled/recalled/ledger"
)

// Key describes an API key without its secret.
type Key struct {
	ID   string `json:"id"`
	Name string `json:"name"`
	// Prefix is the start of the key, by which its holder can recognise it.
	Prefix string             `json:"prefix"`
	Scopes []audit.Permission `json:"scopes"`
	// Environments is nil for a key that covers all.
	Environments []string    `json:"environments"`
	CreatedAt    audit.Time  `json:"createdAt"`
	ExpiresAt    *audit.Time `json:"expiresAt"`
	LastUsedAt   *audit.Time `json:"lastUsedAt"`
	RevokedAt    *audit.Time `json:"revokedAt"`
}

func keyOf(row *db.APIKey) Key {
	return Key{row.ID, row.Name, row.Prefix, row.Scopes, row.Environments, row.CreatedAt, row.ExpiresAt, row.LastUsedAt, row.RevokedAt}
}

// NewKey is a key with the only copy of its secret.
type NewKey struct {
	Key
	Secret string `json:"apiKey"`
}

// KeySpec describes a key to be made.
type KeySpec struct {
	Name   string
	Scopes []audit.Permission
	// Environments defaults to production. AllEnvironments covers future ones too.
	Environments    []string
	AllEnvironments bool
	ExpiresAt       *audit.Time
	// Test labels the key rec_test_; it behaves the same.
	Test bool
}

func (spec *KeySpec) check(project *audit.Project, now audit.Time) error {
	if err := audit.RequireText("name", spec.Name, maxNameChars); err != nil {
		return err
	}
	unknown := func(scope audit.Permission) bool { return !slices.Contains(audit.Scopes, scope) }
	if len(spec.Scopes) == 0 || slices.ContainsFunc(spec.Scopes, unknown) {
		return audit.Invalid("scopes", "must be one or more of %s", audit.Join(audit.Scopes))
	}
	for _, environment := range spec.Environments {
		if err := project.CheckEnvironment(environment); err != nil {
			return err
		}
	}
	if spec.ExpiresAt != nil && *spec.ExpiresAt <= now {
		return audit.Invalid("expiry", "must be in the future")
	}
	return nil
}

func (spec *KeySpec) environments() []string {
	switch {
	case spec.AllEnvironments:
		return nil
	case len(spec.Environments) == 0:
		return []string{audit.DefaultEnvironment}
	}
	return slices.Compact(slices.Sorted(slices.Values(spec.Environments)))
}

// CreateKey makes an API key. Only its hash is stored.
func (s *Service) CreateKey(ctx context.Context, access audit.Access, spec KeySpec) (key NewKey, err error) {
	err = s.changeProject(ctx, access, audit.ManageProject, func(tx *db.Tx, project *db.Project) (change ledger.Change, err error) {
		key, change, err = s.insertKey(ctx, tx, project.Project(), spec)
		return change, err
	})
	return key, err
}

func (s *Service) insertKey(ctx context.Context, tx *db.Tx, project audit.Project, spec KeySpec) (NewKey, ledger.Change, error) {
	spec.Name = strings.TrimSpace(spec.Name)
	if err := spec.check(&project, s.ledger.Now()); err != nil {
		return NewKey{}, ledger.Change{}, err
	}
	label := "live"
	if spec.Test {
		label = "test"
	}
	prefix := "rec_" + label + "_" + strings.ToLower(rand.Text()[:8])
	secret := prefix + "_" + strings.ToLower(rand.Text()+rand.Text()[:14])
	row := db.APIKey{
		ID: ids.New("key"), ProjectID: project.ID, Name: spec.Name, Prefix: prefix, Digest: digestOf(secret),
		Scopes:       slices.DeleteFunc(slices.Clone(audit.Scopes), func(scope audit.Permission) bool { return !slices.Contains(spec.Scopes, scope) }),
		Environments: spec.environments(), CreatedAt: s.ledger.Now(), ExpiresAt: spec.ExpiresAt,
	}
	return NewKey{keyOf(&row), secret}, keyChange(KeyCreated, &row), tx.InsertAPIKey(ctx, &row)
}

func keyChange(action string, key *db.APIKey) ledger.Change {
	environments := "all"
	if key.Environments != nil {
		environments = audit.Join(key.Environments)
	}
	return ledger.Change{
		Action:   action,
		Target:   audit.Target{Type: "api_key", ID: key.ID, Name: key.Name},
		Metadata: audit.MetadataOf("prefix", key.Prefix, "scopes", audit.Join(key.Scopes), "environments", environments),
	}
}

// Keys lists a project's keys, revoked ones too, newest first.
func (s *Service) Keys(ctx context.Context, access audit.Access) ([]Key, error) {
	if err := access.Require(audit.ManageProject); err != nil {
		return nil, err
	}
	rows, err := s.db.APIKeys(ctx, access.Project.ID)
	keys := make([]Key, len(rows))
	for i := range rows {
		keys[i] = keyOf(&rows[i])
	}
	return keys, err
}

// RevokeKey ends the key with that id or prefix, and the tokens minted with it, on every server within two seconds.
func (s *Service) RevokeKey(ctx context.Context, access audit.Access, idOrPrefix string) error {
	return s.changeProject(ctx, access, audit.ManageProject, func(tx *db.Tx, project *db.Project) (ledger.Change, error) {
		keys, err := tx.APIKeys(ctx, project.ID)
		if err != nil {
			return ledger.Change{}, err
		}
		index := slices.IndexFunc(keys, func(key db.APIKey) bool { return key.ID == idOrPrefix || key.Prefix == idOrPrefix })
		if index < 0 {
			return ledger.Change{}, audit.NotFound("key")
		}
		key := &keys[index]
		if key.RevokedAt != nil {
			return ledger.Change{}, audit.Errorf(audit.CodeValidation, "the key is revoked already")
		}
		return keyChange(KeyRevoked, key), tx.RevokeAPIKey(ctx, key.ID, s.ledger.Now())
	})
}
