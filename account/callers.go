package account

import (
	"context"
	"errors"
	"regexp"
	"sync"
	"time"

	"golang.org/x/sync/singleflight"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
)

const (
	// callerLifetime is how long another server can go on honouring a revoked key.
	callerLifetime = time.Second
	// lastUsedPrecision spares a busy key a write with every look-up.
	lastUsedPrecision = time.Minute
	lookupTimeout     = 10 * time.Second
)

// Caller is the holder of an API key.
type Caller struct {
	audit.Access
	Key Key
}

var (
	keyShape      = regexp.MustCompile(`^rec_(live|test)_[A-Za-z0-9]{1,64}_[\w-]{1,128}$`)
	errUnknownKey = audit.Errorf(audit.CodeInvalidKey, "the API key is not known to this server")
)

// Authenticate finds out whose key this is.
func (s *Service) Authenticate(ctx context.Context, secret string) (Caller, error) {
	digest := digestOf(secret)
	return s.callers.get(ctx, string(digest), func(ctx context.Context) (Caller, error) {
		if !keyShape.MatchString(secret) {
			return Caller{}, audit.Errorf(audit.CodeUnauthorized, "send an API key as Authorization: Bearer rec_live_…")
		}
		key, err := s.db.APIKeyByDigest(ctx, digest)
		return s.callerOf(ctx, &key, err)
	})
}

func (s *Service) callerByKeyID(ctx context.Context, id string) (Caller, error) {
	return s.callers.get(ctx, id, func(ctx context.Context) (Caller, error) {
		key, err := s.db.APIKey(ctx, id)
		return s.callerOf(ctx, &key, err)
	})
}

func (s *Service) callerOf(ctx context.Context, key *db.APIKey, lookupErr error) (Caller, error) {
	now := s.ledger.Now()
	switch {
	case errors.Is(lookupErr, db.ErrNotFound):
		return Caller{}, errUnknownKey
	case lookupErr != nil:
		return Caller{}, lookupErr
	case key.RevokedAt != nil:
		return Caller{}, audit.Errorf(audit.CodeRevokedKey, "the API key was revoked at %s", key.RevokedAt)
	case key.ExpiresAt != nil && *key.ExpiresAt <= now:
		return Caller{}, audit.Errorf(audit.CodeInvalidKey, "the API key expired at %s", key.ExpiresAt)
	}
	project, err := s.project(ctx, key.ProjectID)
	if audit.HasCode(err, audit.CodeNotFound) {
		return Caller{}, audit.Errorf(audit.CodeRevokedKey, "the API key's project was deleted")
	}
	if err != nil {
		return Caller{}, err
	}
	if key.LastUsedAt == nil || key.LastUsedAt.Add(lastUsedPrecision) < now {
		// Reads go on even while the database cannot be written to.
		_ = s.db.Write(ctx, func(tx *db.Tx) error { return tx.TouchAPIKey(ctx, key.ID, now) })
	}
	actor := audit.Actor{Type: audit.ActorKey, ID: key.ID, Name: key.Name}
	return Caller{audit.Access{Project: project, Actor: actor, Permissions: key.Scopes, Environments: key.Environments}, keyOf(key)}, nil
}

// callerCache keeps the database off the path of each request. Only real keys
// enter it, and it is emptied whole each lifetime, so it stays small.
type callerCache struct {
	mu      sync.Mutex
	callers map[string]Caller
	since   time.Time
	loading *singleflight.Group
}

func (c *callerCache) get(ctx context.Context, name string, load func(context.Context) (Caller, error)) (Caller, error) {
	c.mu.Lock()
	if time.Since(c.since) > callerLifetime {
		c.callers, c.since, c.loading = map[string]Caller{}, time.Now(), &singleflight.Group{}
	}
	callers, loading := c.callers, c.loading
	caller, cached := callers[name]
	c.mu.Unlock()
	if cached {
		return caller, nil
	}
	loaded, err, _ := loading.Do(name, func() (any, error) {
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), lookupTimeout)
		defer cancel()
		return load(ctx)
	})
	if err != nil {
		return Caller{}, err
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	callers[name] = loaded.(Caller) // If the cache was emptied meanwhile, this map is no longer read.
	return callers[name], nil
}

// forget makes a change on this server take effect at once.
func (c *callerCache) forget() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.since = time.Time{}
}
