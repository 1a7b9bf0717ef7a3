package main

import (
	"fmt"
	"os"
	"strconv"
	"strings"

	"golang.org/x/term"

	"github.com/recalled/recalled/internal/importer"
)

const importBarCells = 24

// importProgress owns standard error during the import of one file: notices, and on a terminal a bar below them.
type importProgress struct {
	name string
	// size is 0 for a pipe.
	size           int64
	enabled, drawn bool
}

func newImportProgress(name string, file *os.File, wanted bool) *importProgress {
	p := &importProgress{name: name, enabled: wanted && term.IsTerminal(int(os.Stderr.Fd()))}
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		p.size = info.Size()
	}
	return p
}

func (p *importProgress) draw(counts importer.Counts, bytes int64) {
	if !p.enabled {
		return
	}
	line := plural(counts.Imported+counts.AlreadyThere+counts.Rejected, "row")
	if p.size > 0 {
		percent := int(min(100*bytes/p.size, 100))
		line = fmt.Sprintf("[%-*s] %3d%%  %s", importBarCells, strings.Repeat("=", percent*importBarCells/100), percent, line)
	}
	fmt.Fprint(os.Stderr, "\r", line, "\x1b[K")
	p.drawn = true
}

func (p *importProgress) erase() {
	if p.drawn {
		fmt.Fprint(os.Stderr, "\r\x1b[K")
		p.drawn = false
	}
}

func (p *importProgress) notice(line int, message string) {
	p.erase()
	place := printable(p.name)
	if line > 0 {
		place += ": line " + strconv.Itoa(line)
	}
	fmt.Fprintf(os.Stderr, "%s: %s\n", place, printable(message))
}
