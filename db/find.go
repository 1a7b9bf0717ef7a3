package db

import (
	"cmp"
	"context"
	"math"

	"github.com/recalled/recalled/audit"
)

const (
	// windowRows is how far the time index is tried, at least, before the dictionaries are.
	windowRows = 500
	// probeRows is how many entries of each lookup are read to tell which is sparsest.
	probeRows = 200
)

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
		return t.events(ctx, f.bySeq())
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
	return t.eventsAt(ctx, s.LogID, positions)
}

// Count counts the events of a selection, and stops at limit.
func (t *Tx) Count(ctx context.Context, s *Selection, limit int) (int64, error) {
	f := finder{tx: t, Selection: s, condition: s.eventCondition(t.dialect)}
	best, err := f.sparsest(ctx)
	if err != nil {
		return 0, err
	}
	var selects []fragment
	for _, source := range best {
		if len(source.keys) > 0 {
			seek := f.seek(source.column, &f.condition)
			seek.orderBy, seek.perKey, seek.limit = "", limit, limit
			selects = append(selects, sqlf("SELECT seq FROM (?) part", t.dialect.forKeys(seek, source.keys)))
		}
	}
	if best == nil {
		selects = append(selects, f.byTime("e.seq", f.condition, limit))
	}
	if len(selects) == 0 {
		return 0, nil
	}
	count, err := one[int64](ctx, &t.Queries, "SELECT count(*) FROM (?) counted", join(" UNION ", selects))
	return min(count, int64(limit)), err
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

// span is the open range of positions that the walk may visit.
type span struct{ above, below audit.Position }

func (f *finder) span() span {
	s := span{audit.Position{OccurredAt: math.MinInt64}, audit.Position{OccurredAt: math.MaxInt64}}
	if f.From != nil {
		s.above.OccurredAt = *f.From
	}
	if f.To != nil {
		s.below.OccurredAt = *f.To + 1
	}
	start := &s.above
	if f.Order == audit.NewestFirst {
		start = &s.below
	}
	if f.After != nil && f.compare(*f.After, *start) > 0 {
		*start = *f.After
	}
	return s
}

// within states each end once, so that no planner picks the looser of two bounds.
func (f *finder) within(s span) fragment {
	return sqlf("e.log_id = ? AND (e.occurred_at, e.seq) > (?, ?) AND (e.occurred_at, e.seq) < (?, ?)",
		f.LogID, s.above.OccurredAt, s.above.Seq, s.below.OccurredAt, s.below.Seq)
}

func (f *finder) bySeq() fragment {
	after := cmp.Or(f.After, &audit.Position{}).Seq
	from, to := *cmp.Or(f.From, new(audit.Time(math.MinInt64))), *cmp.Or(f.To, new(audit.Time(math.MaxInt64)))
	return sqlf("SELECT "+selectEvent+" FROM events e WHERE e.log_id = ? AND e.seq > ? AND +e.occurred_at BETWEEN ? AND ? AND ? ORDER BY e.seq LIMIT ?",
		f.LogID, after, from, to, f.condition, f.Limit)
}

func (f *finder) byTime(columns string, condition fragment, limit int) fragment {
	d := f.tx.dialect
	return sqlf("SELECT "+columns+" FROM events e"+d.indexedBy("events_by_time")+" WHERE "+d.inTimeIndex+" AND ? AND ? "+f.orderBy()+" LIMIT ?",
		f.within(f.span()), condition, limit)
}

func (f *finder) inWindow() fragment {
	window := f.byTime(selectEvent, sqlf("TRUE"), max(windowRows, 4*f.Limit))
	return sqlf("SELECT * FROM (?) e WHERE ? "+f.orderBy()+" LIMIT ?", window, f.condition, f.Limit)
}

// sparsest returns the lookup whose next entries reach furthest, or nil if the selection has none.
func (f *finder) sparsest(ctx context.Context) (best lookup, err error) {
	if f.lookups, err = f.tx.lookups(ctx, f.Selection); err != nil || len(f.lookups) == 0 {
		return nil, err
	}
	if len(f.lookups) == 1 {
		return f.lookups[0], nil
	}
	var furthest audit.Position
	for _, candidate := range f.lookups {
		positions, err := f.follow(ctx, candidate, nil, probeRows)
		if err != nil || len(positions) < probeRows {
			return candidate, err
		}
		if last := positions[probeRows-1]; best == nil || f.compare(last, furthest) > 0 {
			best, furthest = candidate, last
		}
	}
	return best, nil
}
