package audit

import (
	"slices"
	"strconv"

	"github.com/go-json-experiment/json/jsontext"
)

// MarshalJSON implements json.Marshaler.
func (e Event) MarshalJSON() ([]byte, error) { return e.AppendJSON(nil), nil }

// AppendJSON writes the event as read: every key present, null where unset,
// and metadata byte for byte as stored.
func (e *Event) AppendJSON(b []byte) []byte {
	b = AppendText(b, `{"id":`, e.ID)
	b = AppendText(b, `,"projectId":`, e.ProjectID)
	b = strconv.AppendInt(append(b, `,"seq":`...), e.Seq, 10)
	b = AppendText(b, `,"environment":`, e.Environment)
	b = AppendText(b, `,"organization":`, e.Organization)
	b = AppendText(b, `,"action":`, e.Action)
	b = AppendText(b, `,"actor":{"type":`, e.Actor.Type)
	b = AppendText(b, `,"id":`, e.Actor.ID)
	b = AppendText(b, `,"name":`, e.Actor.Name)
	b = AppendText(b, `,"email":`, e.Actor.Email)
	b = appendTargetsAsRead(append(b, `},"targets":`...), e.Targets)
	b = e.Metadata.appendJSON(append(b, `,"metadata":`...))
	b = AppendText(b, `,"description":`, e.Description)
	b = AppendText(b, `,"severity":`, string(e.Severity))
	b = AppendText(b, `,"category":`, e.Category)
	b = AppendText(b, `,"ipAddress":`, e.IPAddress)
	b = AppendText(b, `,"userAgent":`, e.UserAgent)
	b = AppendText(b, `,"idempotencyKey":`, e.IdempotencyKey)
	b = strconv.AppendBool(append(b, `,"doNotForward":`...), e.DoNotForward)
	b = AppendTime(b, `,"occurredAt":`, &e.OccurredAt)
	b = AppendTime(b, `,"recordedAt":`, &e.RecordedAt)
	b = AppendText(b, `,"hash":`, e.Hash)
	b = AppendText(b, `,"prevHash":`, e.PrevHash)
	b = AppendText(b, `,"signature":`, e.Signature)
	b = AppendTime(b, `,"anonymizedAt":`, e.AnonymizedAt)
	return append(b, '}')
}

// TypicalEventBytes is about the size of an event as read, for sizing buffers.
const TypicalEventBytes = 1024

// AppendEvents writes a JSON array of count events.
func AppendEvents(b []byte, count int, event func(int) *Event) []byte {
	b = append(slices.Grow(b, (count+1)*TypicalEventBytes), '[')
	for i := range count {
		if i > 0 {
			b = append(b, ',')
		}
		b = event(i).AppendJSON(b)
	}
	return append(b, ']')
}

// AppendJSON writes a page of a listing in the given order, as the API returns it.
func (p *Page) AppendJSON(b []byte, order Order) []byte {
	b = AppendEvents(append(b, `{"data":`...), len(p.Events), func(i int) *Event { return &p.Events[i] })
	b = AppendText(b, `,"nextCursor":`, p.Next.Cursor(order))
	if p.Total != nil {
		b = strconv.AppendInt(append(b, `,"total":`...), p.Total.Count, 10)
		b = strconv.AppendBool(append(b, `,"totalIsExact":`...), p.Total.Exact)
	}
	return append(b, '}')
}

func appendTargetsAsRead(b []byte, targets []Target) []byte {
	if len(targets) == 0 {
		return append(b, "null"...)
	}
	return appendTargets(b, targets, true)
}

// AppendTargets writes targets as compact JSON, without absent names.
// This is the form that MaxTargetsBytes measures.
func AppendTargets(b []byte, targets []Target) []byte { return appendTargets(b, targets, false) }

func appendTargets(b []byte, targets []Target, nullNames bool) []byte {
	b = append(b, '[')
	for i, target := range targets {
		if i > 0 {
			b = append(b, ',')
		}
		b = AppendText(b, `{"type":`, target.Type)
		b = AppendText(b, `,"id":`, target.ID)
		if target.Name != "" || nullNames {
			b = AppendText(b, `,"name":`, target.Name)
		}
		b = append(b, '}')
	}
	return append(b, ']')
}

// AppendText writes prefix, then text as an RFC 8785 string, or null if it is empty.
func AppendText[Text ~string | ~[]byte](b []byte, prefix string, text Text) []byte {
	b = append(b, prefix...)
	if len(text) == 0 {
		return append(b, "null"...)
	}
	if isPlain(text) {
		return append(append(append(b, '"'), text...), '"')
	}
	b, _ = jsontext.AppendQuote(b, text) // It fails only on invalid UTF-8, which it has then replaced.
	return b
}

// isPlain reports whether text is ASCII that needs no escape, as most is.
func isPlain[Text ~string | ~[]byte](text Text) bool {
	for i := range len(text) {
		if !plainBytes[text[i]] {
			return false
		}
	}
	return true
}

var plainBytes = func() (plain [256]bool) {
	for c := ' '; c <= '~'; c++ {
		plain[c] = c != '"' && c != '\\'
	}
	return plain
}()

// AppendTime writes prefix, then t as a JSON string, or null if it is nil.
func AppendTime(b []byte, prefix string, t *Time) []byte {
	b = append(b, prefix...)
	if t == nil {
		return append(b, "null"...)
	}
	return append(t.Append(append(b, '"')), '"')
}
