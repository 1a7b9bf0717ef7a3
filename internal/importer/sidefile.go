package importer

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// sideFile saves some of an input's rows as they were written, in a form that can be imported. The first row creates it.
type sideFile struct {
	// stem is the path without an extension, or "" to save nothing.
	stem string
	file *os.File
}

// sideStem makes "dir/events.rejects" of "logs/events.csv.gz".
func sideStem(dir, input, kind string) string {
	name := strings.TrimSuffix(filepath.Base(input), ".gz")
	name, _, _ = strings.Cut(strings.TrimSuffix(name, filepath.Ext(name)), "."+kind)
	return filepath.Join(dir, name+"."+kind)
}

func (s *sideFile) save(from reader, raw []byte) (err error) {
	if s.stem == "" || len(raw) == 0 {
		return nil
	}
	if s.file == nil {
		err = s.create(from.layout())
	}
	if err == nil {
		_, err = fmt.Fprintf(s.file, "%s\n", raw)
	}
	if err != nil {
		return fmt.Errorf("cannot save a row; --rejects-dir names another folder: %w", err)
	}
	return nil
}

// create never replaces a file: someone may be mending it, or importing it.
func (s *sideFile) create(extension string, header []byte) (err error) {
	if err := os.MkdirAll(filepath.Dir(s.stem), 0o700); err != nil {
		return err
	}
	for n, suffix := 2, ""; ; n, suffix = n+1, "-"+strconv.Itoa(n) {
		if s.file, err = os.OpenFile(s.stem+suffix+"."+extension, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600); !errors.Is(err, fs.ErrExist) {
			break
		}
	}
	if err == nil && header != nil {
		_, err = fmt.Fprintf(s.file, "\uFEFF%s\n", header) // Without the mark, Excel does not read UTF-8.
	}
	return err
}

// close returns the file's path, or "" if it was not needed.
func (s *sideFile) close() (path string, err error) {
	if s.file == nil {
		return "", nil
	}
	return s.file.Name(), s.file.Close()
}
