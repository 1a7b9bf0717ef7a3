package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/url"
	"os"
	"regexp"
	"strconv"
	"strings"

	"github.com/recalled/recalled/internal/textfile"
	"github.com/recalled/recalled/proof"
)

type offlineFlags struct {
	File   string      `arg:"" help:"The saved file, or - for standard input."`
	Key    []string    `required:"" placeholder:"KEY" help:"The server's public key, or a file that holds it, such as a saved /v1/signing-keys. May be repeated."`
	Output outputFlags `embed:""`
}

func (f *offlineFlags) check(verify func(io.Reader, proof.Keys) error) error {
	keys, err := f.keys()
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
	err = verify(textfile.NewReader(file), keys)
	if _, unreadable := errors.AsType[*fs.PathError](err); err == nil || unreadable {
		return err
	}
	return fmt.Errorf("NOT VALID: %s", printable(err.Error()))
}

const maxKeyFileBytes = 64 << 10

var publicKey = regexp.MustCompile(`recalled\+[0-9a-f]{8}\+[A-Za-z0-9+/]{44}`)

func (f *offlineFlags) keys() (proof.Keys, error) {
	var keys []string
	for _, given := range f.Key {
		found, err := keysIn(given)
		if err != nil {
			return proof.Keys{}, err
		}
		keys = append(keys, found...)
	}
	return proof.ParseKeys(keys...)
}

// keysIn returns the keys in the file that given names, or else given itself.
func keysIn(given string) ([]string, error) {
	info, err := os.Stat(given)
	if isFile := err == nil && publicKey.FindString(given) != given; !isFile {
		return []string{given}, nil
	}
	if info.Size() > maxKeyFileBytes {
		return nil, fmt.Errorf("%s is not a file of public keys: it is over %d bytes", given, maxKeyFileBytes)
	}
	text, err := secret("", given)
	found := publicKey.FindAllString(text, -1)
	if len(found) == 0 {
		return nil, cmp.Or(err, fmt.Errorf("%s holds no public key; save one from the server's /v1/signing-keys", given))
	}
	return found, nil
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
		lines := []string{
			fmt.Sprintf("VALID: %s checked against the signed log %s.", plural(report.Events, "event"), printable(report.Log)),
			row("  Size of the log", strconv.FormatInt(report.Size, 10)), row("  Erased", strconv.FormatInt(report.Erased, 10)),
		}
		return show(c.Flags.Output, report, append(lines, extentOf(&report)...)...)
	})
}

func extentOf(report *proof.BundleReport) []string {
	if report.Complete {
		return []string{row("  Purged", strconv.FormatInt(report.Purged, 10)), row("  Covers", "the whole log")}
	}
	lines := []string{row("  Covers", "a filtered part of the log")}
	for filter := range strings.SplitSeq(report.Filter, "&") {
		plain, _ := url.QueryUnescape(filter) // One that is malformed is shown as it is.
		lines = append(lines, row("", cmp.Or(plain, filter)))
	}
	return append(lines, "That no matching event was left out is the server's signed word. Only a bundle of the whole log proves it.")
}
