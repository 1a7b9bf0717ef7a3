package importer

import (
	"bytes"
	"slices"
	"strings"
	"unicode"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/recalled/recalled/audit"
)

// node is a record, or a value in one. A mapping takes the values that have
// a field of ours, and whatever it leaves becomes metadata.
type node struct {
	// key is the folded name.
	name, key string
	// text is JSON.
	text      []byte
	emptyCell bool
	taken     bool

	opened, isArray bool
	children        []*node
}

// fold makes actor_id, actorId, "Actor ID" and actor.id one key.
func fold(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return -1
	}, audit.Fold(name))
}

// keys folds a list of names that spaces separate.
func keys(names string) []string {
	folded := strings.Fields(names)
	for i, name := range folded {
		folded[i] = fold(name)
	}
	return folded
}

// structure is the object or array that n is, or that its string spells out; else nil.
func (n *node) structure() []byte {
	if n == nil || len(n.text) == 0 {
		return nil
	}
	if n.text[0] == '{' || n.text[0] == '[' {
		return n.text
	}
	if !bytes.HasPrefix(n.text, []byte(`"{`)) && !bytes.HasPrefix(n.text, []byte(`"[`)) {
		return nil
	}
	inner := bytes.TrimSpace([]byte(audit.PlainText(n.text)))
	if length, err := valueLength(inner); err != nil || length < len(inner) {
		return nil
	}
	return inner
}

// open returns the members or elements of n, which may be nil.
func (n *node) open() []*node {
	if n == nil {
		return nil
	}
	if !n.opened {
		text := n.structure()
		n.opened, n.isArray = true, text != nil && text[0] == '['
		if text != nil {
			for _, member := range audit.Members(text) {
				n.children = append(n.children, &node{name: member.Name, key: fold(member.Name), text: member.Value})
			}
		}
	}
	return n.children
}

// elements returns what an array holds, and nothing for any other value.
func (n *node) elements() []*node {
	if children := n.open(); len(children) > 0 && n.isArray {
		return children
	}
	return nil
}

// find returns the value at a folded path, unless it has been taken.
func (n *node) find(key string) *node {
	for _, child := range n.open() {
		if child.key == key && !child.taken {
			return child
		}
	}
	for _, child := range n.open() {
		if rest, ok := strings.CutPrefix(key, child.key); ok && rest != "" && child.key != "" && !child.taken {
			if found := child.find(rest); found != nil {
				return found
			}
		}
	}
	return nil
}

// at is find for a path as people write it.
func (n *node) at(path string) *node { return n.find(fold(path)) }

func (n *node) hasAny(keys []string) bool {
	return slices.ContainsFunc(keys, func(key string) bool { return n.find(key) != nil })
}

// scalar is the text of a string, number or boolean, and "" for anything else.
func (n *node) scalar() string {
	if n == nil || n.isNull() || n.text[0] == '{' || n.text[0] == '[' || n.changed() {
		return ""
	}
	return audit.PlainText(n.text)
}

func (n *node) isNull() bool { return string(n.text) == "null" || string(n.text) == `""` }

func (n *node) take() {
	if n != nil {
		n.taken = true
	}
}

func (n *node) changed() bool {
	return slices.ContainsFunc(n.children, func(child *node) bool { return child.taken || child.changed() })
}

// rest is the JSON of what has not been taken, or nil if that is nothing.
func (n *node) rest() []byte {
	switch {
	case n.taken || n.emptyCell:
		return nil
	case !n.changed():
		return n.text
	case !n.isArray:
		return objectOf(n.restMembers())
	}
	elements, empty := make([][]byte, len(n.children)), true
	for i, child := range n.children {
		if elements[i] = child.rest(); elements[i] != nil {
			empty = false
		} else {
			elements[i] = []byte("null") // It keeps the others in their places.
		}
	}
	if empty {
		return nil
	}
	return slices.Concat([]byte("["), bytes.Join(elements, []byte(",")), []byte("]"))
}

func (n *node) restMembers() (members []audit.Member) {
	for _, child := range n.open() {
		if value := child.rest(); value != nil {
			members = append(members, audit.Member{Name: child.name, Value: value})
		}
	}
	return members
}

// objectOf writes the members as a JSON object, or returns nil if there are none.
func objectOf(members []audit.Member) (b []byte) {
	separator := byte('{')
	for _, member := range members {
		b = append(appendString(append(b, separator), member.Name), ':')
		b, separator = append(b, member.Value...), ','
	}
	if len(members) > 0 {
		b = append(b, '}')
	}
	return b
}

func appendString(b []byte, text string) []byte {
	b, _ = jsontext.AppendQuote(b, text) // It fails only on invalid UTF-8, which it has then replaced.
	return b
}
