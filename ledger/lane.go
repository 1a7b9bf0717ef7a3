package ledger

import (
	"cmp"
	"context"
	"hash/crc32"
	"slices"
	"sync"
	"time"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
)

const (
	// A commit takes no more requests once it has this many events. Where logs share
	// a lane, each gets less, so that a quiet one is not kept waiting long by a flood.
	commitEventsPerLog = 500
	commitEvents       = 4000
	sharingMemory      = 5 * time.Second
	commitTimeout      = time.Minute

	// Past these sizes a queue answers 503. One log's share leaves room for the others.
	queueBytesPerLog = 48 << 20
	queueBytes       = 64 << 20
	// entryBytes is about what an entry takes before its longer texts.
	entryBytes = 2048
)

// request is one caller's events, which are committed all or none.
type request struct {
	log     audit.Log
	entries []entry
	// quota is the most events that the log may take in a month.
	quota int64
	// locate makes an error name the entry at fault.
	locate func(err error, index int) error

	bytes int
	// err is this request's own refusal, which spares its neighbours.
	err  error
	done chan struct{}
}

// lane is the queue of one writer. Each log belongs to one lane, and the logs
// of a lane share commits, so many quiet projects cost no more syncs than one busy one.
type lane struct {
	mu      sync.Mutex
	filled  sync.Cond
	pending []*request
	// held is the bytes of each log that are queued or being committed.
	held      map[int64]int
	heldTotal int
	// sharedAt is when more than one log last had events waiting.
	sharedAt time.Time
	closed   bool
}

func newLane() *lane {
	q := &lane{held: map[int64]int{}}
	q.filled.L = &q.mu
	return q
}

// laneOf hashes the owner, because the ids of event logs are all odd or all even.
func (l *Ledger) laneOf(log audit.Log) *lane {
	return l.lanes[int(crc32.ChecksumIEEE([]byte(log.Owner))>>1)%len(l.lanes)]
}

// submit queues a request and waits until it is committed or refused.
func (q *lane) submit(r *request) error {
	r.done = make(chan struct{})
	for i := range r.entries {
		row := &r.entries[i].row
		r.bytes += entryBytes + 2*len(row.Metadata) + 2*len(row.Targets) + len(row.Description) + len(row.UserAgent)
	}
	if err := q.enqueue(r); err != nil {
		return err
	}
	<-r.done
	return r.err
}

var errClosed = audit.Errorf(audit.CodeUnavailable, "the server is shutting down; try again shortly")

func (q *lane) enqueue(r *request) error {
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.closed {
		return errClosed
	}
	if q.held[r.log.ID]+r.bytes > queueBytesPerLog || q.heldTotal+r.bytes > queueBytes {
		return audit.Errorf(audit.CodeUnavailable, "events are arriving faster than they can be stored; try again shortly")
	}
	q.held[r.log.ID] += r.bytes
	q.heldTotal += r.bytes
	q.pending = append(q.pending, r)
	q.filled.Signal()
	return nil
}

// take waits for requests and returns whatever has gathered, or nil once the lane is closed and empty.
func (q *lane) take() (taken []*request) {
	q.mu.Lock()
	defer q.mu.Unlock()
	for len(q.pending) == 0 && !q.closed {
		q.filled.Wait()
	}
	if len(q.held) > 1 {
		q.sharedAt = time.Now()
	}
	total, perLog, shared := 0, map[int64]int{}, time.Since(q.sharedAt) < sharingMemory
	q.pending = slices.DeleteFunc(q.pending, func(r *request) bool {
		if total >= commitEvents || shared && perLog[r.log.ID] >= commitEventsPerLog {
			return false
		}
		total += len(r.entries)
		perLog[r.log.ID] += len(r.entries)
		taken = append(taken, r)
		return true
	})
	return taken
}

// release answers requests; err is the failure of their whole commit.
func (q *lane) release(requests []*request, err error) {
	q.mu.Lock()
	defer q.mu.Unlock()
	for _, r := range requests {
		q.heldTotal -= r.bytes
		if q.held[r.log.ID] -= r.bytes; q.held[r.log.ID] == 0 {
			delete(q.held, r.log.ID)
		}
		r.err = cmp.Or(err, r.err)
		close(r.done)
	}
}

func (q *lane) close() {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.closed = true
	q.filled.Signal()
}

func (q *lane) isClosed() bool {
	q.mu.Lock()
	defer q.mu.Unlock()
	return q.closed
}

// QueueDepth is the number of events that wait for a commit.
func (l *Ledger) QueueDepth() (events int) {
	for _, q := range l.lanes {
		q.mu.Lock()
		for _, r := range q.pending {
			events += len(r.entries)
		}
		q.mu.Unlock()
	}
	return events
}

// write commits a lane's requests until it closes. There is no timer: a lone event
// commits at once. Each commit reads its heads afresh, so one of unknown outcome needs no repair.
func (l *Ledger) write(ctx context.Context, q *lane) {
	known := knownKeys{}
	for requests := q.take(); requests != nil; requests = q.take() {
		stored := 0
		bounded, cancel := context.WithTimeout(ctx, commitTimeout)
		err := l.db.Write(bounded, func(tx *db.Tx) (err error) {
			stored, err = l.commit(bounded, tx, requests, known)
			return err
		})
		cancel()
		if err != nil || len(known) > maxKnownKeys {
			clear(known)
		}
		if err == nil && l.onCommit != nil {
			l.onCommit(stored)
		}
		q.release(requests, err)
	}
}
