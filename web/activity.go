package web

import (
	"github.com/recalled/recalled/account"
	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/views"
)

const activityPath = "/account/activity"

func (d *dashboard) activityPage(v *visit) error {
	q, err := account.ParseActivityQuery(audit.ParseParams(v.r.URL.RawQuery))
	if err != nil {
		return err
	}
	page, err := d.Accounts.Activity(v.ctx, v.Visitor.User, q)
	return v.render(views.Activity(v.Page, q, page), err)
}

func (d *dashboard) mintActivityToken(v *visit) error {
	token, err := d.Accounts.MintActivityToken(v.Visitor)
	return v.reveal(err, activityPath, views.Flash{
		Message: "This command reads your activity for the next five minutes.",
		Secret:  "curl " + v.BaseURL + "/v1/account/log -H 'Authorization: Bearer " + token + "'",
	})
}

func (d *dashboard) verifyActivity(v *visit) error {
	result, err := d.Accounts.VerifyActivity(v.ctx, v.Visitor.User)
	if err == nil && !result.OK {
		return audit.Errorf(audit.CodeValidation, "your activity log has been tampered with: %s", result.Failure.Message)
	}
	return v.done(err, activityPath, "Your activity log is intact: "+views.Plural(result.Verified, "record")+" verified.")
}
