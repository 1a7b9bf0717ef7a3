package importer

import (
	"bytes"
	"errors"
	"fmt"
	"io"
)

// row is one record as a reader found it. Its fields are exported for the spool.
type row struct {
	Line int
	// Raw is the record's own text, or nil if that was too large to hold.
	Raw []byte
	// Cells is set for a row of a table.
	Cells []string
	// Problem says why the record cannot be read.
	Problem string
}

// reader splits a file into rows.
type reader interface {
	// next returns io.EOF after the last row.
	next() (row, error)
	record(row) *node
	// layout is the extension and the first line of a file that holds some of the rows.
	layout() (extension string, header []byte)
}

// meter counts the bytes that are read through it.
type meter struct {
	source io.Reader
	bytes  int64
}

func (m *meter) Read(p []byte) (int, error) {
	n, err := m.source.Read(p)
	m.bytes += int64(n)
	return n, err
}

// window shows enough of a stream to hold any one record, so that readers can look ahead and recover from a broken one.
type window struct {
	source meter
	buffer bytes.Buffer
	err    error
	// line is the line on which the window starts.
	line int
}

// peek returns more than maxRecordBytes, unless the stream ends sooner. They are valid until the next peek.
func (w *window) peek() []byte {
	if w.err == nil && w.buffer.Len() <= maxRecordBytes {
		_, w.err = io.CopyN(&w.buffer, &w.source, int64(2*maxRecordBytes-w.buffer.Len()))
	}
	return w.buffer.Bytes()
}

func (w *window) advance(n int) {
	data := w.buffer.Bytes()
	for i, c := range data[:n] {
		if c == '\n' || c == '\r' && (i+1 == len(data) || data[i+1] != '\n') {
			w.line++
		}
	}
	w.buffer.Next(n)
}

// take consumes the bytes that scan claims, over as many windows as that needs.
// It returns them, or nil if they are more than a record may be.
func (w *window) take(scan func(data []byte) (n int, done bool)) (raw []byte) {
	for first := true; ; first = false {
		data := w.peek()
		n, done := scan(data)
		if first && n <= maxRecordBytes {
			raw = bytes.Clone(data[:n])
		}
		if w.advance(n); done || w.err != nil {
			return raw
		}
	}
}

// consumed is the share of the text read so far that lies behind the window.
func (w *window) consumed() float64 {
	return 1 - float64(w.buffer.Len())/float64(max(w.source.bytes, 1))
}

// failure is the error that cut the stream short, or nil.
func (w *window) failure() error {
	switch {
	case w.err == nil || errors.Is(w.err, io.EOF):
		return nil
	case errors.Is(w.err, io.ErrUnexpectedEOF):
		return fmt.Errorf("line %d: the compressed file is cut short", w.line)
	}
	return fmt.Errorf("line %d: %w", w.line, w.err)
}

func toLineEnd(data []byte) (n int, done bool) {
	if n = bytes.IndexAny(data, "\r\n"); n < 0 {
		return len(data), false
	}
	return n, true
}

// isRemark reports whether the text starts a comment, or the fence around text copied from Markdown.
func isRemark(text []byte) bool {
	return bytes.HasPrefix(text, []byte("#")) || bytes.HasPrefix(text, []byte("//")) || bytes.HasPrefix(text, []byte("```"))
}
