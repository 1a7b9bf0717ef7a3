package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/recalled/recalled/internal/server"
)

type backupCommand struct {
	Dir   string        `arg:"" help:"A new or empty folder. To restore, serve it with --data-dir."`
	Flags operatorFlags `embed:""`
}

func (c *backupCommand) Run(ctx context.Context) error {
	if entries, _ := os.ReadDir(c.Dir); len(entries) > 0 {
		return fmt.Errorf("%s is not empty, and a backup never overwrites", c.Dir)
	}
	dir, err := filepath.Abs(c.Dir)
	if err != nil {
		return err
	}
	return c.Flags.withCore(ctx, func(core *server.Core) error {
		backup := server.Storage{DataDir: dir}
		if err := core.DB.CopyTo(ctx, backup.Database().Path); err != nil {
			return err
		}
		// Copied second, the keyring has every version that the copy of the database uses.
		if err := core.Ledger.CopyKeyring(backup.KeyringSource()); err != nil {
			return err
		}
		return show(c.Flags.Output, map[string]string{"dir": dir}, "Copied the database and the keyring to "+dir+".",
			"Whoever has both can forge this log, so guard them well or store them apart.")
	})
}
