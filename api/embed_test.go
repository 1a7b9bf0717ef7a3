package api_test

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"log/slog"
	"strings"
	"testing"
	"time"

	"github.com/golang-jwt/jwt/v5"

	"github.com/recalled/recalled/account"
	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/internal/server"
	env "github.com/recalled/recalled/internal/testenv"
)

func mint(c *env.Caller, body string) string {
	return env.Data[account.EmbedToken](c.Post("/v1/embed/token", body).Expect(201)).Token
}

func TestNoParameterWidensAToken(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		var log bytes.Buffer
		s := d.Serve(func(c *server.Config) {
			c.Logger = slog.New(slog.NewTextHandler(&log, &slog.HandlerOptions{Level: slog.LevelDebug}))
		})
		p := s.NewProject()
		recordSamples(p)
		token := mint(p.Caller, `{"organization":"acme","scopes":["actors:delete"]}`)
		browser := env.NewCaller(t, s.URL, token)
		for query, want := range map[string]string{"": "[2 1]", "organization=": "[2 1]", "q=u1": "[1]", "after_seq=0": "[1 2]", "on_behalf_of=u1": "[1]", "target_id=d1": "[]"} {
			env.Equal(t, query, fmt.Sprint(seqs(browser.List("/v1/embed/events?"+query))), want)
		}
		browser.Get("/v1/embed/events?organization=globex").Refused(audit.CodeForbidden, "organization")
		browser.Get("/v1/embed/events?environment=staging").Refused(audit.CodeForbidden, "staging")
		browser.Get("/v1/events").Expect(401)
		browser.Do("DELETE", "/v1/actors/u1", "").Expect(401)
		p.Get("/v1/embed/events").Expect(401)

		for body, mention := range map[string]string{`{"organisation":"acme"}`: "organisation", `{"organization":""}`: "empty", `{"ttl_seconds":86401}`: "ttl_seconds"} {
			p.Post("/v1/embed/token", body).Refused(audit.CodeValidation, mention)
		}
		p.SetPlan("starter")
		p.Post("/v1/embed/token", "").Refused(audit.CodeForbidden, "starter plan")
		s.Anonymous().Get("/v1/embed/events?token=" + token).Expect(200)

		s.Stop()
		if !strings.Contains(log.String(), "/v1/embed/events") || strings.Contains(log.String(), token[len(token)-20:]) || strings.Contains(log.String(), p.Key) {
			t.Errorf("the log must have the route and no secret:\n%s", &log)
		}
	})
}

func TestBadTokensAreRefusedToAnyOrigin(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		var clock env.Clock
		s := d.Serve(func(c *server.Config) { c.Now = clock.Now })
		p := s.NewProject()
		revocable, key := p.NewKey(account.KeySpec{})
		good, expired, orphaned := mint(p.Caller, `{"organization":"acme"}`), mint(p.Caller, `{"ttl_seconds":60}`), mint(revocable, "")
		env.Check(t, s.Accounts.RevokeKey(t.Context(), p.Access(), key.ID))
		clock.Skip(62 * time.Second)
		env.Must(s.Ledger.RotateKeyring(t.Context(), false))(t)

		parts, encode := strings.Split(good, "."), base64.RawURLEncoding.EncodeToString
		claims := env.Must(base64.RawURLEncoding.DecodeString(parts[1]))(t)
		embedKey := env.Must(s.Ledger.TokenKeyAt(t.Context(), "recalled-embed", 1))(t)
		resign := func(method jwt.SigningMethod, claims []byte) string {
			text := encode([]byte(`{"kid":"1","alg":"`+method.Alg()+`"}`)) + "." + encode(claims)
			return text + "." + encode(env.Must(method.Sign(text, embedKey))(t))
		}
		_, exportToken, _ := strings.Cut(env.Data[account.ExportLink](p.Post("/v1/exports", "")).URL, "token=")
		s.Anonymous().Get("/v1/embed/events?token=" + resign(jwt.SigningMethodHS256, claims)).Expect(200)
		for name, token := range map[string]string{
			"missing": "", "expired": expired, "of a revoked key": orphaned, "of an export": exportToken,
			"altered":         parts[0] + "." + encode(bytes.Replace(claims, []byte("acme"), []byte("acmf"), 1)) + "." + parts[2],
			"alg none":        encode([]byte(`{"alg":"none","kid":"1"}`)) + "." + parts[1] + ".",
			"other algorithm": resign(jwt.SigningMethodHS512, claims),
			"wrong audience":  resign(jwt.SigningMethodHS256, bytes.Replace(claims, []byte("recalled-embed"), []byte("other"), 1)),
		} {
			reply := s.Anonymous().Get("/v1/embed/events?token=" + token)
			env.Equal(t, name, fmt.Sprint(reply.Status, reply.Header.Get("Access-Control-Allow-Origin")), "401*")
		}
		preflight := s.Anonymous().Do("OPTIONS", "/v1/embed/events", "").Expect(204)
		env.Equal(t, "preflight", preflight.Header.Get("Access-Control-Allow-Headers"), "Authorization, Content-Type")
	})
}
