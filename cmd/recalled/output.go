package main

import (
	"encoding/json"
	"fmt"
	"os"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"

	"github.com/recalled/recalled/audit"
)

type outputFlags struct {
	JSON bool `name:"json" help:"Print JSON."`
}

// show prints a result as JSON if that was asked for, and else as the given lines, whose tabs align.
func show[Result any](f outputFlags, result Result, lines ...string) error {
	if f.JSON {
		return printJSON(result)
	}
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	for _, line := range lines {
		fmt.Fprintln(table, line)
	}
	return table.Flush()
}

func printJSON[Result any](result Result) error {
	encoder := json.NewEncoder(os.Stdout)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(result)
}

// row is one line of a table.
func row(cells ...string) string {
	for i, cell := range cells {
		cells[i] = printable(cell)
	}
	return strings.Join(cells, "\t")
}

// printable keeps users' text from moving the cursor or starting a line of its own.
func printable(text string) string {
	if strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsGraphic(r) }) {
		return strconv.QuoteToGraphic(text)
	}
	return text
}

func timeOr(t *audit.Time, absent string) string {
	if t == nil {
		return absent
	}
	return t.UTC().Format("2006-01-02 15:04Z")
}

func plural(count int64, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return strconv.FormatInt(count, 10) + " " + noun
}
