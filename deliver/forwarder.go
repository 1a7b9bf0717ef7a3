package deliver

import (
	"context"
	"time"

	"github.com/recalled/recalled/audit"
)

// A forwarder's wait after a failure doubles from the first to the longest.
const firstBackOff, longestBackOff = time.Second, time.Minute

// forward sends one batch, and returns the events left. Order is kept: the
// cursor passes only what was stored, or was refused all by itself.
func (r *round) forward(ctx context.Context, jobs []job) []job {
	if len(jobs) == 0 {
		return nil
	}
	events := make([]*audit.Event, min(len(jobs), r.batchLimit))
	for i := range events {
		events[i] = jobs[i].Event
	}
	a, count := r.sender.sendBatch(ctx, events, r.Ledger.Now())
	if r.note(a, jobs[:count]); a.ok() {
		r.delivered(jobs[:count]...)
		r.batchLimit = min(2*r.batchLimit, maxBatchEvents)
		return jobs[count:]
	}
	refused, kept := vendors[r.sender.Type].refusesContent(a.status, a.reply)
	if kept >= count {
		kept = 0 // The reply makes no sense, so nothing is taken as stored.
	}
	r.delivered(jobs[:kept]...)
	switch {
	case !refused:
		r.row.PausedUntil = r.Ledger.Now().Add(max(min(firstBackOff<<min(r.row.Unanswered, 10), longestBackOff), a.retryAfter))
		r.row.Unanswered++
		if a.status == 0 {
			r.batchLimit = 1 // Building whole batches for a receiver that is away would slow the writers.
		}
	case count == 1:
		r.undelivered(jobs[0], a, 1, nil)
		return jobs[1:]
	case kept > 0:
		r.row.FailedInARow, r.batchLimit = 0, 1
	default:
		r.batchLimit = count / 2
	}
	return jobs[kept:]
}
