package deliver_test

import (
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/client"
	"github.com/recalled/recalled/deliver"
	env "github.com/recalled/recalled/internal/testenv"
)

func TestLadderEndsInAutoDisable(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		f := newFixture(t, d)
		r := newReceiver(t, deliver.Webhook)
		r.misbehave(answering(500))
		id := f.add(r.spec()).ID
		f.recordActions(slices.Repeat([]string{"a"}, 50)...)

		// The first seven events climb together; each later one is a probe, on a ladder of its own.
		firstSeven := func() []deliver.Undelivered {
			return slices.DeleteFunc(f.activity(id).Undelivered, func(u deliver.Undelivered) bool { return u.Seq > 7 })
		}
		for step, wait := range []time.Duration{time.Minute, 5 * time.Minute, 30 * time.Minute, 2 * time.Hour, 6 * time.Hour, 12 * time.Hour} {
			env.Eventually(t, fmt.Sprint("attempt ", step+1), func() bool {
				return len(slices.DeleteFunc(firstSeven(), func(u deliver.Undelivered) bool { return u.Attempts != step+1 })) == 7
			})
			event := firstSeven()[0]
			attempts := f.activity(id).Attempts
			last := attempts[slices.IndexFunc(attempts, func(a deliver.Attempt) bool { return a.EventID == event.EventID })]
			env.Equal(t, "the wait and reply", fmt.Sprint(event.DueAt.UTC().Sub(last.At.UTC()).Round(time.Minute), last.Reply), fmt.Sprint(wait, "not now\n"))
			f.clock.Skip(wait)
		}
		state := f.awaitState(id, "auto-disable", func(d deliver.Destination) bool { return d.DisabledReason != "" })
		if state.Failed != 7 || state.Lag < 37 || !strings.Contains(f.Get("/v1/history?action=destination.disabled").Body, "7 events in a row") {
			t.Fatalf("got %+v", state)
		}

		r.misbehave(nil)
		env.Check(t, f.server.Destinations.Enable(t.Context(), f.Access(), id, false))
		env.Check(t, f.server.Destinations.Retry(t.Context(), f.Access(), id, deliver.AllFailures))
		env.Equal(t, "failures left", f.awaitState(id, "recovery", caughtUp).Failed, 0)
		env.Equal(t, "delivered", len(r.await(50)), 50)
		env.Equal(t, "attempts kept", len(f.activity(id).Attempts), 100)
	})
}

func TestARetryIsBuiltAfresh(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		f := newFixture(t, d)
		r := newReceiver(t, deliver.Webhook)
		r.misbehave(answering(500))
		id := f.add(r.spec()).ID
		f.RecordAll(`{"action":"a","actor":{"id":"ada","name":"Ada"}}`, `{"action":"old","occurred_at":"2001-01-01"}`)
		f.awaitState(id, "two failures", func(d deliver.Destination) bool { return d.Waiting == 2 })
		f.Do("DELETE", "/v1/actors/ada", "").Expect(200)
		f.Expire("old", 1)
		env.Equal(t, "a reply kept past the erasure", f.activity(id).Attempts[0].Reply, "")
		r.misbehave(nil)
		f.clock.Skip(time.Minute)
		f.awaitState(id, "the retries", caughtUp)
		events, requests := r.seen()
		env.Equal(t, "sent", fmt.Sprint(len(events), events[0].Actor), "1 { [deleted]  }")
		env.Equal(t, "a new delivery id", requests[0].header.Get("X-Recalled-Delivery-Id") != requests[2].header.Get("X-Recalled-Delivery-Id"), true)
	})
}

func TestRetryAfterPausesTheDestination(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		f := newFixture(t, d)
		r := newReceiver(t, deliver.Webhook)
		r.misbehave(answering(429, "Retry-After", "7200"))
		id := f.add(r.spec()).ID
		f.recordActions("a", "b")
		state := f.awaitState(id, "the refusal", func(d deliver.Destination) bool { return d.Waiting == 1 })
		wait := f.activity(id).Undelivered[0].DueAt.UTC().Sub(state.LastFailureAt.UTC()).Round(time.Minute)
		env.Equal(t, "wait, lag and requests", fmt.Sprint(wait, state.Lag, r.requestCount()), "2h0m0s 1 1")
	})
}

func TestOwnerRetriesSkipsAndReplays(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		f := newFixture(t, d)
		r, elsewhere := newReceiver(t, deliver.Webhook), newReceiver(t, deliver.Webhook)
		service, ctx := f.server.Destinations, t.Context()
		f.RecordAll(`{"action":"recent"}`, `{"action":"ancient","occurred_at":"2001-01-01"}`)
		id := f.add(r.spec()).ID
		r.misbehave(answering(http.StatusTemporaryRedirect, "Location", elsewhere.URL))
		f.recordActions("a", "b")
		f.awaitState(id, "two final failures", func(d deliver.Destination) bool { return d.Failed == 2 })
		r.misbehave(nil)
		env.Check(t, service.Retry(ctx, f.Access(), id, 4))
		env.Equal(t, "retried, redirected", fmt.Sprint(actionsOf(r.await(1)), elsewhere.requestCount()), "b0")
		f.awaitState(id, "the retry", caughtUp)

		env.Check(t, service.Disable(ctx, f.Access(), id))
		f.recordActions("skipped")
		env.Check(t, service.Enable(ctx, f.Access(), id, true))
		f.recordActions("c")
		f.awaitState(id, "delivery", caughtUp)
		env.Equal(t, "after skipping ahead", actionsOf(r.await(2)), "b c")

		env.Check(t, service.Replay(ctx, f.Access(), id, audit.Cutoff(audit.Now(), 1)))
		env.Equal(t, "failures left", f.awaitState(id, "the replay", caughtUp).Failed, 0)
		env.Equal(t, "after a replay", actionsOf(r.await(5)), "b c recent a b skipped c")
	})
}

func TestDocumentedSignatureChecks(t *testing.T) {
	t.Parallel()
	f := newFixture(t, env.SQLite(t))
	r := newReceiver(t, deliver.Webhook)
	spec := r.spec()
	spec.Headers = map[string]string{"X-Team": "audit", "x-recalled-signature": "mine", "User-Agent": "mine"}
	created := f.add(spec)
	secret := env.Must(f.server.Destinations.RotateSecret(t.Context(), f.Access(), created.ID))(t)
	f.recordActions("é")
	r.await(1)
	_, requests := r.seen()
	sent := requests[0]
	env.Equal(t, "custom header", sent.header.Get("X-Team"), "audit")
	env.Equal(t, "the client's check", env.Must(client.VerifyWebhook(sent.header, sent.body, secret))(t).Event.Action, "é")
	if _, err := client.VerifyWebhook(sent.header, sent.body, *created.Secret); err == nil {
		t.Error("the old secret still signs")
	}

	// Each driver checks the body as sent, and then with one more byte.
	for _, s := range []struct{ language, file, before, after, command string }{
		{"js", "check.mjs", "", `const [s, t, g, b] = process.argv.slice(2); console.log(isFromRecalled(s, t, g, b), isFromRecalled(s, t, g, b + " "));`, "node"},
		{"python", "check.py", "", "import os, sys\ns, t, g, b = sys.argv[1:]\nprint(is_from_recalled(s, t, g, os.fsencode(b)), is_from_recalled(s, t, g, os.fsencode(b) + b' '))", "python3"},
		{"go", "check.go", "package main\nimport (\"fmt\"; \"os\")\n",
			`func main() { a := os.Args; fmt.Println(isFromRecalled(a[1], a[2], a[3], []byte(a[4])), isFromRecalled(a[1], a[2], a[3], []byte(a[4]+" "))) }`, "go run"},
	} {
		t.Run(s.language, func(t *testing.T) {
			args, path := strings.Fields(s.command), filepath.Join(t.TempDir(), s.file)
			if _, err := exec.LookPath(args[0]); err != nil {
				env.Missing(t, args[0])
			}
			env.Check(t, os.WriteFile(path, []byte(s.before+env.CodeBlocks(t, "docs/delivery.md", s.language)[0]+s.after), 0o600))
			args = append(args, path, secret, sent.header.Get("X-Recalled-Timestamp"), sent.header.Get("X-Recalled-Signature"), string(sent.body))
			env.Equal(t, "verdicts", strings.ToLower(env.Finish(t, exec.Command(args[0], args[1:]...)).OK()), "true false\n")
		})
	}
}
