package views

import (
	"bytes"
	"encoding/json"
	"slices"

	"github.com/recalled/recalled/audit"
)

// indented lays JSON out without decoding it, so key order and the spelling of numbers survive.
func indented(text []byte) string {
	var out bytes.Buffer
	if json.Indent(&out, text, "", "  ") != nil {
		return string(text)
	}
	return out.String()
}

// difference is one field's JSON text before and after, which is "" where the field is absent.
type difference struct{ path, before, after string }

// differences compares the "before" and "after" of metadata, field by field.
func differences(m audit.Metadata) []difference {
	before, after := m.Lookup("before"), m.Lookup("after")
	if before == nil && after == nil {
		return nil
	}
	return compare("", before, after)
}

func compare(path string, before, after []byte) (found []difference) {
	isLeaf := func(value []byte) bool { return len(value) > 0 && value[0] != '{' && string(value) != "null" }
	members := slices.Concat(audit.Members(before), audit.Members(after))
	if isLeaf(before) || isLeaf(after) || len(members) == 0 {
		return []difference{{path, string(before), string(after)}}
	}
	befores, afters, seen := valuesByName(before), valuesByName(after), map[string]bool{}
	for _, member := range members {
		if name := member.Name; !seen[name] {
			seen[name] = true
			found = append(found, compare(either(path == "", name, path+"."+name), befores[name], afters[name])...)
		}
	}
	return found
}

func valuesByName(object []byte) map[string][]byte {
	values := map[string][]byte{}
	for _, member := range audit.Members(object) {
		values[member.Name] = member.Value
	}
	return values
}

func plain(text string) string { return audit.PlainText([]byte(text)) }
