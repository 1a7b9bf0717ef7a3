package ledger

import (
	"testing"

	"github.com/recalled/recalled/audit"
)

func TestAFloodLeavesRoomForOtherLogs(t *testing.T) {
	q := newLane()
	requestOf := func(log int64, events int) *request {
		return &request{log: audit.Log{ID: log}, entries: make([]entry, events), bytes: events * entryBytes, done: make(chan struct{})}
	}
	var err error
	for accepted := 0; err == nil; accepted++ {
		if err = q.enqueue(requestOf(1, 1000)); accepted*1000*entryBytes > queueBytesPerLog {
			t.Fatal("the queue has no bound")
		}
	}
	if !audit.HasCode(err, audit.CodeUnavailable) {
		t.Fatalf("a full queue answered %v", err)
	}
	quiet := requestOf(2, 1)
	if err := q.enqueue(quiet); err != nil {
		t.Fatalf("the flood shut another log out: %v", err)
	}
	taken := q.take()
	if len(taken) != 2 || taken[1] != quiet {
		t.Fatalf("the next commit has %d requests, and must have the other log's", len(taken))
	}
	q.release(taken, nil)
	if err := q.enqueue(requestOf(1, 1000)); err != nil {
		t.Fatalf("the queue did not recover: %v", err)
	}
}
