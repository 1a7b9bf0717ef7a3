package web

import (
	"github.com/recalled/recalled/account"
	"github.com/recalled/recalled/views"
)

func mcpPage(v *visit) error { return v.render(views.MCP(v.Page), nil) }

func (d *dashboard) referencePage(v *visit) error {
	return v.render(views.Reference(d.Reference()), nil)
}

func embedPage(v *visit) error { return v.render(views.Embed(v.Page, v.r.URL.Query()), nil) }

// embedToken feeds the preview. Other sites cannot read the reply, and the token dies with the user's membership.
func (d *dashboard) embedToken(v *visit) error {
	token, err := d.Accounts.MintEmbedToken(v.Access, "", account.DefaultEmbedLifetime)
	return sendJSON(v, token, err)
}
