package web

import "github.com/recalled/recalled/audit"

var errSignedOut = audit.Errorf(audit.CodeUnauthorized, "sign in to go on")

// unrecognized is the door of a page that is the same for everyone.
func unrecognized(*visit) error { return nil }

// asAnyone recognizes a user who is signed in, and lets others pass.
func (d *dashboard) asAnyone(v *visit) error {
	if v.cookieValue(tokenKey) == "" {
		return nil
	}
	visitor, err := d.Accounts.Resume(v.ctx, v.cookieValue(tokenKey), v.origin)
	if audit.HasCode(err, audit.CodeUnauthorized) {
		return nil
	}
	if err == nil {
		v.Visitor = visitor
		v.Memberships, err = d.Accounts.Memberships(v.ctx, visitor)
	}
	return err
}

func (d *dashboard) asUser(v *visit) error {
	if err := d.asAnyone(v); err != nil || v.Visitor != nil {
		return err
	}
	return errSignedOut
}

func (d *dashboard) asOperator(v *visit) error {
	if err := d.asUser(v); err != nil {
		return err
	}
	return v.Visitor.RequireOperator()
}

// asMember keeps a page from those who could do nothing on it. The domain checks each call again.
func (d *dashboard) asMember(needed audit.Permission) handler {
	return func(v *visit) (err error) {
		if err := d.asUser(v); err != nil {
			return err
		}
		if v.Access, err = d.Accounts.MemberAccess(v.ctx, v.Visitor, v.r.PathValue("project")); err != nil {
			return err
		}
		return v.Access.Require(needed)
	}
}
