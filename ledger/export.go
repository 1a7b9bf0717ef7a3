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
	// The next page is read while this one is visited.
	pages := make(chan []audit.Event)
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() error {
		defer close(pages)
		return l.readPages(ctx, log, s, db.Walk{Order: q.Order, After: q.After, Limit: audit.MaxLimit}, pages)
	})
	group.Go(func() error {
		for events := range pages {
			for i := range events {
				if err := visit(&events[i]); err != nil {
					return err
				}
			}
		}
		return nil
	})
	return group.Wait()
}

func (l *Ledger) readPages(ctx context.Context, log audit.Log, s *db.Selection, walk db.Walk, pages chan<- []audit.Event) error {
	for {
		var page audit.Page
		err := l.db.Read(ctx, func(tx *db.Tx) (err error) {
			page, err = l.page(ctx, tx, log, s, walk)
			return err
		})
		if err != nil {
			return err
		}
		select {
		case pages <- page.Events:
		case <-ctx.Done():
			return ctx.Err()
		}
		if walk.After = page.Next; walk.After == nil {
			return nil
		}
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
