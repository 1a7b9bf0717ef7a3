package e2e_test

import (
	"testing"

	"github.com/recalled/recalled/account"
	"github.com/recalled/recalled/audit"
	env "github.com/recalled/recalled/internal/testenv"
)

func TestPublishedClient(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		s := d.Serve()
		p, overQuota := s.NewProject(), s.NewProject()
		_, readOnly := p.NewKey(account.KeySpec{Scopes: []audit.Permission{audit.ReadEvents}})
		_, revoked := p.NewKey(account.KeySpec{})
		env.Check(t, s.Accounts.RevokeKey(t.Context(), p.Access(), revoked.ID))
		d.Run("project", "plan", overQuota.ID, "free", "--monthly-events=1").OK()
		overQuota.Record(`{"action":"a"}`)

		env.NodeTest(t, "e2e/published_client.test.mjs",
			append(p.Settings(), "READ_ONLY_KEY="+readOnly.Secret, "REVOKED_KEY="+revoked.Secret, "OVER_QUOTA_KEY="+overQuota.Key)...)
		env.Equal(t, "whole events", p.MustVerify().Verified, 7)
	})
}
