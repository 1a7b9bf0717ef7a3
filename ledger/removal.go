package ledger

import (
	"context"
	"slices"
	"time"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
)

// removalStep is how many events one transaction erases or purges.
const removalStep = 500

// removalBatch is one transaction's share of an erasure or a purge.
type removalBatch struct {
	tx   *db.Tx
	head *head
	rows []*db.Event
	// last is set if no more rows follow.
	last bool
}

// inBatches walks a selection from its oldest event, locking the head for each
// batch and then standing back, so that appends keep flowing in between.
func (l *Ledger) inBatches(ctx context.Context, log audit.Log, s *db.Selection, remove func(removalBatch) error) error {
	walk := db.Walk{Order: audit.OldestFirst, Limit: removalStep}
	for {
		if l.lanes[0].isClosed() {
			return errClosed
		}
		var b removalBatch
		began := time.Now()
		err := l.db.Write(ctx, func(tx *db.Tx) (err error) {
			if b.head, err = l.lockHead(ctx, tx, log); err != nil {
				return err
			}
			if b.rows, err = tx.Find(ctx, s, walk); err != nil {
				return err
			}
			b.tx, b.last = tx, len(b.rows) < walk.Limit
			return remove(b)
		})
		if err != nil || b.last {
			return err
		}
		walk.After = new(b.rows[len(b.rows)-1].Position())
		time.Sleep(min(time.Since(began)/4, time.Second))
	}
}

// forget removes the events' entries from the tables that index them; before are the rows as they were.
func forget(ctx context.Context, tx *db.Tx, logID int64, before []*db.Event, mentioned []int64) error {
	var kinds, actors []int64
	for _, row := range before {
		kinds, actors = append(kinds, row.Keys.Kind), append(actors, row.Keys.Actor)
	}
	if err := tx.DeleteMentions(ctx, logID, mentioned); err != nil {
		return err
	}
	return tx.DeleteUnused(ctx, logID, distinct(kinds), slices.DeleteFunc(distinct(actors), func(key int64) bool { return key == 0 }))
}
