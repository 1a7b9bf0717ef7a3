package importer

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/recalled/recalled/audit"
)

// mapper turns one record into a draft. A value that does not suit its field is not taken, and so stays in the metadata.
type mapper struct {
	record  *node
	format  *format
	fields  fields
	options *Options

	draft audit.Draft
	// identity is what tells the record from others, but is not in the draft.
	identity string
	notes    []string
}

func (m *mapper) note(text string) {
	if !slices.Contains(m.notes, text) {
		m.notes = append(m.notes, text)
	}
}

// run fills the draft, whose metadata may still be over the limits.
func (m *mapper) run(clock *clock) error {
	m.noteMissingColumns()
	d := &m.draft
	d.NoOrigin = true
	d.Action = m.text(m.value(action), audit.MaxNameChars)
	if err := cmp.Or(m.readTime(clock), m.requireAction(), m.readDoNotForward()); err != nil {
		return err
	}
	m.readActor()
	d.Organization = m.id(m.value(organization), audit.MaxLabelChars)
	d.Description = m.text(m.value(description), audit.MaxDescriptionChars)
	d.Category = m.text(m.value(category), audit.MaxLabelChars)
	d.UserAgent = m.text(m.value(userAgent), audit.MaxUserAgentChars)
	d.IPAddress = m.address(m.value(ipAddress))
	d.Severity = m.severity(m.value(severity))
	m.readEnvironment()
	m.readKey()
	m.readTargets()
	if m.format.refine != nil {
		m.format.refine(m)
	}
	m.gatherMetadata()
	return nil
}

func (m *mapper) noteMissingColumns() {
	for f, column := range m.options.Mapping {
		if column != "" && !m.record.hasAny(m.fields[f]) {
			m.note(fmt.Sprintf("without the %q that --map names", column))
		}
	}
}

// value is the first of a field's candidates that holds text, or nil. Blank ones before it are dropped.
func (m *mapper) value(f field) *node { return m.firstOf(m.fields[f]) }

func (m *mapper) firstOf(keys []string) *node {
	for _, key := range keys {
		switch found := m.record.find(key); {
		case found == nil:
		case found.isNull():
			found.take()
		case m.plain(found) != "":
			return found
		}
	}
	return nil
}

func (m *mapper) plain(n *node) string {
	if m.format.verbatim {
		return n.scalar()
	}
	return strings.Trim(strings.TrimSpace(n.scalar()), "\x00")
}

// text takes what people read, with its accents and spaces in one form, so that a search finds it.
func (m *mapper) text(n *node, maxChars int) string {
	text := m.plain(n)
	if !m.format.verbatim {
		text = norm.NFC.String(strings.ReplaceAll(text, "\u00a0", " "))
	}
	return m.fitted(n, text, maxChars)
}

var spreadsheetNumber = regexp.MustCompile(`^\d+\.0$|^\d(\.\d+)?E\+\d+$`)

// id takes what programs compare.
func (m *mapper) id(n *node, maxChars int) string {
	text := m.plain(n)
	if !m.format.verbatim && spreadsheetNumber.MatchString(text) {
		m.note("with an id like 12.0 or 1.2E+17, imported as written; a spreadsheet may have changed it")
	}
	return m.fitted(n, text, maxChars)
}

func (m *mapper) fitted(n *node, text string, maxChars int) string {
	cut := audit.Cut(text, maxChars)
	if cut != text {
		m.note("with text that is too long for its field or holds NUL; the whole text is in the metadata")
	} else if text != "" || n != nil && n.isNull() {
		n.take()
	}
	return cut
}

func (m *mapper) requireAction() error {
	if strings.TrimSpace(m.draft.Action) == "" {
		return errors.New("the record has no action; if it has another name, give --map action=COLUMN")
	}
	return nil
}

// qualifyAction puts a subject before the action, so that a pattern such as "s3.*" matches it.
func (m *mapper) qualifyAction(subject string) {
	if subject != "" && m.options.Mapping[action] == "" {
		m.draft.Action = audit.Cut(subject, audit.MaxTypeChars) + "." + m.draft.Action
	}
}

// warnIf marks an attempt that failed, in a format that has no severity of its own.
func (m *mapper) warnIf(failed bool) {
	if failed {
		m.draft.Severity = cmp.Or(m.draft.Severity, audit.SeverityWarn)
	}
}

// readEnvironment leaves the record's own environment in the metadata where the user has chosen another.
func (m *mapper) readEnvironment() {
	own := m.value(environment)
	m.draft.Environment = m.plain(own)
	if m.options.Environment == "" || m.options.Environment == m.draft.Environment {
		own.take()
	}
}

// readKey passes over a key that does not fit: cut short, it could collide with another.
func (m *mapper) readKey() {
	if key := m.value(idempotencyKey); audit.Cut(m.plain(key), audit.MaxNameChars) == m.plain(key) {
		m.draft.IdempotencyKey = m.id(key, audit.MaxNameChars)
	}
}

// gatherMetadata adds all that was not taken to the record's own metadata.
func (m *mapper) gatherMetadata() {
	own := m.structure(metadata, '{')
	own.take()
	rest := m.record.restMembers()
	if len(rest) == 0 {
		m.draft.Metadata = own.structure()
		return
	}
	var members []audit.Member
	names := uniqueNames{}
	for _, member := range own.open() {
		members = append(members, audit.Member{Name: member.name, Value: member.text})
		names[member.name] = 1
	}
	for _, member := range rest {
		members = append(members, audit.Member{Name: names.claim(member.Name), Value: member.Value})
	}
	m.draft.Metadata = objectOf(members)
}

// structure is value for a field that holds an object or an array.
func (m *mapper) structure(f field, opener byte) *node {
	for _, key := range m.fields[f] {
		found := m.record.find(key)
		if text := found.structure(); text != nil && text[0] == opener {
			return found
		}
		if found != nil && found.isNull() {
			found.take()
		}
	}
	return nil
}
