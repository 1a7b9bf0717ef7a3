package web

import (
	"cmp"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/views"
)

const defaultOverviewDays = 30

func (d *dashboard) overviewPage(v *visit) error {
	newest, err := d.Ledger.List(v.ctx, v.Access, audit.Query{Limit: 1})
	days, daysErr := v.number("days", "days", defaultOverviewDays)
	if err := cmp.Or(err, daysErr); err != nil {
		return err
	}
	if len(newest.Events) == 0 {
		return quickstartPage(v)
	}
	var data views.OverviewData
	if data.Summary, err = d.Ledger.Summarize(v.ctx, v.Access, days); err != nil {
		return err
	}
	if data.Actors, err = d.Ledger.TopActors(v.ctx, v.Access, days); err != nil {
		return err
	}
	if data.Usage, err = d.Ledger.Usage(v.ctx, v.Access); err != nil {
		return err
	}
	data.Verification, err = d.Ledger.LastVerification(v.ctx, v.Access)
	return v.render(views.Overview(v.Page, data), err)
}

func quickstartPage(v *visit) error { return v.render(views.Quickstart(v.Page), nil) }

// firstArrival is polled until the project has an event.
func (d *dashboard) firstArrival(v *visit) error {
	newest, err := d.Ledger.List(v.ctx, v.Access, audit.Query{Limit: 1})
	if err != nil {
		return err
	}
	if len(newest.Events) == 0 {
		return v.unchanged()
	}
	return v.render(views.Arrival(v.Page, &newest.Events[0]), nil)
}
