package web

import (
	"cmp"

	"github.com/recalled/recalled/views"
)

func (d *dashboard) retentionPage(v *visit) error { return d.showRetention(v, nil) }

func (d *dashboard) showRetention(v *visit, proposal *views.Proposal) error {
	retention, err := d.Ledger.Retention(v.ctx, v.Access)
	return v.render(views.Retention(v.Page, retention, proposal), err)
}

// propose shows what a rule would delete, with a button that posts it to action.
func (d *dashboard) propose(v *visit, pattern, action string) error {
	days, err := v.number("days", "days", 0)
	preview, previewErr := d.Ledger.PreviewRule(v.ctx, v.Access, pattern, days)
	if err := cmp.Or(err, previewErr); err != nil {
		return err
	}
	v.keepTyped()
	return d.showRetention(v, &views.Proposal{RulePreview: preview, Pattern: pattern, Days: days, Action: action})
}

func (d *dashboard) previewRule(v *visit) error {
	return d.propose(v, v.value("pattern"), v.In("/retention/rules"))
}

// previewDefaultRetention previews a rule for "*", which governs just the events that the default does.
func (d *dashboard) previewDefaultRetention(v *visit) error {
	if v.value("days") == "" {
		return d.setDefaultRetention(v) // Keeping events forever deletes none.
	}
	return d.propose(v, "*", v.In("/retention/default"))
}

func (d *dashboard) addRule(v *visit) error {
	days, err := v.number("days", "days", 0)
	if err == nil {
		_, err = d.Ledger.AddRule(v.ctx, v.Access, v.value("pattern"), days)
	}
	return v.done(err, v.In("/retention"), "The rule is added. The next sweep applies it.")
}

func (d *dashboard) removeRule(v *visit) error {
	return v.done(d.Ledger.RemoveRule(v.ctx, v.Access, v.id()), v.In("/retention"), "The rule is removed.")
}

func (d *dashboard) setDefaultRetention(v *visit) error {
	days, err := v.number("days", "days", 0)
	if err == nil {
		err = d.Ledger.SetDefaultRetention(v.ctx, v.Access, days)
	}
	return v.done(err, v.In("/retention"), "The default is saved.")
}
