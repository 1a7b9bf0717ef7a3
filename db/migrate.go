package db

import (
	"context"
	"fmt"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/migrations"
)

// LockServer waits for, and holds until the transaction ends, the one lock
// that all servers share. It is for set-up that must happen once.
func (t *Tx) LockServer(ctx context.Context) error { return t.exec(ctx, t.dialect.lockServer) }

// migrate applies and records the missing steps in one transaction, so a crash leaves none half done.
func (d *DB) migrate(ctx context.Context) error {
	steps, err := migrations.For(d.dialect.name)
	if err != nil {
		return err
	}
	if applied, err := d.schemaVersion(ctx); err == nil && applied == len(steps) {
		return nil
	}
	return d.Write(ctx, func(tx *Tx) error {
		if err := tx.LockServer(ctx); err != nil {
			return err
		}
		err := tx.exec(ctx, "CREATE TABLE IF NOT EXISTS schema_migrations (version integer PRIMARY KEY, applied_at bigint NOT NULL)")
		if err != nil {
			return err
		}
		applied, err := tx.schemaVersion(ctx)
		if err != nil {
			return err
		}
		if applied > len(steps) {
			return fmt.Errorf("the database has schema version %d, and this program knows only %d; upgrade it", applied, len(steps))
		}
		return tx.apply(ctx, steps[applied:])
	})
}

func (q *Queries) schemaVersion(ctx context.Context) (int, error) {
	return one[int](ctx, q, "SELECT coalesce(max(version), 0) FROM schema_migrations")
}

func (t *Tx) apply(ctx context.Context, steps []migrations.Step) error {
	for _, step := range steps {
		if _, err := t.conn.ExecContext(ctx, step.SQL); err != nil {
			return fmt.Errorf("migration %d failed: %w", step.Version, err)
		}
		if err := t.exec(ctx, "INSERT INTO schema_migrations VALUES (?, ?)", step.Version, int64(audit.Now())); err != nil {
			return err
		}
	}
	return nil
}
