package audit

import (
	"cmp"
	"slices"
	"strings"
	"time"
)

const (
	maxRetentionDays = 36_500
	maxRules         = 100
)

// The reasons that a purge record can give, besides "rule:<id>".
const (
	PurgePlanRetention  = "plan_retention"
	PurgeProjectWiped   = "project_wiped"
	PurgeProjectDeleted = "project_deleted"
)

// Pattern matches actions: "user.login" exactly, "user.*" by prefix, or "*" for all.
type Pattern string

// Check refuses a pattern with a star anywhere but at its end.
func (p Pattern) Check() error {
	if err := RequireText("pattern", string(p), MaxNameChars); err != nil {
		return err
	}
	if p != "*" && strings.Contains(strings.TrimSuffix(string(p), ".*"), "*") {
		return Invalid("pattern", "must be an action (user.login), a prefix (user.*) or *")
	}
	return nil
}

// Matches reports whether the pattern covers the action.
func (p Pattern) Matches(action string) bool {
	if prefix, wild := strings.CutSuffix(string(p), "*"); wild {
		return strings.HasPrefix(action, prefix)
	}
	return string(p) == action
}

// specificity orders the patterns that match one action: exact, then longest prefix.
func (p Pattern) specificity() int {
	if strings.HasSuffix(string(p), "*") {
		return len(p)
	}
	return len(p) + 2
}

// Rule keeps the events that match a pattern for a number of days from when they occurred.
type Rule struct {
	ID        string  `json:"id"`
	Pattern   Pattern `json:"pattern"`
	Days      int     `json:"days"`
	CreatedAt Time    `json:"createdAt"`
}

// CheckDays refuses a retention period outside 1 day to 100 years.
func CheckDays(days int) error {
	if days < 1 || days > maxRetentionDays {
		return Invalid("days", "must be a whole number from 1 to %d", maxRetentionDays)
	}
	return nil
}

// Retention decides how long a log's events are kept. The zero value keeps them forever.
type Retention struct {
	Rules []Rule `json:"rules,omitempty"`
	// RulesDormant is set on a plan that does not include rules.
	RulesDormant bool `json:"rulesDormant,omitempty"`
	// PlanDays, or else ProjectDays, applies where no rule does. Zero means forever.
	PlanDays    int `json:"planDays,omitempty"`
	ProjectDays int `json:"projectDays,omitempty"`
	// Events up to seq WipeThrough are to be purged whatever their age.
	WipeThrough int64  `json:"wipeThrough,omitempty"`
	WipeReason  string `json:"wipeReason,omitempty"`
}

// FollowPlan takes over what the plan says of retention.
func (r *Retention) FollowPlan(plan Plan) {
	r.PlanDays, r.RulesDormant = max(plan.RetentionDays, 0), !plan.RetentionRules
}

// DefaultDays applies to the events that no rule matches. Zero means forever.
func (r *Retention) DefaultDays() int { return cmp.Or(r.PlanDays, r.ProjectDays) }

// AddRule checks the rule and adds it.
func (r *Retention) AddRule(rule Rule) error {
	if err := cmp.Or(rule.Pattern.Check(), CheckDays(rule.Days)); err != nil {
		return err
	}
	switch {
	case r.RulesDormant:
		return Errorf(CodeForbidden, "the project's plan does not include retention rules")
	case len(r.Rules) >= maxRules:
		return Invalid("pattern", "cannot be added: a project may have at most %d rules", maxRules)
	case slices.ContainsFunc(r.Rules, func(other Rule) bool { return other.Pattern == rule.Pattern }):
		return Invalid("pattern", "%q already has a rule; remove that one first", rule.Pattern)
	}
	r.Rules = append(r.Rules, rule)
	return nil
}

// Expiry says that events which occurred before Cutoff are to be purged, and why.
type Expiry struct {
	Cutoff Time
	Reason string
}

// Reason is what the rule's purge records say.
func (r *Rule) Reason() string { return "rule:" + r.ID }

// ExpiryOf applies the most specific rule to an action. It reports false if the action is kept forever.
func (r *Retention) ExpiryOf(action string, now Time) (Expiry, bool) {
	days, reason, best := r.DefaultDays(), PurgePlanRetention, 0
	for _, rule := range r.Rules {
		if !r.RulesDormant && rule.Pattern.Matches(action) && rule.Pattern.specificity() > best {
			days, reason, best = rule.Days, rule.Reason(), rule.Pattern.specificity()
		}
	}
	return Expiry{Cutoff(now, days), reason}, days > 0
}

// Cutoff is the time before which events are more than days old.
func Cutoff(now Time, days int) Time { return now.Add(-time.Duration(days) * Day) }
