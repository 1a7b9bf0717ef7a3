package ledger

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/google/uuid"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
)

// A filter that no index serves examines at most this many events, for about this long, in one call.
const (
	maxScanEvents = 10_000
	maxScanTime   = 2 * time.Second
	scanStep      = 500
)

// List returns a page of the project's events.
func (l *Ledger) List(ctx context.Context, access audit.Access, q audit.Query) (audit.Page, error) {
	return l.listConfined(ctx, access, access.Project.Events(), q)
}

// History returns a page of the changes made to the project itself.
func (l *Ledger) History(ctx context.Context, access audit.Access, q audit.Query) (audit.Page, error) {
	return l.listConfined(ctx, access, access.Project.History(), q)
}

func (l *Ledger) listConfined(ctx context.Context, access audit.Access, log audit.Log, q audit.Query) (page audit.Page, err error) {
	if q.Filter, err = confine(access, audit.ReadEvents, q.Filter); err != nil {
		return page, err
	}
	return l.ListLog(ctx, log, q)
}

func confine(access audit.Access, needed audit.Permission, f audit.Filter) (audit.Filter, error) {
	if err := access.Require(needed); err != nil {
		return f, err
	}
	return access.Confine(f)
}

// ListLog returns a page of any log.
func (l *Ledger) ListLog(ctx context.Context, log audit.Log, q audit.Query) (page audit.Page, err error) {
	s := l.index.selection(log.ID, q.Filter)
	err = l.db.Read(ctx, func(tx *db.Tx) error {
		walk := db.Walk{Order: q.Order, After: q.After, Limit: cmp.Or(q.Limit, audit.DefaultLimit)}
		if page, err = l.page(ctx, tx, log, s, walk); err != nil || !q.IncludeTotal {
			return err
		}
		page.Total, err = l.total(ctx, tx, log, s)
		return err
	})
	return page, err
}

// page reads one event more than it returns, to learn whether the listing goes on.
func (l *Ledger) page(ctx context.Context, tx *db.Tx, log audit.Log, s *db.Selection, walk db.Walk) (audit.Page, error) {
	page, limit := audit.Page{Events: make([]audit.Event, 0, walk.Limit)}, walk.Limit
	walk.Limit++
	stopped, err := l.scan(ctx, tx, log, s, walk, func(e *audit.Event) bool {
		if len(page.Events) == limit {
			page.Next = new(page.Events[limit-1].Position())
			return false
		}
		page.Events = append(page.Events, *e)
		return true
	})
	page.Next = cmp.Or(page.Next, stopped)
	return page, err
}

// scan visits the matches of a selection until visit returns false or they run out.
// If it runs out of its allowance first, it returns the position that it reached.
func (l *Ledger) scan(ctx context.Context, tx *db.Tx, log audit.Log, s *db.Selection, walk db.Walk, visit func(*audit.Event) bool) (*audit.Position, error) {
	deadline := time.Now().Add(maxScanTime)
	for examined := 0; examined < maxScanEvents; examined += walk.Limit {
		if s.NeedsScan() {
			walk.Limit = scanStep
		}
		rows, err := tx.Find(ctx, s, walk)
		if err != nil {
			return nil, err
		}
		for _, row := range rows {
			event, err := l.read(ctx, tx, log, row)
			if err != nil || s.MatchesScan(&event) && !visit(&event) {
				return nil, err
			}
			if s.NeedsScan() && time.Now().After(deadline) {
				return new(row.Position()), nil
			}
		}
		if len(rows) < walk.Limit {
			return nil, nil
		}
		walk.After = new(rows[len(rows)-1].Position())
	}
	return walk.After, nil
}

func (l *Ledger) read(ctx context.Context, tx *db.Tx, log audit.Log, row *db.Event) (audit.Event, error) {
	k, err := l.keys.covering(ctx, &tx.Queries, row.Metadata)
	if err != nil {
		return audit.Event{}, err
	}
	return decode(log, row, k), nil
}

func (l *Ledger) total(ctx context.Context, tx *db.Tx, log audit.Log, s *db.Selection) (*audit.Total, error) {
	if !s.NeedsScan() {
		total, err := countUpTo(ctx, tx, s, audit.MaxTotal)
		return &total, err
	}
	var total audit.Total
	stopped, err := l.scan(ctx, tx, log, s, db.Walk{}, func(*audit.Event) bool {
		total.Count++
		return true
	})
	total.Exact = stopped == nil
	return &total, err
}

func countUpTo(ctx context.Context, tx *db.Tx, s *db.Selection, limit int64) (audit.Total, error) {
	count, err := tx.Count(ctx, s, int(limit)+1)
	return audit.Total{Count: min(count, limit), Exact: count <= limit}, err
}

// Get returns one of the project's events.
func (l *Ledger) Get(ctx context.Context, access audit.Access, id string) (event audit.Event, err error) {
	err = l.db.Read(ctx, func(tx *db.Tx) error {
		row, err := visibleRow(ctx, tx, access, id)
		if err == nil {
			event, err = l.read(ctx, tx, access.Project.Events(), row)
		}
		return err
	})
	return event, err
}

var errNoEvent = audit.NotFound("event")

func visibleRow(ctx context.Context, tx *db.Tx, access audit.Access, id string) (*db.Event, error) {
	if err := access.Require(audit.ReadEvents); err != nil {
		return nil, err
	}
	row, err := findRow(ctx, tx, access.Project.EventLogID, id)
	if err == nil && (row.LogID != access.Project.EventLogID || !access.Sees(row.Environment, row.Organization)) {
		return nil, errNoEvent
	}
	return row, err
}

func findRow(ctx context.Context, tx *db.Tx, logID int64, id string) (*db.Event, error) {
	parsed, err := uuid.Parse(id)
	if err != nil {
		return nil, errNoEvent
	}
	row, err := tx.EventByID(ctx, logID, parsed[:])
	if errors.Is(err, db.ErrNotFound) {
		return nil, errNoEvent
	}
	return row, err
}
