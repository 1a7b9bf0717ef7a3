package db

import (
	"context"
	"database/sql/driver"
)

// Tile is a full tile of a log's Merkle tree.
type Tile struct {
	LogID    int64
	Level    int
	Position int64
	Hashes   []byte
}

// TileRange names the tiles of one level from position First to Last.
type TileRange struct {
	Level       int
	First, Last int64
}

// InsertTiles adds rows in bulk.
func (t *Tx) InsertTiles(ctx context.Context, tiles []Tile) error {
	columns := []string{"log_id", "level", "position", "hashes"}
	return t.insertRows(ctx, "tiles", columns, len(tiles), func(i int, into []driver.Value) []driver.Value {
		return append(into, tiles[i].LogID, int64(tiles[i].Level), tiles[i].Position, tiles[i].Hashes)
	})
}

// Tiles returns the tiles in any of the ranges.
func (q *Queries) Tiles(ctx context.Context, logID int64, ranges ...TileRange) ([]Tile, error) {
	selects := make([]fragment, len(ranges))
	for i, r := range ranges {
		selects[i] = sqlf("SELECT * FROM tiles WHERE log_id = ? AND level = ? AND position BETWEEN ? AND ?", logID, r.Level, r.First, r.Last)
	}
	return all[Tile](ctx, q, "?", join(" UNION ALL ", selects))
}
