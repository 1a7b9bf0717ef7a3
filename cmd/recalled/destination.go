package main

import (
	"cmp"
	"context"
	"fmt"
	"strconv"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/deliver"
	"github.com/recalled/recalled/internal/request"
	"github.com/recalled/recalled/internal/server"
)

type destinationCommands struct {
	Add    destinationAddCommand    `cmd:"" help:"Send a project's new events to a webhook or a SIEM. Prints its id, and a webhook's secret."`
	List   destinationListCommand   `cmd:"" help:"List a project's destinations and their health."`
	Remove destinationRemoveCommand `cmd:"" help:"Remove a destination."`
}

type guardFlags struct {
	AllowDestinations request.Networks `placeholder:"CIDR,…" help:"Private ranges that webhooks and forwarders may reach, over plain HTTP too."`
}

func (f *guardFlags) guard() deliver.Guard { return deliver.Guard{Allowed: f.AllowDestinations} }

// withDestinations manages a project's destinations; the server does the delivering.
func (f *operatorFlags) withDestinations(ctx context.Context, project projectArg, guard deliver.Guard, work func(*deliver.Service, audit.Access) error) error {
	return f.withProject(ctx, project, func(core *server.Core, access audit.Access) error {
		return work(deliver.New(deliver.Config{DB: core.DB, Ledger: core.Ledger, Guard: guard}), access)
	})
}

type destinationAddCommand struct {
	Project   projectArg   `embed:""`
	Type      deliver.Type `default:"webhook" enum:"webhook,splunk_hec,datadog,sumo_logic" help:"webhook, splunk_hec, datadog or sumo_logic."`
	Target    string       `required:"" placeholder:"URL" help:"Where to send."`
	Name      string       `help:"What to call it; its host by default."`
	Token     string       `help:"Splunk's HEC token, or Datadog's API key."`
	TokenFile string       `placeholder:"FILE" help:"Read --token from a file."`
	Header    []string     `sep:"none" placeholder:"'NAME: VALUE'" help:"A header to add. May be repeated."`
	CAFile    string       `name:"ca-file" placeholder:"FILE" help:"PEM certificates to trust instead of the system's."`
	Index     string       `help:"Splunk's index."`

	Actions      []audit.Pattern `placeholder:"PATTERN" help:"Only these actions: user.login, 'user.*'."`
	Environments []string        `placeholder:"NAME" help:"Only these environments."`
	MinSeverity  audit.Severity  `placeholder:"LEVEL" help:"Only events at least this severe."`
	Filter       string          `placeholder:"JSON" help:"Only events for which this JSON Logic rule holds."`

	Guard guardFlags    `embed:""`
	Flags operatorFlags `embed:""`
}

func (c *destinationAddCommand) Run(ctx context.Context) error {
	token, tokenErr := secret(c.Token, c.TokenFile)
	ca, caErr := secret("", c.CAFile)
	headers, err := deliver.ParseHeaders(c.Header)
	if err := cmp.Or(tokenErr, caErr, err); err != nil {
		return err
	}
	spec := deliver.Spec{
		Type: c.Type, Name: c.Name, URL: c.Target, Token: token, Headers: headers, CA: ca, Index: c.Index,
		Filter: deliver.Filter{Actions: c.Actions, Environments: c.Environments, LeastSeverity: c.MinSeverity, Logic: c.Filter},
	}
	return c.Flags.withDestinations(ctx, c.Project, c.Guard.guard(), func(service *deliver.Service, access audit.Access) error {
		created, err := service.Create(ctx, access, spec)
		if err != nil {
			return err
		}
		return printJSON(created)
	})
}

type destinationListCommand struct {
	Project projectArg    `embed:""`
	Flags   operatorFlags `embed:""`
}

func (c *destinationListCommand) Run(ctx context.Context) error {
	return c.Flags.withDestinations(ctx, c.Project, deliver.Guard{}, func(service *deliver.Service, access audit.Access) error {
		list, err := service.List(ctx, access)
		if err != nil {
			return err
		}
		lines := []string{row("ID", "TYPE", "HOST", "LAG", "UNDELIVERED", "LAST SUCCESS", "STATE")}
		for _, d := range list {
			state := "ok"
			if d.DisabledReason != "" {
				state = "disabled: " + d.DisabledReason
			} else if d.Failing() {
				state = "failing"
			}
			lines = append(lines, row(d.ID, string(d.Type), d.Host, strconv.FormatInt(d.Lag, 10), strconv.FormatInt(d.Waiting+d.Failed, 10), timeOr(d.LastSuccessAt, "never"), state))
		}
		return show(c.Flags.Output, list, lines...)
	})
}

type destinationRemoveCommand struct {
	Project projectArg    `embed:""`
	ID      string        `arg:"" name:"destination-id" help:"The destination, as \"recalled destination list\" shows it."`
	Flags   operatorFlags `embed:""`
}

func (c *destinationRemoveCommand) Run(ctx context.Context) error {
	return c.Flags.withDestinations(ctx, c.Project, deliver.Guard{}, func(service *deliver.Service, access audit.Access) error {
		if err := service.Remove(ctx, access, c.ID); err != nil {
			return err
		}
		return show(c.Flags.Output, map[string]string{"removed": c.ID}, fmt.Sprintf("Removed %s.", c.ID))
	})
}
