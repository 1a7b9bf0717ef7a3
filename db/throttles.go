package db

import (
	"context"
	"time"

	"github.com/recalled/recalled/audit"
)

// Throttle is the attempts made in one window.
type Throttle struct {
	Attempts  int
	ExpiresAt audit.Time
}

// CountAttempt adds one to a window, which starts with its first attempt.
func (t *Tx) CountAttempt(ctx context.Context, digest []byte, now audit.Time, window time.Duration) (Throttle, error) {
	return one[Throttle](ctx, &t.Queries, `INSERT INTO throttles VALUES (?0, 1, ?2) ON CONFLICT (digest) DO UPDATE SET
		attempts = CASE WHEN throttles.expires_at > ?1 THEN throttles.attempts + 1 ELSE 1 END,
		expires_at = CASE WHEN throttles.expires_at > ?1 THEN throttles.expires_at ELSE ?2 END
		RETURNING attempts, expires_at`, digest, now, now.Add(window))
}

// UncountAttempt takes back an attempt that turned out to be honest.
func (t *Tx) UncountAttempt(ctx context.Context, digest []byte) error {
	return t.exec(ctx, "UPDATE throttles SET attempts = attempts - 1 WHERE digest = ? AND attempts > 0", digest)
}
