package db

import (
	"context"
	"time"

	"github.com/uptrace/bun"
)

const (
	// The writer's own checkpoint, at writerCheckpointPages, stalls every commit behind it. It is
	// still needed, since only then can the write-ahead log start over, but it finds little left to do.
	backgroundCheckpointPages = 6144
	writerCheckpointPages     = 32768
	checkpointPoll            = 50 * time.Millisecond
)

// checkpointBeside copies the write-ahead log into the file from another connection, until stop is called.
func checkpointBeside(pool *bun.DB) (stop func()) {
	ctx, cancel := context.WithCancel(context.Background())
	stopped := make(chan struct{})
	go func() {
		defer close(stopped)
		for ctx.Err() == nil {
			var busy, frames, moved int
			err := pool.DB.QueryRowContext(ctx, "PRAGMA wal_checkpoint(NOOP)").Scan(&busy, &frames, &moved)
			if err == nil && frames-moved >= backgroundCheckpointPages && frames < writerCheckpointPages {
				_, _ = pool.DB.ExecContext(ctx, "PRAGMA wal_checkpoint(PASSIVE)") // What fails here is left to the writer.
			}
			select {
			case <-ctx.Done():
			case <-time.After(checkpointPoll):
			}
		}
	}()
	return func() {
		cancel()
		<-stopped
	}
}
