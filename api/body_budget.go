package api

import (
	"io"
	"sync"
	"time"

	"golang.org/x/sync/semaphore"

	"github.com/recalled/recalled/audit"
)

const (
	// A body up to smallBodyBytes is never made to wait, so a flood of batches cannot starve single events.
	smallBodyBytes = 16 << 10
	// heldBodyBytes bounds the larger bodies in memory, and one project's share leaves room for another's largest.
	heldBodyBytes, heldBodyBytesPerProject = 40 << 20, 24 << 20
	// activeBodyBytes bounds those being turned into events, which take about ten times the room.
	activeBodyBytes = 2 << 20
	maxTurnWait     = 5 * time.Second
)

var errOverloaded = audit.Errorf(audit.CodeUnavailable, "the server has more large requests than it can hold; try again shortly")

// bodyBudget bounds the memory that request bodies take, however many arrive at once.
type bodyBudget struct {
	active *semaphore.Weighted

	mu        sync.Mutex
	held      int64
	byProject map[string]int64
}

func newBodyBudget() *bodyBudget {
	return &bodyBudget{active: semaphore.NewWeighted(activeBodyBytes), byProject: map[string]int64{}}
}

// charge reports whether the project may hold more bytes. A negative number gives them back.
// What is still to come must fit too, or many bodies would each fill a part and none finish.
func (b *bodyBudget) charge(project string, bytes, toCome int64) bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.held+bytes+toCome > heldBodyBytes || b.byProject[project]+bytes+toCome > heldBodyBytesPerProject {
		return false
	}
	b.held += bytes
	if b.byProject[project] += bytes; b.byProject[project] == 0 {
		delete(b.byProject, project)
	}
	return true
}

// heldBody charges for bytes as they arrive, so a slow client holds only what it has sent.
type heldBody struct {
	source  io.Reader
	budget  *bodyBudget
	project string
	// declared is the Content-Length, which an inflated body can exceed.
	declared, read, charged int64
}

func (b *heldBody) Read(p []byte) (int, error) {
	n, err := b.source.Read(p)
	if b.read += int64(n); b.read > smallBodyBytes {
		if !b.budget.charge(b.project, int64(n), max(b.declared-b.read, 0)) {
			return 0, errOverloaded
		}
		b.charged += int64(n)
	}
	return n, err
}
