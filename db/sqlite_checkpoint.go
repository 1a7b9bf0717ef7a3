package db

import (
	"context"
	"errors"
	"os"
	"time"

	"github.com/uptrace/bun"
)

// Sizes are in pages of the write-ahead log.
const (
	// At restartPages the log is copied and starts over; the longer it waits, the more rewrites of a page
	// are copied as one. Only the writer can finish that, and commits wait meanwhile, so it is left lastStep.
	restartPages, lastStep = 32768, 512
	catchUpPasses          = 4
	// backstopPages is where the writer checkpoints by itself.
	backstopPages  = 2 * restartPages
	checkpointPoll = 50 * time.Millisecond
	// After quietTime without a commit, a log of any size is copied.
	quietTime = 2 * time.Second
)

// checkpointer copies the write-ahead log into the file beside the writer.
type checkpointer struct {
	readers, writers *bun.DB
	path             string
	// file is opened when first needed. Closing it drops every lock that the process has on it.
	file *os.File
	// seen is the log as it has been since seenAt.
	seen   walState
	seenAt time.Time
}

// start runs the checkpointer. The function returned stops it, and closes the pools and then the file.
func (c *checkpointer) start() (closeAll func() error) {
	ctx, cancel := context.WithCancel(context.Background())
	stopped := make(chan struct{})
	go func() {
		defer close(stopped)
		for ctx.Err() == nil {
			_ = c.step(ctx) // What fails here is left to the writer's backstop.
			select {
			case <-ctx.Done():
			case <-time.After(checkpointPoll):
			}
		}
	}()
	return func() error {
		cancel()
		<-stopped
		err := errors.Join(c.readers.Close(), c.writers.Close())
		if c.file != nil {
			err = errors.Join(err, c.file.Close())
		}
		return err
	}
}

func (c *checkpointer) step(ctx context.Context) error {
	wal, err := checkpoint(ctx, c.readers, "NOOP")
	if wal != c.seen {
		c.seen, c.seenAt = wal, time.Now()
	}
	switch {
	case err != nil || wal.behind == 0:
		return err
	case wal.pages >= restartPages:
		return c.catchUp(ctx, wal)
	case time.Since(c.seenAt) > quietTime:
		c.seenAt = time.Now()
		return c.copyPages(ctx)
	}
	return nil
}

func (c *checkpointer) catchUp(ctx context.Context, wal walState) (err error) {
	for pass := 0; pass < catchUpPasses && wal.behind > lastStep; pass++ {
		if err := c.copyPages(ctx); err != nil {
			return err
		}
		if wal, err = checkpoint(ctx, c.readers, "NOOP"); err != nil {
			return err
		}
	}
	_, err = checkpoint(ctx, c.writers, "PASSIVE")
	return err
}

// copyPages syncs the file itself. SQLite does so only when a checkpoint reaches
// the log's end, which would leave the whole sync to the one that stalls commits.
func (c *checkpointer) copyPages(ctx context.Context) (err error) {
	if c.file == nil {
		if c.file, err = os.OpenFile(c.path, os.O_RDWR, 0); err != nil {
			return err
		}
	}
	_, err = checkpoint(ctx, c.readers, "PASSIVE")
	return errors.Join(err, c.file.Sync())
}

// walState says how long the write-ahead log is, and how much of it is not yet in the file.
type walState struct {
	pages, behind int
	busy          bool
}

func checkpoint(ctx context.Context, pool *bun.DB, mode string) (wal walState, err error) {
	var copied int
	err = pool.DB.QueryRowContext(ctx, "PRAGMA wal_checkpoint("+mode+")").Scan(&wal.busy, &wal.pages, &copied)
	wal.behind = wal.pages - copied
	return wal, err
}
