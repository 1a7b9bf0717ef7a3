package db

import (
	"context"
	"time"

	"github.com/recalled/recalled/audit"
)

// TakeLease takes or renews the lease on a piece of work, unless another holder's is still running.
func (t *Tx) TakeLease(ctx context.Context, name, holder string, now audit.Time, term time.Duration) (bool, error) {
	return affected(ctx, t.sql.NewRaw(`INSERT INTO leases VALUES (?0, ?1, ?2) ON CONFLICT (name)
		DO UPDATE SET holder = ?1, expires_at = ?2 WHERE leases.holder = ?1 OR leases.expires_at <= ?3`, name, holder, now.Add(term), now))
}
