package audit

import (
	"math"
	"slices"
)

// Unlimited stands for "no limit" in a Plan.
const Unlimited = -1

// Plan is what a project may use.
type Plan struct {
	Name string `json:"name"`
	// RetentionDays, Webhooks and MonthlyEvents may be Unlimited.
	RetentionDays  int   `json:"retentionDays"`
	Webhooks       int   `json:"webhooks"`
	MonthlyEvents  int64 `json:"monthlyEvents"`
	RetentionRules bool  `json:"retentionRules"`
	EmbedTokens    bool  `json:"embedTokens"`
	MCP            bool  `json:"mcp"`
}

// DefaultPlan has no limits.
const DefaultPlan = "unlimited"

// Plans lists the plans with their standard figures, which an operator may change for a project.
var Plans = []Plan{
	{Name: "free", RetentionDays: 7, MonthlyEvents: 5000},
	{Name: "starter", RetentionDays: 90, MonthlyEvents: Unlimited, MCP: true},
	{Name: "pro", RetentionDays: 365, Webhooks: 1, MonthlyEvents: Unlimited, RetentionRules: true, EmbedTokens: true, MCP: true},
	{Name: "scale", RetentionDays: Unlimited, Webhooks: 10, MonthlyEvents: Unlimited, RetentionRules: true, EmbedTokens: true, MCP: true},
	{Name: DefaultPlan, RetentionDays: Unlimited, Webhooks: Unlimited, MonthlyEvents: Unlimited, RetentionRules: true, EmbedTokens: true, MCP: true},
}

// PlanNamed returns a plan with its standard figures.
func PlanNamed(name string) (Plan, error) {
	index := slices.IndexFunc(Plans, func(p Plan) bool { return p.Name == name })
	if index < 0 {
		return Plan{}, Invalid("plan", "must be free, starter, pro, scale or unlimited")
	}
	return Plans[index], nil
}

// Check refuses figures that make no sense.
func (p Plan) Check() error {
	switch {
	case p.RetentionDays != Unlimited && CheckDays(p.RetentionDays) != nil:
		return Invalid("retention days", "must be from 1 to %d, or -1 for no limit", maxRetentionDays)
	case p.MonthlyEvents != Unlimited && p.MonthlyEvents < 1:
		return Invalid("monthly events", "must be at least 1, or -1 for no limit")
	case p.Webhooks < Unlimited:
		return Invalid("webhooks", "must be 0 or more, or -1 for no limit")
	}
	return nil
}

// Lacks is the error for a feature that the plan does not include.
func (p Plan) Lacks(feature string) error {
	return Errorf(CodeForbidden, "the %s plan does not include %s", p.Name, feature)
}

// Usage is how much of its monthly quota a project has used.
type Usage struct {
	Plan        string `json:"plan"`
	PeriodStart Time   `json:"periodStart"`
	PeriodEnd   Time   `json:"periodEnd"`
	Count       int64  `json:"count"`
	// Limit and Percent are nil on a plan without a quota.
	Limit   *int64   `json:"limit"`
	Percent *float64 `json:"percent"`
}

// Usage sets count against the plan's quota for the month that holds now.
func (p Plan) Usage(count int64, now Time) Usage {
	start := now.StartOfMonth()
	usage := Usage{Plan: p.Name, PeriodStart: start, PeriodEnd: TimeOf(start.UTC().AddDate(0, 1, 0)), Count: count}
	if p.MonthlyEvents != Unlimited {
		usage.Limit = &p.MonthlyEvents
		usage.Percent = new(math.Floor(float64(count)*10_000/float64(p.MonthlyEvents)) / 100)
	}
	return usage
}
