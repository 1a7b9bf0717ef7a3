package ledger

import (
	"context"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
)

func blockStart(seq int64) int64 { return seq - (seq-1)%blockSize }

func purgeStatement(publicID string, p *db.Purge) []byte {
	return statement{}.texts(publicID, p.Reason).blobs(p.Seqs, p.LastHash).numbers(p.FirstSeq, p.LastSeq, p.PurgedCount,
		p.ErasedParts, int64(p.FirstOccurredAt), int64(p.LastOccurredAt), int64(p.PurgedAt))
}

// doomed is a sound event that is about to be purged.
type doomed struct {
	row         *db.Event
	erasedParts int
}

// purgeRecords signs one record for each block that the events, which are in seq order, lie in.
func purgeRecords(h *head, events []doomed, reason string, now audit.Time) (records []*db.Purge) {
	var p *db.Purge
	for _, e := range events {
		if p == nil || blockStart(e.row.Seq) != blockStart(p.FirstSeq) {
			p = &db.Purge{
				LogID: h.LogID, FirstSeq: e.row.Seq, Reason: reason, PurgedAt: now,
				FirstOccurredAt: e.row.OccurredAt, LastOccurredAt: e.row.OccurredAt,
			}
			records = append(records, p)
		}
		bit := int(e.row.Seq - p.FirstSeq)
		p.Seqs = append(p.Seqs, make([]byte, bit/8+1-len(p.Seqs))...)
		p.Seqs[bit/8] |= 1 << (bit % 8)
		p.LastSeq, p.LastHash = e.row.Seq, e.row.Hash
		p.PurgedCount++
		p.ErasedParts += int64(e.erasedParts)
		p.FirstOccurredAt, p.LastOccurredAt = min(p.FirstOccurredAt, e.row.OccurredAt), max(p.LastOccurredAt, e.row.OccurredAt)
	}
	for _, p := range records {
		p.Seal = h.keys.current.Tag(forPurge, purgeStatement(h.PublicID, p))
	}
	return records
}

// blockPurges are the checked purge records of one block.
type blockPurges struct {
	records []db.Purge
	// reasons has an entry for each position of the block, which is "" unless it was purged.
	reasons []string
}

// readPurges loads the records of the block that starts at first, as far as seq last.
func readPurges(ctx context.Context, tx *db.Tx, h *head, first, last int64) (blockPurges, error) {
	records, err := tx.Purges(ctx, h.LogID, first, last)
	purges := blockPurges{records, make([]string, blockSize)}
	for _, p := range records {
		if !h.keys.ring.Check(forPurge, purgeStatement(h.PublicID, &p), p.Seal) {
			return purges, faultAt(p.FirstSeq, audit.SignatureMismatch, "its purge record was not written by this server")
		}
		for bit := range p.LastSeq - p.FirstSeq + 1 {
			if p.Seqs[bit/8]&(1<<(bit%8)) == 0 {
				continue
			}
			reason := &purges.reasons[p.FirstSeq+bit-first]
			if *reason != "" {
				return purges, faultAt(p.FirstSeq+bit, audit.ChainBroken, "it was purged, put back and purged again")
			}
			*reason = p.Reason
		}
	}
	return purges, err
}
