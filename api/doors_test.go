package api_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/recalled/recalled/account"
	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/internal/request"
	"github.com/recalled/recalled/internal/server"
	env "github.com/recalled/recalled/internal/testenv"
)

func TestKeyLifecycle(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		var clock env.Clock
		s := d.Serve(func(c *server.Config) { c.Now = clock.Now })
		p := s.NewProject()
		env.NewCaller(t, s.URL, "nonsense").Get("/v1/events").Refused(audit.CodeUnauthorized, "Bearer")
		env.NewCaller(t, s.URL, p.Key+"x").Get("/v1/events").Refused(audit.CodeInvalidKey, "not known")

		caller, key := p.NewKey(account.KeySpec{Test: true})
		elsewhere := env.NewCaller(t, d.Serve().URL, key.Secret)
		elsewhere.Record(`{"action":"a"}`)
		listed := env.Must(s.Accounts.Keys(t.Context(), p.Access()))(t)[0]
		env.Equal(t, "label and use", fmt.Sprint(listed.Prefix[:9], listed.LastUsedAt != nil), "rec_test_true")
		env.Check(t, s.Accounts.RevokeKey(t.Context(), p.Access(), key.ID))
		caller.Get("/v1/events").Refused(audit.CodeRevokedKey, "revoked")
		env.Eventually(t, "the other server to refuse the key", func() bool { return elsewhere.Get("/v1/events").Status == 401 })

		expiring, _ := p.NewKey(account.KeySpec{ExpiresAt: new(clock.Now().Add(time.Hour))})
		clock.Skip(2 * time.Hour)
		expiring.Get("/v1/events").Refused(audit.CodeInvalidKey, "expired")
	})
}

func TestRateLimits(t *testing.T) {
	t.Parallel()
	s := env.SQLite(t).Serve(func(c *server.Config) { c.IngestRate, c.IPRate = 2, 3 })
	p, other := s.NewProject(), s.NewProject()
	for _, remaining := range []string{"1", "0"} {
		header := p.Post("/v1/events", `{"action":"a"}`).Expect(201).Header
		env.Equal(t, "limit and remaining", header.Get("RateLimit-Limit")+header.Get("RateLimit-Remaining"), "2"+remaining)
	}
	refused := p.Post("/v1/events", `{"action":"a"}`)
	refused.Refused(audit.CodeRateLimited, "2 requests a minute")
	if wait := refused.Header.Get("Retry-After"); wait == "" || wait != refused.Header.Get("RateLimit-Reset") {
		t.Errorf("got %v", refused.Header)
	}
	other.Record(`{"action":"a"}`)

	p.Get("/v1/events").Expect(200)
	other.Get("/v1/events").Expect(200)
	s.Anonymous().Post("/v1/events", "{}").Expect(401)
	s.Anonymous().Get("/v1/signing-keys").Refused(audit.CodeRateLimited, "3 requests")
	other.Record(`{"action":"a"}`)
}

func TestClientAddress(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		var trusted request.Networks
		env.Check(t, trusted.UnmarshalText([]byte("127.0.0.1, 10.0.0.0/8")))
		direct := d.Serve().NewProject()
		proxied := direct.On(d.Serve(func(c *server.Config) { c.Proxies.Trusted = trusted }))
		cloudflare := direct.On(d.Serve(func(c *server.Config) { c.Proxies = request.Proxies{Trusted: trusted, Cloudflare: true} }))
		for _, s := range []struct {
			via                 *env.Project
			header, value, want string
		}{
			{direct, "X-Forwarded-For", "203.0.113.7", "127.0.0.1"},
			{direct, "X-Real-IP", "203.0.113.7", "127.0.0.1"},
			{proxied, "X-Forwarded-For", "203.0.113.7:5123", "203.0.113.7"},
			{proxied, "X-Forwarded-For", "[2001:db8::1]:443", "2001:db8::1"},
			{proxied, "X-Forwarded-For", "unknown", "127.0.0.1"},
			{proxied, "X-Forwarded-For", "198.51.100.1, 203.0.113.7, 10.1.1.1", "203.0.113.7"},
			{proxied, "X-Real-IP", "203.0.113.8", "203.0.113.8"},
			{proxied, "CF-Connecting-IP", "203.0.113.9", "127.0.0.1"},
			{cloudflare, "CF-Connecting-IP", "203.0.113.9", "203.0.113.9"},
		} {
			env.Equal(t, s.header+": "+s.value, s.via.Record(`{"action":"a"}`, s.header, s.value).IPAddress, s.want)
		}
		env.Equal(t, "an agent that is not UTF-8", direct.Record(`{"action":"a"}`, "User-Agent", "caf\xe9").UserAgent, "caf\uFFFD")
		direct.MustVerify()
	})
}
