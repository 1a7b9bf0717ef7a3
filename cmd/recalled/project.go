package main

import (
	"cmp"
	"context"
	"fmt"
	"strconv"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/internal/server"
)

type projectCommands struct {
	Create         projectCreateCommand      `cmd:"" help:"Create a project, and print its id and a key with every scope for production."`
	List           projectListCommand        `cmd:"" help:"List the projects."`
	Plan           projectPlanCommand        `cmd:"" help:"Put a project on a plan."`
	AddEnvironment projectEnvironmentCommand `cmd:"" help:"Give a project another environment, such as staging."`
	Delete         projectDeleteCommand      `cmd:"" help:"Delete a project and purge its events, leaving a signed record."`
}

type projectCreateCommand struct {
	Name  string        `arg:"" help:"What the project is called."`
	Flags operatorFlags `embed:""`
}

// Run is the one operator command that may start a new database.
func (c *projectCreateCommand) Run(ctx context.Context) error {
	storage, err := c.Flags.Storage.storage()
	if err != nil {
		return err
	}
	return openCore(ctx, storage, func(core *server.Core) error {
		project, err := core.Accounts.CreateProject(ctx, c.Name)
		if err != nil {
			return err
		}
		return printJSON(project)
	})
}

type projectListCommand struct {
	Flags operatorFlags `embed:""`
}

func (c *projectListCommand) Run(ctx context.Context) error {
	return c.Flags.withCore(ctx, func(core *server.Core) error {
		projects, err := core.Accounts.Projects(ctx)
		if err != nil {
			return err
		}
		lines := []string{row("ID", "NAME", "PLAN", "ENVIRONMENTS", "CREATED")}
		for _, p := range projects {
			lines = append(lines, row(p.ID, p.Name, p.Plan.Name, audit.Join(p.Environments), timeOr(&p.CreatedAt, "")))
		}
		return show(c.Flags.Output, projects, lines...)
	})
}

type projectPlanCommand struct {
	Project       projectArg    `embed:""`
	Plan          string        `arg:"" help:"free, starter, pro, scale or unlimited."`
	MonthlyEvents *int64        `placeholder:"N" help:"Replace the plan's quota; =-1 for none."`
	RetentionDays *int          `placeholder:"N" help:"Replace the plan's retention; =-1 for forever."`
	Webhooks      *int          `placeholder:"N" help:"Replace the plan's number of destinations; =-1 for any."`
	Flags         operatorFlags `embed:""`
}

func (c *projectPlanCommand) Run(ctx context.Context) error {
	plan, err := audit.PlanNamed(c.Plan)
	if err != nil {
		return err
	}
	plan.MonthlyEvents = *cmp.Or(c.MonthlyEvents, &plan.MonthlyEvents)
	plan.RetentionDays = *cmp.Or(c.RetentionDays, &plan.RetentionDays)
	plan.Webhooks = *cmp.Or(c.Webhooks, &plan.Webhooks)
	return c.Flags.withProject(ctx, c.Project, func(core *server.Core, access audit.Access) error {
		if err := core.Accounts.AssignPlan(ctx, access, plan); err != nil {
			return err
		}
		return show(c.Flags.Output, plan, row("Plan", plan.Name), row("Events a month", limitText(plan.MonthlyEvents)),
			row("Days of retention", limitText(int64(plan.RetentionDays))), row("Destinations", limitText(int64(plan.Webhooks))))
	})
}

func limitText(limit int64) string {
	if limit == audit.Unlimited {
		return "no limit"
	}
	return strconv.FormatInt(limit, 10)
}

type projectEnvironmentCommand struct {
	Project projectArg    `embed:""`
	Name    string        `arg:"" help:"The environment's name."`
	Flags   operatorFlags `embed:""`
}

func (c *projectEnvironmentCommand) Run(ctx context.Context) error {
	return c.Flags.withProject(ctx, c.Project, func(core *server.Core, access audit.Access) error {
		if err := core.Accounts.AddEnvironment(ctx, access, c.Name); err != nil {
			return err
		}
		return show(c.Flags.Output, map[string]string{"environment": c.Name},
			fmt.Sprintf("Added %[1]s. Make a key for it with: recalled key create %[2]s --environments %[1]s", c.Name, access.Project.ID))
	})
}

type projectDeleteCommand struct {
	Project projectArg    `embed:""`
	Confirm string        `placeholder:"NAME" help:"The project's name, to show that you mean it."`
	Flags   operatorFlags `embed:""`
}

func (c *projectDeleteCommand) Run(ctx context.Context) error {
	return c.Flags.withProject(ctx, c.Project, func(core *server.Core, access audit.Access) error {
		purged, err := core.Accounts.DeleteProject(ctx, access, c.Confirm)
		if audit.HasCode(err, audit.CodeValidation) {
			return fmt.Errorf("this deletes every event for good; to go ahead, add --confirm %q", access.Project.Name)
		}
		if err != nil {
			return err
		}
		return show(c.Flags.Output, map[string]int64{"purged": purged}, "Deleted the project and purged "+plural(purged, "event")+".")
	})
}
