package web

import (
	"github.com/recalled/recalled/ledger"
	"github.com/recalled/recalled/views"
)

// subject comes from a posted form, so that the person's id stays out of URLs and browser history.
func (v *visit) subject() ledger.Subject {
	return ledger.Subject{ActorID: v.value("actor_id"), Organization: v.value("organization"), TargetType: v.value("target_type")}
}

func erasurePage(v *visit) error { return v.render(views.Erasure(v.Page, ledger.Subject{}, nil), nil) }

func (d *dashboard) previewErasure(v *visit) error {
	preview, err := d.Ledger.PreviewErasure(v.ctx, v.Access, v.subject())
	v.keepTyped()
	return v.render(views.Erasure(v.Page, v.subject(), &preview), err)
}

func (d *dashboard) erase(v *visit) error {
	erasure, err := d.Ledger.Erase(v.ctx, v.Access, v.subject())
	return v.done(err, v.In("/erasure"), "The person is erased from "+views.Plural(erasure.AnonymizedEvents, "event")+".")
}
