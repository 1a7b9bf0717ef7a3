package web

import "github.com/recalled/recalled/views"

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
