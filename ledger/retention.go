package ledger

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
	"github.com/recalled/recalled/internal/ids"
)

func policyDigest(policy string) []byte {
	if policy == "" {
		return nil
	}
	sum := sha256.Sum256([]byte(policy))
	return sum[:]
}

// readRetention returns the policy that the head vouches for. Without that, a
// rule written in SQL would have the server itself delete events and sign for it.
func readRetention(ctx context.Context, q *db.Queries, h *head) (retention audit.Retention, err error) {
	policy, err := q.RetentionPolicy(ctx, h.LogID)
	if err != nil {
		return retention, err
	}
	if !bytes.Equal(policyDigest(policy), h.RetentionDigest) {
		return retention, damaged("the retention policy was changed behind the server's back")
	}
	if policy != "" {
		err = json.Unmarshal([]byte(policy), &retention)
	}
	return retention, err
}

func (l *Ledger) retentionOf(ctx context.Context, log audit.Log) (h *head, retention audit.Retention, err error) {
	err = l.db.Read(ctx, func(tx *db.Tx) error {
		if h, err = l.readHead(ctx, &tx.Queries, log); err == nil {
			retention, err = readRetention(ctx, &tx.Queries, h)
		}
		return err
	})
	return h, retention, err
}

// Retention returns how long the project's events are kept. Writers may ask too, before they send old events.
func (l *Ledger) Retention(ctx context.Context, access audit.Access) (audit.Retention, error) {
	if err := access.Require(audit.ReadEvents); err != nil && !access.Can(audit.WriteEvents) {
		return audit.Retention{}, err
	}
	_, retention, err := l.retentionOf(ctx, access.Project.Events())
	return retention, err
}

// EditRetention changes a log's policy within the caller's transaction. edit is also given the log's size.
func (l *Ledger) EditRetention(ctx context.Context, tx *db.Tx, log audit.Log, edit func(r *audit.Retention, size int64) error) error {
	h, err := l.lockHead(ctx, tx, log)
	if err != nil {
		return err
	}
	retention, err := readRetention(ctx, &tx.Queries, h)
	if err != nil {
		return err
	}
	if err := edit(&retention, h.Size); err != nil {
		return err
	}
	policy, err := json.Marshal(retention)
	if err != nil {
		return err
	}
	h.RetentionDigest = policyDigest(string(policy))
	if err := tx.SaveRetentionPolicy(ctx, log.ID, string(policy)); err != nil {
		return err
	}
	return saveHeads(ctx, tx, h)
}

// changeRetention commits an edit together with the history entry that it returns.
func (l *Ledger) changeRetention(ctx context.Context, access audit.Access, edit func(*audit.Retention) (Change, error)) error {
	if err := access.Require(audit.ManageProject); err != nil {
		return err
	}
	return l.db.Write(ctx, func(tx *db.Tx) error {
		var change Change
		err := l.EditRetention(ctx, tx, access.Project.Events(), func(r *audit.Retention, _ int64) (err error) {
			change, err = edit(r)
			return err
		})
		if err != nil {
			return err
		}
		return l.RecordChange(ctx, tx, access, change)
	})
}

func (l *Ledger) newRule(pattern string, days int) audit.Rule {
	return audit.Rule{ID: ids.New("rule"), Pattern: audit.Pattern(strings.TrimSpace(pattern)), Days: days, CreatedAt: l.now()}
}

func ruleChange(action string, rule audit.Rule) Change {
	return Change{action, audit.Target{Type: "retention_rule", ID: rule.ID, Name: string(rule.Pattern)},
		audit.MetadataOf("pattern", string(rule.Pattern), "days", strconv.Itoa(rule.Days))}
}

// AddRule adds a retention rule, which the next sweep applies.
func (l *Ledger) AddRule(ctx context.Context, access audit.Access, pattern string, days int) (audit.Rule, error) {
	rule := l.newRule(pattern, days)
	return rule, l.changeRetention(ctx, access, func(r *audit.Retention) (Change, error) {
		return ruleChange("retention_rule.created", rule), r.AddRule(rule)
	})
}

// RemoveRule removes a retention rule.
func (l *Ledger) RemoveRule(ctx context.Context, access audit.Access, id string) error {
	return l.changeRetention(ctx, access, func(r *audit.Retention) (Change, error) {
		index := slices.IndexFunc(r.Rules, func(rule audit.Rule) bool { return rule.ID == id })
		if index < 0 {
			return Change{}, audit.NotFound("retention rule")
		}
		change := ruleChange("retention_rule.removed", r.Rules[index])
		r.Rules = slices.Delete(r.Rules, index, index+1)
		return change, nil
	})
}

// SetDefaultRetention sets how many days the events that no rule matches are kept; 0 is forever.
func (l *Ledger) SetDefaultRetention(ctx context.Context, access audit.Access, days int) error {
	return l.changeRetention(ctx, access, func(r *audit.Retention) (Change, error) {
		change := Change{Action: "retention.changed", Metadata: audit.MetadataOf("before", strconv.Itoa(r.ProjectDays), "after", strconv.Itoa(days))}
		if r.PlanDays > 0 {
			return change, audit.Errorf(audit.CodeForbidden, "the project's plan fixes retention at %d days", r.PlanDays)
		}
		if r.ProjectDays = days; days == 0 {
			return change, nil
		}
		return change, audit.CheckDays(days)
	})
}
