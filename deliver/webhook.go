package deliver

import (
	"context"
	"time"
)

// ladder is the wait after each failed attempt but the last.
var ladder = []time.Duration{time.Minute, 5 * time.Minute, 30 * time.Minute, 2 * time.Hour, 6 * time.Hour, 12 * time.Hour}

// Once maxFailedInARow events are on the ladder with no success between, the
// endpoint counts as down. New events then wait behind the cursor, but for one
// every probeEvery, so that a recovery is noticed between the ladder's long steps.
const probeEvery = 10 * time.Minute

// sendWebhooks sends events one by one until the round's time is up, and returns those left.
func (r *round) sendWebhooks(ctx context.Context, jobs []job) []job {
	for i, j := range jobs {
		if !r.maySend(j) || i > 0 && time.Since(r.began) > roundTime {
			return jobs[i:]
		}
		a := r.sender.sendWebhook(ctx, "event.created", *j.Event, r.Ledger.Now())
		if r.note(a, jobs[i:i+1]); a.ok() {
			r.delivered(j)
		} else {
			r.climb(j, a)
		}
	}
	return nil
}

// climb moves an event that has just failed to its next step.
func (r *round) climb(j job, a answer) {
	attempts, now := 1, r.Ledger.Now()
	if j.retry != nil {
		attempts += j.retry.Attempts
	}
	if !a.mayPass() || attempts > len(ladder) {
		r.undelivered(j, a, attempts, nil)
		return
	}
	r.undelivered(j, a, attempts, new(now.Add(max(ladder[attempts-1], a.retryAfter))))
	r.row.PausedUntil = now.Add(a.retryAfter)
	if j.retry == nil {
		if r.row.Unanswered++; r.row.Unanswered >= maxFailedInARow {
			r.row.HeldUntil = now.Add(probeEvery)
		}
	}
}
