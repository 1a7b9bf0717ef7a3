package proof

import (
	"errors"
	"fmt"
	"slices"

	"golang.org/x/mod/sumdb/tlog"
)

// A tile holds TileWidth neighbouring hashes of one level of the tree. Narrow
// tiles keep the right edge, which every commit rewrites, to a kilobyte or two.
const (
	tileHeight = 4
	TileWidth  = 1 << tileHeight
	tileBytes  = TileWidth * tlog.HashSize
)

// Hash is a node of the RFC 6962 tree. In JSON it is base64.
type Hash = tlog.Hash

// LeafHash is the tree's hash of an event's hash.
func LeafHash(eventHash []byte) Hash { return tlog.RecordHash(eventHash) }

// TileID places a tile. Level 0 holds leaf hashes, and each hash of level n+1 covers a tile of level n.
type TileID struct {
	Level int
	Index int64
}

// Tile is a full tile, which never changes again.
type Tile struct {
	TileID
	Hashes []byte
}

// TileReader returns the hashes of the full tiles asked for.
type TileReader func(ids []TileID) (map[TileID][]byte, error)

// ErrDamagedTree means that stored hashes are missing or do not lead to the root.
var ErrDamagedTree = errors.New("the stored Merkle tree is damaged")

// Tree is the right edge of a Merkle tree: the unfinished tile of each level.
// That is enough to append and to compute the root. The zero Tree is empty.
type Tree struct {
	size int64
	edge [][]byte
}

// OpenTree restores a tree from its size and Edge.
func OpenTree(size int64, edge []byte) (*Tree, error) {
	tree := &Tree{size: size}
	for n := size; n > 0; n /= TileWidth {
		length := int(n%TileWidth) * tlog.HashSize
		if len(edge) < length {
			return nil, ErrDamagedTree
		}
		tree.edge = append(tree.edge, slices.Clone(edge[:length]))
		edge = edge[length:]
	}
	if size < 0 || len(edge) > 0 {
		return nil, ErrDamagedTree
	}
	return tree, nil
}

// Size is the number of leaves.
func (t *Tree) Size() int64 { return t.size }

// Edge returns the unfinished tiles, lowest level first.
func (t *Tree) Edge() []byte { return append([]byte{}, slices.Concat(t.edge...)...) }

// Append adds a leaf, and returns the tiles that it completes.
func (t *Tree) Append(leaf Hash) (completed []Tile) {
	t.size++
	carry, count := leaf, t.size
	for level := 0; ; level++ {
		if level == len(t.edge) {
			t.edge = append(t.edge, nil)
		}
		t.edge[level] = append(t.edge[level], carry[:]...)
		if len(t.edge[level]) < tileBytes {
			return completed
		}
		count /= TileWidth
		completed = append(completed, Tile{TileID{level, count - 1}, t.edge[level]})
		carry = subtreeHash(t.edge[level])
		t.edge[level] = make([]byte, 0, tileBytes)
	}
}

// subtreeHash folds a power-of-two number of hashes into one.
func subtreeHash(hashes []byte) Hash {
	if len(hashes) == tlog.HashSize {
		return Hash(hashes)
	}
	return tlog.NodeHash(subtreeHash(hashes[:len(hashes)/2]), subtreeHash(hashes[len(hashes)/2:]))
}

// Root is the hash of the whole tree.
func (t *Tree) Root() Hash {
	root, err := tlog.TreeHash(t.size, t.reader(nil))
	if err != nil {
		panic(fmt.Sprintf("proof: the edge of a tree always yields its root: %v", err))
	}
	return root
}

// Leaves returns the hashes from index first up to end, from the edge or from the given full tiles.
func (t *Tree) Leaves(first, end int64, tiles map[TileID][]byte) ([]Hash, error) {
	leaves := make([]Hash, 0, end-first)
	for index := first; index < end; index++ {
		data := t.edge[0]
		if index/TileWidth < t.size/TileWidth {
			data = tiles[TileID{0, index / TileWidth}]
		}
		offset := int(index%TileWidth) * tlog.HashSize
		if len(data) < offset+tlog.HashSize {
			return nil, ErrDamagedTree
		}
		leaves = append(leaves, Hash(data[offset:]))
	}
	return leaves, nil
}

// ProveInclusion returns the path from the leaf at index to the root. It reads O(log n) tiles, once.
func (t *Tree) ProveInclusion(index int64, tiles TileReader) ([]Hash, error) {
	return tlog.ProveRecord(t.size, index, t.reader(tiles))
}

// ProveConsistency shows that the tree of size to extends that of size from.
func (t *Tree) ProveConsistency(from, to int64, tiles TileReader) ([]Hash, error) {
	if from == 0 {
		return []Hash{}, nil
	}
	return tlog.ProveTree(to, from, t.reader(tiles))
}

func (t *Tree) reader(read TileReader) tlog.HashReaderFunc {
	return func(indexes []int64) ([]Hash, error) {
		var full map[TileID][]byte
		if wanted := t.fullTilesOf(indexes); len(wanted) > 0 {
			var err error
			if full, err = read(wanted); err != nil {
				return nil, err
			}
		}
		hashes := make([]Hash, len(indexes))
		for i, index := range indexes {
			tile := tlog.TileForIndex(tileHeight, index)
			data := full[TileID{tile.L, tile.N}]
			if t.onEdge(tile) {
				data = t.edge[tile.L]
			}
			var err error
			if hashes[i], err = tlog.HashFromTile(tile, data, index); err != nil {
				return nil, ErrDamagedTree
			}
		}
		return hashes, nil
	}
}

func (t *Tree) fullTilesOf(indexes []int64) (ids []TileID) {
	for _, index := range indexes {
		if tile := tlog.TileForIndex(tileHeight, index); !t.onEdge(tile) {
			ids = append(ids, TileID{tile.L, tile.N})
		}
	}
	return ids
}

func (t *Tree) onEdge(tile tlog.Tile) bool {
	return tile.L < len(t.edge) && tile.N == t.size>>(tileHeight*(tile.L+1))
}
