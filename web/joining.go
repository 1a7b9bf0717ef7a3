package web

import (
	"github.com/recalled/recalled/account"
	"github.com/recalled/recalled/views"
)

func (v *visit) profile() account.Profile {
	return account.Profile{Name: v.value("name"), Email: v.value("email"), Password: v.value("password")}
}

func (d *dashboard) setupPage(v *visit) error {
	return v.render(views.Setup(v.Page, v.value("token")), d.Accounts.CheckSetup(v.ctx, v.value("token")))
}

func (d *dashboard) setup(v *visit) error {
	login, err := d.Accounts.Setup(v.ctx, v.value("token"), v.profile(), v.origin)
	return v.keepSession(login, err, "/", "")
}

func (d *dashboard) signUpPage(v *visit) error {
	return v.render(views.SignUp(v.Page), d.Accounts.CheckSignUp(v.ctx))
}

func (d *dashboard) signUp(v *visit) error {
	login, err := d.Accounts.SignUp(v.ctx, v.profile(), v.origin)
	return v.keepSession(login, err, "/", "")
}

func (d *dashboard) invitationPage(v *visit) error {
	offer, err := d.Accounts.OpenInvitation(v.ctx, v.value("token"))
	return v.render(views.Invitation(v.Page, v.value("token"), offer), err)
}

func (d *dashboard) acceptInvitation(v *visit) error {
	offer, err := d.Accounts.OpenInvitation(v.ctx, v.value("token"))
	if err != nil {
		return err
	}
	path, welcome := views.ProjectPath(offer.ProjectID), "You have joined "+offer.ProjectName+"."
	if v.Visitor != nil {
		return v.done(d.Accounts.Accept(v.ctx, v.Visitor, offer), path, welcome)
	}
	login, err := d.Accounts.AcceptAsNewUser(v.ctx, offer, v.value("name"), v.value("password"), v.origin)
	return v.keepSession(login, err, path, welcome)
}
