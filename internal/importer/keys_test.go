package importer

import (
	"crypto/sha256"
	"strconv"
	"testing"

	"github.com/recalled/recalled/internal/testenv"
)

func TestTallyCountsAlikeInMemoryAndOnDisk(t *testing.T) {
	counts, want := newTally(), map[digest]uint32{}
	counts.room, counts.buckets = 10, 2
	t.Cleanup(func() { counts.file.discard() })
	for i := range 3000 {
		sum := sha256.Sum256([]byte(strconv.Itoa(i * i % 1999)))
		d := digest(sum[:])
		want[d]++
		testenv.Equal(t, "count", testenv.Must(counts.count(d))(t), want[d])
	}
	testenv.Equal(t, "digests in memory", len(counts.inMemory), 10)
}

// If this key changes, a file that an earlier release imported is imported again.
func TestKeysStayAsTheyWere(t *testing.T) {
	got := run(t, table, Options{})
	testenv.Equal(t, "key", got.drafts[0].IdempotencyKey, "import:8bcb209340ed3b2e54ebd8cfddac6c19:1")
}
