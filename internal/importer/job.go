package importer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/recalled/recalled/audit"
)

// job is the import of one file.
type job struct {
	options Options
	summary Summary
	input   meter
	text    window
	reader  reader
	clock   clock
	fields  map[*format]fields
	tally   *tally

	// held has the rows from the first ambiguous date on, and ambiguity is that row's error.
	held      *spool
	ambiguity error

	outbox
	rejects, shortened sideFile
}

// entry is a row and its event.
type entry struct {
	row
	draft  audit.Draft
	digest digest
	format *format
	notes  []string
	// cut is set if some of the metadata did not fit.
	cut bool
}

func newJob(name string, input io.Reader, options Options) *job {
	j := &job{
		options: options, summary: Summary{File: name}, clock: clock{options.Zone, options.DateOrder},
		input: meter{source: input}, fields: map[*format]fields{}, tally: newTally(),
		outbox: outbox{stride: audit.MaxBatchEvents, refusedEnvironments: map[string]string{}},
	}
	if options.RejectsDir != "" {
		j.rejects.stem, j.shortened.stem = sideStem(options.RejectsDir, name, "rejects"), sideStem(options.RejectsDir, name, "shortened")
	}
	return j
}

func (j *job) discardScratch() {
	j.tally.file.discard()
	if j.held != nil {
		j.held.discard()
	}
}

func (j *job) notify(line int, message string) {
	if j.options.OnNotice != nil {
		j.options.OnNotice(line, message)
	}
}

func (j *job) readAll(ctx context.Context) error {
	var guess westernFallback
	text, err := decode(&j.input, j.options.Encoding, &guess)
	if err != nil {
		return err
	}
	j.text = window{source: meter{source: text}, line: 1}
	var titleLines int
	if j.reader, titleLines, err = newReader(&j.text, &j.options); err != nil {
		return err
	}
	if titleLines > 0 {
		j.notify(titleLines+1, "this is the header; the lines above it are skipped")
	}
	err = j.readRows(ctx)
	if guess.used && !errors.Is(err, errUnknownEncoding) {
		j.notify(0, "text that is not UTF-8 was read as Windows-1252; --encoding names another encoding")
	}
	return err
}

func (j *job) readRows(ctx context.Context) error {
	for rows := 0; ; rows++ {
		found, err := j.reader.next()
		switch {
		case ctx.Err() != nil:
			return stopped(context.Cause(ctx))
		case errors.Is(err, io.EOF):
			if rows == 0 {
				j.notify(0, "the file holds no records")
			}
			return j.ambiguity
		case err == nil:
			err = j.handle(ctx, found)
		}
		if err != nil {
			return err
		}
	}
}

func (j *job) handle(ctx context.Context, found row) error {
	e, problem := j.convert(found)
	switch {
	case j.held != nil || errors.Is(problem, errAmbiguousDate):
		return j.hold(ctx, found, problem)
	case problem != nil:
		return j.reject(found, problem.Error())
	case e == nil:
		return nil
	}
	return j.accept(ctx, e)
}

// hold keeps rows back until one of them settles the order of day and month, and then handles them all.
func (j *job) hold(ctx context.Context, found row, problem error) (err error) {
	if j.held == nil {
		j.ambiguity = fmt.Errorf("line %d: %w; the rows from there on were left out", found.Line, problem)
		if j.held, err = newSpool(); err != nil {
			return err
		}
	}
	if err := j.held.add(found); err != nil || j.clock.order == "" {
		return err
	}
	held := j.held
	defer held.discard()
	j.held, j.ambiguity = nil, nil
	return held.replay(func(found row) error { return j.handle(ctx, found) })
}

// convert returns neither an entry nor a problem for a row that only frames the others.
func (j *job) convert(found row) (*entry, error) {
	if found.Problem != "" {
		return nil, errors.New(found.Problem)
	}
	record := outOfBundle(outOfLookup(j.reader.record(found)))
	if record == nil {
		return nil, nil
	}
	format := formatOf(record)
	if j.fields[format] == nil {
		j.fields[format] = format.fieldsWith(j.options.Mapping)
	}
	m := mapper{record: record, format: format, fields: j.fields[format], options: &j.options}
	if err := m.run(&j.clock); err != nil {
		return nil, err
	}
	e := &entry{row: row{Line: found.Line, Raw: found.Raw}, draft: m.draft, format: format, notes: m.notes}
	e.draft.Severity = cmp.Or(e.draft.Severity, audit.SeverityInfo)
	e.digest = digestOf(&e.draft, m.identity)
	e.draft.Environment = cmp.Or(j.options.Environment, e.draft.Environment)
	e.draft.Metadata, e.cut = fit(e.draft.Metadata)
	return e, e.draft.Normalize()
}

func (j *job) accept(ctx context.Context, e *entry) error {
	if e.draft.IdempotencyKey == "" {
		nth, err := j.tally.count(e.digest)
		if err != nil {
			return err
		}
		e.draft.IdempotencyKey = e.digest.key(nth)
	}
	j.describe(e)
	j.checkRetention(e)
	if e.cut {
		j.summary.Shortened++
		j.notify(e.Line, fmt.Sprintf("shortened: the metadata is over %d bytes, so its largest values are cut", audit.MaxMetadataBytes))
		if err := j.shortened.save(j.reader, e.Raw); err != nil {
			return err
		}
	}
	if j.options.OnEvent != nil {
		if err := j.options.OnEvent(e.draft); err != nil {
			return stopped(err)
		}
	}
	return j.enqueue(ctx, e)
}

func (j *job) describe(e *entry) {
	s := &j.summary
	if !slices.Contains(s.Formats, e.format.name) {
		s.Formats = append(s.Formats, e.format.name)
	}
	for _, text := range e.notes {
		if i := slices.IndexFunc(s.Notes, func(n Note) bool { return n.Text == text }); i >= 0 {
			s.Notes[i].Rows++
		} else {
			s.Notes = append(s.Notes, Note{text, 1, e.Line})
		}
	}
}

func (j *job) checkRetention(e *entry) {
	expiry, expires := j.options.Retention.ExpiryOf(e.draft.Action, audit.Now())
	if !expires || e.draft.OccurredAt == nil || *e.draft.OccurredAt >= expiry.Cutoff {
		return
	}
	if j.summary.Expired++; j.summary.Expired == 1 {
		j.notify(e.Line, fmt.Sprintf("warning: the project's retention deletes such events from before %s, so its next sweep will delete this one",
			expiry.Cutoff.UTC().Format("2006-01-02")))
	}
}

func (j *job) reject(found row, reason string) error {
	j.summary.Rejected++
	j.notify(found.Line, "rejected: "+reason)
	return j.rejects.save(j.reader, found.Raw)
}
