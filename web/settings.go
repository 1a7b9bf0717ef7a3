package web

import (
	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/views"
)

func settingsPage(v *visit) error { return v.render(views.Settings(v.Page), nil) }

func (d *dashboard) updateProject(v *visit) error {
	settings := audit.Settings{PublicReceipts: v.value("public_receipts") != "", DeriveKeys: v.value("derive_keys") != ""}
	return v.done(d.Accounts.UpdateProject(v.ctx, v.Access, v.value("name"), settings), v.In("/settings"), "The settings are saved.")
}

func (d *dashboard) wipeProject(v *visit) error {
	purged, err := d.Accounts.WipeProject(v.ctx, v.Access, v.value("confirmation"))
	return v.done(err, v.In("/settings"), "The project is wiped: "+views.Plural(purged, "event")+" purged.")
}

func (d *dashboard) deleteProject(v *visit) error {
	_, err := d.Accounts.DeleteProject(v.ctx, v.Access, v.value("confirmation"))
	return v.done(err, "/projects", v.Access.Project.Name+" is deleted.")
}
