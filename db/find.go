package db

import (
	"cmp"
	"context"

	"github.com/recalled/recalled/audit"
)

// windowRows is how far the log is walked in order, at least, before the dictionaries are tried.
const windowRows = 500

// Walk says where a listing starts and how far it goes.
type Walk struct {
	Order audit.Order
	After *audit.Position
	Limit int
}

// Find returns the first events of a selection. It chooses the index itself,
// from the data, so that rare and common values are both quick on both databases:
//
//  1. Unless one value is named, the next few hundred events by time may well fill the page.
//  2. Otherwise it follows the sparsest of the filter's lookups, and checks the rest on each row.
func (t *Tx) Find(ctx context.Context, s *Selection, w Walk) ([]*Event, error) {
	f := finder{tx: t, Selection: s, Walk: w, condition: s.eventCondition(t.dialect)}
	if w.Order == audit.BySeq {
		return f.findBySeq(ctx)
	}
	if !s.namesValue() {
		if events, err := t.events(ctx, f.inWindow()); err != nil || len(events) == w.Limit {
			return events, err
		}
	}
	best, err := f.sparsest(ctx)
	if err != nil {
		return nil, err
	}
	if best == nil {
		return t.events(ctx, f.byTime(selectEvent, f.condition, w.Limit))
	}
	positions, err := f.follow(ctx, best, &f.condition, w.Limit)
	if err != nil {
		return nil, err
	}
	return t.eventsAt(ctx, s.LogID, positions, sqlf("TRUE"))
}

// Count counts the events of a selection, and stops at limit.
func (t *Tx) Count(ctx context.Context, s *Selection, limit int) (int64, error) {
	f := finder{tx: t, Selection: s, condition: s.eventCondition(t.dialect)}
	best, err := f.sparsest(ctx)
	if err != nil {
		return 0, err
	}
	if best == nil {
		return one[int64](ctx, &t.Queries, "SELECT count(*) FROM (?) counted", f.byTime("e.seq", f.condition, limit))
	}
	return f.count(ctx, best, f.span(), &f.condition, limit)
}

type finder struct {
	tx *Tx
	*Selection
	Walk
	condition fragment
	// lookups are set by sparsest.
	lookups []lookup
}

func (f *finder) orderBy() string {
	if f.Order == audit.NewestFirst {
		return "ORDER BY e.occurred_at DESC, e.seq DESC"
	}
	return "ORDER BY e.occurred_at, e.seq"
}

func (f *finder) compare(a, b audit.Position) int {
	if f.Order == audit.NewestFirst {
		a, b = b, a
	}
	return cmp.Or(cmp.Compare(a.OccurredAt, b.OccurredAt), cmp.Compare(a.Seq, b.Seq))
}

func (f *finder) byTime(columns string, condition fragment, limit int) fragment {
	d := f.tx.dialect
	return sqlf("SELECT "+columns+" FROM events e"+d.indexedBy("events_by_time")+" WHERE "+d.inTimeIndex+" AND e.log_id = ? AND ? AND ? "+f.orderBy()+" LIMIT ?",
		f.LogID, f.span().condition(), condition, limit)
}

func (f *finder) window() int { return max(windowRows, 4*f.Limit) }

func (f *finder) inWindow() fragment {
	window := f.byTime(selectEvent, sqlf("TRUE"), f.window())
	return sqlf("SELECT * FROM (?) e WHERE ? "+f.orderBy()+" LIMIT ?", window, f.condition, f.Limit)
}
