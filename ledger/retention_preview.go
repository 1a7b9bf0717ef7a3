package ledger

import (
	"context"
	"slices"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
)

// RulePreview is what a rule would delete if it were added now.
type RulePreview struct {
	audit.Total
	// Cutoff is the time before which its events would go.
	Cutoff audit.Time `json:"cutoff"`
	// Actions are some of those that the rule would govern.
	Actions []string `json:"actions"`
}

// PreviewRule changes nothing, and refuses what AddRule would.
func (l *Ledger) PreviewRule(ctx context.Context, access audit.Access, pattern string, days int) (RulePreview, error) {
	const sampleActions = 20
	if err := access.Require(audit.ManageProject); err != nil {
		return RulePreview{}, err
	}
	log, rule := access.Project.Events(), l.newRule(pattern, days)
	_, retention, err := l.retentionOf(ctx, log)
	if err == nil {
		err = retention.AddRule(rule)
	}
	if err != nil {
		return RulePreview{}, err
	}
	preview := RulePreview{Total: audit.Total{Exact: true}, Cutoff: audit.Cutoff(rule.CreatedAt, days)}
	err = l.eachExpiry(ctx, log, retention, rule.CreatedAt, func(group expiryGroup) error {
		if group.Reason != rule.Reason() || !preview.Exact {
			return nil
		}
		preview.Actions = append(preview.Actions, group.actions...)
		slices.Sort(preview.Actions)
		preview.Actions = slices.Compact(preview.Actions)
		preview.Actions = preview.Actions[:min(len(preview.Actions), sampleActions)]
		return l.db.Read(ctx, func(tx *db.Tx) error {
			total, err := countUpTo(ctx, tx, group.selection(log), maxPreview-preview.Count)
			preview.Total = audit.Total{Count: preview.Count + total.Count, Exact: total.Exact}
			return err
		})
	})
	return preview, err
}
