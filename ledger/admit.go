package ledger

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
)

// replayKey is the scope within which an idempotency key is unique.
type replayKey struct{ environment, key string }

func replayKeyOf(e *audit.Content) replayKey { return replayKey{e.Environment, e.IdempotencyKey} }

// findReplays loads the stored events whose idempotency keys the requests use.
func findReplays(ctx context.Context, tx *db.Tx, h *head, requests []*request) (map[replayKey]*audit.Event, error) {
	var keys []int64
	for _, r := range requests {
		for i := range r.entries {
			if key := r.entries[i].row.Keys.Replay; key != 0 {
				keys = append(keys, key)
			}
		}
	}
	if len(keys) == 0 {
		return nil, nil
	}
	rows, err := tx.EventsByReplayKey(ctx, h.LogID, distinct(keys))
	earlier := make(map[replayKey]*audit.Event, len(keys))
	for _, row := range rows {
		event := decode(logOf(&h.Head), row, h.keys)
		earlier[replayKeyOf(&event.Content)] = &event
	}
	return earlier, err
}

// admit decides a request whole: it marks the entries that repeat an earlier
// event, and counts the others against the quota. A refusal changes nothing shared.
func admit(h *head, r *request, earlier map[replayKey]*audit.Event, now audit.Time) error {
	if r.log != logOf(&h.Head) {
		return damaged("the project points at another's log")
	}
	own, fresh := map[replayKey]*audit.Event{}, int64(0)
	for i := range r.entries {
		e := &r.entries[i]
		if key := replayKeyOf(&e.event.Content); key.key != "" {
			if e.original = cmp.Or(earlier[key], own[key]); e.original == nil {
				own[key] = &e.event
			} else if !e.draft.Repeats(e.original) {
				return r.locate(audit.Errorf(audit.CodeIdempotencyConflict, "idempotency_key was already used for an event with other content"), i)
			}
		}
		if e.original == nil {
			fresh++
		}
	}
	used := usedThisMonth(&h.Head, now)
	if fresh > 0 && r.quota != audit.Unlimited && used+fresh > r.quota {
		refusal := audit.Errorf(audit.CodePlanLimit, "the plan allows %d events a month, and %d have been recorded", r.quota, used)
		refusal.Details = &audit.Details{Limit: r.quota}
		return refusal
	}
	h.UsageMonth, h.UsageCount = max(h.UsageMonth, now.StartOfMonth()), used+fresh
	maps.Copy(earlier, own)
	return nil
}

func usedThisMonth(h *db.Head, now audit.Time) int64 {
	if h.UsageMonth < now.StartOfMonth() {
		return 0
	}
	return h.UsageCount
}

func distinct(keys []int64) []int64 {
	slices.Sort(keys)
	return slices.Compact(keys)
}
