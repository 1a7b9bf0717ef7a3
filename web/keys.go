package web

import (
	"time"

	"github.com/recalled/recalled/account"
	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/views"
)

func (d *dashboard) keysPage(v *visit) error {
	keys, err := d.Accounts.Keys(v.ctx, v.Access)
	return v.render(views.Keys(v.Page, keys), err)
}

func (d *dashboard) createKey(v *visit) error {
	spec := account.KeySpec{
		Name: v.value("name"), Environments: v.r.Form["environment"], AllEnvironments: v.value("all_environments") != "", Test: v.value("label") == "test",
	}
	if len(spec.Environments) == 0 && !spec.AllEnvironments {
		return audit.Invalid("environment", "is required: choose one or more")
	}
	for _, scope := range v.r.Form["scopes"] {
		spec.Scopes = append(spec.Scopes, audit.Permission(scope))
	}
	if v.value("days") != "" {
		days, _ := v.number("days", "days", 0) // CheckDays refuses the 0 of a fault.
		if err := audit.CheckDays(days); err != nil {
			return err
		}
		spec.ExpiresAt = new(v.Now.Add(time.Duration(days) * audit.Day))
	}
	key, err := d.Accounts.CreateKey(v.ctx, v.Access, spec)
	return v.reveal(err, v.In("/keys"), views.Flash{Message: "Copy the new key now. It is not shown again.", Secret: key.Secret})
}

func (d *dashboard) revokeKey(v *visit) error {
	return v.done(d.Accounts.RevokeKey(v.ctx, v.Access, v.id()), v.In("/keys"), "The key is revoked.")
}
