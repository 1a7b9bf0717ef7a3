// Package migrations embeds the schema of each database. A step is a numbered
// folder of SQL files, which are applied in the order of their names.
package migrations

import (
	"embed"
	"io/fs"
	"path"
	"strconv"
)

//go:embed sqlite postgres
var files embed.FS

// Step is one migration.
type Step struct {
	Version int
	SQL     string
}

// For returns the steps of "sqlite" or "postgres", in order.
func For(dialect string) ([]Step, error) {
	paths, err := fs.Glob(files, dialect+"/*/*.sql")
	if err != nil {
		return nil, err
	}
	var steps []Step
	for _, name := range paths {
		version, err := strconv.Atoi(path.Base(path.Dir(name)))
		if err != nil {
			return nil, err
		}
		text, err := files.ReadFile(name)
		if err != nil {
			return nil, err
		}
		if version > len(steps) {
			steps = append(steps, Step{Version: version})
		}
		steps[len(steps)-1].SQL += string(text)
	}
	return steps, nil
}
