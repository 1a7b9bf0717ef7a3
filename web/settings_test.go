package web_test

import (
	"net/http"
	"testing"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/internal/server"
	"github.com/recalled/recalled/internal/testenv"
)

func TestKeysAndEnvironments(t *testing.T) {
	testenv.OnBoth(t, func(t *testing.T, d *testenv.Database) {
		var clock testenv.Clock
		s := newSite(t, d.Serve(on(&clock)))
		s.ada.post(s.path+"/environments", "environment", "Bad Name").is(http.StatusBadRequest, "lower-case", `value="Bad Name"`, `aria-invalid="true"`)
		s.ada.post(s.path+"/environments", "environment", "staging").location()
		s.ada.post(s.path+"/keys", "name", "CI", "environment", "staging", "days", "30").
			is(http.StatusBadRequest, "Scopes must be", `value="CI"`, `value="staging" checked`, `value="30" selected`).lacks(`value="production" checked`)
		s.ada.post(s.path+"/keys", "name", "CI", "scopes", "events:write").is(http.StatusBadRequest, "Environment is required")

		created := s.ada.post(s.path+"/keys", "name", "CI", "environment", "staging", "days", "30", "scopes", "events:write", "label", "test")
		s.ada.get(s.path + "/members").lacks("rec_test_")
		keys := created.follow().shows("rec_test_")
		key := testenv.NewCaller(t, s.URL, keys.secret())
		key.Get("/v1/events").Refused(audit.CodeForbidden, "events:read")
		s.ada.get(s.path + "/keys").shows(`data-style="ago"`).lacks(keys.secret())
		s.ada.post(s.path+"/environments/staging/remove").is(http.StatusBadRequest, "named by a key")
		testenv.Equal(t, "environment", key.Record(`{"action":"a"}`).Environment, "staging")
		s.ada.post(keys.find(`action="([^"]*/revoke)"`)).follow().shows("Revoked")
		key.Get("/v1/events").Refused(audit.CodeRevokedKey, "revoked")
		s.ada.post(s.path+"/environments/staging/remove").is(http.StatusBadRequest, "still holds events")
		s.ada.post(s.path+"/environments/production/remove").is(http.StatusBadRequest, "cannot be removed")

		s.ada.post(s.path+"/settings/wipe", "confirmation", "Test project").follow().shows("1 event purged")
		s.ada.post(s.path + "/environments/staging/remove").follow().shows("is removed").lacks("environment=staging")
		s.ada.post(s.path+"/keys", "name", "Brief", "all_environments", "on", "days", "7", "scopes", "events:read").follow().lacks("Expired")
		clock.Skip(8 * audit.Day)
		s.ada.get(s.path + "/keys").shows("Expired")
	})
}

func TestSwitchesAndDeletion(t *testing.T) {
	testenv.OnBoth(t, func(t *testing.T, d *testenv.Database) {
		s := newSite(t, d.Serve())
		const body = `{"action":"a.b","actor":{"id":"u_secret","name":"Secret Name"},"organization":"secret-org","occurred_at":"2026-01-01"}`
		receipt, stranger := "/receipts/"+s.project.Record(body).ID, newBrowser(t, s.Server)
		stranger.get(receipt).shows("This record is genuine").lacks("u_secret", "Secret Name", "secret-org", "Test project")
		s.ada.post(s.path+"/settings", "name", "Shop", "derive_keys", "on").follow().shows(`name="derive_keys" value="on" checked`)
		stranger.get(receipt).is(http.StatusNotFound, "no such receipt")
		s.project.Record(body)
		s.project.Post("/v1/events", body).Expect(http.StatusOK)

		for _, action := range []string{"/wipe", "/delete"} {
			s.ada.post(s.path+"/settings"+action, "confirmation", "shop").is(http.StatusBadRequest, `must be the project's name, "Shop"`)
		}
		testenv.Equal(t, "events kept", s.project.MustVerify().Verified, 2)
		s.ada.post(s.path+"/settings/delete", "confirmation", "Shop").follow().shows("Shop is deleted").lacks(s.project.ID)
		s.project.Get("/v1/events").Refused(audit.CodeRevokedKey, "deleted")
		testenv.Equal(t, "events left", testenv.Column[int](d, "SELECT count(*) FROM events WHERE action = 'a.b'")[0], 0)
	})
}

func TestRetentionIsPreviewedBeforeItChanges(t *testing.T) {
	testenv.OnBoth(t, func(t *testing.T, d *testenv.Database) {
		s := newSite(t, d.Serve())
		s.project.RecordAll(`{"action":"a.x","occurred_at":"2020-01-01"}`, `{"action":"b.x","occurred_at":"2020-01-01"}`, `{"action":"a.x"}`)
		path := s.path + "/retention"
		s.ada.post(path+"/preview", "pattern", "a*b", "days", "9").is(http.StatusBadRequest, "Pattern must be", `value="a*b"`)
		s.ada.post(path+"/default/preview", "days", "30").shows("would delete 2 events", "kept forever")
		rules := s.ada.post(path+"/rules", "pattern", "a.*", "days", "9").follow().shows("9 days")
		s.ada.post(path+"/default/preview", "days", "30").shows("would delete 1 event now")
		s.ada.post(path+"/default", "days", "30").follow().shows("kept for 30 days")
		testenv.Must(s.Ledger.SweepAll(t.Context()))(t)
		s.ada.post(s.path+"/integrity").follow().shows("The log is intact", "Expired under a retention rule", "Past the default retention")
		s.ada.post(rules.find(`action="([^"]*/remove)"`)).follow().lacks("9 days")
		s.ada.post(path+"/default/preview", "days", "").follow().shows("kept forever")
	})
}

func TestPlansLimitThePages(t *testing.T) {
	testenv.OnBoth(t, func(t *testing.T, d *testenv.Database) {
		s := newSite(t, d.Serve(func(c *server.Config) { c.Dashboard.NewProjectPlan = "free" }))
		vic := s.join(s.path, "Vic", audit.Viewer)
		own := vic.post("/projects", "name", "Vic's").location()
		vic.get(own+"/retention").shows("does not include retention rules", "kept for 7 days")
		vic.get(own + "/mcp").shows("does not include MCP").lacks("/v1/mcp")
		vic.get(own + "/embed").shows("does not include embed tokens").lacks("<recalled-feed")
		vic.get(own + "/embed/token").is(http.StatusForbidden)

		plan := s.ada.get("/operator").shows("Vic's", "vic@example.com").find(`Vic's.*?href="(/operator/plans/\w+)"`)
		s.ada.post(plan, "plan", "pro", "monthly_events", "0").is(http.StatusBadRequest, "at least 1", `value="pro" selected`)
		s.ada.post(plan, "plan", "pro", "monthly_events", "4").follow().shows("is on the pro plan")
		vic.get(own + "/mcp").shows(s.URL + "/v1/mcp")
		key := vic.post(own+"/keys", "name", "K", "scopes", "events:write", "environment", "production").follow().secret()
		testenv.NewCaller(t, s.URL, key).RecordAll(`{"action":"a","actor":{"type":"agent"}}`, `{"action":"a","actor":{"type":"user"}}`)
		vic.get(own).shows("50% of 4 on the pro plan", "50% by agents", "Not verified")
	})
}
