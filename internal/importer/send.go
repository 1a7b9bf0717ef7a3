package importer

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"time"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/client"
)

const (
	// batchBytes of input stay under audit.MaxBatchBytes even if each needs a six-byte escape.
	batchBytes     = 1 << 20
	requestTimeout = 2 * time.Minute
	// With pauses that double from firstPause, maxFailures rides out about half a minute.
	maxFailures = 7
	firstPause  = 250 * time.Millisecond
	// maxRemembered bounds refusedEnvironments against a column of arbitrary text.
	maxRemembered = 1000
)

// outbox holds the events that are yet to be sent.
type outbox struct {
	pending      []*entry
	pendingBytes int
	// stride is how many to send at once. It shrinks where the server refuses many, as each refusal undoes a whole request.
	stride int
	// refusedEnvironments gives the server's reason for each, so that it is asked only once.
	refusedEnvironments map[string]string
}

func stopped(cause error) error { return fmt.Errorf("%w: %w", ErrStopped, cause) }

func (j *job) enqueue(ctx context.Context, e *entry) error {
	j.pending = append(j.pending, e)
	j.pendingBytes += max(len(e.Raw), len(e.draft.Metadata))
	if len(j.pending) < audit.MaxBatchEvents && j.pendingBytes < batchBytes {
		return nil
	}
	return j.flush(ctx)
}

func (j *job) flush(ctx context.Context) (err error) {
	rest := j.pending
	j.pending, j.pendingBytes = nil, 0
	if j.options.Server == nil {
		j.summary.Imported += int64(len(rest))
		rest = nil
	}
	for len(rest) > 0 {
		if rest, err = j.sendSome(ctx, rest); err != nil {
			return stopped(err)
		}
	}
	if j.options.OnProgress != nil {
		j.options.OnProgress(j.summary.Counts, int64(float64(j.input.bytes)*j.text.consumed()))
	}
	return nil
}

// sendSome makes one request, and returns the entries that remain.
func (j *job) sendSome(ctx context.Context, entries []*entry) (rest []*entry, err error) {
	if entries, err = j.withoutRefusedEnvironments(entries); err != nil || len(entries) == 0 {
		return nil, err
	}
	sent := entries[:min(j.stride, len(entries))]
	batch, err := j.createPatiently(ctx, sent)
	if err == nil {
		j.summary.Imported += int64(len(sent) - batch.Replayed)
		j.summary.AlreadyThere += int64(batch.Replayed)
		j.stride = min(2*j.stride, audit.MaxBatchEvents)
		return entries[len(sent):], nil
	}
	j.stride = max(len(sent)/2, 1)
	refusal, ok := errors.AsType[*client.Error](err)
	switch {
	case !ok:
	case refusal.Details != nil && refusal.Details.Index != nil && *refusal.Details.Index >= 0 && *refusal.Details.Index < len(sent):
		i := *refusal.Details.Index
		err := j.refused(entries[i], refusal)
		return append(entries[:i], entries[i+1:]...), err
	case len(sent) > 1 && (refusal.Status == http.StatusRequestEntityTooLarge || refusal.Code == audit.CodePlanLimit):
		// Fewer may pass a proxy's limit, or fit what is left of the quota.
		return entries, nil
	}
	return nil, err
}

func (j *job) withoutRefusedEnvironments(entries []*entry) ([]*entry, error) {
	kept := entries[:0]
	for _, e := range entries {
		if reason, refused := j.refusedEnvironments[e.draft.Environment]; !refused {
			kept = append(kept, e)
		} else if err := j.reject(e.row, reason); err != nil {
			return nil, err
		}
	}
	return kept, nil
}

func (j *job) refused(e *entry, refusal *client.Error) error {
	reason := strings.TrimPrefix(refusal.Message, fmt.Sprintf("events[%d]: ", *refusal.Details.Index))
	switch {
	case refusal.Code == audit.CodeIdempotencyConflict:
		reason += "; change or clear the key to import this row as another event"
	case refusal.Code == audit.CodeForbidden || refusal.Details.Field == "environment":
		if j.options.Environment != "" {
			return errors.New(reason)
		}
		reason += "; --environment NAME puts every event in one environment"
		if len(j.refusedEnvironments) < maxRemembered {
			j.refusedEnvironments[e.draft.Environment] = reason
		}
	}
	return j.reject(e.row, reason)
}

// createPatiently waits out any number of rate limits, and a few other failures that may pass.
func (j *job) createPatiently(ctx context.Context, entries []*entry) (client.Batch, error) {
	drafts := make([]audit.Draft, len(entries))
	for i, e := range entries {
		drafts[i] = e.draft
	}
	for failures := 0; ; {
		attempt, cancel := context.WithTimeout(ctx, requestTimeout)
		batch, err := j.options.Server.CreateBatch(attempt, drafts)
		cancel()
		if !client.Temporary(err) || ctx.Err() != nil || failures == maxFailures {
			return batch, err
		}
		pause := max(client.RetryAfter(err), firstPause<<failures)
		if refusal, ok := errors.AsType[*client.Error](err); !ok || refusal.Status != http.StatusTooManyRequests {
			failures++
		}
		j.notify(0, fmt.Sprintf("waiting %s: %v", pause, err))
		select {
		case <-ctx.Done():
			return batch, context.Cause(ctx)
		case <-time.After(pause):
		}
	}
}
