package main

import (
	"cmp"
	"context"
	"fmt"
	"net/url"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/client"
)

type tailCommand struct {
	Filters  []string      `arg:"" optional:"" name:"filter" help:"Filters of the API as NAME=VALUE, such as actor_id=u_1 or q=login."`
	Lines    uint16        `short:"n" default:"10" help:"How many recent events to print first."`
	AfterSeq *int64        `placeholder:"N" help:"Start after this seq instead; 0 prints the whole log."`
	Interval time.Duration `default:"1s" help:"Time between polls."`
	Remote   remoteFlags   `embed:""`
	Output   outputFlags   `embed:""`
}

func (c *tailCommand) Run(ctx context.Context) error {
	server, err := c.Remote.client()
	if err != nil {
		return err
	}
	values := url.Values{}
	for _, pair := range c.Filters {
		name, value, _ := strings.Cut(pair, "=")
		values.Add(name, value)
	}
	params := audit.NewParams(values)
	filter := params.Filter()
	if err := params.Done(); err != nil {
		return err
	}
	after, err := c.printRecent(ctx, server, filter)
	if err != nil {
		return err
	}
	for event, err := range server.Tail(ctx, filter, after, max(c.Interval, 50*time.Millisecond)) {
		if client.Temporary(err) {
			fmt.Fprintln(os.Stderr, "retrying:", err)
			continue
		}
		if err == nil {
			err = c.print(event)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// printRecent returns the seq after which events are new.
func (c *tailCommand) printRecent(ctx context.Context, server *client.Client, filter audit.Filter) (int64, error) {
	if c.AfterSeq != nil {
		return *c.AfterSeq, nil
	}
	checkpoint, err := server.Checkpoint(ctx)
	if err != nil || c.Lines == 0 {
		return checkpoint.Size, err
	}
	page, err := server.List(ctx, audit.Query{Filter: filter, Limit: int(c.Lines)}, "")
	for _, event := range slices.Backward(page.Events) {
		if err == nil && event.Seq <= checkpoint.Size {
			err = c.print(event)
		}
	}
	return checkpoint.Size, err
}

func (c *tailCommand) print(e audit.Event) error {
	line := fmt.Sprintf("%s  %-5s  %s  %s", e.OccurredAt.UTC().Format("2006-01-02 15:04:05Z"), e.Severity,
		printable(e.Action), printable(cmp.Or(e.Actor.Name, e.Actor.Email, e.Actor.ID, "-")))
	for _, target := range e.Targets {
		line += "  " + printable(target.Type+":"+target.ID)
	}
	return show(c.Output, e, line)
}
