package ledger

import (
	"context"
	"encoding/hex"
	"maps"
	"slices"

	"github.com/recalled/recalled/db"
	"github.com/recalled/recalled/internal/keyring"
	"github.com/recalled/recalled/proof"
)

const maxKnownKeys = 200_000

// knownKeys remembers which kinds and actors are already stored, each with its
// log's count of removals at the time: only an erasure or a purge deletes them.
type knownKeys map[int64]int64

// add reports whether the key's row may be missing, and takes it to be stored from now on.
func (k knownKeys) add(key int64, h *head) bool {
	if removals, known := k[key]; key == 0 || known && removals == h.Removals {
		return false
	}
	k[key] = h.Removals
	return true
}

// additions are the rows that one transaction adds.
type additions struct {
	events   []*db.Event
	mentions []db.Mention
	tiles    []db.Tile
	kinds    []db.Kind
	actors   []db.Actor
	// grown are the heads to be saved. Their Size is still the old one.
	grown []*head
}

// commit locks the heads, chains the requests' events onto them, and stores it
// all. A request that is refused gets its own error; commit's own fails them all.
func (l *Ledger) commit(ctx context.Context, tx *db.Tx, requests []*request, known knownKeys) (stored int, err error) {
	byLog := map[int64][]*request{}
	for _, r := range requests {
		byLog[r.log.ID] = append(byLog[r.log.ID], r)
		r.err = errNoHead
	}
	rows, err := tx.LockHeads(ctx, slices.Collect(maps.Keys(byLog))...)
	if err != nil {
		return 0, err
	}
	var added additions
	for _, row := range rows {
		if err := l.extend(ctx, tx, row, byLog[row.LogID], known, &added); err != nil {
			return 0, err
		}
	}
	return len(added.events), added.store(ctx, tx)
}

func (l *Ledger) extend(ctx context.Context, tx *db.Tx, row db.Head, requests []*request, known knownKeys, added *additions) error {
	h, err := l.openHead(ctx, &tx.Queries, logOf(&row), row)
	if failureIn(err) != nil {
		for _, r := range requests {
			r.err = err
		}
		return nil
	}
	if err != nil {
		return err
	}
	earlier, err := findReplays(ctx, tx, h, requests)
	if err != nil {
		return err
	}
	for _, r := range requests {
		if r.err = admit(h, r, earlier, l.now()); r.err != nil {
			continue
		}
		for i := range r.entries {
			if e := &r.entries[i]; e.original == nil {
				l.chain(h, e, known, added)
			}
		}
	}
	if h.tree.Size() > h.Size {
		added.grown = append(added.grown, h)
	}
	return nil
}

// chain gives an event the next place in the log.
func (l *Ledger) chain(h *head, e *entry, known knownKeys, added *additions) {
	e.event.Seq, e.event.PrevHash = h.tree.Size()+1, hex.EncodeToString(h.LastHash)
	payload := proof.AppendPayload(make([]byte, 0, 448), h.PublicID, &e.event, e.commitments)
	hash := proof.ChainHash(e.event.PrevHash, payload)
	e.row.Seq, e.row.PrevHash, e.row.Hash, e.row.Signature = e.event.Seq, h.LastHash, hash[:], h.keys.current.Tag(forEvent, payload)
	e.event.Hash, e.event.Signature = hex.EncodeToString(hash[:]), proof.FormatSignature(keyring.Split(e.row.Signature))
	h.LastHash = e.row.Hash

	added.events = append(added.events, &e.row)
	added.mentions = append(added.mentions, l.index.mentions(h.LogID, &e.event)...)
	for _, tile := range h.tree.Append(proof.LeafHash(hash[:])) {
		added.tiles = append(added.tiles, db.Tile{LogID: h.LogID, Level: tile.Level, Position: tile.Index, Hashes: tile.Hashes})
	}
	if known.add(e.row.Keys.Kind, h) {
		added.kinds = append(added.kinds, l.index.kindRows(&e.row, &e.event.Content)...)
	}
	if known.add(e.row.Keys.Actor, h) {
		added.actors = append(added.actors, l.index.actorRow(&e.row))
	}
}

func (a *additions) store(ctx context.Context, tx *db.Tx) error {
	return inOrder(
		func() error { return tx.InsertEvents(ctx, a.events) },
		func() error { return tx.InsertMentions(ctx, a.mentions) },
		func() error { return tx.InsertTiles(ctx, a.tiles) },
		func() error { return tx.InsertKinds(ctx, a.kinds) },
		func() error { return tx.InsertActors(ctx, a.actors) },
		func() error { return a.rollUp(ctx, tx) },
		func() error { return saveHeads(ctx, tx, a.grown...) },
	)
}

func (a *additions) rollUp(ctx context.Context, tx *db.Tx) error {
	for _, h := range a.grown {
		if err := tx.RollUp(ctx, h.LogID, h.Size, h.tree.Size()); err != nil {
			return err
		}
	}
	return nil
}

// inOrder runs steps until one fails.
func inOrder(steps ...func() error) error {
	for _, step := range steps {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}
