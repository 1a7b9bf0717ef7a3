package ledger

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
)

const (
	// MaxSummaryDays is the longest period that can be summed up.
	MaxSummaryDays = 366
	// TopActorsSample is how many of the period's newest events TopActors ranks.
	TopActorsSample = 5000
	topActors       = 10
)

// Usage reports the project's events this month against its plan.
func (l *Ledger) Usage(ctx context.Context, access audit.Access) (audit.Usage, error) {
	if err := access.Require(audit.ReadEvents); err != nil {
		return audit.Usage{}, err
	}
	row, err := l.db.Head(ctx, access.Project.EventLogID)
	now := l.now()
	return access.Project.Plan.Usage(usedThisMonth(&row, now), now), err
}

// Tally is a number of events that have a name in common.
type Tally struct {
	Name  string
	Count int64
}

// DayCount is the number of events that occurred on one UTC day.
type DayCount struct {
	Day   audit.Time
	Count int64
}

// Summary counts the events of a period.
type Summary struct {
	Total int64
	// Days has every day of the period, oldest first.
	Days []DayCount
	// Actions and ActorTypes are sorted, most frequent first.
	Actions, ActorTypes []Tally
}

// ActorTally is an actor with a number of events.
type ActorTally = db.ActorCount

// period selects today and the days before it, in UTC.
func (l *Ledger) period(access audit.Access, days int) (*db.Selection, error) {
	if days < 1 || days > MaxSummaryDays {
		return nil, audit.Invalid("days", "must be a whole number from 1 to %d", MaxSummaryDays)
	}
	if access.Organization != "" {
		return nil, audit.Errorf(audit.CodeForbidden, "summaries span every organization")
	}
	end := l.now().StartOfDay().Add(audit.Day)
	f, err := confine(access, audit.ReadEvents, audit.Filter{From: new(end.Add(-time.Duration(days) * audit.Day)), To: new(end - 1)})
	return l.index.selection(access.Project.EventLogID, f), err
}

// Summarize counts the events of the last days from roll-ups, at a cost that does not grow with their number.
func (l *Ledger) Summarize(ctx context.Context, access audit.Access, days int) (Summary, error) {
	s, err := l.period(access, days)
	if err != nil {
		return Summary{}, err
	}
	var counts []db.DailyCount
	err = l.db.Read(ctx, func(tx *db.Tx) error {
		row, err := tx.Head(ctx, s.LogID)
		if err == nil {
			counts, err = tx.DailyCounts(ctx, s, row.Size)
		}
		return err
	})
	var summary Summary
	byDay, byAction, byActorType := map[audit.Time]int64{}, map[string]int64{}, map[string]int64{}
	for _, count := range counts {
		summary.Total += count.Events
		byDay[count.Day] += count.Events
		byAction[count.Action] += count.Events
		byActorType[count.ActorType] += count.Events
	}
	for day := *s.From; day < *s.To; day = day.Add(audit.Day) {
		summary.Days = append(summary.Days, DayCount{day, byDay[day]})
	}
	summary.Actions, summary.ActorTypes = ranked(byAction), ranked(byActorType)
	return summary, err
}

func ranked(counts map[string]int64) (tallies []Tally) {
	for name, count := range counts {
		tallies = append(tallies, Tally{name, count})
	}
	slices.SortFunc(tallies, func(a, b Tally) int { return cmp.Or(cmp.Compare(b.Count, a.Count), cmp.Compare(a.Name, b.Name)) })
	return tallies
}

// TopActors ranks the ten busiest actors among the newest TopActorsSample events of the last days.
func (l *Ledger) TopActors(ctx context.Context, access audit.Access, days int) (actors []ActorTally, err error) {
	s, err := l.period(access, days)
	if err != nil {
		return nil, err
	}
	err = l.db.Read(ctx, func(tx *db.Tx) error {
		actors, err = tx.TopActors(ctx, s, TopActorsSample, topActors)
		return err
	})
	return actors, err
}
