package web_test

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/recalled/recalled/account"
	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/internal/testenv"
)

func (s *site) activityReader(b *browser) *testenv.Caller {
	s.t.Helper()
	return testenv.NewCaller(s.t, s.URL, b.post("/account/activity/token").follow().find(`Bearer ([\w.-]+)`))
}

func readActivity(reader *testenv.Caller, query string) (page account.ActivityPage, types string) {
	page = testenv.Decode[account.ActivityPage](reader.Get("/v1/account/log?" + query).Expect(http.StatusOK))
	for _, entry := range page.Entries {
		types += entry.Type + " "
	}
	return page, strings.TrimSpace(types)
}

func TestEachUserReadsOnlyTheirOwnLog(t *testing.T) {
	testenv.OnBoth(t, func(t *testing.T, d *testenv.Database) {
		var clock testenv.Clock
		s := newSite(t, d.Serve(on(&clock)))
		adam := s.join(s.path, "Adam", audit.Admin)
		keys := adam.post(s.path+"/keys", "name", "Mine", "scopes", "events:read", "environment", "production").follow()
		adam.post(keys.find(`action="([^"]*/revoke)"`)).location()
		s.project.SetPlan("pro")

		reader := s.activityReader(adam)
		all, types := readActivity(reader, "")
		testenv.Equal(t, "Adam's", types, "api_key.revoked api_key.created login.success")
		testenv.Equal(t, "origin", all.Entries[0].IPAddress+" "+all.Entries[0].UserAgent, "127.0.0.1 Go-http-client/1.1")
		testenv.Equal(t, "holds the key", strings.Contains(reader.Get("/v1/account/log").Body, keys.secret()), false)
		_, types = readActivity(s.activityReader(s.ada), "")
		testenv.Equal(t, "the owner's", types, "subscription.changed login.success")

		for query, want := range map[string]struct {
			types string
			total int64
			more  bool
		}{
			"limit=1&offset=1":         {"api_key.created", 3, true},
			"offset=2":                 {"login.success", 3, false},
			"offset=9000":              {"", 3, false},
			"event_type=login.success": {"login.success", 1, false},
		} {
			if page, types := readActivity(reader, query); types != want.types || page.Total != want.total || page.HasMore != want.more {
				t.Errorf("%s: got %q of %d, more %v; want %v", query, types, page.Total, page.HasMore, want)
			}
		}
		reader.Get("/v1/account/log?event_type=login").Refused(audit.CodeValidation, "event_type")
		reader.Get("/v1/embed/events").Refused(audit.CodeUnauthorized, "not valid")
		s.project.Get("/v1/account/log").Refused(audit.CodeUnauthorized, "not valid")
		adam.post("/logout").location()
		reader.Get("/v1/account/log").Refused(audit.CodeUnauthorized, "session has ended")
		reader = s.activityReader(s.ada)
		clock.Skip(6 * time.Minute)
		reader.Get("/v1/account/log").Refused(audit.CodeUnauthorized, "expired")

		s.ada.post("/account/activity/verify").follow().shows("intact")
		d.Exec("UPDATE events SET ip_address = '203.0.113.9' WHERE action = 'login.success'")
		s.ada.post("/account/activity/verify").is(http.StatusBadRequest, "tampered")
	})
}

func TestDeletingAnAccountTakesItsLog(t *testing.T) {
	testenv.OnBoth(t, func(t *testing.T, d *testenv.Database) {
		s := newSite(t, d.Serve())
		vic := s.join(s.path, "Vic", audit.Viewer)
		remove := func(b *browser) *page { return b.post("/account/delete", "current_password", password) }
		remove(s.ada).is(http.StatusBadRequest, "transfer or delete it first")
		s.ada.post(s.path + "/members/" + s.user("vic").ID + "/transfer").location()
		remove(s.ada).is(http.StatusBadRequest, "only operator")
		testenv.Check(t, s.Accounts.Promote(t.Context(), s.user("vic")))
		s.ada.post("/account/delete", "current_password", "wrong").is(http.StatusBadRequest)
		remove(s.ada).shows("Your account is deleted", "account.deleted")

		s.ada.signIn("ada@example.com", password).is(http.StatusUnauthorized)
		for _, rows := range []string{"users", "sessions", "members", "logs WHERE kind = 'activity'", "events WHERE action LIKE 'login.%' OR action LIKE 'account.%'"} {
			testenv.Equal(t, rows, testenv.Column[int](d, "SELECT count(*) FROM "+rows)[0], 1)
		}
		vic.get(s.path+"/history").shows("member.left", "account.deleted")
		s.project.MustVerify()
	})
}
