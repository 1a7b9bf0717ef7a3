package ledger

import (
	"context"
	"slices"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
	"github.com/recalled/recalled/proof"
)

// blockSize is how many positions are verified in one snapshot. No purge
// record reaches across two blocks, so this is part of the stored format.
const blockSize = 4096

// block checks the positions from first to last against the stored leaf
// hashes. The verifier then checks those against the signed root.
type block struct {
	*verifier
	first, last int64

	// snapshot is the verifier's head, with keys as new as what this block can see.
	snapshot head
	tiles    map[proof.TileID][]byte
	// leaves are those of the block, and leafBefore that of first-1.
	leaves     []proof.Hash
	leafBefore proof.Hash
	// purgedFor holds the reason for each purged position, from first on.
	purgedFor []string
	mentions  []db.Mention
	// next is the first position not yet accounted for.
	next int64

	verified, anonymized, removals int64
	gaps                           []audit.Gap
	err                            error
}

func (b *block) check(ctx context.Context, tx *db.Tx) (err error) {
	b.snapshot, b.next = *b.head, b.first
	if b.snapshot.keys, err = b.keys.fresh(ctx, &tx.Queries); err != nil {
		return err
	}
	if b.mentions, err = tx.Mentions(ctx, b.head.LogID, b.first, b.last); err != nil {
		return err
	}
	uses := newDictionaryUses()
	return inOrder(
		func() error { return b.readLeaves(ctx, tx) },
		func() error { return b.checkPurges(ctx, tx) },
		func() error {
			return tx.EachEvent(ctx, b.head.LogID, b.first, b.last, func(row *db.Event) error { return b.checkRow(row, uses) })
		},
		func() error { return b.skipPurged(b.last + 1) },
		func() error { return b.dictionary.check(ctx, tx, b.index, b.head.LogID, uses) },
	)
}

// readLeaves loads the tiles that hold the block's leaves, and those above that it completes.
func (b *block) readLeaves(ctx context.Context, tx *db.Tx) (err error) {
	var ranges []db.TileRange
	for level, span := 0, int64(proof.TileWidth); span <= b.last; level, span = level+1, span*proof.TileWidth {
		ranges = append(ranges, db.TileRange{Level: level, First: max(b.first-2, 0) / span, Last: b.last/span - 1})
	}
	if b.tiles, err = readTiles(ctx, &tx.Queries, b.head.LogID, ranges); err != nil {
		return err
	}
	leaves, err := b.head.tree.Leaves(max(b.first-2, 0), b.last, b.tiles)
	if err != nil {
		return damaged("the stored Merkle tree has been changed")
	}
	if b.leaves = leaves; b.first > 1 {
		b.leafBefore, b.leaves = leaves[0], leaves[1:]
	}
	return nil
}

func (b *block) leaf(seq int64) proof.Hash {
	if seq < b.first {
		return b.leafBefore
	}
	return b.leaves[seq-b.first]
}

func (b *block) checkPurges(ctx context.Context, tx *db.Tx) error {
	purges, err := readPurges(ctx, tx, &b.snapshot, b.first, b.last)
	if err != nil {
		return err
	}
	b.purgedFor = purges.reasons
	for _, p := range purges.records {
		if p.LastSeq <= b.last && proof.LeafHash(p.LastHash) != b.leaf(p.LastSeq) {
			return faultAt(p.LastSeq, audit.ChainBroken, "its purge record has another hash than the tree")
		}
		b.removals += p.PurgedCount + p.ErasedParts
		if b.reports(p.FirstOccurredAt, p.LastOccurredAt) {
			b.gaps = append(b.gaps, audit.Gap{At: p.PurgedAt, Reason: p.Reason, PurgedCount: p.PurgedCount})
		}
	}
	return nil
}

// skipPurged accounts for the positions before seq, which have no rows.
func (b *block) skipPurged(seq int64) error {
	for ; b.next < seq; b.next++ {
		if b.purgedFor[b.next-b.first] == "" {
			return errMissing(b.next)
		}
	}
	if len(b.mentions) > 0 && b.mentions[0].Seq < seq {
		return faultAt(b.mentions[0].Seq, audit.HashMismatch, "it is purged, but still has entries in the mentions table")
	}
	return nil
}

func errMissing(seq int64) error {
	return faultAt(seq, audit.ChainBroken, "it is missing, and no purge record accounts for it")
}

func (b *block) checkRow(row *db.Event, uses *dictionaryUses) error {
	if err := b.skipPurged(row.Seq); err != nil {
		return err
	}
	b.next++
	e := b.inspect(&b.snapshot, row)
	visible := b.access.Sees(e.Environment, e.Organization)
	if failure := b.checkPlace(row, &e); failure != nil {
		if !visible {
			failure.EventID, failure.At = nil, nil
		}
		return failure
	}
	b.removals += int64(len(e.erased))
	uses.add(row, &e.Event)
	if visible && b.reports(e.OccurredAt, e.OccurredAt) {
		if len(e.erased) > 0 {
			b.anonymized++
		} else {
			b.verified++
		}
	}
	return nil
}

func (b *block) checkPlace(row *db.Event, e *inspected) *audit.Failure {
	count := 0
	for count < len(b.mentions) && b.mentions[count].Seq == row.Seq {
		count++
	}
	stored := b.mentions[:count]
	b.mentions = b.mentions[count:]
	switch {
	case e.failure != nil:
		return e.failure
	case b.purgedFor[row.Seq-b.first] != "":
		return fault(&e.Event, audit.ChainBroken, "it was purged, and has been put back")
	case row.Seq == 1 && len(row.PrevHash) > 0, row.Seq > 1 && proof.LeafHash(row.PrevHash) != b.leaf(row.Seq-1):
		return fault(&e.Event, audit.ChainBroken, "it does not follow the event before it")
	case proof.LeafHash(row.Hash) != b.leaf(row.Seq):
		return fault(&e.Event, audit.CheckpointMismatch, "its hash is not the one in the Merkle tree")
	case !slices.Equal(stored, b.index.mentions(row.LogID, &e.Event)):
		return fault(&e.Event, audit.HashMismatch, "its entries in the mentions table have been changed")
	}
	return nil
}
