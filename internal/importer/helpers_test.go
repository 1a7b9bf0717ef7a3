package importer

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/internal/testenv"
)

// outcome is all that an import gave.
type outcome struct {
	Summary
	drafts  []audit.Draft
	notices []string
	err     error

	t testing.TB
}

func run(t testing.TB, text string, options Options) *outcome {
	t.Helper()
	o := &outcome{t: t}
	options.OnEvent = func(draft audit.Draft) error {
		o.drafts = append(o.drafts, draft)
		return nil
	}
	options.OnNotice = func(line int, message string) { o.notices = append(o.notices, fmt.Sprintf("%d: %s", line, message)) }
	o.Summary, o.err = Import(t.Context(), "events.txt", strings.NewReader(text), options)
	return o
}

// counted ends the test unless the file was read to its end with these counts.
func (o *outcome) counted(want Counts) *outcome {
	o.t.Helper()
	if o.err != nil || o.Counts != want {
		o.t.Fatalf("got %+v and error %v, want %+v\n%.2000s", o.Counts, o.err, want, strings.Join(o.notices, "\n"))
	}
	return o
}

// said ends the test unless a notice, a note or the error holds each mention.
func (o *outcome) said(mentions ...string) *outcome {
	o.t.Helper()
	all := fmt.Sprintln(strings.Join(o.notices, "\n"), o.Notes, o.err)
	for _, mention := range mentions {
		if !strings.Contains(all, mention) {
			o.t.Fatalf("nothing mentions %q in:\n%.2000s", mention, all)
		}
	}
	return o
}

func (o *outcome) actions() string {
	var actions []string
	for _, draft := range o.drafts {
		actions = append(actions, draft.Action)
	}
	return strings.Join(actions, " ")
}

// events is the drafts as JSON, keys included, whatever the order of names in their metadata.
func (o *outcome) events() string {
	drafts := slices.Clone(o.drafts)
	for i := range drafts {
		drafts[i].Metadata = drafts[i].Metadata.Sorted()
	}
	return string(testenv.Must(json.Marshal(drafts))(o.t))
}

func gzipped(text string) string {
	var packed bytes.Buffer
	writer := gzip.NewWriter(&packed)
	fmt.Fprint(writer, text)
	writer.Close()
	return packed.String()
}

// record is a line of JSON with an action, a time, and any further members.
func record(action string, members ...string) string {
	return "{" + strings.Join(append([]string{`"action":"` + action + `","timestamp":1772359200`}, members...), ",") + "}"
}

func lines(texts ...string) string { return strings.Join(texts, "\n") + "\n" }
