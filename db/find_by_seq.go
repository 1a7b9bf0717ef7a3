package db

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/recalled/recalled/audit"
)

// mostToSort is the most entries of a lookup that are read whole. A value with more is soon met by walking the log.
const mostToSort = 10_000

// findBySeq walks the log. No filter's index is in order of seq, so a rare value's entries are read whole and sorted.
func (f *finder) findBySeq(ctx context.Context) ([]*Event, error) {
	after, window := cmp.Or(f.After, &audit.Position{}).Seq, int64(f.window())
	size, err := one[int64](ctx, &f.tx.Queries, "SELECT coalesce(max(seq), 0) FROM events WHERE log_id = ?", f.LogID)
	if err != nil {
		return nil, err
	}
	if size-after > window {
		if events, err := f.tx.events(ctx, f.bySeq(after, after+window)); err != nil || len(events) == f.Limit {
			return events, err
		}
		positions, rare, err := f.rarePositions(ctx)
		if err != nil {
			return nil, err
		}
		if rare {
			return f.firstAfter(ctx, positions, after)
		}
	}
	return f.tx.events(ctx, f.bySeq(after, size))
}

// wholeCondition adds the times, in a form that no index is chosen for.
func (f *finder) wholeCondition() fragment {
	from, to := *cmp.Or(f.From, new(audit.Time(math.MinInt64))), *cmp.Or(f.To, new(audit.Time(math.MaxInt64)))
	return sqlf("+e.occurred_at BETWEEN ? AND ? AND ?", from, to, f.condition)
}

func (f *finder) bySeq(after, through int64) fragment {
	return sqlf("SELECT "+selectEvent+" FROM events e WHERE e.log_id = ? AND e.seq > ? AND e.seq <= ? AND ? ORDER BY e.seq LIMIT ?",
		f.LogID, after, through, f.wholeCondition(), f.Limit)
}

// rarePositions returns every entry of the selection's smallest lookup, if that is small enough.
func (f *finder) rarePositions(ctx context.Context) (positions []audit.Position, rare bool, err error) {
	whole := finder{tx: f.tx, Selection: f.Selection}
	lookups, err := f.tx.lookups(ctx, f.Selection)
	var smallest lookup
	fewest := int64(mostToSort)
	for i := 0; err == nil && i < len(lookups); i++ {
		var count int64
		if count, err = whole.count(ctx, lookups[i], whole.span(), nil, int(fewest)); count < fewest {
			smallest, fewest = lookups[i], count
		}
	}
	if err != nil || smallest == nil {
		return nil, false, err
	}
	positions, err = whole.follow(ctx, smallest, nil, mostToSort)
	return positions, true, err
}

func (f *finder) firstAfter(ctx context.Context, positions []audit.Position, after int64) (events []*Event, err error) {
	positions = slices.DeleteFunc(positions, func(p audit.Position) bool { return p.Seq <= after })
	slices.SortFunc(positions, func(a, b audit.Position) int { return cmp.Compare(a.Seq, b.Seq) })
	positions = slices.CompactFunc(positions, func(a, b audit.Position) bool { return a.Seq == b.Seq })
	for step := range slices.Chunk(positions, max(f.Limit, probeRows)) {
		found, err := f.tx.eventsAt(ctx, f.LogID, step, f.wholeCondition())
		if events = append(events, found...); err != nil || len(events) >= f.Limit {
			return events[:min(len(events), f.Limit)], err
		}
	}
	return events, nil
}
