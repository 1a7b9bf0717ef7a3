package deliver_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/deliver"
	env "github.com/recalled/recalled/internal/testenv"
)

func TestOnlyTheOwnerReachesADestination(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		f := newFixture(t, d)
		r := newReceiver(t, deliver.Webhook)
		service, ctx, id := f.server.Destinations, t.Context(), f.add(r.spec()).ID
		admin, stranger := f.Access(), f.server.NewProject().Access()
		admin.Permissions = audit.Admin.Permissions()
		for name, call := range map[string]func(audit.Access) error{
			"get":      func(a audit.Access) error { _, err := service.Get(ctx, a, id); return err },
			"activity": func(a audit.Access) error { _, err := service.Activity(ctx, a, id); return err },
			"test":     func(a audit.Access) error { _, err := service.Test(ctx, a, id); return err },
			"rotate":   func(a audit.Access) error { _, err := service.RotateSecret(ctx, a, id); return err },
			"update":   func(a audit.Access) error { return service.Update(ctx, a, id, r.spec()) },
			"disable":  func(a audit.Access) error { return service.Disable(ctx, a, id) },
			"enable":   func(a audit.Access) error { return service.Enable(ctx, a, id, true) },
			"retry":    func(a audit.Access) error { return service.Retry(ctx, a, id, 1) },
			"replay":   func(a audit.Access) error { return service.Replay(ctx, a, id, 0) },
			"remove":   func(a audit.Access) error { return service.Remove(ctx, a, id) },
		} {
			if !audit.HasCode(call(admin), audit.CodeForbidden) || !audit.HasCode(call(stranger), audit.CodeNotFound) {
				t.Errorf("%s: an admin got %v, and a stranger %v", name, call(admin), call(stranger))
			}
		}
		_, listErr := service.List(ctx, admin)
		_, createErr := service.Create(ctx, admin, r.spec())
		env.Equal(t, "an admin is refused", audit.HasCode(listErr, audit.CodeForbidden) && audit.HasCode(createErr, audit.CodeForbidden), true)
	})
}

func TestBadSpecsAreRefused(t *testing.T) {
	t.Parallel()
	f := newFixture(t, env.SQLite(t))
	url := newReceiver(t, deliver.Webhook).URL
	for mention, spec := range map[string]deliver.Spec{
		"type":           {Type: "pigeon", URL: url},
		"must be a URL":  {Type: deliver.Webhook, URL: "example.com"},
		"password":       {Type: deliver.Webhook, URL: strings.Replace(url, "//", "//a:b@", 1)},
		"token":          {Type: deliver.Splunk, URL: url},
		"line breaks":    {Type: deliver.Webhook, URL: url, Headers: map[string]string{"X": "a\r\nY: b"}},
		"cannot include": {Type: deliver.Webhook, URL: url, Headers: map[string]string{"host": "a"}},
		"PEM":            {Type: deliver.Webhook, URL: url, CA: "nonsense"},
		"pattern":        {Type: deliver.Webhook, URL: url, Filter: deliver.Filter{Actions: []audit.Pattern{"*x"}}},
		"does not exist": {Type: deliver.Webhook, URL: url, Filter: deliver.Filter{Environments: []string{"qa"}}},
		"operator":       {Type: deliver.Webhook, URL: url, Filter: deliver.Filter{Logic: `{"x":1}`}},
	} {
		if _, err := f.server.Destinations.Create(t.Context(), f.Access(), spec); !audit.HasCode(err, audit.CodeValidation) || !strings.Contains(err.Error(), mention) {
			t.Errorf("got %v, want a mention of %q", err, mention)
		}
	}
}

func TestPlanLimitsDestinations(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		f := newFixture(t, d)
		older, newer := newReceiver(t, deliver.Webhook), newReceiver(t, deliver.Webhook)
		f.add(older.spec())
		id := f.add(newer.spec()).ID
		f.SetPlan("pro")
		_, err := f.server.Destinations.Create(t.Context(), f.Access(), older.spec())
		env.Equal(t, "a third is refused", audit.HasCode(err, audit.CodeForbidden), true)
		f.recordActions("a")
		older.await(1)
		f.awaitState(id, "the newer to be disabled", func(d deliver.Destination) bool { return strings.Contains(d.DisabledReason, "pro plan") })
		env.Equal(t, "enabling is refused", audit.HasCode(f.server.Destinations.Enable(t.Context(), f.Access(), id, false), audit.CodeForbidden), true)
		env.Equal(t, "requests to the newer", newer.requestCount(), 0)

		env.Must(f.server.Accounts.DeleteProject(t.Context(), f.Access(), f.Access().Project.Name))(t)
		env.Eventually(t, "a deleted project's destinations to go", func() bool { return len(env.Column[string](d, "SELECT id FROM destinations")) == 0 })
	})
}

func TestDestinationCommandsKeepSecretsOutOfSight(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		f := newFixture(t, d)
		r := newReceiver(t, deliver.Webhook)
		add := []string{"destination", "add", f.ID, "--type", "webhook", "--target", r.URL + "/hush?hush", "--header", "Authorization: hush, hush"}
		d.Run(add...).Failed("--allow-destinations")
		var created deliver.Created
		env.Check(t, json.Unmarshal([]byte(d.Run(append(add, "--allow-destinations=127.0.0.1")...).OK()), &created))
		f.recordActions("a")
		f.awaitState(created.ID, "delivery", caughtUp)
		_, requests := r.seen()
		env.Equal(t, "header", requests[0].header.Get("Authorization"), "hush, hush")

		listed := d.Run("destination", "list", f.ID, "--json").OK() + d.Run("destination", "list", f.ID).OK()
		stored := env.Column[string](d, "SELECT settings FROM destinations")[0]
		d.Run("destination", "remove", f.ID, created.ID).OK()
		history := f.Get("/v1/history?q=destination").Body
		if all := listed + stored + history; strings.Contains(all, "hush") || strings.Contains(all, *created.Secret) ||
			strings.Count(listed, created.ID) != 2 || strings.Count(history, created.ID) != 2 {
			t.Errorf("got %s", listed+history)
		}
	})
}
