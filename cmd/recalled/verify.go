package main

import (
	"context"
	"errors"
	"fmt"
)

type verifyCommand struct {
	From   string      `placeholder:"TIME" help:"Count only events from this time or date on. All are checked regardless."`
	To     string      `placeholder:"TIME" help:"Count only events up to this time or date."`
	Remote remoteFlags `embed:""`
	Output outputFlags `embed:""`
}

func (c *verifyCommand) Run(ctx context.Context) error {
	server, err := c.Remote.client()
	if err != nil {
		return err
	}
	result, err := server.Verify(ctx, c.From, c.To)
	if err != nil {
		return err
	}
	if failure := result.Failure; failure != nil {
		lines := []string{"FAILED: " + printable(failure.Message)}
		if failure.EventID != nil {
			lines = append(lines, row("  Event", *failure.EventID), row("  Occurred", timeOr(failure.At, "")))
		}
		return errors.Join(show(c.Output, result, lines...), fmt.Errorf("the log has been tampered with (%s)", failure.Reason))
	}
	if !result.OK {
		return errors.New("the reply is not a verification by a Recalled server")
	}
	verdict := "OK: " + plural(result.Verified+result.Anonymized, "event") + " verified"
	if result.Anonymized > 0 {
		verdict += fmt.Sprintf(", %d of them lawfully erased", result.Anonymized)
	}
	lines := []string{verdict + "."}
	for _, gap := range result.Gaps {
		lines = append(lines, row("  Purged "+plural(gap.PurgedCount, "event"), timeOr(&gap.At, ""), gap.Reason))
	}
	return show(c.Output, result, lines...)
}
