package importer

import (
	"cmp"
	"fmt"
	"net/netip"
	"slices"
	"strings"

	"github.com/recalled/recalled/audit"
)

// readActor passes over the user columns of a record that also has actor columns: there, the user is the one acted upon.
func (m *mapper) readActor() {
	namesActor := slices.ContainsFunc(m.record.open(), func(n *node) bool {
		return strings.HasPrefix(n.key, "actor") && n.key != "actortype" && n.key != "actorip"
	})
	value := func(f field) *node {
		if !namesActor || m.options.Mapping[f] != "" {
			return m.value(f)
		}
		return m.firstOf(slices.DeleteFunc(slices.Clone(m.fields[f]), func(key string) bool { return strings.HasPrefix(key, "user") }))
	}
	actor := &m.draft.Actor
	actor.Type = m.text(value(actorType), audit.MaxTypeChars)
	actor.ID = m.id(value(actorID), audit.MaxNameChars)
	actor.Name = m.text(value(actorName), audit.MaxNameChars)
	actor.Email = m.email(value(actorEmail))
	if actor.Email == "" && !m.format.verbatim && strings.Contains(actor.ID, "@") && isEmail(actor.ID) {
		actor.Email = actor.ID
	}
}

func isEmail(text string) bool { return audit.CheckEmail("", text) == nil }

func (m *mapper) email(n *node) string {
	if n == nil {
		return ""
	}
	if !isEmail(m.plain(n)) {
		m.note("with an email that is not an address; it is in the metadata")
		return ""
	}
	n.take()
	return m.plain(n)
}

// address reads the first of a list, and drops a port. In both cases the whole text stays in the metadata.
func (m *mapper) address(n *node) string {
	if n == nil {
		return ""
	}
	text, _, _ := strings.Cut(m.plain(n), ",")
	if withPort, err := netip.ParseAddrPort(text); err == nil {
		text = withPort.Addr().String()
	}
	address, err := audit.CanonicalIP(text)
	if err != nil {
		m.note("with a source that is not an IP address; it is in the metadata")
	} else if text == m.plain(n) {
		n.take()
	}
	return address
}

var severityWords = map[string]audit.Severity{
	"verbose": audit.SeverityTrace,
	"notice":  audit.SeverityInfo, "information": audit.SeverityInfo, "informational": audit.SeverityInfo, "low": audit.SeverityInfo,
	"warning": audit.SeverityWarn, "medium": audit.SeverityWarn,
	"err": audit.SeverityError, "high": audit.SeverityError, "severe": audit.SeverityError,
	"crit": audit.SeverityFatal, "critical": audit.SeverityFatal, "alert": audit.SeverityFatal, "emergency": audit.SeverityFatal,
}

// severity leaves any word but our own in the metadata.
func (m *mapper) severity(n *node) audit.Severity {
	if n == nil {
		return ""
	}
	if own, err := audit.ParseSeverity(m.plain(n)); err == nil {
		n.take()
		return own
	}
	nearest, known := severityWords[fold(m.plain(n))]
	if !known {
		m.note("with an unknown severity, imported as INFO; it is in the metadata")
	}
	return nearest
}

// readDoNotForward refuses to guess, as a wrong "no" would send the event to others.
func (m *mapper) readDoNotForward() error {
	n := m.value(doNotForward)
	n.take()
	switch strings.ToLower(m.plain(n)) {
	case "true", "t", "yes", "y", "1":
		m.draft.DoNotForward = true
	case "false", "f", "no", "n", "0", "":
	default:
		return fmt.Errorf("do_not_forward is %q; it must be true or false", audit.Cut(m.plain(n), 60))
	}
	return nil
}

func (m *mapper) readTargets() {
	list := m.structure(targets, '[')
	for _, target := range list.elements() {
		m.addTarget(target.find("type"), target.find("id"), target.find("name"))
	}
	if len(list.elements()) == 0 {
		list.take()
	}
	kind, id, name := m.value(targetType), m.value(targetID), m.value(targetName)
	if id == nil {
		id, name = name, nil
	}
	m.addTarget(kind, id, name)
}

// addTarget takes a target's values, if it has an id and there is room. Any of them may be nil.
func (m *mapper) addTarget(kind, id, name *node) {
	if m.addTargetOfType(cmp.Or(m.plain(kind), "resource"), id, name) {
		m.draft.Targets[len(m.draft.Targets)-1].Type = cmp.Or(m.text(kind, audit.MaxTypeChars), "resource")
	}
}

func (m *mapper) addTargetOfType(kind string, id, name *node) (added bool) {
	target := audit.Target{Type: kind, ID: m.plain(id), Name: m.plain(name)}
	if !m.appendTarget(target) {
		return false
	}
	last := &m.draft.Targets[len(m.draft.Targets)-1]
	last.ID, last.Name = m.id(id, audit.MaxNameChars), m.text(name, audit.MaxNameChars)
	return true
}

// copyTarget adds a target whose values also stay where they are.
func (m *mapper) copyTarget(kind, id string) { m.appendTarget(audit.Target{Type: kind, ID: id}) }

func (m *mapper) appendTarget(t audit.Target) (added bool) {
	if strings.TrimSpace(t.Type) == "" || strings.TrimSpace(t.ID) == "" {
		return false
	}
	t = audit.Target{Type: audit.Cut(t.Type, audit.MaxTypeChars), ID: audit.Cut(t.ID, audit.MaxNameChars), Name: audit.Cut(t.Name, audit.MaxNameChars)}
	grown := append(m.draft.Targets, t) //nolint:gocritic // It replaces the list only if it fits.
	if len(grown) > audit.MaxTargets || len(audit.AppendTargets(nil, grown)) > audit.MaxTargetsBytes {
		m.note("with more targets than an event holds; the rest are in the metadata")
		return false
	}
	m.draft.Targets = grown
	return true
}
