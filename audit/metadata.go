package audit

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json/jsontext"
)

// Limits on metadata.
const (
	MaxMetadataBytes = 8192
	MaxMetadataDepth = 32
)

// Metadata is the JSON text of an object, or empty. It stays text from end to
// end so that key order and the spelling of numbers survive.
type Metadata []byte

// lenient accepts all that JSON.stringify can produce; half a surrogate pair becomes U+FFFD.
var lenient = []jsontext.Options{jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true)}

// MetadataOf returns an object of string values from alternating names and
// values, leaving out the empty ones.
func MetadataOf(pairs ...string) Metadata {
	var b []byte
	for pair := range slices.Chunk(pairs, 2) {
		if pair[1] != "" {
			b = AppendText(AppendText(b, ",", pair[0]), ":", pair[1])
		}
	}
	if b == nil {
		return nil
	}
	b[0] = '{'
	return append(b, '}')
}

// Compact returns m without white space or needless escapes, within the limits.
func (m Metadata) Compact() (Metadata, error) {
	if len(m) == 0 {
		return nil, nil
	}
	compact, err := jsontext.AppendFormat(make([]byte, 0, min(len(m), MaxMetadataBytes)), m, lenient...)
	if err != nil || compact[0] != '{' {
		return nil, Invalid("metadata", "must be a JSON object")
	}
	if len(compact) > MaxMetadataBytes {
		return nil, TooLarge("metadata", int64(len(compact)), MaxMetadataBytes)
	}
	if nestsDeeperThan(compact, MaxMetadataDepth) {
		return nil, Invalid("metadata", "is nested more than %d levels deep", MaxMetadataDepth)
	}
	return compact, nil
}

func nestsDeeperThan(text []byte, limit int) bool {
	if bytes.Count(text, []byte("{"))+bytes.Count(text, []byte("[")) <= limit {
		return false
	}
	decoder := NewDecoder(text)
	for decoder.StackDepth() <= limit {
		if _, err := decoder.ReadToken(); err != nil {
			return !errors.Is(err, io.EOF)
		}
	}
	return true
}

// NewDecoder reads JSON as leniently as events are read.
func NewDecoder(text []byte) *jsontext.Decoder {
	return jsontext.NewDecoder(bytes.NewBuffer(text), lenient...)
}

// Member is one name and value of a JSON object, or one index and element of an array.
type Member struct {
	Name string
	// Value is JSON text.
	Value []byte
}

// Members lists what a JSON object or array holds, in order. Anything else holds nothing.
func Members(text []byte) []Member {
	decoder := NewDecoder(text)
	open, err := decoder.ReadToken()
	isObject := open.Kind() == '{'
	if err != nil || !isObject && open.Kind() != '[' {
		return nil
	}
	var members []Member
	for decoder.PeekKind() != '}' && decoder.PeekKind() != ']' {
		name := strconv.Itoa(len(members))
		if isObject {
			token, err := decoder.ReadToken()
			if err != nil {
				return nil
			}
			name = token.String()
		}
		value, err := decoder.ReadValue()
		if err != nil {
			return nil
		}
		members = append(members, Member{name, value.Clone()})
	}
	return members
}

// PlainText is a JSON string's content, or any other JSON value's own text.
func PlainText(value []byte) string {
	if len(value) == 0 || value[0] != '"' {
		return string(value)
	}
	text, _ := jsontext.AppendUnquote(nil, value) // Invalid UTF-8 has been replaced.
	return string(text)
}

// Lookup returns the JSON text at a dotted path, or nil. A name may itself
// hold dots, and an array's elements are named by their index.
func (m Metadata) Lookup(path string) []byte {
	for _, member := range slices.Backward(Members(m)) {
		if member.Name == path {
			return member.Value
		}
		if rest, ok := strings.CutPrefix(path, member.Name+"."); ok {
			if found := Metadata(member.Value).Lookup(rest); found != nil {
				return found
			}
		}
	}
	return nil
}

// TriggeredBy is the user on whose behalf the actor worked, if the metadata names one.
func (m Metadata) TriggeredBy() string {
	const name = "triggered_by_user"
	if !bytes.Contains(m, []byte(name)) {
		return ""
	}
	value := m.Lookup(name)
	if kind := jsontext.Value(value).Kind(); kind != '"' && kind != '0' {
		return ""
	}
	return PlainText(value)
}

// Sorted returns m with the names of every object in order, for comparing.
func (m Metadata) Sorted() Metadata {
	sorted, err := jsontext.AppendFormat(nil, m, jsontext.AllowDuplicateNames(true), jsontext.ReorderRawObjects(true))
	if err != nil {
		return m
	}
	return sorted
}

func (m Metadata) appendJSON(b []byte) []byte {
	if len(m) == 0 {
		return append(b, "null"...)
	}
	return append(b, m...)
}

// MarshalJSON implements json.Marshaler.
func (m Metadata) MarshalJSON() ([]byte, error) { return m.appendJSON(nil), nil }

// UnmarshalJSON implements json.Unmarshaler.
func (m *Metadata) UnmarshalJSON(text []byte) error {
	*m = nil
	if string(text) != "null" {
		*m = bytes.Clone(text)
	}
	return nil
}
