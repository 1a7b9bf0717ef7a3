package db

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/recalled/recalled/audit"
)

const (
	// windowRows is how far the time index is tried, at least, before the dictionaries are.
	windowRows = 500
	// probeRows is how many entries of each lookup are read to tell which is sparsest.
	probeRows = 200
	// fewKeys can each be followed to the full limit without waste.
	fewKeys = 4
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
	f := finder{t, s, w, s.eventCondition(t.dialect)}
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
	f := finder{t, s, Walk{}, s.eventCondition(t.dialect)}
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
	lookups, err := f.tx.lookups(ctx, f.Selection)
	if err != nil || len(lookups) == 0 {
		return nil, err
	}
	if len(lookups) == 1 {
		return lookups[0], nil
	}
	var furthest audit.Position
	for _, candidate := range lookups {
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

// follow returns the first positions of a lookup that meet the condition, if there is one.
func (f *finder) follow(ctx context.Context, l lookup, condition *fragment, limit int) ([]audit.Position, error) {
	var merged []audit.Position
	for _, source := range l {
		positions, err := f.followSource(ctx, source, condition, limit)
		if err != nil {
			return nil, err
		}
		merged = append(merged, positions...)
	}
	slices.SortFunc(merged, f.compare)
	merged = slices.Compact(merged)
	return merged[:min(len(merged), limit)], nil
}

// followSource first takes a few rows for each of many keys. If those fill
// the page, the true page can reach no further than they do.
func (f *finder) followSource(ctx context.Context, src source, condition *fragment, limit int) ([]audit.Position, error) {
	if len(src.keys) == 0 {
		return nil, nil
	}
	s := f.seek(src.column, condition)
	s.limit = limit
	if len(src.keys) > fewKeys && f.tx.dialect.readsEveryKey {
		s.perKey = 2*limit/len(src.keys) + 1
		sample, err := all[audit.Position](ctx, &f.tx.Queries, "?", f.tx.dialect.forKeys(s, src.keys))
		if err != nil || len(sample) == 0 {
			return nil, err
		}
		if len(sample) == limit {
			s.where = sqlf("? AND e.occurred_at "+f.notBeyond()+" ?", s.where, sample[limit-1].OccurredAt)
		}
	}
	s.perKey = limit
	return all[audit.Position](ctx, &f.tx.Queries, "?", f.tx.dialect.forKeys(s, src.keys))
}

func (f *finder) notBeyond() string {
	if f.Order == audit.NewestFirst {
		return ">="
	}
	return "<="
}

// seek walks the index of a key column for positions.
func (f *finder) seek(column string, condition *fragment) seek {
	where := f.within(f.span())
	switch {
	case condition != nil && column == mentionKey:
		// The inner e is the mentioned event; the outer one is renamed to reach it.
		where = sqlf(`? AND (SELECT 1 FROM (SELECT e.seq AS mentioned) m, events e
			WHERE e.log_id = ? AND e.seq = m.mentioned AND ? LIMIT 1) IS NOT NULL`, where, f.LogID, *condition)
	case condition != nil:
		where = sqlf("? AND ?", where, *condition)
	}
	s := f.tx.seekKey(column, where)
	s.columns, s.orderBy = "e.occurred_at, e.seq", f.orderBy()
	return s
}

// seekKey starts a seek on the partial index of a key column.
func (t *Tx) seekKey(column string, where fragment) seek {
	table := "events"
	if column == mentionKey {
		table = "mentions"
	}
	return seek{
		from:       table + " e" + t.dialect.indexedBy(table+"_by_"+column),
		keyColumn:  "e." + column,
		where:      sqlf("e."+column+" <> 0 AND ?", where),
		indexOrder: "ORDER BY e.occurred_at, e.seq",
	}
}
