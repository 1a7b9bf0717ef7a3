package ledger

import (
	"context"
	"maps"
	"slices"
	"strings"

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
	walk := db.Walk{Order: q.Order, After: q.After, Limit: audit.MaxLimit}
	for {
		var page audit.Page
		err := l.db.Read(ctx, func(tx *db.Tx) (err error) {
			page, err = l.page(ctx, tx, log, s, walk)
			return err
		})
		for i := 0; err == nil && i < len(page.Events); i++ {
			err = visit(&page.Events[i])
		}
		if walk.After = page.Next; err != nil || walk.After == nil {
			return err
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
