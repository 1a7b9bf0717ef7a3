package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"time"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/client"
	"github.com/recalled/recalled/internal/atomicfile"
)

const lookTimeout = time.Minute

type monitorCommand struct {
	State    string        `required:"" placeholder:"FILE" help:"Where the last checkpoint is remembered. Keep it where the server cannot write."`
	Once     bool          `help:"Check once and exit, for cron."`
	Interval time.Duration `default:"1m" help:"Time between checks."`
	Key      []string      `placeholder:"KEY" help:"A public key to trust. Without one, the server's keys are trusted on first use and remembered."`
	Remote   remoteFlags   `embed:""`
}

func (c *monitorCommand) Run(ctx context.Context) error {
	server, err := c.Remote.client()
	if err != nil {
		return err
	}
	witness, err := c.load()
	if err != nil {
		return err
	}
	for {
		err := c.look(ctx, server, &witness)
		if alarm, ok := errors.AsType[*client.Alarm](err); ok {
			return fmt.Errorf("ALARM: %w; %s still holds the last good checkpoint", alarm, c.State)
		}
		_, unwritable := errors.AsType[*fs.PathError](err)
		if c.Once || unwritable || err != nil && !client.Temporary(err) {
			return err
		}
		if err != nil && ctx.Err() == nil {
			fmt.Fprintln(os.Stderr, audit.Now(), "not checked:", err)
		}
		select {
		case <-ctx.Done():
			return nil
		case <-time.After(max(c.Interval, 100*time.Millisecond)):
		}
	}
}

func (c *monitorCommand) load() (witness client.Witness, err error) {
	text, err := os.ReadFile(c.State)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return witness, err
	}
	if len(text) > 0 && (json.Unmarshal(text, &witness) != nil || witness.Checkpoint == "") {
		return witness, fmt.Errorf("%s is not a monitor's state file", c.State)
	}
	witness.Keys = slices.Compact(slices.Sorted(slices.Values(append(witness.Keys, c.Key...))))
	return witness, nil
}

func (c *monitorCommand) look(ctx context.Context, server *client.Client, witness *client.Witness) error {
	ctx, cancel := context.WithTimeout(ctx, lookTimeout)
	defer cancel()
	next, checkpoint, err := server.Watch(ctx, *witness)
	if err != nil {
		return err
	}
	text, err := json.MarshalIndent(next, "", "  ")
	if err == nil {
		err = atomicfile.Write(c.State, append(text, '\n'))
	}
	if err != nil {
		return err
	}
	verdict := "consistent with the last look"
	if witness.Checkpoint == "" {
		verdict = "first look, now remembered"
	}
	*witness = next
	fmt.Printf("%s OK: %s, %s\n", audit.Now(), plural(checkpoint.Size, "event"), verdict)
	return nil
}
