package audit

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
)

// Limits on what is sent.
const (
	MaxTargets        = 20
	MaxTargetsBytes   = 4096
	MaxUserAgentChars = 1024
	MaxBatchEvents    = 1000
	MaxBatchBytes     = 16 << 20

	// Names cover actions, ids and emails too; labels are organizations and categories.
	MaxNameChars        = 255
	MaxLabelChars       = 128
	MaxTypeChars        = 64
	MaxDescriptionChars = 2000
)

// Draft is an event that is yet to be recorded.
type Draft struct {
	Content
	// OccurredAt defaults to the time of recording.
	OccurredAt *Time `json:"occurredAt,omitempty"`
	// NoOrigin stops the request's own address and agent from standing in for
	// absent ones: the sender is relaying the event and is not its actor.
	NoOrigin bool `json:"noOrigin,omitempty"`
}

// Normalize checks every field, and puts it in the form that is stored.
func (d *Draft) Normalize() (err error) {
	d.UserAgent = Cut(d.UserAgent, MaxUserAgentChars)
	if err := cmp.Or(d.checkTexts(), d.checkTargets()); err != nil {
		return err
	}
	if d.OccurredAt != nil && !d.OccurredAt.printable() {
		return Invalid("occurred_at", "must lie between the years 1 and 9999")
	}
	if d.Severity, err = ParseSeverity(string(cmp.Or(d.Severity, SeverityInfo))); err != nil {
		return err
	}
	if d.IPAddress != "" {
		if d.IPAddress, err = CanonicalIP(d.IPAddress); err != nil {
			return err
		}
	}
	d.Metadata, err = d.Metadata.Compact()
	return err
}

func (d *Draft) checkTexts() error {
	if d.Actor.Email != "" {
		if err := CheckEmail("actor.email", d.Actor.Email); err != nil {
			return err
		}
	}
	return cmp.Or(
		RequireText("action", d.Action, MaxNameChars),
		CheckText("environment", d.Environment, MaxTypeChars),
		CheckText("organization", d.Organization, MaxLabelChars),
		CheckText("actor.type", d.Actor.Type, MaxTypeChars),
		CheckText("actor.id", d.Actor.ID, MaxNameChars),
		CheckText("actor.name", d.Actor.Name, MaxNameChars),
		CheckText("description", d.Description, MaxDescriptionChars),
		CheckText("category", d.Category, MaxLabelChars),
		CheckText("idempotency_key", d.IdempotencyKey, MaxNameChars),
	)
}

func (d *Draft) checkTargets() error {
	if len(d.Targets) > MaxTargets {
		return errTooManyTargets()
	}
	for i, target := range d.Targets {
		err := cmp.Or(
			RequireText("type", target.Type, MaxTypeChars),
			RequireText("id", target.ID, MaxNameChars),
			CheckText("name", target.Name, MaxNameChars),
		)
		if err != nil {
			return within(fmt.Sprintf("targets[%d]", i), err)
		}
	}
	if size := len(AppendTargets(make([]byte, 0, 256), d.Targets)); size > MaxTargetsBytes {
		return TooLarge("targets", int64(size), MaxTargetsBytes)
	}
	return nil
}

func errTooManyTargets() error { return Invalid("targets", "may hold at most %d entries", MaxTargets) }

// within puts the name of the enclosing field before that of an invalid one.
func within(parent string, err error) error {
	inner := AsError(err)
	if inner.Details == nil {
		return err
	}
	return &Error{Code: inner.Code, Message: parent + "." + inner.Message, Details: &Details{Field: parent + "." + inner.Details.Field}}
}

// Repeats reports whether d, once normalized, says the same as the recorded
// event. What the server filled in, and what has been erased since, is not compared.
func (d *Draft) Repeats(e *Event) bool {
	sameTime := e.OccurredAt == e.RecordedAt
	if d.OccurredAt != nil {
		sameTime = *d.OccurredAt == e.OccurredAt
	}
	sameTarget := func(sent, kept Target) bool {
		return sent == kept || e.AnonymizedAt != nil && kept == Target{Type: sent.Type, ID: Deleted}
	}
	return sameTime && d.Action == e.Action && d.Organization == e.Organization && d.Actor == e.Actor &&
		d.Description == e.Description && d.Severity == e.Severity && d.Category == e.Category &&
		d.DoNotForward == e.DoNotForward && slices.EqualFunc(d.Targets, e.Targets, sameTarget) &&
		cmp.Or(d.IPAddress, e.IPAddress) == e.IPAddress && cmp.Or(d.UserAgent, e.UserAgent) == e.UserAgent &&
		bytes.Equal(d.Metadata.Sorted(), e.Metadata.Sorted())
}

// DerivedKey is an idempotency key made from the content of a normalized
// draft, or "" if it gives no time: two such events may well both have happened.
func (d *Draft) DerivedKey() string {
	if d.OccurredAt == nil {
		return ""
	}
	event := Event{Content: d.Content, OccurredAt: *d.OccurredAt}
	event.Metadata = d.Metadata.Sorted()
	sum := sha256.Sum256(event.AppendJSON(nil))
	return "derived:" + hex.EncodeToString(sum[:16])
}
