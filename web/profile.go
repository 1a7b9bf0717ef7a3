package web

import "github.com/recalled/recalled/views"

func profilePage(v *visit) error { return v.render(views.Profile(v.Page), nil) }

func (d *dashboard) rename(v *visit) error {
	return v.done(d.Accounts.Rename(v.ctx, v.Visitor, v.value("name")), "/account", "Your name is saved.")
}

func (d *dashboard) deleteAccount(v *visit) error {
	last, err := d.Accounts.DeleteAccount(v.ctx, v.Visitor, v.value("current_password"))
	if err != nil {
		return err
	}
	return v.render(views.Farewell(v.Page, last), v.dropCookie())
}
