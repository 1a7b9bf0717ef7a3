package db

import (
	"context"
	"database/sql/driver"

	"github.com/recalled/recalled/audit"
)

const (
	microsPerDay = 86_400_000_000
	// rollupStep is how many events are added to daily_counts at a time. Readers count the remainder themselves.
	rollupStep = 1024
)

// rolledUp is the last seq that daily_counts covers in a log of the given size.
func rolledUp(size int64) int64 { return size - size%rollupStep }

func countByDay(logID, afterSeq, throughSeq int64) fragment {
	return sqlf(`SELECT log_id, occurred_at / ?0 AS day, kind_key, count(*) AS events FROM events
		WHERE log_id = ?1 AND seq > ?2 AND seq <= ?3 GROUP BY 1, 2, 3`, int64(microsPerDay), logID, afterSeq, throughSeq)
}

// RollUp brings daily_counts up to date with a log that has grown.
func (t *Tx) RollUp(ctx context.Context, logID, oldSize, newSize int64) error {
	if rolledUp(oldSize) == rolledUp(newSize) {
		return nil
	}
	return t.exec(ctx, `INSERT INTO daily_counts ? ON CONFLICT (log_id, day, kind_key)
		DO UPDATE SET events = daily_counts.events + excluded.events`, countByDay(logID, rolledUp(oldSize), rolledUp(newSize)))
}

// Uncount takes purged events out of daily_counts.
func (t *Tx) Uncount(ctx context.Context, logID, size int64, purged []*Event) error {
	type cell struct{ day, kindKey int64 }
	var cells []cell
	counts := map[cell]int64{}
	for _, e := range purged {
		if c := (cell{int64(e.OccurredAt) / microsPerDay, e.Keys.Kind}); e.Seq <= rolledUp(size) {
			if counts[c]++; counts[c] == 1 {
				cells = append(cells, c)
			}
		}
	}
	row := func(i int, into []driver.Value) []driver.Value {
		return append(into, logID, cells[i].day, cells[i].kindKey, counts[cells[i]])
	}
	const where = " WHERE log_id = $1 AND day = $2 AND kind_key = $3"
	if err := t.execEach(ctx, "DELETE FROM daily_counts"+where+" AND events <= $4", len(cells), row); err != nil {
		return err
	}
	return t.execEach(ctx, "UPDATE daily_counts SET events = events - $4"+where, len(cells), row)
}

// DailyCount is how many events of one action and actor type occurred on one UTC day.
type DailyCount struct {
	Day       audit.Time
	Action    string
	ActorType string
	Events    int64
}

// DailyCounts covers the days of the selection's From and To, which must be set, in a log of the given size.
func (q *Queries) DailyCounts(ctx context.Context, s *Selection, size int64) ([]DailyCount, error) {
	return all[DailyCount](ctx, q, `SELECT c.day * ?0 AS day, k.action, k.actor_type, CAST(sum(c.events) AS bigint) AS events
		FROM (SELECT * FROM daily_counts WHERE log_id = ?1 UNION ALL ?2) c
		JOIN (SELECT DISTINCT kind_key, action, actor_type FROM kinds e WHERE e.log_id = ?1 AND ?3) k ON k.kind_key = c.kind_key
		WHERE c.day BETWEEN ?4 AND ?5 GROUP BY 1, 2, 3`,
		int64(microsPerDay), s.LogID, countByDay(s.LogID, rolledUp(size), size), s.kindCondition(), *s.From/microsPerDay, *s.To/microsPerDay)
}

// ActorCount is how many events one actor has.
type ActorCount struct {
	ActorID, ActorName, ActorType string
	Events                        int64
}

// TopActors ranks the actors of a selection among the newest sample events of its span.
func (t *Tx) TopActors(ctx context.Context, s *Selection, sample, limit int) ([]ActorCount, error) {
	f := finder{tx: t, Selection: s}
	return all[ActorCount](ctx, &t.Queries, `SELECT actor_id, max(actor_name) AS actor_name, max(actor_type) AS actor_type, count(*) AS events
		FROM (?) e WHERE actor_id <> '' AND ? GROUP BY actor_id ORDER BY events DESC, actor_id LIMIT ?`,
		f.byTime(selectEvent, sqlf("TRUE"), sample), s.eventCondition(t.dialect), limit)
}
