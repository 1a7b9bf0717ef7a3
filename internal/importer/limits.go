package importer

import (
	"fmt"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/recalled/recalled/audit"
)

// Limits on one record, which bound the memory and the time that it can take.
const (
	maxRecordBytes  = 1 << 20
	maxRecordDepth  = 200
	maxRecordTokens = 100_000
	// maxColumns is as many as a spreadsheet has.
	maxColumns = 16_384
)

const tooLarge = "the record is larger than 1 MiB, and is not copied to the rejects file"

var (
	errTooDeep    = fmt.Errorf("the record is nested more than %d levels deep", maxRecordDepth)
	errTooComplex = fmt.Errorf("the record holds more than %d names, values and brackets", maxRecordTokens)
)

// skipValue passes over one JSON value, and stops as soon as that breaks a limit.
func skipValue(decoder *jsontext.Decoder) error {
	start := decoder.StackDepth()
	for range maxRecordTokens {
		if _, err := decoder.ReadToken(); err != nil || decoder.StackDepth() <= start {
			return err
		}
		if decoder.StackDepth() > maxRecordDepth {
			return errTooDeep
		}
	}
	return errTooComplex
}

// valueLength is the length of the JSON value that starts text.
func valueLength(text []byte) (int, error) {
	decoder := audit.NewDecoder(text[:min(len(text), maxRecordBytes)])
	err := skipValue(decoder)
	return int(decoder.InputOffset()), err
}
