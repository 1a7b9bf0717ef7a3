package web

import (
	"bytes"
	"encoding/base64"
	"image/png"
	"strings"

	"github.com/recalled/recalled/views"
)

const (
	securityPath = "/account/security"
	qrPixels     = 400
)

func (d *dashboard) securityPage(v *visit) error {
	sessions, err := d.Accounts.Sessions(v.ctx, v.Visitor)
	return v.render(views.Security(v.Page, sessions), err)
}

func (d *dashboard) changePassword(v *visit) error {
	login, err := d.Accounts.ChangePassword(v.ctx, v.Visitor, v.value("current_password"), v.value("password"))
	return v.keepSession(login, err, securityPath, "Your password is changed, and your other sessions have ended.")
}

func (d *dashboard) endSession(v *visit) error {
	return v.done(d.Accounts.EndSession(v.ctx, v.Visitor, v.id()), securityPath, "The session has ended.")
}

func (d *dashboard) endOtherSessions(v *visit) error {
	return v.done(d.Accounts.EndOtherSessions(v.ctx, v.Visitor), securityPath, "Your other sessions have ended.")
}

func (d *dashboard) beginTOTP(v *visit) error {
	return v.done(d.Accounts.BeginTOTP(v.ctx, v.Visitor, v.value("current_password")), securityPath+"/totp", "")
}

func (d *dashboard) enrolmentPage(v *visit) error {
	key, err := d.Accounts.Enrolment(v.ctx, v.Visitor)
	if err != nil {
		return err
	}
	image, err := key.Image(qrPixels, qrPixels)
	if err != nil {
		return err
	}
	var qr bytes.Buffer
	err = png.Encode(&qr, image)
	return v.render(views.Enrolment(v.Page, key.Secret(), "data:image/png;base64,"+base64.StdEncoding.EncodeToString(qr.Bytes())), err)
}

func (d *dashboard) enableTOTP(v *visit) error {
	return v.revealRecoveryCodes(d.Accounts.EnableTOTP(v.ctx, v.Visitor, v.value("code")))
}

func (d *dashboard) renewRecoveryCodes(v *visit) error {
	return v.revealRecoveryCodes(d.Accounts.RenewRecoveryCodes(v.ctx, v.Visitor, v.value("current_password")))
}

func (v *visit) revealRecoveryCodes(codes []string, err error) error {
	return v.reveal(err, securityPath, views.Flash{
		Message: "Two-step sign-in is on. Save these recovery codes now: each signs you in once without your authenticator, and they are not shown again.",
		Secret:  strings.Join(codes, "\n"),
	})
}

func (d *dashboard) disableTOTP(v *visit) error {
	return v.done(d.Accounts.DisableTOTP(v.ctx, v.Visitor, v.value("current_password")), securityPath, "Two-step sign-in is off.")
}
