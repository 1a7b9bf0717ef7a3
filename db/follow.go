package db

import (
	"context"
	"slices"

	"github.com/recalled/recalled/audit"
)

const (
	// fewKeys can each be followed to the full limit without waste.
	fewKeys = 4
	// probeRows is how many entries of a lookup are read to tell which is sparsest.
	probeRows = 200
)

// sparsest returns the lookup whose next entries reach furthest, or nil if the selection has none.
func (f *finder) sparsest(ctx context.Context) (best lookup, err error) {
	if f.lookups, err = f.tx.lookups(ctx, f.Selection); err != nil {
		return nil, err
	}
	// Entries of many keys are slow to put in order, but quick to count within another's reach.
	slices.SortStableFunc(f.lookups, func(a, b lookup) int { return a.keyCount() - b.keyCount() })
	var reach span
	for i, candidate := range f.lookups {
		if best != nil {
			if count, err := f.count(ctx, candidate, reach, nil, probeRows); err != nil {
				return nil, err
			} else if count == probeRows {
				continue
			}
		}
		if best = candidate; i == len(f.lookups)-1 {
			break
		}
		positions, err := f.follow(ctx, best, nil, probeRows)
		if err != nil || len(positions) < probeRows {
			return best, err
		}
		reach = f.spanThrough(positions[probeRows-1].OccurredAt)
	}
	return best, nil
}

// count counts, up to limit, a lookup's events in a span that meet the condition, if there is one.
func (f *finder) count(ctx context.Context, l lookup, in span, condition *fragment, limit int) (int64, error) {
	var selects []fragment
	for _, source := range l {
		if len(source.keys) > 0 {
			s := f.seek(source.column, in, condition)
			s.orderBy, s.perKey, s.limit = "", limit, limit
			selects = append(selects, sqlf("SELECT seq FROM (?) part", f.tx.dialect.forKeys(s, source.keys)))
		}
	}
	if len(selects) == 0 {
		return 0, nil
	}
	count, err := one[int64](ctx, &f.tx.Queries, "SELECT count(*) FROM (?) counted", join(" UNION ", selects))
	return min(count, int64(limit)), err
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
	s := f.seek(src.column, f.span(), condition)
	s.limit = limit
	if len(src.keys) > fewKeys && f.tx.dialect.readsEveryKey {
		s.perKey = 2*limit/len(src.keys) + 1
		sample, err := all[audit.Position](ctx, &f.tx.Queries, "?", f.tx.dialect.forKeys(s, src.keys))
		if err != nil || len(sample) == 0 {
			return nil, err
		}
		if len(sample) == limit {
			s.where = f.seek(src.column, f.spanThrough(sample[limit-1].OccurredAt), condition).where
		}
	}
	s.perKey = limit
	return all[audit.Position](ctx, &f.tx.Queries, "?", f.tx.dialect.forKeys(s, src.keys))
}

// seek walks the index of a key column for positions. Without a condition it reads no
// rows, and so may include those of another log whose key collides.
func (f *finder) seek(column string, in span, condition *fragment) seek {
	where := in.condition()
	if condition != nil || f.tx.dialect.routesByLog {
		where = sqlf("e.log_id = ? AND ?", f.LogID, where)
	}
	switch {
	case condition != nil && column == mentionKey:
		// The inner e is the mentioned event; the outer one is renamed to reach it.
		where = sqlf(`? AND (SELECT 1 FROM (SELECT e.seq AS mentioned) m, events e
			WHERE e.log_id = ? AND e.seq = m.mentioned AND ? LIMIT 1) IS NOT NULL`, where, f.LogID, *condition)
	case condition != nil:
		where = sqlf("? AND ? AND ?", where, f.inIndex(column), *condition)
	}
	s := f.tx.seekKey(column, where)
	s.columns, s.orderBy = "e.occurred_at, e.seq", f.orderBy()
	return s
}

// trailingKeys are the other keys that a column's index holds.
var trailingKeys = map[string][]string{"actor_key": {"organization_key", "kind_key"}, "organization_key": {"kind_key"}}

// inIndex is as much of the other lookups as a column's index can check by itself.
// It gives a range and not a list, which PostgreSQL would check only after reading the row.
func (f *finder) inIndex(column string) fragment {
	conditions := []fragment{sqlf("TRUE")}
	for _, other := range f.lookups {
		if keys := other[0].keys; len(other) == 1 && len(keys) > 0 && slices.Contains(trailingKeys[column], other[0].column) {
			conditions = append(conditions, sqlf("e."+other[0].column+" BETWEEN ? AND ?", slices.Min(keys), slices.Max(keys)))
		}
	}
	return join(" AND ", conditions)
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
