package deliver

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
)

// maxFailedInARow events finally failing, with no success between, disable a destination.
const maxFailedInARow = 7

// round reads some events, sends them, and stores what came of that in one transaction.
// If the server dies before that, the next holder of the lease sends them again.
type round struct {
	*Service
	*worker
	holder string

	project audit.Project
	row     db.Destination
	began   time.Time

	settled  []int64
	retries  []db.Retry
	attempts []db.Attempt
	// stopReason is set if the round disables the destination.
	stopReason string
}

// job is an event to be sent.
type job struct {
	*audit.Event
	// retry is set if the event is behind the cursor.
	retry *db.Retry
}

// run reports whether more work is waiting.
func (r *round) run(ctx context.Context) (more bool, err error) {
	if ready, err := r.begin(ctx); !ready {
		return false, err
	}
	if r.stopReason != "" {
		return false, r.save(ctx)
	}
	jobs, through, more, err := r.gather(ctx)
	if err != nil {
		return false, err
	}
	send := r.sendWebhooks
	if r.sender.Type != Webhook {
		send = r.forward
	}
	if left := send(ctx, jobs); len(left) == 0 {
		r.row.CursorSeq = max(r.row.CursorSeq, through)
	} else {
		more = r.maySend(left[0])
	}
	return more && r.stopReason == "", r.save(ctx)
}

// begin takes the lease and loads the destination, and reports whether to go on.
func (r *round) begin(ctx context.Context) (ready bool, err error) {
	if held, err := r.lease(ctx); !held {
		return false, err
	}
	r.began = time.Now()
	if r.row, err = r.DB.Destination(ctx, r.id); err != nil {
		return false, unlessGone(err)
	}
	project, err := r.DB.Project(ctx, r.row.ProjectID)
	if errors.Is(err, db.ErrNotFound) {
		return false, r.DB.Write(ctx, func(tx *db.Tx) error { return tx.DeleteDestination(ctx, r.id) })
	}
	if err != nil || r.row.LeaseHolder != r.holder || r.row.DisabledReason != "" || r.row.PausedUntil > r.Ledger.Now() {
		return false, err
	}
	r.project = project.Project()
	if err := r.configure(ctx); err != nil {
		return false, err
	}
	err = r.checkPlan(ctx)
	return err == nil, err
}

func unlessGone(err error) error {
	if errors.Is(err, db.ErrNotFound) {
		return nil
	}
	return err
}

func (r *round) lease(ctx context.Context) (held bool, err error) {
	now := r.Ledger.Now()
	if r.leaseUntil > now.Add(leaseNeeded) {
		return true, nil
	}
	err = r.DB.Write(ctx, func(tx *db.Tx) error {
		held, err = tx.LeaseDestination(ctx, r.id, r.holder, now, now.Add(leaseTerm))
		return err
	})
	if held = held && err == nil; held {
		r.leaseUntil = now.Add(leaseTerm)
	}
	return held, err
}

func (r *round) configure(ctx context.Context) error {
	if bytes.Equal(r.sealed, r.row.Settings) {
		return nil
	}
	opened, err := r.openSettings(ctx, &r.row)
	if err != nil {
		return err
	}
	if r.wants, err = opened.Filter.matcher(); err == nil {
		r.sealed, r.sender = r.row.Settings, r.newSender(r.id, opened)
	}
	return err
}

func (r *round) maySend(j job) bool {
	now := r.Ledger.Now()
	return r.stopReason == "" && r.row.PausedUntil <= now && (j.retry != nil || r.row.HeldUntil <= now)
}

// note logs a request, and what it says of the receiver's health.
func (r *round) note(a answer, jobs []job) {
	attempt := r.attemptRow(r.id, a, jobs[0].ID, len(jobs))
	r.attempts = append(r.attempts, attempt)
	if a.ok() {
		r.row.LastSuccessAt = &attempt.At
		wake(&r.row)
	} else {
		r.row.LastFailureAt = &attempt.At
	}
}

// pass moves the cursor over an event that is now accounted for.
func (r *round) pass(j job) {
	if j.retry == nil {
		r.row.CursorSeq = j.Seq
	}
}

func (r *round) delivered(jobs ...job) {
	for _, j := range jobs {
		r.pass(j)
		if j.Seq <= r.row.ReplayThrough || j.retry != nil {
			r.settled = append(r.settled, j.Seq)
		}
	}
}

// undelivered puts an event on the ladder or, without a due time, gives it up.
func (r *round) undelivered(j job, a answer, attempts int, dueAt *audit.Time) {
	r.pass(j)
	r.retries = append(r.retries, db.Retry{DestinationID: r.id, Seq: j.Seq, EventID: j.ID, Attempts: attempts, DueAt: dueAt, Outcome: a.outcome})
	if dueAt == nil {
		if r.row.FailedInARow++; r.row.FailedInARow >= maxFailedInARow {
			r.stopReason = fmt.Sprintf("%d events in a row could not be delivered; the last outcome was: %s", maxFailedInARow, a.outcome)
		}
	}
}

func (r *round) save(ctx context.Context) error {
	stopped := false
	err := r.DB.Write(ctx, func(tx *db.Tx) error {
		row, err := tx.LockDestination(ctx, r.id)
		if err != nil || row.LeaseHolder != r.holder || row.Epoch != r.row.Epoch {
			return unlessGone(err)
		}
		row.Progress = r.row.Progress
		if stopped = r.stopReason != "" && row.DisabledReason == ""; stopped {
			row.DisabledReason = r.stopReason
		}
		err = errors.Join(tx.UpdateDestination(ctx, &row), tx.DeleteRetries(ctx, r.id, r.settled), tx.SaveRetries(ctx, r.retries), tx.AddAttempts(ctx, r.attempts))
		if err != nil || !stopped {
			return err
		}
		server := audit.Access{Project: r.project, Actor: audit.Actor{Type: "system", Name: "Recalled"}}
		return r.Ledger.RecordChange(ctx, tx, server, change("destination.disabled", r.id, &r.sender.Spec, "reason", r.stopReason))
	})
	if err == nil && stopped {
		r.Logger.WarnContext(ctx, "a destination was disabled", "destination", r.id, "project", r.project.ID, "reason", r.stopReason)
		if r.OnDisabled != nil {
			r.OnDisabled(ctx, r.project, r.sender.Name, r.stopReason)
		}
	}
	return err
}
