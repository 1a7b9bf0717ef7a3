package client

import (
	"context"
	"errors"
	"math/rand/v2"
	"net/http"
	"slices"
	"time"

	"github.com/recalled/recalled/audit"
)

const (
	emitBatchEvents = 500
	// emitBatchBytes fits the default body limit of common proxies.
	emitBatchBytes = 900 << 10
	emitTimeout    = 30 * time.Second
)

func (e *Emitter) run(ctx context.Context) {
	defer close(e.stopped)
	backOff := e.options.MinBackOff
	for ctx.Err() == nil {
		batch := e.take()
		if len(batch) == 0 {
			select {
			case <-e.filled:
			case <-ctx.Done():
			}
			continue
		}
		left, err := e.send(ctx, batch)
		if len(left) == 0 {
			backOff = e.options.MinBackOff
			continue
		}
		e.mu.Lock()
		e.waiting = slices.Concat(left, e.waiting)
		e.mu.Unlock()
		e.pause(ctx, backOff, RetryAfter(err))
		backOff = min(2*backOff, e.options.MaxBackOff)
	}
	e.giveUp(FatalError, ErrClosed, e.waiting...) // Closed, so nothing else touches the queue.
}

// pause always waits as long as the server asked; Flush cuts only the rest short.
func (e *Emitter) pause(ctx context.Context, backOff, retryAfter time.Duration) {
	sleep(ctx, retryAfter)
	jittered := backOff/2 + rand.N(backOff/2+1) //nolint:gosec // It only keeps clients out of step.
	select {
	case <-time.After(jittered - retryAfter):
	case <-e.hurry:
	case <-ctx.Done():
	}
}

// take removes the next batch from the queue, dropping the events that are too old.
func (e *Emitter) take() []queued {
	e.mu.Lock()
	expired := 0
	for expired < len(e.waiting) && time.Since(e.waiting[expired].emittedAt) > e.options.MaxAge {
		expired++
	}
	end := expired
	for bytes := 0; end < len(e.waiting) && end-expired < emitBatchEvents && bytes < emitBatchBytes; end++ {
		bytes += len(e.waiting[end].encoded)
	}
	taken := slices.Clone(e.waiting[:end])
	e.waiting = slices.Delete(e.waiting, 0, end)
	e.mu.Unlock()
	e.giveUp(TTLExpired, nil, taken[:expired]...)
	return taken[expired:]
}

// send delivers or drops the events, and returns those that a failure which may pass has left.
func (e *Emitter) send(ctx context.Context, batch []queued) (left []queued, err error) {
	if len(batch) == 0 {
		return nil, nil
	}
	if err = e.post(ctx, batch); err == nil {
		return nil, nil
	}
	if e.options.OnError != nil && ctx.Err() == nil {
		e.options.OnError(err)
	}
	refusal, _ := errors.AsType[*Error](err)
	switch {
	case Temporary(err):
		return batch, err
	case refusal.Details != nil && refusal.Details.Index != nil && *refusal.Details.Index >= 0 && *refusal.Details.Index < len(batch):
		index := *refusal.Details.Index
		e.giveUp(FatalError, err, batch[index])
		return e.send(ctx, slices.Delete(batch, index, index+1))
	case len(batch) > 1 && (refusal.Code == audit.CodePlanLimit || refusal.Status == http.StatusRequestEntityTooLarge):
		// A smaller batch may still fit.
		half := len(batch) / 2
		if left, err = e.send(ctx, batch[:half:half]); len(left) > 0 {
			return slices.Concat(left, batch[half:]), err
		}
		return e.send(ctx, batch[half:])
	}
	e.giveUp(FatalError, err, batch...)
	return nil, nil
}

func (e *Emitter) post(ctx context.Context, batch []queued) error {
	ctx, cancel := context.WithTimeout(ctx, emitTimeout)
	defer cancel()
	encoded := make([][]byte, len(batch))
	for i, item := range batch {
		encoded[i] = item.encoded
	}
	recorded, err := e.client.sendBatch(ctx, encoded)
	if err != nil {
		return err
	}
	for i, item := range batch {
		if e.options.OnDelivered != nil {
			e.options.OnDelivered(item.draft, recorded.Events[i])
		}
	}
	e.settle(len(batch))
	return nil
}
