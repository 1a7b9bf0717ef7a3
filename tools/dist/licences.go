package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

var licenceFile = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice|patents)`)

// writeLicences gathers the notices of all that the binary holds: the Go runtime, each module, and htmx.
func writeLicences(dir string, goTool func(...string) ([]byte, error)) error {
	modules, err := goTool("list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}{{end}}{{end}}", "./cmd/recalled")
	if err != nil {
		return err
	}
	root, err := goTool("env", "GOROOT")
	if err != nil {
		return err
	}
	parts := strings.FieldsFunc(string(modules)+"Go\t"+string(root)+"htmx\tnode_modules/htmx.org", func(r rune) bool { return r == '\n' })
	slices.Sort(parts)
	var all bytes.Buffer
	for _, part := range slices.Compact(parts) {
		name, source, _ := strings.Cut(part, "\t")
		files, err := os.ReadDir(source)
		files = slices.DeleteFunc(files, func(file os.DirEntry) bool { return file.IsDir() || !licenceFile.MatchString(file.Name()) })
		if len(files) == 0 {
			return fmt.Errorf("%s has no licence file: %w", name, err)
		}
		for _, file := range files {
			text, err := os.ReadFile(filepath.Join(source, file.Name()))
			if err != nil {
				return err
			}
			fmt.Fprintf(&all, "======== %s: %s ========\n\n%s\n\n", name, file.Name(), bytes.TrimSpace(text))
		}
	}
	return os.WriteFile(filepath.Join(dir, "THIRD_PARTY_LICENSES.txt"), all.Bytes(), 0o644)
}
