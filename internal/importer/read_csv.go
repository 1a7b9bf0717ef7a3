package importer

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/recalled/recalled/audit"
)

// csvReader splits rows itself. encoding/csv rewrites the line ends inside cells, knows
// no lone CR, holds a row of any size, and loses the rest of a file to one unclosed quote.
type csvReader struct {
	*window
	header
}

func (r *csvReader) layout() (string, []byte) { return "csv", r.raw }

func (r *csvReader) record(found row) *node {
	record, cells := &node{opened: true}, make([]node, len(r.columns))
	for i, column := range r.columns {
		var cell string
		if i < len(found.Cells) {
			cell = found.Cells[i]
		}
		if !r.verbatim {
			cell = norm.NFC.String(strings.TrimSpace(cell))
		}
		if r.defused {
			cell = audit.Undefuse(cell)
		}
		cells[i] = node{name: column.name, key: column.key, text: audit.AppendText(nil, "", cell), emptyCell: cell == ""}
		record.children = append(record.children, &cells[i])
	}
	return record
}

func (r *csvReader) next() (row, error) {
	for {
		data := r.peek()
		if len(data) == 0 {
			return row{}, cmp.Or(r.failure(), io.EOF)
		}
		cells, n, err := splitRow(data, r.separator)
		if n == len(data) && r.failure() != nil {
			return row{}, r.failure()
		}
		if err != nil || n > maxRecordBytes {
			return r.brokenLine(err), nil
		}
		found := row{Line: r.line, Raw: bytes.Clone(data[:n]), Cells: cells}
		r.advance(min(n+1, len(data)))
		if !r.isFiller(found) {
			found.Problem = r.checkWidth(cells)
			return found, nil
		}
	}
}

// brokenLine gives up one line only, as the lines after an unclosed quote are most likely rows of their own.
func (r *csvReader) brokenLine(cause error) row {
	found := row{Line: r.line, Problem: tooLarge}
	if found.Raw = r.take(toLineEnd); found.Raw != nil {
		found.Problem = cmp.Or(cause, errOpenQuote).Error()
	}
	return found
}

// isFiller reports an empty row, a remark, or the header again where files were joined.
func (r *csvReader) isFiller(found row) bool {
	return filledWidth(found.Cells) == 0 || len(found.Cells) == 1 && r.width > 1 && isRemark(found.Raw) ||
		bytes.Equal(bytes.TrimPrefix(found.Raw, []byte("\uFEFF")), r.raw)
}

// checkWidth refuses a row whose cells may have slipped into their neighbours' columns.
func (r *csvReader) checkWidth(cells []string) string {
	if len(cells) < r.width || filledWidth(cells) > len(r.columns) {
		return fmt.Sprintf("the header has %d columns, but this row has %d", r.width, len(cells))
	}
	return ""
}

// filledWidth counts the cells up to the last that is not blank.
func filledWidth(cells []string) int {
	for i, cell := range slices.Backward(cells) {
		if strings.TrimSpace(cell) != "" {
			return i + 1
		}
	}
	return 0
}

var (
	errOpenQuote  = errors.New("a quoted cell is not closed within 1 MiB")
	errStrayQuote = errors.New("a quoted cell is not closed, or a quote inside it is not doubled")
)

// splitRow reads the row at the start of data. n is its length without the line end.
func splitRow(data []byte, separator byte) (cells []string, n int, err error) {
	for len(cells) < maxColumns {
		cell, length, err := splitCell(data[n:], separator)
		if n += length; err != nil {
			return nil, n, err
		}
		if cells = append(cells, cell); n == len(data) || data[n] != separator {
			return cells, n, nil
		}
		n++
	}
	return nil, n, fmt.Errorf("the row has more than %d cells", maxColumns)
}

func splitCell(data []byte, separator byte) (cell string, n int, err error) {
	ends := func(i int) bool { return i == len(data) || data[i] == separator || data[i] == '\r' || data[i] == '\n' }
	start := skipSpaces(data, 0)
	if start == len(data) || data[start] != '"' {
		for !ends(n) {
			n++
		}
		return string(data[:n]), n, nil
	}
	for n = start + 1; ; n++ {
		quote := bytes.IndexByte(data[n:], '"')
		if quote < 0 {
			return "", len(data), errOpenQuote
		}
		if n += quote + 1; n == len(data) || data[n] != '"' {
			break
		}
	}
	cell = strings.ReplaceAll(string(data[start+1:n-1]), `""`, `"`)
	if n = skipSpaces(data, n); !ends(n) {
		return "", n, errStrayQuote
	}
	return cell, n, nil
}

func skipSpaces(data []byte, i int) int {
	for i < len(data) && data[i] == ' ' {
		i++
	}
	return i
}
