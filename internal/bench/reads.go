//go:build unix

package main

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"net/http"
	"strings"
	"time"

	"github.com/recalled/recalled/audit"
)

const samplesEach = 40

// filters are query strings whose placeholders are drawn afresh for each request.
var filters = strings.Fields(`limit=50
	organization={org} organization=rare actor_id={actor} actor_id=rare actor_email={email} actor_type=user actor_type=rare
	action={action} action=rare actions={action},rare actions_exclude={action} target_type=contract target_type=rare
	target_id={target} target_id=rare severity=INFO severity=FATAL category=rare environment=production
	ip_address=127.0.0.1 ip_address=203.0.113.7 on_behalf_of={actor} on_behalf_of=rare date_to={time}
	organization={org}&action={action} organization={org}&actor_id={actor} actor_id={actor}&action={action} organization={org}&target_type=contract
	organization={org}&date_to={time}
	target_type=contract&target_id={target} organization={org}&severity=FATAL action={action}&ip_address=127.0.0.1 action=rare&actor_type=user`)

var filtersBySeq = strings.Fields(`limit=50 organization={org} actor_id={actor} action={action} target_id={target} severity=FATAL actor_id=absent`)

var searches = strings.Fields(`q=rare q={actor} q=user_01 q=user_1 q=example.com q=contract q={action} q=absent q=user_1&organization={org}`)

// reader times requests one after another.
type reader struct {
	*subject
	// ids and times are those of events spread over the log.
	ids   []string
	times []audit.Time
	// browser is signed in to the dashboard.
	browser *http.Client
}

// plantRareEvents starts the log with the only events that have the rare values, so that they lie deepest.
func (r *reader) plantRareEvents(ctx context.Context) error {
	rare := audit.Draft{Content: audit.Content{
		Action: "rare", Organization: "rare", Category: "rare", Severity: audit.SeverityFatal, IPAddress: "203.0.113.7",
		Actor: audit.Actor{Type: "rare", ID: "rare"}, Targets: []audit.Target{{Type: "rare", ID: "rare"}}, Metadata: audit.MetadataOf("triggered_by_user", "rare"),
	}}
	_, err := r.client().CreateBatch(ctx, []audit.Draft{rare, rare, rare})
	return err
}

func (r *reader) sampleLog(ctx context.Context) error {
	checkpoint, err := r.client().Checkpoint(ctx)
	r.ids, r.times = nil, nil
	for i := 0; err == nil && i < 200; i++ {
		page, listErr := r.client().List(ctx, audit.Query{Order: audit.BySeq, After: &audit.Position{Seq: rand.Int64N(checkpoint.Size)}, Limit: 1}, "")
		if err = listErr; err == nil {
			r.ids, r.times = append(r.ids, page.Events[0].ID), append(r.times, page.Events[0].OccurredAt)
		}
	}
	return err
}

func (r *reader) expand(path string) string {
	e, i := draw(), rand.IntN(len(r.ids))
	return strings.NewReplacer(
		"{org}", fmt.Sprintf("org_%03d", e.organization), "{actor}", fmt.Sprintf("user_%04d", e.actor), "{email}", fmt.Sprintf("PERSON%04d@example.com", e.actor),
		"{action}", fmt.Sprintf("docs.contract.action_%02d", e.action), "{target}", fmt.Sprintf("contract_%06d", e.target),
		"{time}", r.times[i].String(), "{id}", r.ids[i], "{project}", r.project.ID,
		"{cursor}", (&audit.Position{OccurredAt: r.times[i]}).Cursor(audit.NewestFirst),
	).Replace(path)
}

func withPrefix(prefix string, queries []string, suffix string) (paths []string) {
	for _, query := range queries {
		paths = append(paths, prefix+query+suffix)
	}
	return paths
}

func (r *reader) measureReads(ctx context.Context, when string) error {
	if err := errors.Join(r.sampleLog(ctx), r.signIn(ctx)); err != nil {
		return err
	}
	for _, group := range []struct {
		name  string
		paths []string
	}{
		{"first pages", withPrefix("/v1/events?", filters, "")},
		{"deep pages", withPrefix("/v1/events?", filters, "&cursor={cursor}")},
		{"pages by seq", withPrefix("/v1/events?after_seq=0&", filtersBySeq, "")},
		{"search", withPrefix("/v1/events/search?", searches, "")},
		{"receipts", []string{"/v1/events/{id}/receipt", "/v1/receipts/{id}", "/receipts/{id}"}},
		{"dashboard pages", dashboardPages},
	} {
		if err := r.measureGroup(ctx, group.name+when, group.paths); err != nil {
			return err
		}
	}
	return nil
}

// measureGroup reports the p95 of the whole group, and that of its slowest member.
func (r *reader) measureGroup(ctx context.Context, name string, paths []string) error {
	var all []time.Duration
	var worst time.Duration
	var worstPath string
	for _, path := range paths {
		samples := make([]time.Duration, samplesEach)
		for i := range samples {
			var err error
			if samples[i], err = r.time(ctx, r.expand(path)); err != nil {
				return fmt.Errorf("%s: %w", path, err)
			}
		}
		p95 := percentile(samples, 95)
		if all = append(all, samples...); p95 > worst {
			worst, worstPath = p95, path
		}
		if *verbose {
			r.report("  "+path, "p95 %s", millis(p95))
		}
	}
	r.report(name, "p95 %s; slowest kind %s (%s)", millis(percentile(all, 95)), millis(worst), worstPath)
	return nil
}

func (r *reader) time(ctx context.Context, path string) (time.Duration, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, r.origin+path, nil)
	if err != nil {
		return 0, err
	}
	request.Header.Set("Authorization", "Bearer "+r.project.APIKey)
	began := time.Now()
	response, err := r.browser.Do(request)
	if err == nil {
		err = drain(response, http.StatusOK)
	}
	return time.Since(began), err
}
