package importer

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/recalled/recalled/internal/textfile"
)

// A browser that is sent a .gz file with gzip encoding may save both layers.
const maxGzipLayers = 2

const gzipMagic = "\x1f\x8b"

var unreadable = []struct{ magic, advice string }{
	{gzipMagic, "it is gzipped more than twice; unpack it first"},
	{"PK\x03\x04", "it is a zip archive or an Excel workbook; unpack it, or save it as CSV"},
	{"\xd0\xcf\x11\xe0", "it is an Excel workbook; save it as CSV"},
	{"\x28\xb5\x2f\xfd", "it is compressed with zstd; unpack it first"},
	{"\xfd7zXZ", "it is compressed with xz; unpack it first"},
	{"\xff\xfe\x00\x00", "it is UTF-32; save it as UTF-8"},
	{"\x00\x00\xfe\xff", "it is UTF-32; save it as UTF-8"},
}

// decode returns the input as UTF-8. A byte-order mark outranks the declared encoding, which may be nil.
func decode(input io.Reader, declared encoding.Encoding, guess *westernFallback) (io.Reader, error) {
	source, head, err := unpack(input)
	if err != nil {
		return nil, err
	}
	for _, kind := range unreadable {
		if bytes.HasPrefix(head, []byte(kind.magic)) {
			return nil, errors.New(kind.advice)
		}
	}
	hasMark := bytes.HasPrefix(head, []byte("\uFEFF")) || bytes.HasPrefix(head, []byte("\xff\xfe")) || bytes.HasPrefix(head, []byte("\xfe\xff"))
	if declared == nil {
		declared = unmarkedUTF16(head)
	}
	if declared != nil && !hasMark {
		return declared.NewDecoder().Reader(source), nil
	}
	return transform.NewReader(textfile.NewReader(source), guess), nil
}

// unpack removes gzip, and also returns the first bytes of what is inside.
func unpack(input io.Reader) (source *bufio.Reader, head []byte, err error) {
	for layers := 0; ; layers++ {
		source = bufio.NewReader(input)
		if head, err = source.Peek(4); err != nil && !errors.Is(err, io.EOF) {
			return nil, nil, err
		}
		if layers == maxGzipLayers || !bytes.HasPrefix(head, []byte(gzipMagic)) {
			return source, head, nil
		}
		if input, err = gzip.NewReader(source); err != nil {
			return nil, nil, fmt.Errorf("its gzip header is damaged: %w", err)
		}
	}
}

// unmarkedUTF16 knows UTF-16 by the zero half of each of its first two characters.
func unmarkedUTF16(head []byte) encoding.Encoding {
	switch {
	case len(head) < 4:
		return nil
	case head[0] != 0 && head[1] == 0 && head[3] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case head[0] == 0 && head[1] != 0 && head[2] == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// Western text seldom has this many accents and signs in a row; Cyrillic, Greek and CJK words do.
const foreignRun = 4

var errUnknownEncoding = errors.New("the text is neither UTF-8 nor Windows-1252; name its encoding with --encoding, such as windows-1251, gbk or shift_jis")

// westernFallback passes UTF-8 through, and reads every other byte as Windows-1252.
type westernFallback struct {
	transform.NopResetter
	// used is set once a byte has been read as Windows-1252.
	used bool

	previous rune
	// run counts the non-ASCII characters in a row, and runStrays those of them that were not UTF-8.
	run, runStrays int
}

// Transform implements transform.Transformer.
func (w *westernFallback) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for read < len(src) {
		if len(dst)-written < utf8.UTFMax {
			return written, read, transform.ErrShortDst
		}
		if !atEOF && !utf8.FullRune(src[read:]) {
			return written, read, transform.ErrShortSrc
		}
		r, size := w.next(src[read:])
		if unassigned := r == utf8.RuneError && size == 1; unassigned || w.run >= foreignRun && w.runStrays > 1 {
			return written, read, errUnknownEncoding
		}
		w.previous = r
		written += utf8.EncodeRune(dst[written:], r)
		read += size
	}
	return written, read, nil
}

func (w *westernFallback) next(src []byte) (r rune, size int) {
	if r, size = utf8.DecodeRune(src); r < utf8.RuneSelf {
		w.run, w.runStrays = 0, 0
		return r, size
	}
	w.run++
	// The end of „Gruß“ in Windows-1252 happens to be UTF-8, for a letter that no Latin word holds.
	const firstNonLatin = 0x250
	accidental := w.used && size == 2 && r >= firstNonLatin && w.previous >= 'A' && w.previous <= 'z'
	if size > 1 && !accidental {
		return r, size
	}
	w.used = true
	w.runStrays++
	return charmap.Windows1252.DecodeByte(src[0]), 1
}
