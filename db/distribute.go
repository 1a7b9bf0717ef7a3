package db

import (
	"context"
	"errors"
)

// Distribute spreads the tables of the logs over Citus workers, and returns
// those that it moved. A log's rows all go to one worker, its head with them,
// so that each of its transactions and snapshots is that one worker's.
func (d *DB) Distribute(ctx context.Context) (moved []string, err error) {
	if !d.dialect.routesByLog {
		return nil, errors.New("this needs PostgreSQL with Citus: run CREATE EXTENSION citus, and add the workers first")
	}
	colocateWith := "none"
	for _, table := range logTables {
		err := d.Write(ctx, func(tx *Tx) error {
			done, err := one[bool](ctx, &tx.Queries, "SELECT EXISTS (SELECT 1 FROM pg_dist_partition WHERE logicalrelid = ?::regclass)", table)
			if done || err != nil {
				return err
			}
			moved = append(moved, table)
			return tx.exec(ctx, "SELECT create_distributed_table(?0, 'log_id', colocate_with => ?1); SELECT truncate_local_data_after_distributing_table(?0)", table, colocateWith)
		})
		if err != nil {
			return nil, err
		}
		colocateWith = logTables[0]
	}
	return moved, nil
}
