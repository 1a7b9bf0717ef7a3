// Package docs embeds the manual, so that the server can offer it to agents.
package docs

import (
	"embed"
	"io/fs"
	"strings"
	"sync"
)

//go:embed *.md
var pages embed.FS

// The guide to what to log, in English and in French.
var (
	//go:embed what-to-log.md
	Guide string
	//go:embed what-to-log.fr.md
	GuideFrench string
)

const preamble = `# Recalled

> A self-hosted audit log that can prove its record is whole. This file is its manual.
> The API is described at /v1/openapi.json, and agents can query the log through MCP at /v1/mcp.
`

// Manual is every English page as one text.
var Manual = sync.OnceValue(func() string {
	// Reading embedded files cannot fail.
	names, _ := fs.Glob(pages, "*.md")
	manual := preamble
	for _, name := range names {
		if text, _ := pages.ReadFile(name); !strings.HasSuffix(name, ".fr.md") {
			manual += "\n<!-- " + name + " -->\n\n" + string(text)
		}
	}
	return manual
})
