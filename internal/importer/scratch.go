package importer

import (
	"bufio"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"os"
)

// scratch is a temporary file that is gone once it is closed.
type scratch struct{ *os.File }

func newScratch() (*scratch, error) {
	file, err := os.CreateTemp("", "recalled-import-")
	if err != nil {
		return nil, fmt.Errorf("cannot make a temporary file (TMPDIR names the folder): %w", err)
	}
	_ = os.Remove(file.Name()) // Where an open file can be removed, even a crash leaves nothing.
	return &scratch{file}, nil
}

func (s *scratch) discard() {
	if s != nil {
		s.Close()
		_ = os.Remove(s.Name())
	}
}

// spool keeps rows on disk, in order, while it is not yet known how to read their dates.
type spool struct {
	*scratch
	writer  *bufio.Writer
	encoder *gob.Encoder
}

func newSpool() (*spool, error) {
	file, err := newScratch()
	if err != nil {
		return nil, err
	}
	writer := bufio.NewWriter(file)
	return &spool{file, writer, gob.NewEncoder(writer)}, nil
}

func (s *spool) add(found row) error { return s.encoder.Encode(found) }

func (s *spool) replay(visit func(row) error) error {
	if err := s.writer.Flush(); err != nil {
		return err
	}
	if _, err := s.Seek(0, io.SeekStart); err != nil {
		return err
	}
	for decoder := gob.NewDecoder(s); ; {
		var found row
		err := decoder.Decode(&found)
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil {
			err = visit(found)
		}
		if err != nil {
			return err
		}
	}
}
