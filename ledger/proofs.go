package ledger

import (
	"context"
	"errors"
	"maps"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
	"github.com/recalled/recalled/proof"
)

const maxCachedTiles = 4096

func readTiles(ctx context.Context, q *db.Queries, logID int64, ranges []db.TileRange) (map[proof.TileID][]byte, error) {
	tiles := map[proof.TileID][]byte{}
	if len(ranges) == 0 {
		return tiles, nil
	}
	rows, err := q.Tiles(ctx, logID, ranges...)
	for _, row := range rows {
		tiles[proof.TileID{Level: row.Level, Index: row.Position}] = row.Hashes
	}
	return tiles, err
}

// tileReader reads full tiles, and keeps them for the next proof: they never change.
func tileReader(ctx context.Context, q *db.Queries, logID int64) proof.TileReader {
	cache := map[proof.TileID][]byte{}
	return func(ids []proof.TileID) (map[proof.TileID][]byte, error) {
		if len(cache) > maxCachedTiles {
			clear(cache)
		}
		var ranges []db.TileRange
		for _, id := range ids {
			if _, cached := cache[id]; !cached {
				cache[id] = nil
				ranges = append(ranges, db.TileRange{Level: id.Level, First: id.Index, Last: id.Index})
			}
		}
		tiles, err := readTiles(ctx, q, logID, ranges)
		maps.Copy(cache, tiles)
		return cache, err
	}
}

// signedHead reads a head, and signs its checkpoint with every recent key.
func (l *Ledger) signedHead(ctx context.Context, q *db.Queries, log audit.Log) (*head, string, error) {
	h, err := l.readHead(ctx, q, log)
	if err != nil {
		return nil, "", err
	}
	if h.keys, err = l.keys.fresh(ctx, q); err != nil {
		return nil, "", err
	}
	signed, err := h.checkpoint().Sign(h.keys.signers()...)
	return h, signed, err
}

// Checkpoint returns the signed state of the project's log.
func (l *Ledger) Checkpoint(ctx context.Context, access audit.Access) (proof.SignedCheckpoint, error) {
	if err := access.Require(audit.ReadEvents); err != nil {
		return proof.SignedCheckpoint{}, err
	}
	h, signed, err := l.signedHead(ctx, &l.db.Queries, access.Project.Events())
	if err != nil {
		return proof.SignedCheckpoint{}, err
	}
	return proof.SignedCheckpoint{Checkpoint: signed, Size: h.Size}, nil
}

// Consistency proves that the log at size to extends the log at size from. A nil to means its size now.
func (l *Ledger) Consistency(ctx context.Context, access audit.Access, from int64, to *int64) ([]proof.Hash, error) {
	if err := access.Require(audit.ReadEvents); err != nil {
		return nil, err
	}
	h, err := l.readHead(ctx, &l.db.Queries, access.Project.Events())
	if err != nil {
		return nil, err
	}
	if to == nil {
		to = &h.Size
	}
	if *to > h.Size {
		return nil, audit.Invalid("to", "is beyond the log, whose size is %d", h.Size)
	}
	if from < 0 || from > *to {
		return nil, audit.Invalid("from", "must be from 0 to %d", *to)
	}
	path, err := h.tree.ProveConsistency(from, *to, tileReader(ctx, &l.db.Queries, h.LogID))
	if errors.Is(err, proof.ErrDamagedTree) {
		return nil, damaged(err.Error())
	}
	return path, err
}
