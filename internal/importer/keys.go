package importer

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"io"
	"slices"
	"strconv"

	"github.com/recalled/recalled/audit"
)

type digest [16]byte

// digestOf depends on what an event says, and not on the file's name, encoding or order of columns.
// A change to what it covers makes files that were imported before look new.
func digestOf(draft *audit.Draft, identity string) digest {
	event := audit.Event{ID: identity, Content: draft.Content}
	event.Metadata = draft.Metadata.Sorted()
	if draft.OccurredAt != nil {
		event.OccurredAt = *draft.OccurredAt
	}
	sum := sha256.Sum256(event.AppendJSON(make([]byte, 0, 1024)))
	return digest(sum[:])
}

// key is the idempotency key of the nth row of a file that has this digest.
func (d digest) key(nth uint32) string {
	return "import:" + hex.EncodeToString(d[:]) + ":" + strconv.FormatUint(uint64(nth), 10)
}

const (
	digestsInMemory = 100_000

	slotBytes    = len(digest{}) + 4
	bucketBytes  = 1024
	firstBuckets = 1 << 14
)

// tally counts how often each digest has come up. The first ones are counted in memory, and the rest in a temporary
// file of hash tables. A digest whose bucket is full goes on to the next table, twice the size, so none is ever rebuilt.
type tally struct {
	inMemory map[digest]uint32
	// room bounds inMemory, and buckets is the size of the first table.
	room, buckets int
	file          *scratch
	bucket        [bucketBytes]byte
}

func newTally() *tally {
	return &tally{inMemory: map[digest]uint32{}, room: digestsInMemory, buckets: firstBuckets}
}

// count returns 1 the first time it is given a digest, then 2, and so on.
func (t *tally) count(d digest) (n uint32, err error) {
	if t.inMemory[d] > 0 || len(t.inMemory) < t.room {
		t.inMemory[d]++
		return t.inMemory[d], nil
	}
	if t.file == nil {
		if t.file, err = newScratch(); err != nil {
			return 0, err
		}
	}
	hash := int64(binary.BigEndian.Uint32(d[:]))
	for start, size := int64(0), int64(t.buckets); n == 0 && err == nil; start, size = start+size, size*2 {
		n, err = t.countInBucket(d, (start+hash%size)*bucketBytes)
	}
	return n, err
}

// countInBucket returns 0 if the bucket is full of other digests.
func (t *tally) countInBucket(d digest, offset int64) (uint32, error) {
	clear(t.bucket[:])
	if _, err := t.file.ReadAt(t.bucket[:], offset); err != nil && !errors.Is(err, io.EOF) {
		return 0, err
	}
	for slot := range slices.Chunk(t.bucket[:bucketBytes-bucketBytes%slotBytes], slotBytes) {
		if n := binary.BigEndian.Uint32(slot[len(d):]); n == 0 || digest(slot) == d {
			_, err := t.file.WriteAt(binary.BigEndian.AppendUint32(append(slot[:0], d[:]...), n+1), offset)
			return n + 1, err
		}
		offset += int64(slotBytes)
	}
	return 0, nil
}
