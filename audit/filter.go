package audit

import (
	"slices"
	"strings"
)

// Filter selects events. Every field that is set must hold.
type Filter struct {
	// Search is a substring, in any case, of the action or of the actor's id, name or email.
	Search       string
	Environments []string
	Organization string
	ActorID      string
	ActorType    string
	// ActorEmail matches in any case.
	ActorEmail string
	// OnBehalfOf matches that actor's events, and those whose metadata.triggered_by_user names them.
	OnBehalfOf     string
	Action         string
	Actions        []string
	ExcludeActions []string
	// TargetType and TargetID must hold for one and the same target.
	TargetType string
	TargetID   string
	Severities []Severity
	Category   string
	IPAddress  string
	// From and To bound occurredAt, and are inclusive.
	From, To *Time

	// No index serves the remaining fields.

	// Text is a substring, in any case, of the description or of a target's id.
	Text string
	// Metadata maps a dotted path to the text of the value wanted there.
	Metadata map[string]string
	Logic    *Logic
}

// NeedsScan reports whether the filter has a part that no index serves.
func (f *Filter) NeedsScan() bool { return f.Text != "" || len(f.Metadata) > 0 || f.Logic != nil }

// MatchesScan applies the parts of the filter that no index serves.
func (f *Filter) MatchesScan(e *Event) bool {
	if f.Text != "" && !mentions(e, Fold(f.Text)) {
		return false
	}
	for path, wanted := range f.Metadata {
		if !holds(e.Metadata.Lookup(path), wanted) {
			return false
		}
	}
	return f.Logic == nil || f.Logic.Matches(e)
}

func mentions(e *Event, folded string) bool {
	return strings.Contains(Fold(e.Description), folded) ||
		slices.ContainsFunc(e.Targets, func(t Target) bool { return strings.Contains(Fold(t.ID), folded) })
}

// holds reports whether a JSON value reads as wanted, or is an array with such an element.
func holds(value []byte, wanted string) bool {
	if value == nil {
		return false
	}
	return PlainText(value) == wanted || value[0] == '[' &&
		slices.ContainsFunc(Members(value), func(m Member) bool { return PlainText(m.Value) == wanted })
}
