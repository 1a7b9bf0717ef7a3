package audit

import (
	"slices"
	"strings"
)

// Deleted is what an erased actor or target id reads as.
const Deleted = "[deleted]"

// Actor is who did something. Throughout this package an empty string is an
// absent value, and is null in an event as read.
type Actor struct {
	Type  string `json:"type,omitempty"`
	ID    string `json:"id,omitempty"`
	Name  string `json:"name,omitempty"`
	Email string `json:"email,omitempty"`
}

// Target is what something was done to.
type Target struct {
	Type string `json:"type"`
	ID   string `json:"id"`
	Name string `json:"name,omitempty"`
}

// Content is what the sender of an event says about it.
type Content struct {
	Action         string   `json:"action"`
	Environment    string   `json:"environment,omitempty"`
	Organization   string   `json:"organization,omitempty"`
	Actor          Actor    `json:"actor,omitzero"`
	Targets        []Target `json:"targets,omitempty"`
	Metadata       Metadata `json:"metadata,omitempty"`
	Description    string   `json:"description,omitempty"`
	Severity       Severity `json:"severity,omitempty"`
	Category       string   `json:"category,omitempty"`
	IPAddress      string   `json:"ipAddress,omitempty"`
	UserAgent      string   `json:"userAgent,omitempty"`
	IdempotencyKey string   `json:"idempotencyKey,omitempty"`
	DoNotForward   bool     `json:"doNotForward,omitempty"`
}

// Event is a recorded event, as the API returns it.
type Event struct {
	ID        string `json:"id"`
	ProjectID string `json:"projectId"`
	Seq       int64  `json:"seq"`
	Content
	OccurredAt   Time   `json:"occurredAt"`
	RecordedAt   Time   `json:"recordedAt"`
	Hash         string `json:"hash"`
	PrevHash     string `json:"prevHash"`
	Signature    string `json:"signature"`
	AnonymizedAt *Time  `json:"anonymizedAt"`
}

// TargetTypes returns the distinct types of the targets, sorted.
func (c *Content) TargetTypes() []string {
	types := make([]string, len(c.Targets))
	for i, target := range c.Targets {
		types[i] = target.Type
	}
	slices.Sort(types)
	return slices.Compact(types)
}

// Severity says how much an event matters.
type Severity string

// The severities.
const (
	SeverityTrace Severity = "TRACE"
	SeverityDebug Severity = "DEBUG"
	SeverityInfo  Severity = "INFO"
	SeverityWarn  Severity = "WARN"
	SeverityError Severity = "ERROR"
	SeverityFatal Severity = "FATAL"
)

// Severities lists every severity, least first.
var Severities = []Severity{SeverityTrace, SeverityDebug, SeverityInfo, SeverityWarn, SeverityError, SeverityFatal}

// ParseSeverity reads a severity in any letter case.
func ParseSeverity(text string) (Severity, error) {
	severity := Severity(strings.ToUpper(text))
	if !slices.Contains(Severities, severity) {
		return "", Invalid("severity", "must be one of TRACE, DEBUG, INFO, WARN, ERROR or FATAL")
	}
	return severity, nil
}

// AtLeast reports whether s is as grave as least. Everything is at least "".
func (s Severity) AtLeast(least Severity) bool {
	return slices.Index(Severities, s) >= slices.Index(Severities, least)
}
