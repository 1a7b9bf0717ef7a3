package deliver_test

import (
	"bytes"
	"encoding/pem"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/deliver"
	"github.com/recalled/recalled/internal/server"
	env "github.com/recalled/recalled/internal/testenv"
)

// everyType adds a receiver of each type.
func (f fixture) everyType() (receivers []*receiver, ids []string) {
	for _, kind := range deliver.Types {
		r := newReceiver(f.t, kind)
		receivers, ids = append(receivers, r), append(ids, f.add(r.spec()).ID)
	}
	return receivers, ids
}

func TestEachTypeGetsEachEventWhole(t *testing.T) {
	const metadata = `{"zz":1.0,"a":1983516295378495150,"e":1e-7}`
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		f := newFixture(t, d)
		f.recordActions("earlier")
		receivers, ids := f.everyType()
		f.RecordAll(`{"action":"a","description":"one\ntwo 2001-01-01T00:00:00","metadata":`+metadata+`}`, `{"action":"private","do_not_forward":true}`,
			`{"action":"b","description":"three\r\nfour","occurred_at":"2020-01-01T00:00:00Z"}`, `{"action":"c","description":"five\n"}`)
		for i, r := range receivers {
			f.awaitState(ids[i], "delivery", caughtUp)
			events, requests := r.seen()
			env.Equal(t, string(r.kind), actionsOf(events)+events[1].Description, "a b cthree\r\nfour")
			env.Equal(t, "exact metadata", bytes.Contains(requests[0].body, []byte(metadata)), true)
			env.Equal(t, "the test ping", env.Must(f.server.Destinations.Test(t.Context(), f.Access(), ids[i]))(t).OK, true)
		}
	})
}

func TestFilters(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		f := newFixture(t, d)
		env.Check(t, f.server.Accounts.AddEnvironment(t.Context(), f.Access(), "staging"))
		wanted := map[string]deliver.Filter{
			"user.in user.out": {Actions: []audit.Pattern{"user.*"}},
			"user.out doc":     {LeastSeverity: "warn"},
			"doc":              {Logic: `{">":[{"var":"metadata.n"},1]}`},
			"":                 {Environments: []string{"staging"}},
		}
		receivers, ids := map[string]*receiver{}, map[string]string{}
		for want, filter := range wanted {
			receivers[want] = newReceiver(t, deliver.Webhook)
			ids[want] = f.add(deliver.Spec{Type: deliver.Webhook, URL: receivers[want].URL, Filter: filter}).ID
		}
		f.RecordAll(`{"action":"user.in"}`, `{"action":"user.out","severity":"warn"}`, `{"action":"doc","severity":"fatal","metadata":{"n":2}}`)
		f.server.NewProject().Record(`{"action":"user.stranger"}`)
		for want, r := range receivers {
			f.awaitState(ids[want], "delivery", caughtUp)
			env.Equal(t, "actions", actionsOf(r.await(0)), want)
		}
	})
}

func TestNothingIsLostToATroubledReceiver(t *testing.T) {
	for name, trouble := range map[string]func(http.ResponseWriter, *http.Request) bool{
		"down":      func(http.ResponseWriter, *http.Request) bool { panic(http.ErrAbortHandler) },
		"failing":   answering(503),
		"throttled": answering(429, "Retry-After", "120"),
		"hanging":   hanging,
	} {
		t.Run(name, func(t *testing.T) {
			env.OnBoth(t, func(t *testing.T, d *env.Database) {
				f := newFixture(t, d, func(c *server.Config) { c.DeliveryTimeout = 300 * time.Millisecond })
				receivers, ids := f.everyType()
				for _, r := range receivers {
					r.misbehave(trouble)
				}
				healthy := newReceiver(t, deliver.SumoLogic)
				f.add(healthy.spec())
				f.recordActions(slices.Repeat([]string{"a"}, 20)...)
				healthy.await(20)
				for i, r := range receivers {
					f.awaitState(ids[i], "a failure", func(d deliver.Destination) bool { return d.Failing() })
					r.misbehave(nil)
				}
				for _, id := range ids {
					f.awaitState(id, "recovery", func(d deliver.Destination) bool {
						f.clock.Skip(2 * time.Second)
						return caughtUp(d)
					})
				}
				for _, r := range receivers {
					r.await(20)
				}
			})
		})
	}
}

func TestAKilledServersLeaseIsTakenOver(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		f := newFixture(t, d)
		receivers, _ := f.everyType()
		f.server.Stop()
		for _, r := range receivers {
			r.misbehave(hanging)
		}
		doomed := d.Spawn("--allow-destinations=127.0.0.1")
		env.NewCaller(t, doomed.URL, f.Key).RecordAll(slices.Repeat([]string{`{"action":"a"}`}, 30)...)
		for _, r := range receivers {
			env.Eventually(t, "a request in flight", func() bool { return r.requestCount() > 0 })
		}
		doomed.Kill()
		for _, until := range env.Column[audit.Time](d, "SELECT lease_until FROM destinations") {
			env.Equal(t, "the lease ends within 15 s", until > 0 && until <= audit.Now().Add(15*time.Second), true)
		}
		f.clock.Skip(15 * time.Second)
		for _, r := range receivers {
			r.misbehave(nil)
		}
		d.Serve(f.configure)
		for _, r := range receivers {
			r.await(30)
		}
	})
}

func TestTwoServersDeliverEachEventOnce(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		f := newFixture(t, d)
		receivers, ids := f.everyType()
		second := d.Serve(f.configure)
		var writers sync.WaitGroup
		for _, door := range []*env.Project{f.Project, f.On(second)} {
			writers.Go(func() {
				for range 30 {
					door.Record(`{"action":"a"}`)
					time.Sleep(10 * time.Millisecond)
				}
			})
		}
		writers.Wait()
		second.Stop()
		for i, r := range receivers {
			f.awaitState(ids[i], "delivery", caughtUp)
			events := r.await(60)
			env.Equal(t, "in order", slices.IsSortedFunc(events, func(a, b audit.Event) int { return int(a.Seq - b.Seq) }), true)
			env.Equal(t, "events at "+string(r.kind), len(events), 60)
		}
	})
}

func TestForwardersKeepToTheirLimitsAndIsolateABadEvent(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		f := newFixture(t, d)
		receivers, ids := f.everyType()
		env.Check(t, f.server.Destinations.Remove(t.Context(), f.Access(), ids[0]))
		drafts := slices.Repeat([]audit.Draft{{Content: audit.Content{Action: "a", Description: strings.Repeat("x", 800)}}}, 1100)
		drafts[1050].Action = poison
		f.Append(drafts)
		for i, r := range receivers[1:] {
			state := f.awaitState(ids[i+1], "delivery", caughtUp)
			events, _ := r.seen()
			activity := f.activity(state.ID)
			// On a busy machine a large batch can time out, and is then rightly sent again.
			if slices.ContainsFunc(activity.Attempts, func(a deliver.Attempt) bool { return a.Outcome == "timed out" }) {
				slices.SortFunc(events, func(a, b audit.Event) int { return int(a.Seq - b.Seq) })
				events = slices.CompactFunc(events, func(a, b audit.Event) bool { return a.Seq == b.Seq })
			}
			env.Equal(t, string(r.kind), fmt.Sprint(len(events), state.Failed, activity.Undelivered[0].Seq), "1099 1 1051")
		}
	})
}

func TestWrongCredentialsOrIndexHoldTheCursor(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		f := newFixture(t, d)
		for _, wrong := range []deliver.Spec{{Type: deliver.Datadog, Token: "wrong"}, {Type: deliver.Splunk, Token: token, Index: "forbidden"}} {
			r := newReceiver(t, wrong.Type)
			wrong.URL = r.URL
			id := f.add(wrong).ID
			f.recordActions("a", "b")
			state := f.awaitState(id, "a failure", func(d deliver.Destination) bool { return d.Failing() })
			env.Equal(t, "lag and failures", fmt.Sprint(state.Lag, state.Failed), "2 0")
			env.Check(t, f.server.Destinations.Update(t.Context(), f.Access(), id, deliver.Spec{Token: token}))
			env.Equal(t, "once mended", actionsOf(r.await(2)), "a b")
		}
	})
}

func TestPrivateCAOnAnAllowedRange(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		f := newFixture(t, d)
		r := &receiver{kind: deliver.Webhook, t: t}
		r.Server = httptest.NewUnstartedServer(r)
		r.Config.ErrorLog = log.New(io.Discard, "", 0)
		r.StartTLS()
		defer r.Close()
		spec := r.spec()
		id := f.add(spec).ID
		if attempt := env.Must(f.server.Destinations.Test(t.Context(), f.Access(), id))(t); !strings.Contains(attempt.Outcome, "certificate") {
			t.Fatalf("an unknown authority was trusted: %+v", attempt)
		}
		spec.CA = string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: r.Certificate().Raw}))
		env.Check(t, f.server.Destinations.Update(t.Context(), f.Access(), id, spec))
		f.recordActions("a")
		r.await(1)
	})
}
