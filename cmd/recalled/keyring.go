package main

import (
	"context"
	"fmt"

	"github.com/recalled/recalled/internal/server"
)

type keyringCommands struct {
	Rotate keyringRotateCommand `cmd:"" help:"Sign and encrypt with new keys from now on. Old events and receipts stay valid."`
}

type keyringRotateCommand struct {
	Stage bool          `help:"Only add the new keys to the file. Copy it to every server, then rotate again to put them into use."`
	Flags operatorFlags `embed:""`
}

func (c *keyringRotateCommand) Run(ctx context.Context) error {
	return c.Flags.withCore(ctx, func(core *server.Core) error {
		version, err := core.Ledger.RotateKeyring(ctx, c.Stage)
		if err != nil {
			return err
		}
		message := "Version %d is in use. Back up the keyring again."
		if c.Stage {
			message = "Version %d is staged. Copy the keyring to every server, then run this again without --stage."
		}
		return show(c.Flags.Output, struct {
			Version int  `json:"version"`
			Staged  bool `json:"staged"`
		}{version, c.Stage}, fmt.Sprintf(message, version))
	})
}
