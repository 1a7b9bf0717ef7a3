package web_test

import (
	"maps"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/internal/server"
	"github.com/recalled/recalled/internal/testenv"
	"github.com/recalled/recalled/web"
)

// The columns of whoGetsIn. The outsider owns another project, and the operator is not a member of this one.
var visitors = []string{"stranger", "outsider", "operator", "viewer", "admin", "owner"}

// In each column: Y gets in, L is sent to sign in, F is forbidden, and N is told that there is no such project.
const (
	anyone    = "YYYYYY"
	users     = "LYYYYY"
	operators = "LFYFFF"
	members   = "LNNYYY"
	admins    = "LNNFYY"
	owners    = "LNNFFY"
)

// whoGetsIn lists every route. P stands for /projects/{project}.
var whoGetsIn = map[string]string{
	"GET /receipts/{id}": anyone,
	"GET /reference":     anyone,
	"GET /setup":         anyone, "POST /setup": anyone,
	"GET /login": anyone, "POST /login": anyone,
	"GET /login/code": anyone, "POST /login/code": anyone,
	"GET /signup": anyone, "POST /signup": anyone,
	"GET /forgot": anyone, "POST /forgot": anyone,
	"GET /reset": anyone, "POST /reset": anyone,
	"GET /invitation": anyone, "POST /invitation": anyone,

	"GET /{$}":                                   users,
	"POST /logout":                               users,
	"GET /projects":                              users,
	"POST /projects":                             users,
	"GET /account":                               users,
	"POST /account":                              users,
	"POST /account/delete":                       users,
	"GET /account/security":                      users,
	"POST /account/security/password":            users,
	"POST /account/security/sessions/{id}/end":   users,
	"POST /account/security/sessions/end-others": users,
	"POST /account/security/totp/begin":          users,
	"GET /account/security/totp":                 users,
	"POST /account/security/totp":                users,
	"POST /account/security/totp/disable":        users,
	"POST /account/security/totp/recovery-codes": users,
	"GET /account/activity":                      users,
	"POST /account/activity/token":               users,
	"POST /account/activity/verify":              users,

	"GET /operator":                  operators,
	"GET /operator/plans/{project}":  operators,
	"POST /operator/plans/{project}": operators,

	"GET P":                     members,
	"GET P/start":               members,
	"GET P/start/arrival":       members,
	"GET P/events":              members,
	"GET P/events/tail":         members,
	"GET P/events/actions":      members,
	"GET P/events/{id}":         members,
	"GET P/events/{id}/receipt": members,
	"POST P/export":             members,
	"GET P/integrity":           members,
	"POST P/integrity":          members,
	"GET P/integrity/progress":  members,
	"GET P/mcp":                 members,
	"GET P/members":             members,
	"POST P/members/leave":      members,
	"GET P/history":             members,

	"GET P/embed":                              admins,
	"GET P/embed/token":                        admins,
	"GET P/settings":                           admins,
	"POST P/settings":                          admins,
	"GET P/keys":                               admins,
	"POST P/keys":                              admins,
	"POST P/keys/{id}/revoke":                  admins,
	"GET P/environments":                       admins,
	"POST P/environments":                      admins,
	"POST P/environments/{id}/remove":          admins,
	"GET P/retention":                          admins,
	"POST P/retention/preview":                 admins,
	"POST P/retention/rules":                   admins,
	"POST P/retention/rules/{id}/remove":       admins,
	"POST P/retention/default/preview":         admins,
	"POST P/retention/default":                 admins,
	"GET P/erasure":                            admins,
	"POST P/erasure/preview":                   admins,
	"POST P/erasure":                           admins,
	"POST P/members/{id}/role":                 admins,
	"POST P/members/{id}/remove":               admins,
	"POST P/members/invitations":               admins,
	"POST P/members/invitations/{id}/withdraw": admins,

	"POST P/settings/wipe":         owners,
	"POST P/settings/delete":       owners,
	"POST P/members/{id}/transfer": owners,

	"GET P/destinations":               owners,
	"GET P/destinations/{id}":          owners,
	"GET P/destinations/{id}/new":      owners,
	"GET P/destinations/{id}/edit":     owners,
	"POST P/destinations/{id}/new":     owners,
	"POST P/destinations/{id}/edit":    owners,
	"POST P/destinations/{id}/test":    owners,
	"POST P/destinations/{id}/rotate":  owners,
	"POST P/destinations/{id}/disable": owners,
	"POST P/destinations/{id}/enable":  owners,
	"POST P/destinations/{id}/retry":   owners,
	"POST P/destinations/{id}/replay":  owners,
	"POST P/destinations/{id}/remove":  owners,
}

// lastRoutes take away the very access that the others are tried with.
var lastRoutes = []string{"POST P/members/leave", "POST /logout"}

func (s *site) request(route, id string) (method, path string) {
	method, path, _ = strings.Cut(route, " ")
	return method, strings.NewReplacer("P", s.path, "{project}", s.project.ID, "{id}", id, "{$}", "").Replace(path)
}

func outcome(p *page) string {
	switch {
	case p.status >= http.StatusInternalServerError:
		return "!"
	case strings.HasPrefix(p.header.Get("Location"), "/login") && p.header.Get("Set-Cookie") == "":
		return "L"
	case p.status == http.StatusForbidden && p.has("may do this"):
		return "F"
	case p.status == http.StatusNotFound && p.has("Project not found"):
		return "N"
	}
	return "Y"
}

func TestTheTableNamesEveryRoute(t *testing.T) {
	for _, pattern := range web.Patterns() {
		if whoGetsIn[strings.Replace(pattern, "/projects/{project}", "P", 1)] == "" {
			t.Errorf("whoGetsIn lacks %s", pattern)
		}
	}
	testenv.Equal(t, "routes", len(whoGetsIn), len(web.Patterns()))
}

func TestWhoGetsIn(t *testing.T) {
	testenv.OnBoth(t, func(t *testing.T, d *testenv.Database) {
		s := newSite(t, d.Serve(func(c *server.Config) { c.Dashboard.OpenSignUp = true }))
		event := s.project.Record(`{"action":"a.b"}`)
		outsider := newBrowser(t, s.Server)
		outsider.post("/signup", "name", "Otto", "email", "otto@example.com", "password", password).location()
		elsewhere := outsider.post("/projects", "name", "Elsewhere").location()
		outsider.get(elsewhere + "/events/" + event.ID).is(http.StatusNotFound)
		browsers := []*browser{
			newBrowser(t, s.Server), outsider, s.ada,
			s.join(s.path, "Vic", audit.Viewer), s.join(s.path, "Adam", audit.Admin), s.join(s.path, "Olga", audit.Viewer),
		}
		s.ada.post(s.path + "/members/" + s.user("olga").ID + "/transfer").location()
		s.ada.post(s.path + "/members/leave").location()

		routes := slices.DeleteFunc(slices.Sorted(maps.Keys(whoGetsIn)), func(route string) bool { return slices.Contains(lastRoutes, route) })
		for _, route := range append(routes, lastRoutes...) {
			got := ""
			for _, b := range browsers {
				got += outcome(b.do(s.request(route, event.ID)))
			}
			if got != whoGetsIn[route] {
				t.Errorf("%s: %v got %s, want %s", route, visitors, got, whoGetsIn[route])
			}
		}
	})
}

func TestNoPostIsTakenFromAnotherSite(t *testing.T) {
	t.Parallel()
	s := newSite(t, testenv.SQLite(t).Serve())
	for route := range whoGetsIn {
		if method, path := s.request(route, "x"); method == http.MethodPost {
			for _, from := range [][2]string{{"Sec-Fetch-Site", "cross-site"}, {"Sec-Fetch-Site", "same-site"}, {"Origin", "https://other.example"}} {
				s.ada.with(from[0], from[1]).post(path).is(http.StatusForbidden, "sent from another site")
			}
		}
	}
	s.ada.with("Origin", s.URL).post("/account", "name", "Ada").location()
}

func TestOddInputIsNeverTheServersFault(t *testing.T) {
	testenv.OnBoth(t, func(t *testing.T, d *testenv.Database) {
		s := newSite(t, d.Serve(func(c *server.Config) { c.Dashboard.OpenSignUp = true }))
		var fields []string
		for name := range strings.FieldsSeq("name email password token code role days pattern actor_id environment scopes plan confirmation next q target_type") {
			fields = append(fields, name, "a\x00\xff")
		}
		for route := range whoGetsIn {
			if method, path := s.request(route, "%00%ff"); !slices.Contains(lastRoutes, route) {
				if p := s.ada.do(method, path+"?target_type=%00&token=%00&days=%00", fields...); outcome(p) == "!" {
					t.Errorf("%s: got %d", route, p.status)
				}
			}
		}
		s.ada.get("/projects/%00").is(http.StatusNotFound)
		s.ada.post("/account", "name", strings.Repeat("x", 70_000)).is(http.StatusBadRequest, "over 64 KiB")
	})
}

func TestHeadersAndCookies(t *testing.T) {
	t.Parallel()
	for publicURL, secure := range map[string]bool{"": false, "https://audit.example.com": true} {
		s := newSite(t, testenv.SQLite(t).Serve(func(c *server.Config) { c.PublicURL = publicURL }))
		reply := newBrowser(t, s.Server).signIn("ada@example.com", password)
		cookie := testenv.Must(http.ParseSetCookie(reply.header.Get("Set-Cookie")))(t)
		if !cookie.HttpOnly || cookie.SameSite != http.SameSiteLaxMode || cookie.Secure != secure || strings.HasPrefix(cookie.Name, "__Host-") != secure {
			t.Errorf("under %q the cookie is %s", publicURL, cookie)
		}
		for _, path := range []string{"/login", "/nowhere", "/receipts/" + s.project.Record(`{"action":"a"}`).ID} {
			header := newBrowser(t, s.Server).get(path).header
			if policy := header.Get("Content-Security-Policy"); !strings.HasPrefix(policy, "default-src 'none'") || strings.Contains(policy, "unsafe-") {
				t.Errorf("%s has the policy %q", path, policy)
			}
			testenv.Equal(t, "robots", header.Get("X-Robots-Tag"), "noindex, nofollow")
			testenv.Equal(t, "caching", header.Get("Cache-Control"), "no-store")
		}
	}
}
