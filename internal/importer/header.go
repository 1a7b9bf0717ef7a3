package importer

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/recalled/recalled/audit"
)

const (
	// maxTitleLines is how far down the header may stand.
	maxTitleLines = 50
	separators    = ",;\t|"
)

type column struct{ name, key string }

// header is the row that names a table's columns.
type header struct {
	raw       []byte
	offset    int
	separator byte
	columns   []column
	// width leaves out unnamed columns at the end.
	width int
	// defused is set for our own export, and verbatim if nothing has padded its cells since.
	defused, verbatim bool

	// known holds the fields for which there is a column.
	known map[field]bool
}

// newReader tells JSON from a table by what the text holds. It also returns how many lines stand above a table.
func newReader(w *window, options *Options) (r reader, titleLines int, err error) {
	data := w.peek()
	asJSON := &jsonReader{window: w, envelopes: newEnvelopes(options.Mapping)}
	if len(bytes.TrimSpace(data)) == 0 || jsonStart.Match(data) {
		return asJSON, 0, nil
	}
	h := findHeader(data[:min(len(data), maxRecordBytes)], options.Mapping)
	if !h.known[action] && jsonLine.Match(data[:min(len(data), maxRecordBytes)]) {
		return asJSON, 0, nil
	}
	if err := h.check(options); err != nil {
		return nil, 0, cmp.Or(w.failure(), err)
	}
	w.advance(h.offset)
	titleLines = w.line - 1
	w.advance(len(h.raw))
	return &csvReader{w, h}, titleLines, nil
}

// findHeader picks the line and the separator that give the most columns we know.
func findHeader(data []byte, mapped Mapping) (best header) {
	for offset, lines := 0, 0; offset < len(data) && lines < maxTitleLines; lines++ {
		for _, separator := range []byte(separators) {
			if cells, n, err := splitRow(data[offset:], separator); err == nil {
				h := newHeader(cells, mapped)
				h.raw, h.offset, h.separator = data[offset:offset+n], offset, separator
				if slices.Compare(h.rank(), best.rank()) > 0 {
					best = h
				}
			}
		}
		n, _ := toLineEnd(data[offset:])
		offset = len(data) - len(bytes.TrimLeft(data[offset+n:], "\r\n"))
	}
	best.raw = bytes.Clone(best.raw)
	return best
}

func (h *header) rank() []int { return []int{len(h.known), h.width} }

func newHeader(cells []string, mapped Mapping) header {
	h := header{width: filledWidth(cells), known: map[field]bool{}}
	names, padded := uniqueNames{}, false
	for i, cell := range cells {
		// Case and spacing must not change the names in metadata.
		name := strings.Join(strings.Fields(audit.Fold(cell)), "_")
		name = names.claim(cmp.Or(name, "column_"+strconv.Itoa(i+1)))
		h.columns = append(h.columns, column{name, fold(name)})
		padded = padded || strings.HasPrefix(cell, " ")
	}
	blank := h.blankRecord()
	format := formatOf(blank)
	h.defused, h.verbatim = format.verbatim, format.verbatim && !padded
	for f, keys := range format.fieldsWith(mapped) {
		if blank.hasAny(keys) {
			h.known[f] = true
		}
	}
	return h
}

func (h *header) blankRecord() *node { return (&csvReader{header: *h}).record(row{}) }

func (h *header) check(options *Options) error {
	if bytes.IndexByte(h.raw, 0) >= 0 || h.width == 0 {
		return errors.New("it is not CSV, JSON or JSON Lines; an archive must be unpacked first")
	}
	for _, f := range slices.Sorted(maps.Keys(options.Mapping)) {
		name := options.Mapping[f]
		// The rest of a dotted name may lie inside a cell of JSON.
		outermost, _, _ := strings.Cut(name, ".")
		if name != "" && !h.blankRecord().hasAny([]string{fold(name), fold(outermost)}) {
			return fmt.Errorf("--map names the column %q, which is not among %s", name, h.names())
		}
	}
	switch {
	case !h.known[action] && options.Mapping[action] == "":
		return fmt.Errorf("found no column for the action among %s; name it with --map action=COLUMN", h.names())
	case !h.known[occurredAt] && options.Mapping[occurredAt] == "" && !options.AllowUndated:
		return fmt.Errorf("found no column for the time among %s; %s", h.names(), undatedAdvice)
	}
	return nil
}

func (h *header) names() string {
	var names []string
	for _, column := range h.columns[:h.width] {
		names = append(names, column.name)
	}
	return strconv.Quote(audit.Cut(strings.Join(names, ", "), 400))
}

// uniqueNames counts the uses of each name.
type uniqueNames map[string]int

// claim returns name, with a number after it if it is in use.
func (u uniqueNames) claim(name string) string {
	free := name
	for u[free] > 0 {
		u[name]++
		free = name + "_" + strconv.Itoa(u[name])
	}
	u[free] = 1
	return free
}
