package ledger_test

import (
	"bytes"
	"context"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
	"github.com/recalled/recalled/internal/server"
	env "github.com/recalled/recalled/internal/testenv"
	"github.com/recalled/recalled/ledger"
	"github.com/recalled/recalled/proof"
)

// storedBytes is all that someone with the database's files, or a dump of it, could search.
func storedBytes(t *testing.T, d *env.Database) []byte {
	if !d.IsPostgres() {
		// Another process reads them: closing the file here would drop the server's locks on it.
		return env.Must(exec.Command("cat", env.Must(filepath.Glob(filepath.Join(d.DataDir, "recalled.db*")))(t)...).Output())(t)
	}
	if _, err := exec.LookPath("pg_dump"); err != nil {
		env.Missing(t, "pg_dump")
	}
	dump := env.Finish(t, exec.Command("pg_dump", "--schema", d.Schema, os.Getenv("RECALLED_TEST_DATABASE_URL")))
	if strings.Contains(dump.Stderr, "version mismatch") {
		env.Missing(t, "a pg_dump as new as the server")
	}
	return []byte(dump.OK())
}

func TestErasureLeavesNoCopy(t *testing.T) {
	const id = "auth0|zq/9@x"
	traces := []string{id, "Zebulon", "zebulon", "quixote@example.org", "203.0.113.77", "ZebPhone", "zq-key"}
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		p := d.Serve().NewProject()
		var bodies []string
		for i := range 600 {
			bodies = append(bodies,
				fmt.Sprintf(`{"action":"own","actor":{"type":"user","id":%q,"name":"Zebulon %d","email":"quixote@example.org"},"ip_address":"203.0.113.77",`+
					`"user_agent":"ZebPhone","description":"by Zebulon%s","idempotency_key":"zq-key%[2]d","metadata":{"n":1}}`, id, i, strings.Repeat(".", i%300)),
				fmt.Sprintf(`{"action":"other","actor":{"id":"u%d"},"metadata":{"triggered_by_user":%[2]q},"targets":[{"type":"doc","id":"d"},{"type":"user","id":%[2]q,"name":"Zebulon"}]}`, i, id))
		}
		events := p.RecordAll(bodies...)
		p.Get("/v1/exports?format=jsonl&action=none&actor_id=" + url.QueryEscape(id)).Expect(200)
		before := storedBytes(t, d)

		path := "/v1/actors/" + url.PathEscape(id) + "?target_type=user"
		erasure := env.Data[audit.Erasure](p.Do("DELETE", path, ""))
		env.Equal(t, "erased", fmt.Sprint(erasure.ActorID, erasure.AnonymizedEvents), id+"1200")
		after, history := storedBytes(t, d), p.Get("/v1/history").Body
		for _, trace := range traces {
			if !bytes.Contains(before, []byte(trace)) || bytes.Contains(after, []byte(trace)) || strings.Contains(history, trace) {
				t.Errorf("%q: %d copies before, %d after", trace, bytes.Count(before, []byte(trace)), bytes.Count(after, []byte(trace)))
			}
		}

		if !d.IsPostgres() {
			env.Equal(t, "the scrubbed file", env.Column[string](d, "PRAGMA integrity_check")[0], "ok")
		}

		own, other := p.Get("/v1/events/"+events[0].ID).Body, p.Get("/v1/events/"+events[1].ID).Body
		if !strings.Contains(own, `"actor":{"type":"user","id":"[deleted]","name":null,"email":null},"targets":null,"metadata":null,"description":null,"severity":"INFO","category":null,"ipAddress":null,"userAgent":null,"idempotencyKey":null`) ||
			!strings.Contains(other, `"id":"u0"`) || !strings.Contains(other, `{"type":"user","id":"[deleted]","name":null}`) {
			t.Errorf("got %s%s", own, other)
		}
		env.Equal(t, "found again", len(p.List("/v1/events?q=zebulon"))+len(p.List("/v1/events?target_id="+url.QueryEscape(id))), 0)
		env.Equal(t, "a repeat", env.Data[audit.Erasure](p.Do("DELETE", path, "")).AnonymizedEvents, 0)
		env.Equal(t, "anonymized", p.MustVerify().Anonymized, 1200)
		env.Equal(t, "announced", len(p.List("/v1/history?action=actor.erasure_started")), 1)
		p.MustHaveReceipt(events[0].ID, p.PublicKeys())
	})
}

func TestErasureKeepsToItsOrganization(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		s := d.Serve()
		p := s.NewProject()
		p.RecordAll(`{"action":"a","organization":"acme","actor":{"id":"7"}}`, `{"action":"a","organization":"globex","actor":{"id":"7"}}`,
			`{"action":"a","organization":"acme","targets":[{"type":"invoice","id":"7"}]}`)
		preview := env.Must(s.Ledger.PreviewErasure(t.Context(), p.Access(), ledger.Subject{ActorID: "7", TargetType: "invoice"}))(t)
		env.Equal(t, "preview", fmt.Sprint(preview), "{{2 true} {1 true}}")
		p.Do("DELETE", "/v1/actors/7?organization=", "").Refused(audit.CodeValidation, "empty")
		p.Do("DELETE", "/v1/actors/7?organisation=acme", "").Refused(audit.CodeValidation, "organisation")
		p.Do("DELETE", "/v1/actors/a%00", "").Refused(audit.CodeValidation, "NUL")
		env.Equal(t, "erased", env.Data[audit.Erasure](p.Do("DELETE", "/v1/actors/7?organization=acme&target_type=user", "")).AnonymizedEvents, 1)
		env.Equal(t, "left", p.List("/v1/events?actor_id=7")[0].Organization, "globex")
		env.Equal(t, "whole", p.MustVerify().Verified, 2)
	})
}

func TestARuleLeavesVerifiableHoles(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		s := d.Serve()
		p := s.NewProject()
		var events []audit.Event
		for _, action := range "ABABA" {
			events = append(events, p.Record(`{"action":"`+string(action)+`","occurred_at":"2020-01-01"}`))
		}
		preview := env.Must(s.Ledger.PreviewRule(t.Context(), p.Access(), "A", 30))(t)
		env.Equal(t, "preview", fmt.Sprint(preview.Total, preview.Actions, p.MustVerify().Verified), "{3 true} [A] 5")
		env.Equal(t, "purged", p.Expire("A", 30), 3)
		result, rule := p.MustVerify(), env.Data[audit.Retention](p.Get("/v1/retention")).Rules[0]
		env.Equal(t, "result", fmt.Sprint(result.Verified, len(result.Gaps), result.Gaps[0].PurgedCount, result.Gaps[0].Reason), "2 1 3rule:"+rule.ID)
		p.MustHaveReceipt(events[1].ID, p.PublicKeys())
		p.MustHaveReceipt(events[3].ID, p.PublicKeys())
		p.Get("/v1/receipts/" + events[0].ID).Expect(404)
		env.Equal(t, "the link past a purged head", p.Record(`{"action":"A"}`).PrevHash, events[4].Hash)
		ranged := env.Data[audit.Verification](p.Get("/v1/events/verify?from=2021-01-01"))
		env.Equal(t, "a later range", fmt.Sprint(ranged.OK, ranged.Verified, ranged.Gaps), "true 1 []")
	})
}

func TestPlanRetentionIsSweptInTheBackground(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		s := d.Serve(func(c *server.Config) { c.SweepEvery = 20 * time.Millisecond })
		p := s.NewProject()
		daysAgo := func(action string, days int) string {
			return fmt.Sprintf(`{"action":%q,"occurred_at":"%s"}`, action, audit.Cutoff(audit.Now(), days))
		}
		p.RecordAll(daysAgo("a", 8), daysAgo("a", 6), daysAgo("ruled", 2))
		p.SetPlan("free")
		env.Eventually(t, "the sweep", func() bool { return len(p.List("/v1/events?")) == 2 })
		env.Equal(t, "reason", p.MustVerify().Gaps[0].Reason, "plan_retention")
		_, err := s.Ledger.AddRule(t.Context(), p.Access(), "ruled", 1)
		env.Equal(t, "a rule on a plan without rules", audit.HasCode(err, audit.CodeForbidden), true)

		p.SetPlan("scale")
		env.Check(t, s.Ledger.SetDefaultRetention(t.Context(), p.Access(), 5))
		env.Eventually(t, "the project's own setting", func() bool { return len(p.List("/v1/events?")) == 1 })
	})
}

func TestAJobRunsOnOneServerAtATime(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		ctx, stop := context.WithCancel(t.Context())
		var running, runs atomic.Int64
		var servers sync.WaitGroup
		for range 3 {
			core := d.Core(server.CoreOptions{})
			servers.Go(func() {
				core.Ledger.Every(ctx, "job", 2*time.Millisecond, func(context.Context) error {
					if running.Add(1) > 1 {
						t.Error("two servers ran the job at once")
					}
					time.Sleep(10 * time.Millisecond)
					running.Add(-1)
					runs.Add(1)
					return nil
				})
			})
		}
		env.Eventually(t, "ten runs", func() bool { return runs.Load() >= 10 })
		stop()
		servers.Wait()
	})
}

func TestWipingAndDeletingLeaveRecords(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		s := d.Serve()
		p := s.NewProject()
		access := p.Access()
		p.RecordAll(`{"action":"a","actor":{"id":"u"}}`, `{"action":"b"}`)
		_, err := s.Accounts.WipeProject(t.Context(), access, "another name")
		env.Equal(t, "refused", audit.HasCode(err, audit.CodeValidation), true)
		env.Equal(t, "wiped", env.Must(s.Accounts.WipeProject(t.Context(), access, access.Project.Name))(t), 2)

		// A wipe that was cut short after marking is finished by the next sweep, which spares later events.
		p.Record(`{"action":"c"}`)
		env.Check(t, s.DB.Write(t.Context(), func(tx *db.Tx) error {
			return s.Ledger.EditRetention(t.Context(), tx, access.Project.Events(), func(r *audit.Retention, size int64) error {
				r.WipeThrough, r.WipeReason = size, audit.PurgeProjectWiped
				return nil
			})
		}))
		later := p.Record(`{"action":"a"}`)
		env.Equal(t, "swept", env.Must(s.Ledger.SweepAll(t.Context()))(t), 1)
		env.Equal(t, "left", p.MustVerify().Verified, 1)

		env.Equal(t, "purged", env.Must(s.Accounts.DeleteProject(t.Context(), access, access.Project.Name))(t), 1)
		p.Get("/v1/events").Refused(audit.CodeRevokedKey, "deleted")
		s.Anonymous().Get("/v1/receipts/" + later.ID).Expect(404)
		result := env.Must(s.Ledger.Verify(t.Context(), access, ledger.VerifyOptions{}))(t)
		env.Equal(t, "records", fmt.Sprint(result.OK, result.Gaps[0].Reason, " ", result.Gaps[1].Reason), "trueproject_wiped project_deleted")
	})
}

func TestNoFalseAlarmWhileTheLogChanges(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		s := d.Serve()
		p := s.NewProject()
		fill := func(count int) {
			drafts := make([]audit.Draft, count)
			for i := range drafts {
				drafts[i] = audit.Draft{OccurredAt: new(audit.Time(i)), Content: audit.Content{
					Action: fmt.Sprint("old.", i%3), Actor: audit.Actor{ID: fmt.Sprint(i % 4)}, Metadata: audit.MetadataOf("triggered_by_user", "x"),
				}}
			}
			p.Append(drafts)
		}
		kept, keys := p.Record(`{"action":"kept","actor":{"id":"1"}}`), p.PublicKeys()
		// Just short of one block, so that the second is entered while the checks run.
		fill(4000)
		var changes, checks sync.WaitGroup
		var finished atomic.Bool
		for _, check := range []func(){
			func() { p.MustVerify() },
			func() { p.MustHaveReceipt(kept.ID, keys) },
			func() {
				env.Must(proof.VerifyBundle(strings.NewReader(p.Get("/v1/exports?format=bundle&action=kept").Body), keys))(t)
			},
			func() { fill(10); p.Get("/v1/exports?action=old.2&actor_id=3").Expect(200) },
		} {
			checks.Go(func() {
				for ; !finished.Load(); time.Sleep(20 * time.Millisecond) {
					check()
				}
			})
		}
		changes.Go(func() { p.Do("DELETE", "/v1/actors/1", "").Expect(200) })
		changes.Go(func() { p.Expire("old.1", 1); p.Expire("old.0", 1) })
		changes.Go(func() {
			env.Must(proof.VerifyBundle(strings.NewReader(p.Get("/v1/exports?format=bundle").Body), keys))(t)
		})
		changes.Go(func() { env.Must(s.Ledger.RotateKeyring(t.Context(), false))(t); fill(200) })
		changes.Wait()
		finished.Store(true)
		checks.Wait()
		result := p.MustVerify()
		if result.Anonymized == 0 || len(result.Gaps) < 2 {
			t.Errorf("got %+v", result)
		}
		// The roll-ups must have followed every purge.
		var clock env.Clock
		clock.Skip(-time.Since(time.Unix(0, 0)))
		summary := env.Must(d.Core(server.CoreOptions{Now: clock.Now}).Ledger.Summarize(t.Context(), p.Access(), 1))(t)
		env.Equal(t, "events of 1 January 1970", summary.Total, result.Verified+result.Anonymized-1)
	})
}
