package web_test

import (
	"testing"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/internal/demo"
	"github.com/recalled/recalled/internal/server"
	"github.com/recalled/recalled/internal/testenv"
)

func TestWalkInChromium(t *testing.T) {
	testenv.OnBoth(t, func(t *testing.T, d *testenv.Database) {
		s := d.Serve()
		tampered := tamper(d, s.NewProject())
		link := testenv.Must(s.Accounts.SetupLink(t.Context(), s.URL))(t)
		testenv.NodeTest(t, "web/walk.test.mjs", testenv.Chromium(t), "RECALLED_URL="+s.URL, "SETUP_LINK="+link, "TAMPERED_EVENT="+tampered.ID)
	})
}

func TestEveryPageIsAccessibleAndFits(t *testing.T) {
	t.Parallel()
	d := testenv.SQLite(t)
	s := newSite(t, d.Serve(allowLoopback, func(c *server.Config) { c.Dashboard.OpenSignUp = true }))
	sample := "/projects/" + testenv.Must(demo.Fill(t.Context(), s.Accounts, s.Ledger))(t).Project.ID
	s.join(sample, "Grace Hopper", audit.Admin)
	s.join(sample, "Vic Moreau", audit.Viewer)
	reset := testenv.Must(s.Accounts.ResetLink(t.Context(), s.user("grace"), ""))(t)
	testenv.NodeTest(t, "web/pages.test.mjs", testenv.Chromium(t),
		"RECALLED_URL="+s.URL, "RECEIVER="+newMoodyReceiver(t).URL, "PROJECT="+sample, "DAMAGED_PROJECT="+s.path, "RESET_PATH="+reset, "TAMPERED_EVENT="+tamper(d, s.project).ID)
}
