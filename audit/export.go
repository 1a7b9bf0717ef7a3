package audit

import (
	"net/url"
	"strings"
)

// Format is the file format of an export.
type Format string

// The formats. A bundle is JSON Lines with the proofs that an auditor needs.
const (
	CSV       Format = "csv"
	JSON      Format = "json"
	JSONLines Format = "jsonl"
	Bundle    Format = "bundle"
)

// Export asks for every match of a filter. Its Limit and IncludeTotal are not used.
type Export struct {
	Query
	Format Format
}

// Export takes the format, filter and order parameters.
func (p *Params) Export() Export {
	format := Format(p.Choice("format", string(CSV), string(JSON), string(JSONLines), string(Bundle)))
	return Export{p.listing(), format}
}

// Values returns the parameters from which Params.Export would read e.
func (e *Export) Values() url.Values {
	values := (&Query{Filter: e.Filter, Order: e.Order, After: e.After}).Values()
	values.Set("format", string(e.Format))
	return values
}

// Defuse puts an apostrophe before a CSV cell that a spreadsheet would run as a
// formula. One that only looks defused gets another, so that Undefuse is exact.
func Defuse(cell string) string {
	if startsFormula(cell) {
		return "'" + cell
	}
	return cell
}

// Undefuse returns the text that Defuse was given.
func Undefuse(cell string) string {
	if startsFormula(cell) {
		return strings.TrimPrefix(cell, "'")
	}
	return cell
}

func startsFormula(cell string) bool {
	cell = strings.TrimLeft(cell, "' ")
	return cell != "" && strings.IndexByte("=+-@\t\r\n", cell[0]) >= 0
}
