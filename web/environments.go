package web

import "github.com/recalled/recalled/views"

func environmentsPage(v *visit) error { return v.render(views.Environments(v.Page), nil) }

func (d *dashboard) addEnvironment(v *visit) error {
	return v.done(d.Accounts.AddEnvironment(v.ctx, v.Access, v.value("environment")), v.In("/environments"), "The environment is added.")
}

func (d *dashboard) removeEnvironment(v *visit) error {
	return v.done(d.Accounts.RemoveEnvironment(v.ctx, v.Access, v.id()), v.In("/environments"), "The environment is removed.")
}
