package keyring

import (
	"errors"
	"fmt"
	"os"

	"github.com/recalled/recalled/internal/atomicfile"
)

// Source is where a keyring is kept: in Text, or else in the file at Path.
type Source struct {
	Text string
	Path string
}

func (s Source) String() string {
	if s.Text != "" {
		return "the keyring setting"
	}
	return "the keyring " + s.Path
}

// Load reads the keyring. A missing file gives fs.ErrNotExist.
func (s Source) Load() (Ring, error) {
	text := s.Text
	if text == "" {
		content, err := os.ReadFile(s.Path)
		if err != nil {
			return nil, err
		}
		text = string(content)
	}
	ring, err := Parse(text)
	if err != nil {
		return nil, fmt.Errorf("cannot use %s: %w", s, err)
	}
	return ring, nil
}

// Save returns only once the file is on disk: nothing may be signed with a key that a crash could lose.
func (s Source) Save(ring Ring) error {
	if s.Text != "" {
		return errors.New("a keyring given as a setting cannot be changed; put it in a file and name that with --keyring-file")
	}
	text, err := ring.marshal()
	if err != nil {
		return err
	}
	return atomicfile.Write(s.Path, text)
}
