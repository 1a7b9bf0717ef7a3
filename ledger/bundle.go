package ledger

import (
	"context"
	"errors"
	"io"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
	"github.com/recalled/recalled/proof"
)

// Bundle writes the matching events with all that an auditor needs to check
// them offline. If it meets tampering, the bundle ends with that and no signature.
func (l *Ledger) Bundle(ctx context.Context, access audit.Access, f audit.Filter, w io.Writer) error {
	s, err := l.beginExport(ctx, access, f, audit.Bundle)
	if err != nil {
		return err
	}
	h, signed, err := l.signedHead(ctx, &l.db.Queries, access.Project.Events())
	if err != nil {
		return err
	}
	header := proof.BundleHeader{ProjectID: access.Project.ID, Checkpoint: signed, CreatedAt: l.now()}
	if header.Complete = len(f.Values()) == 0 && seesAll(&access); !header.Complete {
		header.Filter = s.Values().Encode()
	}
	b := bundler{Ledger: l, access: access, head: h, tiles: tileReader(ctx, &l.db.Queries, h.LogID)}
	if b.out, err = proof.NewBundleWriter(w, header); err != nil {
		return err
	}
	if header.Complete {
		err = b.writeWholeLog(ctx)
	} else {
		err = b.writeSelection(ctx, s)
	}
	if failure := failureIn(err); failure != nil {
		return b.out.Write(proof.BundleLine{Failure: failure})
	}
	if err != nil {
		return err
	}
	return b.out.End(h.keys.signers()...)
}

type bundler struct {
	*Ledger
	access audit.Access
	head   *head
	tiles  proof.TileReader
	out    *proof.BundleWriter
}

func (b *bundler) writeSelection(ctx context.Context, s *db.Selection) error {
	s.MaxSeq = b.head.Size
	return b.eachPage(ctx, s, db.Walk{Order: audit.OldestFirst}, func(page rowPage) error {
		b.head.keys = page.keys
		for _, row := range page.rows {
			if err := b.writeEvent(row, &s.Filter); err != nil {
				return err
			}
		}
		return nil
	})
}

func (b *bundler) writeWholeLog(ctx context.Context) error {
	for first := int64(1); first <= b.head.Size; first += exportStep {
		last := min(first+exportStep-1, b.head.Size)
		rows := map[int64]*db.Event{}
		var purges blockPurges
		err := b.db.Read(ctx, func(tx *db.Tx) (err error) {
			if b.head.keys, err = b.keys.fresh(ctx, &tx.Queries); err != nil {
				return err
			}
			if purges, err = readPurges(ctx, tx, b.head, blockStart(first), last); err != nil {
				return err
			}
			return tx.EachEvent(ctx, b.head.LogID, first, last, func(row *db.Event) error {
				rows[row.Seq] = new(*row)
				return nil
			})
		})
		if err == nil {
			err = b.writeStep(first, purges.reasons[first-blockStart(first):][:last-first+1], rows)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// writeStep writes each position from first on as an event or as part of a purged run.
func (b *bundler) writeStep(first int64, purgedFor []string, rows map[int64]*db.Event) (err error) {
	for i := 0; i < len(purgedFor) && err == nil; i++ {
		seq := first + int64(i)
		switch {
		case purgedFor[i] != "":
			run := proof.PurgedRun{First: seq, Last: seq, Reason: purgedFor[i]}
			for ; i+1 < len(purgedFor) && purgedFor[i+1] == run.Reason; i++ {
				run.Last++
			}
			err = b.out.Write(proof.BundleLine{Purged: &run})
		case rows[seq] == nil:
			err = errMissing(seq)
		default:
			err = b.writeEvent(rows[seq], &audit.Filter{})
		}
	}
	return err
}

func (b *bundler) writeEvent(row *db.Event, f *audit.Filter) error {
	e := b.inspect(b.head, row)
	switch {
	case e.failure != nil:
		return e.failure
	case !b.access.Sees(e.Environment, e.Organization):
		return audit.Errorf(audit.CodeUnavailable, "the project gained an environment during the export; try again")
	case !f.MatchesScan(&e.Event):
		return nil
	}
	path, err := b.head.tree.ProveInclusion(row.Seq-1, b.tiles)
	if errors.Is(err, proof.ErrDamagedTree) {
		return damaged(err.Error())
	}
	if err != nil {
		return err
	}
	return b.out.Write(proof.BundleLine{Event: &e.Event, Salts: &e.seals, Inclusion: path})
}
