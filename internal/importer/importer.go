// Package importer reads audit logs in many formats, as people save them, and records their
// events through the batch endpoint. Its memory does not grow with the size of the input.
package importer

import (
	"cmp"
	"context"
	"errors"
	"io"
	"time"

	"golang.org/x/text/encoding"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/client"
)

// Options say how to read the input and where its events go. The zero value is a silent dry run.
type Options struct {
	Mapping Mapping
	// Zone is that of times which name none. Nil means UTC, with a note.
	Zone      *time.Location
	DateOrder DateOrder
	// Encoding is that of text without a byte-order mark. Nil means UTF-8 or Windows-1252.
	Encoding encoding.Encoding
	// Environment replaces the one that each record names.
	Environment  string
	AllowUndated bool

	// Server is nil for a dry run.
	Server *client.Client
	// Retention is what to warn by.
	Retention audit.Retention
	// RejectsDir is where rejected and shortened rows are saved; "" saves none.
	RejectsDir string

	// OnEvent is given each event before it is sent.
	OnEvent func(audit.Draft) error
	// OnNotice is given what the user should know at once. Line is 0 if it concerns no one row.
	OnNotice func(line int, message string)
	// OnProgress is given the counts after each batch, and about how many bytes of the input they cover.
	OnProgress func(counts Counts, bytes int64)
}

// Counts say what became of the rows.
type Counts struct {
	// Imported includes, in a dry run, those that the server may already have.
	Imported     int64 `json:"imported"`
	AlreadyThere int64 `json:"alreadyThere"`
	Rejected     int64 `json:"rejected"`
	// Shortened were accepted with some of their metadata cut, and Expired are older than retention allows.
	Shortened int64 `json:"shortened"`
	Expired   int64 `json:"expired"`
}

// Add adds other to c.
func (c *Counts) Add(other Counts) {
	c.Imported += other.Imported
	c.AlreadyThere += other.AlreadyThere
	c.Rejected += other.Rejected
	c.Shortened += other.Shortened
	c.Expired += other.Expired
}

// Note counts the rows that have something in common which the user may want to check.
type Note struct {
	// Text follows "3 rows".
	Text      string `json:"text"`
	Rows      int64  `json:"rows"`
	FirstLine int    `json:"firstLine"`
}

// Summary is the outcome of importing one file.
type Summary struct {
	File string `json:"file"`
	Counts
	Formats       []string `json:"formats,omitempty"`
	Notes         []Note   `json:"notes,omitempty"`
	RejectsFile   string   `json:"rejectsFile,omitempty"`
	ShortenedFile string   `json:"shortenedFile,omitempty"`
}

// ErrStopped wraps a failure that the next file would meet too.
var ErrStopped = errors.New("the import stopped, and repeating it will resume it")

// Import records the events in one file. The summary is valid even with an error; rejected rows are not one.
func Import(ctx context.Context, name string, input io.Reader, options Options) (Summary, error) {
	j := newJob(name, input, options)
	defer j.discardScratch()
	err := j.readAll(ctx)
	if !errors.Is(err, ErrStopped) {
		// The rows before a fault in the file are good.
		err = cmp.Or(j.flush(ctx), err)
	}
	var rejectsErr, shortenedErr error
	j.summary.RejectsFile, rejectsErr = j.rejects.close()
	j.summary.ShortenedFile, shortenedErr = j.shortened.close()
	return j.summary, cmp.Or(err, rejectsErr, shortenedErr)
}
