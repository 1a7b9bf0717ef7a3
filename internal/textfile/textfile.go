// Package textfile reads text as Windows tools save it.
package textfile

import (
	"bytes"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

func decoder() transform.Transformer { return unicode.BOMOverride(encoding.Nop.NewDecoder()) }

// NewReader drops a byte-order mark, and turns the UTF-16 that one announces into UTF-8.
func NewReader(r io.Reader) io.Reader { return transform.NewReader(r, decoder()) }

// Decode is NewReader for text in memory.
func Decode(text []byte) ([]byte, error) {
	if len(text) == 0 || text[0] < 0xfe {
		return bytes.TrimPrefix(text, []byte("\uFEFF")), nil
	}
	decoded, _, err := transform.Bytes(decoder(), text)
	return decoded, err
}
