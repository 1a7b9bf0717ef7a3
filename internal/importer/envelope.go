package importer

import (
	"bytes"
	"iter"
	"slices"
	"strings"

	"github.com/recalled/recalled/audit"
)

// maxEnvelopeDepth allows for {"data":{"auditLog":{"events":[…]}}}.
const maxEnvelopeDepth = 3

var listNames = keys("records events entries items data logs results rows value")

// envelopes tells an object that wraps records from one that is a record.
type envelopes struct {
	// actions and times hold the folded names under which a record may give those.
	actions, times map[string]bool
}

func newEnvelopes(mapped Mapping) envelopes {
	e := envelopes{map[string]bool{}, map[string]bool{}}
	for f, names := range map[field]map[string]bool{action: e.actions, occurredAt: e.times} {
		for _, format := range formats {
			for _, key := range format.fields[f] {
				names[key] = true
			}
		}
		if column := mapped[f]; column != "" {
			outermost, _, _ := strings.Cut(column, ".")
			names[fold(column)], names[fold(outermost)] = true, true
		}
	}
	return e
}

// isEnvelope judges the object at the start of text, which may be cut off anywhere.
func (e envelopes) isEnvelope(text []byte, depth int) bool {
	var byName, byContent, dated bool
	for key, value := range leadingMembers(text) {
		if e.actions[key] && value[0] != '[' {
			return false
		}
		dated = dated || e.times[key]
		byContent = byContent || e.holdsRecords(key, value, false, depth)
		byName = byName || e.holdsRecords(key, value, true, depth)
	}
	return byContent || byName && !dated
}

// holdsRecords judges a member by its first element or, if trustName is set, also by its name.
func (e envelopes) holdsRecords(key string, value []byte, trustName bool, depth int) bool {
	switch value[0] {
	case '{':
		return trustName && depth+1 < maxEnvelopeDepth && e.isEnvelope(value, depth+1)
	case '[':
		if trustName && slices.Contains(listNames, key) {
			return true
		}
		var acts, dated bool
		for key := range leadingMembers(firstElement(value)) {
			acts, dated = acts || e.actions[key], dated || e.times[key]
		}
		return acts && dated
	}
	return false
}

// leadingMembers yields an object's folded names, each with all the text from its value on, until the JSON breaks off.
func leadingMembers(text []byte) iter.Seq2[string, []byte] {
	return func(yield func(string, []byte) bool) {
		decoder := audit.NewDecoder(text)
		if open, err := decoder.ReadToken(); err != nil || open.Kind() != '{' {
			return
		}
		for decoder.PeekKind() == '"' {
			name, err := decoder.ReadToken()
			if err != nil {
				return
			}
			value := bytes.TrimLeft(text[decoder.InputOffset():], " \t\r\n:")
			if len(value) == 0 || !yield(fold(name.String()), value) || skipValue(decoder) != nil {
				return
			}
		}
	}
}
