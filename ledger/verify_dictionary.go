package ledger

import (
	"context"
	"maps"
	"slices"
	"sync"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
)

// dictionaryUse is the first event of a block that refers to a kind or actor.
type dictionaryUse struct {
	seq int64
	// rows is how many rows the dictionary must have for the key.
	rows int
}

type dictionaryUses struct{ kinds, actors map[int64]dictionaryUse }

func newDictionaryUses() *dictionaryUses {
	return &dictionaryUses{map[int64]dictionaryUse{}, map[int64]dictionaryUse{}}
}

func (u *dictionaryUses) add(row *db.Event, e *audit.Event) {
	if _, seen := u.kinds[row.Keys.Kind]; !seen {
		u.kinds[row.Keys.Kind] = dictionaryUse{row.Seq, len(kindTargetTypes(&e.Content))}
	}
	if _, seen := u.actors[row.Keys.Actor]; !seen && row.Keys.Actor != 0 {
		u.actors[row.Keys.Actor] = dictionaryUse{row.Seq, 1}
	}
}

// dictionaryCheck checks the rows through which search and filters reach
// events. It remembers a bounded number of keys, so that common ones are read once.
type dictionaryCheck struct {
	mu    sync.Mutex
	sound map[int64]bool
}

func (c *dictionaryCheck) check(ctx context.Context, tx *db.Tx, x indexer, logID int64, uses *dictionaryUses) error {
	c.dropSound(uses)
	kinds, err := tx.KindsByKey(ctx, logID, slices.Collect(maps.Keys(uses.kinds)))
	if err != nil {
		return err
	}
	actors, err := tx.ActorsByKey(ctx, logID, slices.Collect(maps.Keys(uses.actors)))
	if err != nil {
		return err
	}
	rows, forged := map[int64]int{}, map[int64]bool{}
	for _, kind := range kinds {
		rows[kind.KindKey]++
		forged[kind.KindKey] = forged[kind.KindKey] || kind.Seal != x.kindSeal(&kind)
	}
	for _, actor := range actors {
		rows[actor.ActorKey]++
		forged[actor.ActorKey] = actor.Seal != x.actorSeal(&actor)
	}
	for _, used := range []map[int64]dictionaryUse{uses.kinds, uses.actors} {
		for key, use := range used {
			if forged[key] || rows[key] != use.rows {
				return faultAt(use.seq, audit.HashMismatch, "its entry in the search tables has been changed or removed")
			}
		}
	}
	c.remember(rows)
	return nil
}

func (c *dictionaryCheck) dropSound(uses *dictionaryUses) {
	c.mu.Lock()
	defer c.mu.Unlock()
	isSound := func(key int64, _ dictionaryUse) bool { return c.sound[key] }
	maps.DeleteFunc(uses.kinds, isSound)
	maps.DeleteFunc(uses.actors, isSound)
}

func (c *dictionaryCheck) remember(checked map[int64]int) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.sound == nil || len(c.sound) > maxKnownKeys {
		c.sound = map[int64]bool{}
	}
	for key := range checked {
		c.sound[key] = true
	}
}

func checkNothingUnused(ctx context.Context, tx *db.Tx, log audit.Log) error {
	unused, err := tx.HasUnused(ctx, log.ID)
	if unused {
		return &audit.Failure{Reason: audit.HashMismatch, Message: "the search tables have an entry that belongs to no event"}
	}
	return err
}
