package importer

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"

	"github.com/go-json-experiment/json/jsontext"
)

// maxWrapping bounds the arrays and envelopes around a record.
const maxWrapping = 8

var (
	jsonStart  = regexp.MustCompile("^(?:\\s|(?:#|//|```)[^\r\n]*[\r\n])*(?:\\{\\s*[\"}]|\\[\\s*[\\[\\]{])")
	jsonLine   = regexp.MustCompile(`[\r\n]\s*\{\s*"`)
	memberName = regexp.MustCompile(`^"((?:[^"\\]|\\.)*)"\s*:\s*`)
)

// jsonReader finds the records in any mix of JSON Lines, arrays and envelopes. It
// steps through the containers itself, so that a broken record costs only that record.
type jsonReader struct {
	*window
	envelopes envelopes
	// closers holds the closing bracket of each open container.
	closers []byte
	// indent is that of the current line.
	indent int
}

func (r *jsonReader) record(found row) *node { return &node{text: found.Raw} }

func (r *jsonReader) layout() (string, []byte) { return "jsonl", nil }

func (r *jsonReader) next() (row, error) {
	for {
		data := r.skipFiller()
		switch {
		case len(data) == 0:
			return row{}, r.end()
		case len(r.closers) > maxWrapping:
			return row{}, fmt.Errorf("line %d: the records are wrapped more than %d levels deep", r.line, maxWrapping)
		case r.within(data[0]):
			r.closers = r.closers[:len(r.closers)-1]
			r.advance(1)
		case r.within('}'):
			if err := r.enterMember(data); err != nil {
				return row{}, err
			}
		case data[0] == '[' && startsList(data) || data[0] == '{' && r.envelopes.isEnvelope(data, 0):
			r.enter(data[0])
		default:
			return r.value(data)
		}
	}
}

func (r *jsonReader) end() error {
	if r.failure() == nil && len(r.closers) > 0 {
		return fmt.Errorf("line %d: the file is cut short: it ends before its closing %c", r.line, r.closers[len(r.closers)-1])
	}
	return cmp.Or(r.failure(), io.EOF)
}

func (r *jsonReader) within(closer byte) bool {
	return len(r.closers) > 0 && r.closers[len(r.closers)-1] == closer
}

func (r *jsonReader) enter(opener byte) {
	closer := byte(']')
	if opener == '{' {
		closer = '}'
	}
	r.closers = append(r.closers, closer)
	r.advance(1)
}

// skipFiller passes over what may stand between two records.
func (r *jsonReader) skipFiller() []byte {
	for {
		data := r.peek()
		rest := bytes.TrimLeft(data, " \t\r\n,\x1e\uFEFF")
		filler := data[:len(data)-len(rest)]
		if i := bytes.LastIndexAny(filler, "\r\n"); i >= 0 {
			r.indent = len(filler) - i - 1
		}
		switch {
		case len(filler) > 0:
			r.advance(len(filler))
		case isRemark(data):
			r.take(toLineEnd)
		default:
			return data
		}
	}
}

// enterMember steps into a member of an envelope that may hold records, and past any other.
func (r *jsonReader) enterMember(data []byte) error {
	name := memberName.FindSubmatch(data)
	if name == nil || len(name[0]) == len(data) {
		return cmp.Or(r.failure(), fmt.Errorf("line %d: the JSON around the records is broken or cut short", r.line))
	}
	key, value := fold(string(name[1])), data[len(name[0]):]
	r.advance(len(name[0]))
	if r.envelopes.holdsRecords(key, value, true, 0) {
		r.enter(value[0])
	} else {
		r.take((&extent{indent: -1}).scan)
	}
	return nil
}

func (r *jsonReader) value(data []byte) (row, error) {
	found := row{Line: r.line, Problem: "the record is not a JSON object"}
	if data[0] == '{' {
		n, err := valueLength(data)
		if err == nil {
			found.Raw, found.Problem = bytes.Clone(data[:n]), ""
			r.advance(n)
			return found, nil
		}
		found.Problem = err.Error()
		if syntax, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
			found.Problem = "the record is not valid JSON: " + syntax.Err.Error()
		}
	}
	broken := extent{indent: r.indent, wholeLines: len(r.closers) == 0 || data[0] == '}'}
	if found.Raw = r.take(broken.scan); found.Raw == nil {
		found.Problem = tooLarge
	}
	if len(r.peek()) == 0 {
		return found, r.failure()
	}
	return found, nil
}

// startsList tells an array of records from a line of text such as "[warn] …".
func startsList(data []byte) bool {
	first := firstElement(data)
	return len(first) == 0 || bytes.IndexByte([]byte("{[]"), first[0]) >= 0 || isRemark(first) || bytes.HasPrefix(first, []byte("null"))
}

func firstElement(array []byte) []byte { return bytes.TrimLeft(array[1:], " \t\r\n") }

// extent finds the end of a value that may not be valid JSON: where its brackets
// balance, or before a line that opens an object and is indented no further than it.
type extent struct {
	indent     int
	wholeLines bool

	depth             int
	inString, escaped bool
}

func (e *extent) scan(data []byte) (n int, done bool) {
	for i, c := range data {
		switch {
		case c == '\n' || c == '\r':
			e.inString, e.escaped = false, false
			next := bytes.TrimLeft(data[i+1:], " \t")
			if e.depth <= 0 || bytes.HasPrefix(next, []byte("{")) && len(data)-i-1-len(next) <= e.indent {
				return i, true
			}
		case e.escaped:
			e.escaped = false
		case e.inString:
			e.inString, e.escaped = c != '"', c == '\\'
		case c == '"':
			e.inString = true
		case c == '{' || c == '[':
			e.depth++
		case e.depth == 0 && !e.wholeLines && (c == ',' || c == '}' || c == ']'):
			return i, true
		case c == '}' || c == ']':
			e.depth--
		}
	}
	return len(data), false
}
