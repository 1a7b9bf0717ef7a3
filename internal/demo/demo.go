// Package demo fills a sample project with the events of an invented billing product.
package demo

import (
	"context"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/recalled/recalled/account"
	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/ledger"
)

const (
	projectName = "Acme (sample)"
	staging     = "staging"
	pastDays    = 45
	// keptDays stops a demo that is left running from filling the disk.
	keptDays = 90
	pace     = 15 * time.Second
)

// Fill makes the sample project with its past, unless it exists already.
func Fill(ctx context.Context, accounts *account.Service, l *ledger.Ledger) (audit.Access, error) {
	access, created, err := accounts.SampleProject(ctx, projectName)
	if err != nil || !created {
		return access, err
	}
	if err := accounts.AddEnvironment(ctx, access, staging); err != nil {
		return access, err
	}
	access.Project.Environments = append(access.Project.Environments, staging)
	if err := l.SetDefaultRetention(ctx, access, keptDays); err != nil {
		return access, err
	}
	for batch := range slices.Chunk(past(l.Now()), audit.MaxBatchEvents) {
		if _, err := l.AppendBatch(access, batch); err != nil {
			return access, err
		}
	}
	return access, tell(ctx, l, access)
}

// tell gives the project a purge and an erasure, so that verification has something to explain.
func tell(ctx context.Context, l *ledger.Ledger, access audit.Access) error {
	if _, err := l.AddRule(ctx, access, "session.*", 30); err != nil {
		return err
	}
	if _, err := l.Sweep(ctx, access.Project.Events()); err != nil {
		return err
	}
	if _, err := l.Erase(ctx, access, ledger.Subject{ActorID: formerCustomer.ID}); err != nil {
		return err
	}
	_, err := l.Verify(ctx, access, ledger.VerifyOptions{})
	return err
}

func newDice(seed uint64) dice {
	return dice{rand.New(rand.NewPCG(seed, 1))} //nolint:gosec // Sample data needs no secrecy.
}

// past is a product that grows, and is quieter at weekends.
func past(now audit.Time) (drafts []audit.Draft) {
	d := newDice(7)
	for age := pastDays; age >= 0; age-- {
		day := now.StartOfDay().Add(-time.Duration(age) * audit.Day)
		count := 90 - age + d.IntN(30)
		if weekday := day.UTC().Weekday(); weekday == time.Saturday || weekday == time.Sunday {
			count /= 2
		}
		times := make([]audit.Time, count)
		for i := range times {
			times[i] = day.Add(time.Duration(d.Int64N(audit.Day.Milliseconds())) * time.Millisecond)
		}
		for _, at := range slices.Sorted(slices.Values(times)) {
			if at < now {
				draft := d.event()
				if age > 20 && draft.Actor == people[len(people)-1] {
					draft.Actor = formerCustomer
				}
				draft.OccurredAt = &at
				drafts = append(drafts, draft)
			}
		}
	}
	return drafts
}

// KeepAlive adds an event now and then, until ctx ends or the project is deleted.
func KeepAlive(ctx context.Context, accounts *account.Service, l *ledger.Ledger, projectID string) {
	d := newDice(rand.Uint64()) //nolint:gosec // Sample data needs no secrecy.
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(pace):
		}
		access, err := accounts.OperatorAccess(ctx, projectID)
		if audit.HasCode(err, audit.CodeNotFound) {
			return
		}
		if err == nil {
			_, _ = l.Append(access, d.event()) // A missed sample is of no consequence.
		}
	}
}
