package views

import (
	"slices"
	"testing"

	"github.com/recalled/recalled/audit"
)

func TestDifferences(t *testing.T) {
	for metadata, want := range map[string][]difference{
		`{"other":1}`:                                                nil,
		`{"before":"a","after":"b"}`:                                 {{"", `"a"`, `"b"`}},
		`{"before":1.0,"after":1}`:                                   {{"", "1.0", "1"}},
		`{"before":null,"after":{"a":1}}`:                            {{"a", "", "1"}},
		`{"before":{"a":1}}`:                                         {{"a", "1", ""}},
		`{"before":{"a":{}},"after":{"a":null}}`:                     {{"a", "{}", "null"}},
		`{"before":{"a":[1]},"after":{"a":{"0":1}}}`:                 {{"a", "[1]", `{"0":1}`}},
		`{"before":{"z":1,"a":{"b":2}},"after":{"a":{"b":3},"n":4}}`: {{"z", "1", ""}, {"a.b", "2", "3"}, {"n", "", "4"}},
	} {
		if got := differences(audit.Metadata(metadata)); !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", metadata, got, want)
		}
	}
}
