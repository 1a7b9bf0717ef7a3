package main

import (
	"fmt"
	"io"
	"os"
	"strconv"

	"github.com/recalled/recalled/internal/textfile"
	"github.com/recalled/recalled/proof"
)

type offlineFlags struct {
	File   string      `arg:"" help:"The saved file, or - for standard input."`
	Key    []string    `required:"" placeholder:"KEY" help:"The server's public key, from /v1/signing-keys. May be repeated."`
	Output outputFlags `embed:""`
}

func (f *offlineFlags) check(verify func(io.Reader, proof.Keys) error) error {
	keys, err := proof.ParseKeys(f.Key...)
	if err != nil {
		return err
	}
	file := os.Stdin
	if f.File != "-" {
		if file, err = os.Open(f.File); err != nil {
			return err
		}
		defer file.Close()
	}
	if err := verify(textfile.NewReader(file), keys); err != nil {
		return fmt.Errorf("NOT VALID: %s", printable(err.Error()))
	}
	return nil
}

type verifyReceiptCommand struct {
	Flags offlineFlags `embed:""`
}

func (c *verifyReceiptCommand) Run() error {
	return c.Flags.check(func(file io.Reader, keys proof.Keys) error {
		saved, err := io.ReadAll(io.LimitReader(file, proof.MaxReceiptBytes+1))
		if err != nil {
			return err
		}
		event, checkpoint, err := proof.VerifyReceipt(saved, keys)
		if err != nil {
			return err
		}
		return show(c.Flags.Output, event,
			fmt.Sprintf("VALID: this is event %d of %d in the signed log %s.", event.Seq, checkpoint.Size, printable(event.Log)),
			row("  Event", event.ID), row("  Action", event.Action), row("  Actor type", event.ActorType),
			row("  Occurred", event.OccurredAt.String()), row("  Recorded", event.RecordedAt.String()),
			"A receipt proves these fields. Actor and target ids are proved only by an evidence bundle.")
	})
}

type verifyBundleCommand struct {
	Flags offlineFlags `embed:""`
}

func (c *verifyBundleCommand) Run() error {
	return c.Flags.check(func(file io.Reader, keys proof.Keys) error {
		report, err := proof.VerifyBundle(file, keys)
		if err != nil {
			return err
		}
		extent := "the whole log"
		if !report.Complete {
			extent = "a filtered part of the log: " + report.Filter
		}
		return show(c.Flags.Output, report,
			fmt.Sprintf("VALID: %s checked against the signed log %s.", plural(report.Events, "event"), printable(report.Log)),
			row("  Covers", extent), row("  Size of the log", strconv.FormatInt(report.Size, 10)),
			row("  Erased", strconv.FormatInt(report.Erased, 10)), row("  Purged", strconv.FormatInt(report.Purged, 10)))
	})
}
