package e2e_test

import (
	"testing"

	"github.com/recalled/recalled/account"
	"github.com/recalled/recalled/audit"
	env "github.com/recalled/recalled/internal/testenv"
)

func TestOfficialMCPClient(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		s := d.Serve()
		p, free := s.NewProject(), s.NewProject()
		free.SetPlan("free")
		_, writeOnly := p.NewKey(account.KeySpec{Scopes: []audit.Permission{audit.WriteEvents}})
		_, readOnly := p.NewKey(account.KeySpec{Scopes: []audit.Permission{audit.ReadEvents}})
		event := p.Record(`{"action":"invoice.paid","actor":{"id":"ada"},"metadata":{"zz":1.0,"a":1983516295378495150,"e":1e-7}}`)
		p.RecordAll(`{"action":"user.login"}`, `{"action":"user.login"}`, `{"action":"user.login"}`)

		env.NodeTest(t, "e2e/mcp.test.mjs", append(p.Settings(), "EVENT_ID="+event.ID,
			"WRITE_ONLY_KEY="+writeOnly.Secret, "READ_ONLY_KEY="+readOnly.Secret, "STRANGER_KEY="+s.NewProject().Key, "FREE_KEY="+free.Key)...)
		env.Equal(t, "erased", p.MustVerify().Anonymized, 1)
		env.Equal(t, "quota used", env.Data[audit.Usage](p.Get("/v1/usage")).Count, 4)
		p.Get("/v1/mcp").Refused(audit.CodeMethodNotAllowed, "POST")
		s.Anonymous().Post("/v1/mcp?token="+p.Key+"&api_key="+p.Key, "{}").Refused(audit.CodeUnauthorized, "Bearer")
	})
}
