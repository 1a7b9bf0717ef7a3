package client

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"time"

	"github.com/recalled/recalled/audit"
)

// DropReason says why an Emitter gave up on an event.
type DropReason string

// The reasons.
const (
	TTLExpired DropReason = "ttl_expired"
	FatalError DropReason = "fatal_error"
	QueueFull  DropReason = "queue_full"
)

// EmitterOptions may all be left out. The callbacks must be safe for concurrent use, and must not call Flush or Close.
type EmitterOptions struct {
	// MaxQueue defaults to 5,000. When it is reached, the oldest event that is not in flight is dropped.
	MaxQueue int
	// MaxAge defaults to 24 hours.
	MaxAge time.Duration
	// The wait after a failure doubles from MinBackOff, 1 second, to MaxBackOff, 10 minutes.
	MinBackOff, MaxBackOff time.Duration

	OnDelivered func(audit.Draft, audit.Event)
	// OnError is told of each failed request.
	OnError func(error)
	OnDrop  func(audit.Draft, DropReason, error)
}

// Emitter sends events in the background, in order and in batches. Its queue is in memory: Close it before exiting.
type Emitter struct {
	client  Client
	options EmitterOptions
	stop    context.CancelFunc
	stopped chan struct{}
	// filled and hurry wake the sender when it is idle, and when it is backing off.
	filled, hurry chan struct{}

	mu      sync.Mutex
	waiting []queued
	// pending also counts the events in flight, and drained is closed when it returns to 0.
	pending int
	drained chan struct{}
	closed  bool
}

type queued struct {
	draft     audit.Draft
	encoded   []byte
	emittedAt time.Time
}

// ErrClosed goes to OnDrop with the events that a closed Emitter could not send.
var ErrClosed = errors.New("the emitter is closed")

// NewEmitter starts an Emitter.
func (c *Client) NewEmitter(options EmitterOptions) *Emitter {
	options.MaxQueue, options.MaxAge = cmp.Or(options.MaxQueue, 5000), cmp.Or(options.MaxAge, 24*time.Hour)
	options.MinBackOff, options.MaxBackOff = cmp.Or(options.MinBackOff, time.Second), cmp.Or(options.MaxBackOff, 10*time.Minute)
	ctx, stop := context.WithCancel(context.Background())
	e := &Emitter{client: *c, options: options, stop: stop, stopped: make(chan struct{}), filled: make(chan struct{}, 1), hurry: make(chan struct{}, 1)}
	e.client.Retries = 0
	go e.run(ctx)
	return e
}

// Emit queues an event, and neither blocks nor fails. It stamps the time and an
// idempotency key now, so that a retry is recorded once and keeps its true time.
func (e *Emitter) Emit(draft audit.Draft) {
	draft.OccurredAt = cmp.Or(draft.OccurredAt, new(audit.Now()))
	encoded, err := encode(&draft)
	item := queued{draft, encoded, time.Now()}
	if err != nil {
		e.drop(FatalError, err, item)
		return
	}
	e.mu.Lock()
	if e.closed {
		e.mu.Unlock()
		e.drop(FatalError, ErrClosed, item)
		return
	}
	if e.pending++; e.pending == 1 {
		e.drained = make(chan struct{})
	}
	e.waiting = append(e.waiting, item)
	var overflow []queued
	if e.pending > e.options.MaxQueue {
		overflow, e.waiting = []queued{e.waiting[0]}, e.waiting[1:]
	}
	e.mu.Unlock()
	e.giveUp(QueueFull, nil, overflow...)
	signal(e.filled)
}

func signal(c chan struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}

// Pending is the number of events neither delivered nor dropped.
func (e *Emitter) Pending() int {
	e.mu.Lock()
	defer e.mu.Unlock()
	return e.pending
}

// Flush cuts a back-off short, and waits until nothing is pending or ctx ends.
func (e *Emitter) Flush(ctx context.Context) error {
	e.mu.Lock()
	pending, drained := e.pending, e.drained
	e.mu.Unlock()
	if pending == 0 {
		return nil
	}
	signal(e.hurry)
	select {
	case <-drained:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// Close flushes and stops. What is left when ctx ends goes to OnDrop.
func (e *Emitter) Close(ctx context.Context) error {
	e.mu.Lock()
	e.closed = true
	e.mu.Unlock()
	err := e.Flush(ctx)
	e.stop()
	<-e.stopped
	return err
}

func (e *Emitter) drop(reason DropReason, cause error, items ...queued) {
	for _, item := range items {
		if e.options.OnDrop != nil {
			e.options.OnDrop(item.draft, reason, cause)
		}
	}
}

// giveUp drops events that were pending.
func (e *Emitter) giveUp(reason DropReason, cause error, items ...queued) {
	e.drop(reason, cause, items...)
	e.settle(len(items))
}

func (e *Emitter) settle(count int) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.pending -= count; count > 0 && e.pending == 0 {
		close(e.drained)
	}
}
