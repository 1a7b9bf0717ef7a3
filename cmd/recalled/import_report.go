package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/recalled/recalled/internal/importer"
)

// importReport is the summary of a whole import.
type importReport struct {
	DryRun bool `json:"dryRun"`
	importer.Counts
	Files []importedFile `json:"files"`
}

type importedFile struct {
	importer.Summary
	Error string `json:"error,omitempty"`
}

func (r *importReport) add(summary importer.Summary, err error) {
	file := importedFile{Summary: summary}
	if err != nil {
		file.Error = err.Error()
	}
	r.Add(summary.Counts)
	r.Files = append(r.Files, file)
}

// failure names each file that was not read to its end, or is nil.
func (r *importReport) failure() error {
	var failures []error
	for _, file := range r.Files {
		if file.Error != "" {
			failures = append(failures, fmt.Errorf("%s: %s", printable(file.File), printable(file.Error)))
		}
	}
	return errors.Join(failures...)
}

func (c *importCommand) printReport(r *importReport) error {
	out := os.Stdout
	if c.Print {
		out = os.Stderr
	}
	if c.Output.JSON {
		return json.NewEncoder(out).Encode(r)
	}
	var text strings.Builder
	for _, file := range r.Files {
		if file.Error == "" || file.Counts != (importer.Counts{}) {
			r.describe(&text, file.Summary)
		}
	}
	if len(r.Files) > 1 {
		fmt.Fprintf(&text, "In all: %s\n", r.outcome(r.Counts))
	}
	_, err := out.WriteString(text.String())
	return err
}

func (r *importReport) describe(text *strings.Builder, file importer.Summary) {
	name := printable(file.File)
	if len(file.Formats) > 0 {
		name += " (" + strings.Join(file.Formats, ", ") + ")"
	}
	fmt.Fprintf(text, "%s: %s\n", name, r.outcome(file.Counts))
	for _, note := range file.Notes {
		fmt.Fprintf(text, "  %s %s (first at line %d)\n", plural(note.Rows, "row"), printable(note.Text), note.FirstLine)
	}
	if file.Shortened > 0 {
		fmt.Fprintf(text, "  %s with metadata cut to fit\n", plural(file.Shortened, "row"))
	}
	if file.ShortenedFile != "" {
		fmt.Fprintf(text, "  The shortened rows are whole in %s\n", printable(file.ShortenedFile))
	}
	if file.Expired > 0 {
		fmt.Fprintf(text, "  Warning: retention will delete %s at its next sweep\n", plural(file.Expired, "event"))
	}
	if file.RejectsFile != "" {
		fmt.Fprintf(text, "  Mend the rejected rows in %s, and import that file\n", printable(file.RejectsFile))
	}
}

func (r *importReport) outcome(counts importer.Counts) string {
	if r.DryRun {
		return fmt.Sprintf("%s to import, %d rejected; nothing was sent", plural(counts.Imported, "event"), counts.Rejected)
	}
	return fmt.Sprintf("%s imported, %d already there, %d rejected", plural(counts.Imported, "event"), counts.AlreadyThere, counts.Rejected)
}
