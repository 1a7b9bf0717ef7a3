package db

import (
	"math"

	"github.com/recalled/recalled/audit"
)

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

// condition states each end once, so that no planner picks the looser of two bounds.
func (s span) condition() fragment {
	return sqlf("(e.occurred_at, e.seq) > (?, ?) AND (e.occurred_at, e.seq) < (?, ?)",
		s.above.OccurredAt, s.above.Seq, s.below.OccurredAt, s.below.Seq)
}

// spanThrough is the span, ended with the events of a time that lies in it.
func (f *finder) spanThrough(last audit.Time) span {
	s := f.span()
	if f.Order == audit.NewestFirst {
		s.above = audit.Position{OccurredAt: last}
	} else {
		s.below = audit.Position{OccurredAt: last + 1}
	}
	return s
}
