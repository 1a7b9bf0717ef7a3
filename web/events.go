package web

import (
	"cmp"
	"net/url"
	"slices"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/ledger"
	"github.com/recalled/recalled/views"
)

// tailStep is the most events that one poll of the live tail brings.
const tailStep = 200

func (d *dashboard) eventsPage(v *visit) error {
	sent := v.r.URL.Query()
	list := views.EventList{Filters: tidyFilters(sent)}
	if list.Filters.Encode() != sent.Encode() {
		return v.redirect(views.WithQuery(v.Path, list.Filters))
	}
	err := d.listEvents(v, &list)
	if v.wantsFragment() {
		return v.render(views.EventRows(v.Page, list), err)
	}
	if err != nil {
		if err := v.refuse(err); err != nil {
			return err
		}
	}
	choices, err := d.choices(v, list.Filters)
	return v.render(views.Events(v.Page, list, choices), err)
}

func (d *dashboard) listEvents(v *visit, list *views.EventList) error {
	q, err := parseFilters(list.Filters)
	if err != nil {
		return err
	}
	if list.TailFrom, err = d.Ledger.Size(v.ctx, v.Access.Project.Events()); err != nil {
		return err
	}
	page, err := d.Ledger.List(v.ctx, v.Access, q)
	list.Events, list.Cursor = page.Events, page.Next.Cursor(q.Order)
	if page.Next != nil {
		list.Reached = page.Next.OccurredAt
	}
	if list.Live() {
		// The tail brings those that were recorded since the size was read.
		list.Events = slices.DeleteFunc(list.Events, func(e audit.Event) bool { return e.Seq > list.TailFrom })
	}
	return err
}

// tailEvents follows seq and not time, so it misses no late or backdated event.
func (d *dashboard) tailEvents(v *visit) error {
	list := views.EventList{Filters: v.r.URL.Query()}
	q, err := parseFilters(list.Filters)
	size, sizeErr := d.Ledger.Size(v.ctx, v.Access.Project.Events())
	switch {
	case err != nil || sizeErr != nil:
		return cmp.Or(err, sizeErr)
	case q.Order != audit.BySeq:
		return audit.Invalid("after_seq", "is required")
	case q.After.Seq >= size:
		return v.unchanged()
	}
	q.Limit = tailStep
	page, err := d.Ledger.List(v.ctx, v.Access, q)
	slices.Reverse(page.Events)
	list.Events, list.TailFrom = page.Events, size
	if page.Next != nil {
		list.TailFrom = page.Next.Seq
	} else if len(page.Events) > 0 {
		list.TailFrom = max(size, page.Events[0].Seq)
	}
	return v.render(views.Tail(v.Page, list), err)
}

func (d *dashboard) distinct(v *visit, facet ledger.Facet, targetType string) ([]string, error) {
	values, _, err := d.Ledger.Distinct(v.ctx, v.Access, ledger.FacetQuery{Facet: facet, TargetType: audit.Cut(targetType, 255), Limit: audit.MaxLimit})
	return values, err
}

func (d *dashboard) choices(v *visit, filters url.Values) (c views.Choices, err error) {
	c.Actions, err = d.distinct(v, ledger.Actions, filters.Get("target_type"))
	for facet, into := range map[ledger.Facet]*[]string{ledger.TargetTypes: &c.TargetTypes, ledger.Categories: &c.Categories, ledger.ActorTypes: &c.ActorTypes} {
		if err == nil {
			*into, err = d.distinct(v, facet, "")
		}
	}
	return c, err
}

func (d *dashboard) actionOptions(v *visit) error {
	actions, err := d.distinct(v, ledger.Actions, v.value("target_type"))
	chosen := v.value("action")
	if !slices.Contains(actions, chosen) {
		chosen = ""
	}
	return v.render(views.ActionOptions(actions, chosen), err)
}

func (d *dashboard) eventPage(v *visit) error {
	event, err := d.Ledger.Get(v.ctx, v.Access, v.id())
	if v.wantsFragment() {
		return v.render(views.EventPanel(v.Page, &event), err)
	}
	return v.render(views.Event(v.Page, &event), err)
}

// export sends the browser on to a signed link, so that the API streams the file.
func (d *dashboard) export(v *visit) error {
	params, err := apiParams(tidyFilters(v.r.Form))
	if err != nil {
		return err
	}
	export := params.Export()
	if err := params.Done(); err != nil {
		return err
	}
	link, err := d.Accounts.SignExportLink(v.Access, export, "")
	if err != nil {
		return err
	}
	return v.redirect(link.URL)
}
