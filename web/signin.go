package web

import (
	"cmp"
	"net/url"

	"github.com/recalled/recalled/views"
)

func (d *dashboard) loginPage(v *visit) error {
	if v.Visitor != nil && v.Sent.Error == nil && v.Flash.Message == "" {
		return v.redirect(v.next())
	}
	needsSetup, err := d.Accounts.NeedsSetup(v.ctx)
	return v.render(views.Login(v.Page, views.LoginData{Next: v.next(), NeedsSetup: needsSetup, CanSignUp: d.Accounts.CheckSignUp(v.ctx) == nil}), err)
}

func (d *dashboard) login(v *visit) error {
	login, err := d.Accounts.SignIn(v.ctx, v.value("email"), v.value("password"), v.origin)
	next := v.next()
	if login.NeedsCode {
		next = "/login/code?next=" + url.QueryEscape(next)
	}
	return v.keepSession(login, err, next, "")
}

func codePage(v *visit) error { return v.render(views.Code(v.Page, v.next()), nil) }

func (d *dashboard) loginWithCode(v *visit) error {
	login, err := d.Accounts.SignInWithCode(v.ctx, v.cookieValue(tokenKey), v.value("code"), v.origin)
	return v.keepSession(login, err, v.next(), "")
}

func (d *dashboard) logout(v *visit) error {
	if err := cmp.Or(d.Accounts.EndSession(v.ctx, v.Visitor, v.Visitor.SessionID), v.dropCookie()); err != nil {
		return err
	}
	return v.redirect(v.next())
}

func (d *dashboard) forgotPage(v *visit) error {
	return v.render(views.Forgot(v.Page, d.Accounts.SendsMail()), nil)
}

func (d *dashboard) requestReset(v *visit) error {
	err := d.Accounts.RequestReset(v.ctx, v.value("email"), v.origin)
	return v.done(err, "/login", "If that address has an account, a reset link is on its way.")
}

func (d *dashboard) resetPage(v *visit) error {
	user, err := d.Accounts.ResetHolder(v.ctx, v.value("token"))
	return v.render(views.Reset(v.Page, v.value("token"), user.Email), err)
}

func (d *dashboard) reset(v *visit) error {
	err := d.Accounts.ResetPassword(v.ctx, v.value("token"), v.value("password"), v.origin)
	return v.done(err, "/login", "Your password is changed. Sign in with the new one.")
}
