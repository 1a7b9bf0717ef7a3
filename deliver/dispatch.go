package deliver

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
	"github.com/recalled/recalled/internal/ids"
)

const (
	// pollEvery is how soon a commit on any server is noticed. Without destinations there is less hurry.
	pollEvery     = 100 * time.Millisecond
	idlePollEvery = 500 * time.Millisecond
	// errorPause follows a failure of the server's own, such as its database being away.
	errorPause = time.Second

	// A round starts no request after roundTime, so it ends within leaseNeeded.
	roundTime   = time.Second
	leaseNeeded = roundTime + requestTimeout + time.Second
	leaseTerm   = 15 * time.Second
)

// worker is one server's state for one destination. One goroutine at a time uses it.
type worker struct {
	id   string
	busy atomic.Bool

	leaseUntil audit.Time
	// sealed is the settings that sender and wants were made from.
	sealed []byte
	sender *sender
	wants  func(*audit.Event) bool
	// batchLimit shrinks while a forwarder's receiver is away, or while it looks for the event that was refused.
	batchLimit int
}

// Run delivers until ctx ends. Requests in flight are finished, so a clean stop sends nothing twice.
func (s *Service) Run(ctx context.Context) {
	holder, workers := ids.New("server"), map[string]*worker{}
	var working sync.WaitGroup
	for ctx.Err() == nil {
		schedules, err := s.DB.Schedules(ctx)
		if err == nil {
			workers = s.dispatch(ctx, holder, schedules, workers, &working)
		}
		if len(schedules) == 0 {
			sleep(ctx, idlePollEvery)
		} else {
			sleep(ctx, pollEvery)
		}
	}
	working.Wait()
	if len(workers) > 0 {
		release, cancel := context.WithTimeout(context.WithoutCancel(ctx), errorPause)
		defer cancel()
		_ = s.DB.Write(release, func(tx *db.Tx) error { return tx.ReleaseDestinations(release, holder) }) // They lapse anyway.
	}
}

// dispatch starts a goroutine for each destination that has work, and returns the workers still wanted.
func (s *Service) dispatch(ctx context.Context, holder string, schedules []db.Schedule, old map[string]*worker, working *sync.WaitGroup) map[string]*worker {
	workers := map[string]*worker{}
	for id, w := range old {
		if w.busy.Load() {
			workers[id] = w
		}
	}
	for _, schedule := range schedules {
		w := old[schedule.ID]
		if w == nil {
			w = &worker{id: schedule.ID, batchLimit: maxBatchEvents}
		}
		workers[w.id] = w
		if isDue(&schedule, holder, s.Ledger.Now()) && w.busy.CompareAndSwap(false, true) {
			working.Go(func() {
				defer w.busy.Store(false)
				s.work(ctx, holder, w)
			})
		}
	}
	return workers
}

func isDue(s *db.Schedule, holder string, now audit.Time) bool {
	hasWork := s.RetryAt != nil && *s.RetryAt <= now || s.CursorSeq < s.LogSize && s.HeldUntil <= now
	return (s.LeaseHolder == holder || s.LeaseUntil <= now) && (s.ProjectDeleted || hasWork && s.PausedUntil <= now)
}

// work runs rounds while there is a backlog. Once caught up it waits for the next poll, which lets events gather.
func (s *Service) work(ctx context.Context, holder string, w *worker) {
	for more := true; more && ctx.Err() == nil; {
		bounded, cancel := context.WithTimeout(context.WithoutCancel(ctx), 2*leaseTerm)
		r := round{Service: s, worker: w, holder: holder}
		var err error
		more, err = r.run(bounded)
		cancel()
		if err != nil {
			s.Logger.ErrorContext(ctx, "delivery failed", "destination", w.id, "error", err)
			sleep(ctx, errorPause)
			return
		}
	}
}

func sleep(ctx context.Context, d time.Duration) {
	select {
	case <-ctx.Done():
	case <-time.After(d):
	}
}
