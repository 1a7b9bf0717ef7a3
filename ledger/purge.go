package ledger

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
)

// kindsPerPass is how many kinds are swept together.
const kindsPerPass = 64

// expiryGroup is some kinds of event that expire alike.
type expiryGroup struct {
	audit.Expiry
	kindKeys []int64
	actions  []string
}

func (g *expiryGroup) selection(log audit.Log) *db.Selection {
	return &db.Selection{LogID: log.ID, KindKeys: g.kindKeys, Filter: audit.Filter{To: new(g.Cutoff - 1)}}
}

// eachExpiry visits every kind of event in a log that is not kept forever.
func (l *Ledger) eachExpiry(ctx context.Context, log audit.Log, retention audit.Retention, now audit.Time, visit func(expiryGroup) error) error {
	if retention.DefaultDays() == 0 && len(retention.Rules) == 0 {
		return nil
	}
	for after := int64(0); ; {
		kinds, err := l.db.KindsAfter(ctx, log.ID, after, kindsPerPass)
		if err != nil || len(kinds) == 0 {
			return err
		}
		groups := map[audit.Expiry]expiryGroup{}
		for _, kind := range kinds {
			if expiry, expires := retention.ExpiryOf(kind.Action, now); expires {
				group := groups[expiry]
				groups[expiry] = expiryGroup{expiry, append(group.kindKeys, kind.KindKey), append(group.actions, kind.Action)}
			}
			after = kind.KindKey
		}
		for _, group := range groups {
			if err := visit(group); err != nil {
				return err
			}
		}
	}
}

var errPolicyChanged = errors.New("the retention policy changed during the sweep")

// Sweep purges the events of a log that its policy no longer keeps, and returns how many went.
// It is safe beside other sweeps, and one that is cut short is finished by the next.
func (l *Ledger) Sweep(ctx context.Context, log audit.Log) (purged int64, err error) {
	s := sweeper{Ledger: l, log: log}
	for err = errPolicyChanged; errors.Is(err, errPolicyChanged); {
		err = s.sweep(ctx)
	}
	return s.purged, cmp.Or(err, s.tampering)
}

type sweeper struct {
	*Ledger
	log       audit.Log
	retention audit.Retention
	digest    []byte
	began     audit.Time
	purged    int64
	// tampering is the first damaged event met. Such events are left, as evidence.
	tampering error
}

func (s *sweeper) sweep(ctx context.Context) error {
	h, retention, err := s.retentionOf(ctx, s.log)
	if err != nil {
		return err
	}
	s.retention, s.digest, s.began = retention, h.RetentionDigest, s.now()
	if retention.WipeThrough == 0 {
		return s.eachExpiry(ctx, s.log, retention, s.began, func(group expiryGroup) error {
			return s.purge(ctx, group.selection(s.log), group.Reason)
		})
	}
	err = s.purge(ctx, &db.Selection{LogID: s.log.ID, MaxSeq: retention.WipeThrough}, retention.WipeReason)
	if err != nil || retention.WipeReason == audit.PurgeProjectDeleted {
		return err // A deleted project stays wiped, even of writes that were in flight.
	}
	return cmp.Or(s.endWipe(ctx), errPolicyChanged)
}

func (s *sweeper) endWipe(ctx context.Context) error {
	return s.db.Write(ctx, func(tx *db.Tx) error {
		return s.EditRetention(ctx, tx, s.log, func(r *audit.Retention, _ int64) error {
			if r.WipeThrough == s.retention.WipeThrough {
				r.WipeThrough = 0
			}
			return nil
		})
	})
}

func (s *sweeper) purge(ctx context.Context, selection *db.Selection, reason string) error {
	var due []*db.Event
	err := s.db.Read(ctx, func(tx *db.Tx) (err error) {
		due, err = tx.Find(ctx, selection, db.Walk{Order: audit.OldestFirst, Limit: 1})
		return err
	})
	if err != nil || len(due) == 0 {
		return err
	}
	return s.inBatches(ctx, s.log, selection, func(b removalBatch) error {
		if !bytes.Equal(b.head.RetentionDigest, s.digest) {
			return errPolicyChanged
		}
		return s.purgeBatch(ctx, b, reason)
	})
}

// purgeBatch decides again from each checked row, or an event backdated in SQL would be purged with a good signature.
func (s *sweeper) purgeBatch(ctx context.Context, b removalBatch, reason string) error {
	var events []doomed
	var rows []*db.Event
	var mentioned []int64
	for _, row := range b.rows {
		e := s.inspect(b.head, row)
		if e.failure != nil {
			s.tampering = cmp.Or(s.tampering, error(e.failure))
		} else if s.isDue(&e.Event) {
			events, rows = append(events, doomed{row, len(e.erased)}), append(rows, row)
			if len(s.index.mentions(row.LogID, &e.Event)) > 0 {
				mentioned = append(mentioned, row.Seq)
			}
		}
	}
	slices.SortFunc(events, func(a, b doomed) int { return cmp.Compare(a.row.Seq, b.row.Seq) })
	b.head.Removals += int64(len(events))
	err := inOrder(
		func() error { return b.tx.InsertPurges(ctx, purgeRecords(b.head, events, reason, s.began)) },
		func() error { return b.tx.DeleteEvents(ctx, rows) },
		func() error { return forget(ctx, b.tx, s.log.ID, rows, mentioned) },
		func() error { return b.tx.Uncount(ctx, s.log.ID, b.head.Size, rows) },
		func() error { return saveHeads(ctx, b.tx, b.head) },
	)
	if err == nil {
		s.purged += int64(len(events))
	}
	return err
}

func (s *sweeper) isDue(e *audit.Event) bool {
	expiry, expires := s.retention.ExpiryOf(e.Action, s.began)
	return e.Seq <= s.retention.WipeThrough || expires && e.OccurredAt < expiry.Cutoff
}
