package ledger

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"time"

	"github.com/recalled/recalled/db"
)

// jobLeaseTerm is how long a killed server keeps others from its job.
const jobLeaseTerm = 30 * time.Second

// SweepAll sweeps every project, deleted ones too. One project's failure does not stop the others.
// It then finishes the scrubbing that an erasure in a large SQLite file leaves to it.
func (l *Ledger) SweepAll(ctx context.Context) (purged int64, err error) {
	projects, err := l.db.Projects(ctx)
	for _, row := range projects {
		count, sweepErr := l.Sweep(ctx, new(row.Project()).Events())
		purged += count
		if sweepErr != nil {
			err = errors.Join(err, fmt.Errorf("project %s: %w", row.ID, sweepErr))
		}
	}
	return purged, errors.Join(err, l.db.Scrub(ctx, db.MaxScrubPages))
}

// Every runs a job once in each interval, on one of the servers that share the
// database, until ctx ends. The job's lease doubles as the note of when it is next due.
func (l *Ledger) Every(ctx context.Context, name string, interval time.Duration, job func(context.Context) error) {
	for ctx.Err() == nil {
		if err := l.runIfDue(ctx, name, interval, job); err != nil && ctx.Err() == nil {
			l.logger.ErrorContext(ctx, "a background job failed", "job", name, "error", err)
		}
		select {
		case <-ctx.Done():
		case <-time.After(min(interval, jobLeaseTerm)):
		}
	}
}

func (l *Ledger) runIfDue(ctx context.Context, name string, interval time.Duration, job func(context.Context) error) error {
	holder := rand.Text()
	hold := func(term time.Duration) (held bool, err error) {
		err = l.db.Write(ctx, func(tx *db.Tx) error {
			held, err = tx.TakeLease(ctx, name, holder, l.now(), term)
			return err
		})
		return held && err == nil, err
	}
	if held, err := hold(jobLeaseTerm); !held {
		return err
	}
	running, stop := context.WithCancel(ctx)
	defer stop()
	done := make(chan error)
	go func() { done <- job(running) }()
	for {
		select {
		case err := <-done:
			_, holdErr := hold(interval)
			return errors.Join(err, holdErr)
		case <-time.After(jobLeaseTerm / 3):
			if held, _ := hold(jobLeaseTerm); !held {
				stop()
			}
		}
	}
}
