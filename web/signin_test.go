package web_test

import (
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/pquerna/otp/totp"

	"github.com/recalled/recalled/account"
	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/internal/server"
	"github.com/recalled/recalled/internal/testenv"
)

func on(clock *testenv.Clock) func(*server.Config) {
	return func(c *server.Config) { c.Now = clock.Now }
}

func TestSetupHappensOnceAndTheOperatorGetsEveryUnownedProject(t *testing.T) {
	testenv.OnBoth(t, func(t *testing.T, d *testenv.Database) {
		first, second := d.Serve(func(c *server.Config) { c.Dashboard.OpenSignUp = true }), d.Serve()
		earlier := first.NewProject()
		token := tokenIn(testenv.Must(first.Accounts.SetupLink(t.Context(), ""))(t))
		b := newBrowser(t, second)
		b.get("/login").shows("set-up link")
		b.get("/setup?token=wrong").is(http.StatusNotFound)
		b.on(first).get("/signup").is(http.StatusForbidden)
		b.post("/setup", "token", token, "name", "Ada", "email", "ada@example.com", "password", "tiny-one").
			is(http.StatusBadRequest, "Password must be 10 to 256", `value="ada@example.com"`).lacks("tiny-one")

		var racing sync.WaitGroup
		for _, email := range []string{"a@example.com", "b@example.com", "c@example.com"} {
			racing.Go(func() { b.post("/setup", "token", token, "name", "Ada", "email", email, "password", password) })
		}
		racing.Wait()
		testenv.Equal(t, "users", len(testenv.Must(first.Accounts.Users(t.Context()))(t)), 1)
		testenv.Equal(t, "next link", testenv.Must(first.Accounts.SetupLink(t.Context(), ""))(t), "")
		for _, project := range []*testenv.Project{earlier, first.NewProject()} {
			b.on(first).get("/projects/" + project.ID + "/settings").shows("Delete project")
		}
		newBrowser(t, second).post("/signup", "name", "X", "email", "x@example.com", "password", password).is(http.StatusForbidden, "by invitation")
	})
}

func TestGuessesGetOneAnswerAndAreThrottledAcrossServers(t *testing.T) {
	testenv.OnBoth(t, func(t *testing.T, d *testenv.Database) {
		var clock testenv.Clock
		s := newSite(t, d.Serve(on(&clock)))
		b, other := newBrowser(t, s.Server), d.Serve(on(&clock))
		known, unknown := b.signIn("ada@example.com", "wrong"), b.signIn("eve@example.com", "wrong")
		testenv.Equal(t, "answer", strings.ReplaceAll(unknown.is(http.StatusUnauthorized).body, "eve@", "ada@"), known.is(http.StatusUnauthorized).body)
		for range 9 {
			b.on(other).signIn("ada@example.com", "wrong").is(http.StatusUnauthorized)
		}
		b.signIn("ada@example.com", password).is(http.StatusTooManyRequests, "try again in 15 min")
		clock.Skip(16 * time.Minute)
		b.signIn(" ADA@example.com", password).location()
		s.ada.get("/account/activity?event_type=login.failed").shows("10 records")
		testenv.Equal(t, "hash", strings.HasPrefix(testenv.Column[string](d, "SELECT password_hash FROM users")[0], "$argon2id$"), true)
	})
}

func TestSignInLeadsBackOnlyToThisSite(t *testing.T) {
	t.Parallel()
	s := newSite(t, testenv.SQLite(t).Serve())
	b := newBrowser(t, s.Server)
	b.get(s.path + "/events?q=a").follow().shows(`value="` + s.path + `/events?q=a"`)
	testenv.Equal(t, "fragment", b.with("HX-Request", "true").get(s.path+"/events").header.Get("HX-Redirect"), "/login")
	for next, want := range map[string]string{"/account": "/account", "//other.example": "/", `/\other.example`: "/", "/\t/other.example": "/", "https://other.example": "/"} {
		testenv.Equal(t, next, b.post("/login", "email", "ada@example.com", "password", password, "next", next).location(), want)
	}
}

func TestSessionsEndEverywhere(t *testing.T) {
	testenv.OnBoth(t, func(t *testing.T, d *testenv.Database) {
		var clock testenv.Clock
		s := newSite(t, d.Serve(on(&clock)))
		phone, vic := newBrowser(t, d.Serve(on(&clock))), s.join(s.path, "Vic", audit.Viewer)
		endings := map[string]func(){
			"revoking": func() {
				revoke := s.ada.get("/account/security").find(`action="([^"]*/sess_\w+/end)"`)
				vic.post(revoke).is(http.StatusNotFound)
				s.ada.post(revoke).location()
			},
			"ending the others": func() { s.ada.post("/account/security/sessions/end-others").location() },
			"signing out":       func() { phone.post("/logout").location() },
			"a new password": func() {
				s.ada.post("/account/security/password", "current_password", "wrong", "password", password).is(http.StatusBadRequest, "Current password is wrong")
				s.ada.post("/account/security/password", "current_password", password, "password", password).location()
			},
		}
		for name, end := range endings {
			cookie, _, _ := strings.Cut(phone.signIn("ada@example.com", password).header.Get("Set-Cookie"), ";")
			copied := newBrowser(t, s.Server).with("Cookie", cookie)
			testenv.Equal(t, "before "+name, copied.isSignedIn(), true)
			end()
			testenv.Equal(t, "after "+name, copied.isSignedIn(), false)
			testenv.Equal(t, "the other browser after "+name, s.ada.isSignedIn(), true)
		}
		testenv.Must(s.Ledger.RotateKeyring(t.Context(), false))(t)
		testenv.Equal(t, "after a rotation", s.ada.isSignedIn(), true)
		clock.Skip(account.SessionLifetime)
		testenv.Equal(t, "after its lifetime", s.ada.isSignedIn(), false)
	})
}

func TestEachCodeWorksOnce(t *testing.T) {
	testenv.OnBoth(t, func(t *testing.T, d *testenv.Database) {
		var clock testenv.Clock
		s := newSite(t, d.Serve(on(&clock)))
		key := s.ada.post("/account/security/totp/begin", "current_password", password).follow().shows("data:image/png").secret()
		code := func() string { return testenv.Must(totp.GenerateCode(key, clock.Now().UTC()))(t) }
		try := func(code string) *page {
			b := newBrowser(t, s.Server)
			b.signIn("ada@example.com", password).follow().shows("six digits")
			testenv.Equal(t, "signed in by a password alone", b.isSignedIn(), false)
			return b.post("/login/code", "code", code)
		}
		used := code()
		recovery := strings.Fields(s.ada.post("/account/security/totp", "code", used).follow().secret())
		s.ada.get("/account/security/totp").is(http.StatusNotFound)
		try(used).is(http.StatusBadRequest, "used already")
		clock.Skip(time.Minute)
		testenv.Equal(t, "by a code", try(code()).browser.isSignedIn(), true)
		testenv.Equal(t, "by a recovery code", try(strings.ToUpper(recovery[0])).browser.isSignedIn(), true)
		try(recovery[0]).is(http.StatusBadRequest)
		s.ada.get("/account/security").shows("9 codes left")
		s.ada.post("/account/security/totp/recovery-codes", "current_password", password).location()
		guesser := try(recovery[1]).is(http.StatusBadRequest).browser
		for range 2 {
			guesser.post("/login/code", "code", "x").is(http.StatusBadRequest)
		}
		clock.Skip(time.Minute)
		guesser.post("/login/code", "code", code()).is(http.StatusTooManyRequests)
		clock.Skip(time.Hour)
		guesser.post("/login/code", "code", code()).is(http.StatusUnauthorized, "lapsed")

		s.ada.post("/account/security/totp/disable", "current_password", password).location()
		testenv.Equal(t, "once it is off", guesser.signIn("ada@example.com", password).browser.isSignedIn(), true)
		s.ada.get("/account/activity").shows(">mfa.enabled</span>", ">mfa.disabled</span>", "wrong_code", "recovery_code").lacks(key, recovery[0])
	})
}
