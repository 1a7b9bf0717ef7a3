package web_test

import (
	"net/http"
	"net/http/httptest"
	"net/netip"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/recalled/recalled/internal/server"
	"github.com/recalled/recalled/internal/testenv"
)

func allowLoopback(c *server.Config) {
	c.Guard.Allowed = []netip.Prefix{netip.MustParsePrefix("127.0.0.1/32")}
}

// moodyReceiver refuses events for as long as refusing is set, and counts those that it takes.
type moodyReceiver struct {
	*httptest.Server
	refusing atomic.Bool
	taken    atomic.Int64
}

func newMoodyReceiver(t *testing.T) *moodyReceiver {
	r := &moodyReceiver{}
	r.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		if r.refusing.Load() || request.Header.Get("X-Team") != "hush" {
			http.Error(w, "<b>unknown signature</b>", http.StatusUnauthorized)
			return
		}
		r.taken.Add(1)
	}))
	t.Cleanup(r.Close)
	return r
}

func (r *moodyReceiver) await(t *testing.T, count int64) {
	t.Helper()
	testenv.Eventually(t, "deliveries", func() bool { return r.taken.Load() == count })
}

func TestOwnerManagesAWebhook(t *testing.T) {
	testenv.OnBoth(t, func(t *testing.T, d *testenv.Database) {
		s, r := newSite(t, d.Serve(allowLoopback)), newMoodyReceiver(t)
		add := s.path + "/destinations/webhook/new"
		s.ada.post(add, "name", "Kept", "url", r.URL, "pattern", "*x").is(http.StatusBadRequest, "Pattern must be", `value="Kept"`)
		created := s.ada.post(add, "name", "Hook", "url", r.URL+"/hush", "headers", "X-Team: hush\r\n", "pattern", "a.*, b")
		path, secret := created.location(), created.follow().secret()
		s.ada.get(path).shows("No events yet").lacks(secret, "hush")
		s.ada.post(path + "/test").follow().shows("The test was delivered")

		s.ada.get(path+"/edit").shows(`value="a.*, b"`, "X-Team").lacks("hush")
		s.ada.post(path+"/edit", "name", "Renamed", "pattern", "a.*").follow().shows("Renamed")
		r.refusing.Store(true)
		s.project.RecordAll(`{"action":"a.1"}`, `{"action":"b"}`, `{"action":"a.2"}`)
		testenv.Eventually(t, "the failures", func() bool { return s.ada.get(path).has("0 to be retried, 2 failed") })
		if page := s.ada.get(path).shows("Failing", "401 Unauthorized", "<b>unknown signature</b>"); strings.Contains(page.body, "<b>") {
			t.Error("a receiver's reply became markup")
		}
		s.ada.post(path+"/test").is(http.StatusBadRequest, "The test failed: 401")

		r.refusing.Store(false)
		s.ada.post(path + "/retry?seq=3").location()
		r.await(t, 2)
		s.ada.post(path + "/disable").follow().shows("turned off by the owner")
		s.ada.post(path + "/enable?skip=on").location()
		s.ada.post(path+"/replay", "from", "2020-01-01").location()
		r.await(t, 4)
		testenv.Equal(t, "a new secret", s.ada.post(path+"/rotate").follow().secret() != secret, true)
		s.ada.get(s.path+"/destinations").shows("Renamed", "Healthy")
		s.ada.post(path + "/remove").follow().shows("not sent anywhere")
		s.ada.get(s.path+"/history").shows("destination.created", "destination.secret_rotated", "destination.removed").lacks(secret, "hush")
	})
}

func TestTheReferenceShowsEveryOperation(t *testing.T) {
	t.Parallel()
	s := testenv.SQLite(t).Serve()
	page := newBrowser(t, s).get("/reference").shows("targets[].id", "date_from", "array of Event", "events:write")
	for path, item := range testenv.OpenAPI().Paths.Map() {
		for _, operation := range item.Operations() {
			page.shows(path, operation.Summary)
		}
	}
	newBrowser(t, s).get("/llms.txt").shows("# Integrity", "# What to log").lacks("journaliser")
}
