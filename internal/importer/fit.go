package importer

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/recalled/recalled/audit"
)

// minCutBytes is the least room in which a cut value can say that it was cut.
const minCutBytes = 48

// fit brings metadata within the limits. A member that nests too deeply becomes a string
// of its JSON, which loses nothing. Then the largest values are cut, which fit reports.
func fit(m audit.Metadata) (fitted audit.Metadata, cut bool) {
	if compact, err := m.Compact(); err == nil {
		return compact, false
	}
	text, err := jsontext.AppendFormat(nil, m, jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true))
	if err != nil {
		return m, false // Normalize will refuse it.
	}
	members := audit.Members(text)
	for i, member := range members {
		if depthOf(member.Value) >= audit.MaxMetadataDepth {
			members[i].Value = appendString(nil, string(member.Value))
		}
	}
	if text = objectOf(members); len(text) <= audit.MaxMetadataBytes {
		return text, false
	}
	if shared := shareRoom(members, audit.MaxMetadataBytes); shared != nil {
		return shared, true
	}
	return shareRoom([]audit.Member{{Name: "record", Value: appendString(nil, string(text))}}, audit.MaxMetadataBytes), true
}

func depthOf(value []byte) (deepest int) {
	for decoder := audit.NewDecoder(value); ; deepest = max(deepest, decoder.StackDepth()) {
		if _, err := decoder.ReadToken(); err != nil {
			return deepest
		}
	}
}

// shareRoom keeps the small members whole, and splits the room that is left
// evenly among the large ones. It returns nil if there are too many for that.
func shareRoom(members []audit.Member, room int) []byte {
	bySize := make([]*audit.Member, len(members))
	room -= len("}")
	for i := range members {
		bySize[i] = &members[i]
		room -= len(appendString(nil, members[i].Name)) + len(",:")
	}
	slices.SortFunc(bySize, func(a, b *audit.Member) int {
		return cmp.Or(cmp.Compare(len(a.Value), len(b.Value)), cmp.Compare(a.Name, b.Name))
	})
	for i, member := range bySize {
		if share := room / (len(bySize) - i); len(member.Value) > share {
			if share < minCutBytes {
				return nil
			}
			member.Value = shrink(member.Value, share)
		}
		room -= len(member.Value)
	}
	return objectOf(members)
}

// shrink makes a value fit in room bytes. All but an object becomes a string of its beginning.
func shrink(value []byte, room int) []byte {
	if value[0] == '{' {
		if shared := shareRoom(audit.Members(value), room); shared != nil {
			return shared
		}
	}
	text := audit.PlainText(value)
	mark := "… [cut from " + strconv.Itoa(len(text)) + " bytes]"
	for keep := min(len(text), room); ; {
		cut := appendString(nil, strings.ToValidUTF8(text[:keep], "")+mark)
		if len(cut) <= room {
			return cut
		}
		// An escape turns one byte into as many as six.
		keep = max(keep-(len(cut)-room+5)/6, 0)
	}
}
