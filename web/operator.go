package web

import (
	"cmp"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/views"
)

func (d *dashboard) operatorPage(v *visit) error {
	projects, err := d.Accounts.HostedProjects(v.ctx, v.Visitor)
	users, usersErr := d.Accounts.Users(v.ctx)
	return v.render(views.Operator(v.Page, projects, users), cmp.Or(err, usersErr))
}

func (d *dashboard) planPage(v *visit) error {
	access, err := d.Accounts.PlanAccess(v.ctx, v.Visitor, v.r.PathValue("project"))
	return v.render(views.Plan(v.Page, access.Project), err)
}

func (d *dashboard) assignPlan(v *visit) error {
	access, err := d.Accounts.PlanAccess(v.ctx, v.Visitor, v.r.PathValue("project"))
	if err != nil {
		return err
	}
	plan, err := audit.PlanNamed(v.value("plan"))
	events, eventsErr := v.number("monthly_events", "monthly events", int(plan.MonthlyEvents))
	days, daysErr := v.number("retention_days", "retention days", plan.RetentionDays)
	webhooks, webhooksErr := v.number("webhooks", "webhooks", plan.Webhooks)
	if err := cmp.Or(err, eventsErr, daysErr, webhooksErr); err != nil {
		return err
	}
	plan.MonthlyEvents, plan.RetentionDays, plan.Webhooks = int64(events), days, webhooks
	return v.done(d.Accounts.AssignPlan(v.ctx, access, plan), "/operator", access.Project.Name+" is on the "+plan.Name+" plan.")
}
