package web

import (
	"context"

	"github.com/recalled/recalled/account"
	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/views"
)

func home(v *visit) error {
	if len(v.Memberships) == 1 {
		return v.redirect(views.ProjectPath(v.Memberships[0].ProjectID))
	}
	return v.redirect("/projects")
}

func projectsPage(v *visit) error { return v.render(views.Projects(v.Page), nil) }

func (d *dashboard) createProject(v *visit) error {
	access, err := d.Accounts.CreateOwnProject(v.ctx, v.Visitor, v.value("name"))
	return v.done(err, views.ProjectPath(access.Project.ID), "")
}

func settingsPage(v *visit) error { return v.render(views.Settings(v.Page), nil) }

func (d *dashboard) updateProject(v *visit) error {
	settings := audit.Settings{PublicReceipts: v.value("public_receipts") != "", DeriveKeys: v.value("derive_keys") != ""}
	return v.done(d.Accounts.UpdateProject(v.ctx, v.Access, v.value("name"), settings), v.In("/settings"), "The settings are saved.")
}

func (d *dashboard) wipeProject(v *visit) error {
	purged, err := d.destroy(v, d.Accounts.WipeProject)
	return v.done(err, v.In("/settings"), "The project is wiped: "+views.Plural(purged, "event")+" purged.")
}

func (d *dashboard) deleteProject(v *visit) error {
	_, err := d.destroy(v, d.Accounts.DeleteProject)
	return v.done(err, "/projects", v.Access.Project.Name+" is deleted.")
}

// destroy marks the project's events and purges them at once. If that is cut short, the next sweep finishes it.
func (d *dashboard) destroy(v *visit, mark func(context.Context, audit.Access) error) (purged int64, err error) {
	if err := account.ConfirmName(v.Access.Project, v.value("confirmation")); err != nil {
		return 0, err
	}
	if err := mark(v.ctx, v.Access); err != nil {
		return 0, err
	}
	return d.Ledger.Sweep(context.WithoutCancel(v.ctx), v.Access.Project.Events())
}

func environmentsPage(v *visit) error { return v.render(views.Environments(v.Page), nil) }

func (d *dashboard) addEnvironment(v *visit) error {
	return v.done(d.Accounts.AddEnvironment(v.ctx, v.Access, v.value("environment")), v.In("/environments"), "The environment is added.")
}

func (d *dashboard) removeEnvironment(v *visit) error {
	return v.done(d.Accounts.RemoveEnvironment(v.ctx, v.Access, v.id()), v.In("/environments"), "The environment is removed.")
}
