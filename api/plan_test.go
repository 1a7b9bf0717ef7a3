package api_test

import (
	"fmt"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/recalled/recalled/account"
	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/internal/server"
	env "github.com/recalled/recalled/internal/testenv"
)

func TestQuotaIsExactUnderConcurrentWrites(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		var clock env.Clock
		onClock := func(c *server.Config) { c.Now = clock.Now }
		s := d.Serve(onClock)
		p := s.NewProject()
		if usage := env.Data[audit.Usage](p.Get("/v1/usage")); usage.Limit != nil || usage.Plan != "unlimited" {
			t.Fatalf("a new project has a limit: %+v", usage)
		}
		plan := env.Must(audit.PlanNamed("starter"))(t)
		plan.MonthlyEvents = 25
		env.Check(t, s.Accounts.AssignPlan(t.Context(), p.Access(), plan))
		p.Record(`{"action":"a","idempotency_key":"k"}`)

		doors := []*env.Project{p, p.On(d.Serve(onClock))}
		var accepted atomic.Int64
		var writers sync.WaitGroup
		for i := range 60 {
			writers.Go(func() {
				if reply := doors[i%2].Post("/v1/events", `{"action":"a"}`); reply.Status == 201 {
					accepted.Add(1)
				} else {
					env.Equal(t, "limit", reply.Refused(audit.CodePlanLimit, "25").Details.Limit, 25)
				}
			})
		}
		writers.Wait()
		p.Post("/v1/events", `{"action":"a","idempotency_key":"k"}`).Expect(200)
		usage := env.Data[audit.Usage](p.Get("/v1/usage"))
		env.Equal(t, "accepted, counted, percent, stored", fmt.Sprint(accepted.Load(), usage.Count, *usage.Percent, p.MustVerify().Verified), "24 25 100 25")

		clock.Skip(32 * audit.Day)
		p.Record(`{"action":"a"}`)
		env.Equal(t, "next month", env.Data[audit.Usage](p.Get("/v1/usage")).Count, 1)
	})
}

func TestHistorySaysWhoChangedWhat(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		s := d.Serve()
		p := s.NewProject()
		caller, key := p.NewKey(account.KeySpec{})
		caller.Get("/v1/exports?actor_id=u1").Expect(200)
		caller.Do("DELETE", "/v1/actors/u1", "").Expect(200)
		rule := env.Must(s.Ledger.AddRule(t.Context(), p.Access(), "*", 30))(t)
		env.Check(t, s.Ledger.RemoveRule(t.Context(), p.Access(), rule.ID))
		env.Check(t, s.Accounts.UpdateProject(t.Context(), p.Access(), "Renamed", audit.Settings{}))
		env.Check(t, s.Accounts.RevokeKey(t.Context(), p.Access(), key.ID))
		var got []string
		for _, e := range p.List("/v1/history?after_seq=0") {
			got = append(got, e.Action+" by "+e.Actor.Type+e.Actor.ID)
		}
		env.Equal(t, "history", fmt.Sprint(got), fmt.Sprint([]string{
			"project.created by operator", "api_key.created by operator", "api_key.created by operator",
			"events.exported by api_key" + key.ID, "actor.erased by api_key" + key.ID,
			"retention_rule.created by operator", "retention_rule.removed by operator", "project.updated by operator", "api_key.revoked by operator",
		}))

		d.Exec("UPDATE logs SET size = 1 WHERE kind = 'history'")
		if _, err := s.Accounts.CreateKey(t.Context(), p.Access(), account.KeySpec{Name: "k", Scopes: audit.Scopes}); err == nil {
			t.Error("a change was made without its history entry")
		}
		env.Equal(t, "keys", len(env.Must(s.Accounts.Keys(t.Context(), p.Access()))(t)), 2)
		env.Equal(t, "a damaged history verifies", p.Verify().OK, false)
	})
}
