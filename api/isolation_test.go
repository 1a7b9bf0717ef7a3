package api_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/recalled/recalled/account"
	"github.com/recalled/recalled/audit"
	env "github.com/recalled/recalled/internal/testenv"
)

// keyedRoute is how to ask each route for the secret event, whose id stands for {id}.
type keyedRoute struct {
	method, path, query, body string
	scope                     audit.Permission
	// shows is set if the event's rightful reader sees the secret there, which proves that the probe works.
	shows bool
}

var keyedRoutes = []keyedRoute{
	{"POST", "/v1/events", "", `{"action":"probe","idempotency_key":"shared"}`, audit.WriteEvents, false},
	{"POST", "/v1/events/batch", "", `{"events":[{"action":"probe","idempotency_key":"shared"}]}`, audit.WriteEvents, false},
	{"GET", "/v1/events", "", "", audit.ReadEvents, true},
	{"GET", "/v1/events", "?after_seq=0", "", audit.ReadEvents, true},
	{"GET", "/v1/events", "?environment=staging", "", audit.ReadEvents, true},
	{"GET", "/v1/events", "?actor_id=secret&include_total=true", "", audit.ReadEvents, true},
	{"GET", "/v1/events", "?target_id=secret2&on_behalf_of=secret3", "", audit.ReadEvents, true},
	{"GET", "/v1/events/search", "?q=sec", "", audit.ReadEvents, true},
	{"POST", "/v1/events/search", "", `{"filter":{"var":"id"}}`, audit.ReadEvents, true},
	{"GET", "/v1/events/{id}", "", "", audit.ReadEvents, true},
	{"GET", "/v1/events/{id}/receipt", "", "", audit.ReadEvents, true},
	{"GET", "/v1/events/verify", "", "", audit.ReadEvents, false},
	{"GET", "/v1/actions", "", "", audit.ReadEvents, true},
	{"GET", "/v1/target_types", "", "", audit.ReadEvents, true},
	{"GET", "/v1/categories", "?environment=staging", "", audit.ReadEvents, true},
	{"GET", "/v1/usage", "", "", audit.ReadEvents, false},
	{"GET", "/v1/history", "", "", audit.ReadEvents, false},
	{"GET", "/v1/checkpoint", "", "", audit.ReadEvents, false},
	{"GET", "/v1/checkpoint/consistency", "?from=0", "", audit.ReadEvents, false},
	{"GET", "/v1/exports", "?format=csv", "", audit.ReadExports, true},
	{"GET", "/v1/exports", "?format=bundle", "", audit.ReadExports, true},
	{"POST", "/v1/exports", "", `{"format":"jsonl"}`, audit.ReadExports, true},
	{"POST", "/v1/embed/token", "", "", audit.MintEmbeds, true},
	{"DELETE", "/v1/actors/{id}", "?target_type=secret", "", audit.EraseActors, false},
}

// Routes that are tested elsewhere, because they take no key or either of two scopes.
var otherRoutes = []string{
	"/v1/receipts/{id}", "/v1/signing-keys", "/v1/openapi.json", "/v1/exports/download", "/v1/embed/events", "/v1/account/log", "/v1/retention", "/v1/mcp",
}

// ask calls the route, and then uses the link or token that it hands out.
func (r keyedRoute) ask(t *testing.T, c *env.Caller, eventID string) *env.Reply {
	if r.method == "DELETE" {
		eventID = "secret"
	}
	reply := c.Do(r.method, strings.Replace(r.path, "{id}", eventID, 1)+r.query, r.body)
	switch anonymous := env.NewCaller(t, c.URL, ""); {
	case reply.Status == 201 && r.path == "/v1/exports":
		return anonymous.Get(strings.TrimPrefix(env.Data[account.ExportLink](reply).URL, c.URL))
	case reply.Status == 201 && r.path == "/v1/embed/token":
		return anonymous.Get("/v1/embed/events?token=" + env.Data[account.EmbedToken](reply).Token)
	}
	return reply
}

func TestEveryRouteIsInTheIsolationTable(t *testing.T) {
	env.Check(t, env.OpenAPI().Validate(t.Context()))
	for path, item := range env.OpenAPI().Paths.Map() {
		for method := range item.Operations() {
			listed := slices.ContainsFunc(keyedRoutes, func(r keyedRoute) bool { return r.method == method && r.path == path })
			if !listed && !slices.Contains(otherRoutes, path) {
				t.Errorf("%s %s is not in the table", method, path)
			}
		}
	}
}

func TestNoRouteLeaks(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		s := d.Serve()
		owner, stranger := s.NewProject(), s.NewProject()
		for _, p := range []*env.Project{owner, stranger} {
			env.Check(t, s.Accounts.AddEnvironment(t.Context(), p.Access(), "staging"))
		}
		staging, _ := owner.NewKey(account.KeySpec{Environments: []string{"staging"}})
		strangerAll, _ := stranger.NewKey(account.KeySpec{AllEnvironments: true})
		secret := staging.Record(`{"action":"secret","category":"secret","idempotency_key":"shared","actor":{"id":"secret"},` +
			`"targets":[{"type":"secret","id":"secret"},{"type":"secret","id":"secret2"}],"metadata":{"triggered_by_user":"secret3"}}`)
		lacking := map[audit.Permission]*env.Caller{}
		for i, scope := range audit.Scopes {
			lacking[scope], _ = owner.NewKey(account.KeySpec{Scopes: slices.Delete(slices.Clone(audit.Scopes), i, i+1), Environments: []string{"staging"}})
		}
		for _, route := range keyedRoutes {
			name := route.method + " " + route.path + route.query
			if route.shows && !strings.Contains(route.ask(t, staging, secret.ID).Body, "secret") {
				t.Errorf("%s: the probe does not find the event even for its owner", name)
			}
			for who, outsider := range map[string]*env.Caller{"another environment": owner.Caller, "another project": stranger.Caller, "another project's staging": strangerAll} {
				reply := route.ask(t, outsider, secret.ID)
				body := strings.Replace(reply.Body, `"actor_id":"secret","anonymized_events":0`, "", 1)
				if reply.Status >= 500 || reply.Status == 409 || strings.Contains(body, "secret") || strings.Contains(body, secret.ID) || strings.Contains(body, `"total":1`) {
					t.Errorf("%s leaks to %s: %d %s", name, who, reply.Status, reply.Body)
				}
			}
			route.ask(t, lacking[route.scope], secret.ID).Refused(audit.CodeForbidden, string(route.scope))
			route.ask(t, s.Anonymous(), secret.ID).Refused(audit.CodeUnauthorized, "Bearer")
		}
		env.Equal(t, "the event after outsiders' erasures", env.Data[audit.Event](staging.Get("/v1/events/"+secret.ID)).Actor.ID, "secret")
		env.Equal(t, "events counted for staging", staging.MustVerify().Verified, 1)
		env.Equal(t, "an event outside the key's reach", owner.Get("/v1/events/"+secret.ID).Body, owner.Get("/v1/events/01890000-0000-7000-8000-000000000000").Body)
		eraser, _ := owner.NewKey(account.KeySpec{Scopes: []audit.Permission{audit.EraseActors}})
		eraser.Get("/v1/retention").Refused(audit.CodeForbidden, "events:read")
	})
}

func TestWritesGoToACoveredEnvironment(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		s := d.Serve()
		p := s.NewProject()
		env.Check(t, s.Accounts.AddEnvironment(t.Context(), p.Access(), "staging"))
		all, _ := p.NewKey(account.KeySpec{AllEnvironments: true})
		p.Post("/v1/events", `{"action":"a","environment":"staging"}`).Refused(audit.CodeForbidden, "staging")
		all.Post("/v1/events", `{"action":"a"}`).Refused(audit.CodeValidation, "environment is required")
		all.Post("/v1/events", `{"action":"a","environment":"qa"}`).Refused(audit.CodeValidation, "does not exist")
		all.RecordAll(`{"action":"a","environment":"staging","idempotency_key":"k"}`, `{"action":"b","environment":"production","idempotency_key":"k"}`)
		env.Equal(t, "seen by all", len(all.List("/v1/events?environment=staging,production")), 2)
		env.Equal(t, "seen by production", len(p.List("/v1/events?")), 1)
	})
}
