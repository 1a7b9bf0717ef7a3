package main

import (
	"cmp"
	"context"
	"fmt"
	"strconv"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/internal/server"
)

type retentionCommands struct {
	Add     retentionAddCommand     `cmd:"" help:"Keep the events that match a pattern for a number of days. The most specific rule wins."`
	List    retentionListCommand    `cmd:"" help:"List a project's rules."`
	Remove  retentionRemoveCommand  `cmd:"" help:"Remove a rule."`
	Default retentionDefaultCommand `cmd:"" help:"Set how long the events that no rule matches are kept."`
	Sweep   retentionRunCommand     `cmd:"" name:"run" help:"Purge what has expired in every project now, without waiting for the server's next sweep."`
}

type retentionAddCommand struct {
	Project projectArg    `embed:""`
	Pattern string        `arg:"" help:"An action (user.login), a prefix ('user.*') or '*'."`
	Days    int           `arg:"" help:"Days from when an event occurred."`
	DryRun  bool          `help:"Only say how many events the rule would delete now."`
	Flags   operatorFlags `embed:""`
}

func (c *retentionAddCommand) Run(ctx context.Context) error {
	return c.Flags.withProject(ctx, c.Project, func(core *server.Core, access audit.Access) error {
		preview, err := core.Ledger.PreviewRule(ctx, access, c.Pattern, c.Days)
		if err != nil {
			return err
		}
		count := plural(preview.Count, "event")
		if !preview.Exact {
			count = "more than " + count
		}
		if c.DryRun {
			return show(c.Flags.Output, preview, fmt.Sprintf("The rule would delete %s from before %s.", count, timeOr(&preview.Cutoff, "")))
		}
		rule, err := core.Ledger.AddRule(ctx, access, c.Pattern, c.Days)
		if err != nil {
			return err
		}
		return show(c.Flags.Output, rule, fmt.Sprintf("Added %s. The next sweep deletes %s.", rule.ID, count))
	})
}

type retentionListCommand struct {
	Project projectArg    `embed:""`
	Flags   operatorFlags `embed:""`
}

func (c *retentionListCommand) Run(ctx context.Context) error {
	return c.Flags.withProject(ctx, c.Project, func(core *server.Core, access audit.Access) error {
		retention, err := core.Ledger.Retention(ctx, access)
		if err != nil {
			return err
		}
		lines := []string{row("ID", "PATTERN", "DAYS")}
		for _, rule := range retention.Rules {
			lines = append(lines, row(rule.ID, string(rule.Pattern), strconv.Itoa(rule.Days)))
		}
		if retention.RulesDormant && len(retention.Rules) > 0 {
			lines = append(lines, "The project's plan does not include rules, so these are not applied.")
		}
		return show(c.Flags.Output, append([]audit.Rule{}, retention.Rules...), append(lines, keptText(retention.DefaultDays()))...)
	})
}

func keptText(days int) string {
	if days == 0 {
		return "Events that no rule matches are kept forever."
	}
	return "Events that no rule matches are kept for " + plural(int64(days), "day") + "."
}

type retentionRemoveCommand struct {
	Project projectArg    `embed:""`
	RuleID  string        `arg:"" name:"rule-id" help:"The rule, as \"recalled retention list\" shows it."`
	Flags   operatorFlags `embed:""`
}

func (c *retentionRemoveCommand) Run(ctx context.Context) error {
	return c.Flags.withProject(ctx, c.Project, func(core *server.Core, access audit.Access) error {
		if err := core.Ledger.RemoveRule(ctx, access, c.RuleID); err != nil {
			return err
		}
		return show(c.Flags.Output, map[string]string{"removed": c.RuleID}, "Removed "+c.RuleID+".")
	})
}

type retentionDefaultCommand struct {
	Project projectArg    `embed:""`
	Days    int           `arg:"" help:"Days from when an event occurred; 0 for forever."`
	Flags   operatorFlags `embed:""`
}

func (c *retentionDefaultCommand) Run(ctx context.Context) error {
	return c.Flags.withProject(ctx, c.Project, func(core *server.Core, access audit.Access) error {
		if err := core.Ledger.SetDefaultRetention(ctx, access, c.Days); err != nil {
			return err
		}
		return show(c.Flags.Output, map[string]int{"days": c.Days}, keptText(c.Days))
	})
}

type retentionRunCommand struct {
	Flags operatorFlags `embed:""`
}

func (c *retentionRunCommand) Run(ctx context.Context) error {
	return c.Flags.withCore(ctx, func(core *server.Core) error {
		purged, err := core.Ledger.SweepAll(ctx)
		return cmp.Or(show(c.Flags.Output, map[string]int64{"purged": purged}, "Purged "+plural(purged, "event")+"."), err)
	})
}
