package audit

import (
	"encoding/base64"
	"fmt"
	"math"
	"net/url"
	"strconv"
)

// Limits on reading.
const (
	DefaultLimit = 50
	MaxLimit     = 1000
	// MaxTotal is where counting stops.
	MaxTotal = 10_000
)

// Order is the order of a listing.
type Order string

// The orders. The first two sort by (occurredAt, seq).
const (
	NewestFirst Order = ""
	OldestFirst Order = "asc"
	BySeq       Order = "seq"
)

// Position is an event's place in every order.
type Position struct {
	OccurredAt Time
	Seq        int64
}

// Position returns the event's place in a listing.
func (e *Event) Position() Position { return Position{e.OccurredAt, e.Seq} }

// Query asks for one page of events.
type Query struct {
	Filter
	Order Order
	// After is where the previous page ended.
	After *Position
	// Limit defaults to DefaultLimit.
	Limit        int
	IncludeTotal bool
}

// Page is one page of events.
type Page struct {
	Events []Event
	// Next continues the listing, and is nil at its end.
	Next *Position
	// Total is set where the query asked for it.
	Total *Total
}

// Total counts the matches of a filter. If it is not exact, there are at least Count.
type Total struct {
	Count int64 `json:"count"`
	Exact bool  `json:"exact"`
}

// Cursor is the opaque text that continues a listing in the given order after p, or "" if p is nil.
func (p *Position) Cursor(order Order) string {
	if p == nil {
		return ""
	}
	return base64.RawURLEncoding.EncodeToString(fmt.Appendf(nil, "%d %d o%s", p.OccurredAt, p.Seq, order))
}

// Limit takes the size of a page.
func (p *Params) Limit() int {
	if limit := p.Number("limit", 1, MaxLimit); limit != nil {
		return int(*limit)
	}
	return DefaultLimit
}

// Query takes the filter and paging parameters.
func (p *Params) Query() Query {
	q := p.listing()
	total := p.Choice("include_total", "false", "true", "0", "1")
	q.Limit, q.IncludeTotal = p.Limit(), total == "true" || total == "1"
	return q
}

// listing takes the parameters that say which events, in which order, from where.
func (p *Params) listing() Query {
	q := Query{Filter: p.Filter()}
	if p.Choice("order", "desc", "asc") == "asc" {
		q.Order = OldestFirst
	}
	if seq := p.Number("after_seq", 0, math.MaxInt64); seq != nil {
		q.Order, q.After = BySeq, &Position{Seq: *seq}
	}
	if cursor := p.Text("cursor"); cursor != "" {
		p.fail(q.resume(cursor))
	}
	return q
}

// resume reads a cursor, which carries its own order, or a time that means "older than".
func (q *Query) resume(cursor string) error {
	if t, err := ParseTime("cursor", cursor); err == nil {
		if t--; q.To == nil || t < *q.To {
			q.To = &t
		}
		return nil
	}
	var after Position
	var order string
	text, _ := base64.RawURLEncoding.DecodeString(cursor) // A fault shows when the cursor is encoded again.
	_, _ = fmt.Sscanf(string(text), "%d %d o%s", &after.OccurredAt, &after.Seq, &order)
	q.Order, q.After = Order(order), &after
	if after.Cursor(q.Order) != cursor || q.Order != NewestFirst && q.Order != OldestFirst && q.Order != BySeq {
		return Invalid("cursor", "must be the nextCursor of an earlier page, or an ISO 8601 time")
	}
	return nil
}

// Values returns the parameters from which Params.Query would read q.
func (q *Query) Values() url.Values {
	values := q.Filter.Values()
	switch q.Order {
	case OldestFirst:
		values.Set("order", "asc")
	case BySeq:
		values.Set("after_seq", "0")
	case NewestFirst:
	}
	if q.After != nil {
		values.Set("cursor", q.After.Cursor(q.Order))
	}
	if q.Limit > 0 {
		values.Set("limit", strconv.Itoa(q.Limit))
	}
	if q.IncludeTotal {
		values.Set("include_total", "true")
	}
	return values
}
