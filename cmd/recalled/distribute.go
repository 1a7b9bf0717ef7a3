package main

import (
	"cmp"
	"context"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/internal/server"
)

type distributeCommand struct {
	Flags operatorFlags `embed:""`
}

func (c *distributeCommand) Run(ctx context.Context) error {
	return c.Flags.withCore(ctx, func(core *server.Core) error {
		moved, err := core.DB.Distribute(ctx)
		if err != nil {
			return err
		}
		return show(c.Flags.Output, map[string][]string{"distributed": append([]string{}, moved...)},
			"Distributed by log: "+cmp.Or(audit.Join(moved), "nothing, as all was done before")+".")
	})
}
