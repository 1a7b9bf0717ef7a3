package ledger

import (
	"context"
	"maps"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
)

// exportStep is how many events an export or a bundle reads in one transaction.
const exportStep = 1024

// Export visits every match among the events recorded before it began, in flat
// memory. It holds no transaction while visiting, so a slow reader costs the database nothing.
func (l *Ledger) Export(ctx context.Context, access audit.Access, q audit.Export, visit func(*audit.Event) error) error {
	s, err := l.beginExport(ctx, access, q.Filter, q.Format)
	if err != nil {
		return err
	}
	log := access.Project.Events()
	if s.MaxSeq, err = l.Size(ctx, log); err != nil {
		return err
	}
	return l.eachPage(ctx, s, db.Walk{Order: q.Order, After: q.After}, func(page rowPage) error {
		for _, row := range page.rows {
			if event := decode(log, row, page.keys); s.MatchesScan(&event) {
				if err := visit(&event); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

// rowPage is some rows, with keys that can read and check them all.
type rowPage struct {
	rows []*db.Event
	keys *keys
}

// eachPage walks a selection up to its MaxSeq. The next page is read while one is visited.
func (l *Ledger) eachPage(ctx context.Context, s *db.Selection, walk db.Walk, visit func(rowPage) error) error {
	if s.MaxSeq == 0 {
		return nil
	}
	pages := make(chan rowPage)
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() error {
		defer close(pages)
		return l.readPages(ctx, s, walk, pages)
	})
	group.Go(func() error {
		for page := range pages {
			if err := visit(page); err != nil {
				return err
			}
		}
		return nil
	})
	return group.Wait()
}

func (l *Ledger) readPages(ctx context.Context, s *db.Selection, walk db.Walk, pages chan<- rowPage) error {
	for walk.Limit = exportStep; ; {
		var page rowPage
		err := l.db.Read(ctx, func(tx *db.Tx) (err error) {
			if page.keys, err = l.keys.fresh(ctx, &tx.Queries); err == nil {
				page.rows, err = tx.Find(ctx, s, walk)
			}
			return err
		})
		if err != nil {
			return err
		}
		select {
		case pages <- page:
		case <-ctx.Done():
			return ctx.Err()
		}
		if len(page.rows) < walk.Limit {
			return nil
		}
		walk.After = new(page.rows[len(page.rows)-1].Position())
	}
}

// beginExport records the export before any of it leaves. The entry names the
// filters but not their values, which may be someone who is later erased.
func (l *Ledger) beginExport(ctx context.Context, access audit.Access, f audit.Filter, format audit.Format) (*db.Selection, error) {
	confined, err := confine(access, audit.ReadExports, f)
	if err != nil {
		return nil, err
	}
	names := strings.Join(slices.Sorted(maps.Keys(f.Values())), ",")
	change := Change{Action: "events.exported", Metadata: audit.MetadataOf("format", string(format), "filters", audit.Cut(names, 1000))}
	err = l.db.Write(ctx, func(tx *db.Tx) error { return l.RecordChange(ctx, tx, access, change) })
	return l.index.selection(access.Project.EventLogID, confined), err
}
