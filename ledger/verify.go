package ledger

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
	"github.com/recalled/recalled/proof"
)

const (
	// blocksAtOnce are read and checked in parallel.
	blocksAtOnce = 4
	// maxGaps bounds a report; further purges are added to the last gap of their reason.
	maxGaps = 1000
)

// VerifyOptions narrow what a verification reports. The whole log is checked
// regardless, or changing an event's time would take it out of sight.
type VerifyOptions struct {
	From, To *audit.Time
	// Progress, if set, is told how many of the log's positions have been checked.
	Progress func(checked, size int64)
}

// Verify checks the project's events, and then its history. Tampering is a
// result and not an error; an error means that the check could not be finished.
func (l *Ledger) Verify(ctx context.Context, access audit.Access, options VerifyOptions) (audit.Verification, error) {
	if err := access.Require(audit.ReadEvents); err != nil {
		return audit.Verification{}, err
	}
	result, err := l.verify(ctx, access.Project.Events(), &access, options)
	if err == nil && result.OK {
		var history audit.Verification
		if history, err = l.VerifyLog(ctx, access.Project.History()); history.Failure != nil {
			result.OK, result.Failure = false, history.Failure
			result.Failure.InHistory, result.Failure.Message = true, "in the project's history, "+history.Failure.Message
		}
	}
	if err != nil {
		return audit.Verification{}, err
	}
	if !result.OK || options.From == nil && options.To == nil && seesAll(&access) {
		last := &db.Verification{LogID: access.Project.EventLogID, FinishedAt: l.now(), Result: result}
		if err := l.db.Write(ctx, func(tx *db.Tx) error { return tx.SaveVerification(ctx, last) }); err != nil {
			l.logger.WarnContext(ctx, "could not keep the result of a verification", "project", access.Project.ID, "error", err)
		}
	}
	return result, nil
}

func seesAll(access *audit.Access) bool {
	return !slices.ContainsFunc(access.Project.Environments, func(environment string) bool { return !access.Sees(environment, "") })
}

// VerifyLog checks any log.
func (l *Ledger) VerifyLog(ctx context.Context, log audit.Log) (audit.Verification, error) {
	return l.verify(ctx, log, &audit.Access{}, VerifyOptions{})
}

// LastVerification is the outcome of a check, and when it ended.
type LastVerification = db.Verification

// LastVerification returns the project's most recent outcome, or nil if it has never been verified.
func (l *Ledger) LastVerification(ctx context.Context, access audit.Access) (*LastVerification, error) {
	if err := access.Require(audit.ReadEvents); err != nil {
		return nil, err
	}
	last, err := l.db.LastVerification(ctx, access.Project.EventLogID)
	if errors.Is(err, db.ErrNotFound) {
		return nil, nil
	}
	return &last, err
}

// failureIn returns the sign of tampering that err reports, if it reports one.
func failureIn(err error) *audit.Failure {
	if failure, ok := errors.AsType[*audit.Failure](err); ok {
		return new(*failure)
	}
	return nil
}

// verifier checks a log up to the size that its head had when the check began.
// Each block is read in a snapshot of its own: in any one of them every position is
// a row or purged, and no long transaction holds back the database's clean-up.
type verifier struct {
	*Ledger
	VerifyOptions
	access *audit.Access
	head   *head
	// dictionary remembers the kinds and actors found sound.
	dictionary dictionaryCheck

	tree     proof.Tree
	removals int64
	result   audit.Verification
}

func (l *Ledger) verify(ctx context.Context, log audit.Log, access *audit.Access, options VerifyOptions) (audit.Verification, error) {
	select {
	case l.verifying <- struct{}{}:
		defer func() { <-l.verifying }()
	case <-ctx.Done():
		return audit.Verification{}, ctx.Err()
	}
	v := &verifier{Ledger: l, VerifyOptions: options, access: access, result: audit.Verification{Gaps: []audit.Gap{}}}
	err := inOrder(
		func() error { return l.db.Read(ctx, func(tx *db.Tx) error { return v.checkHead(ctx, tx, log) }) },
		func() error { return v.checkBlocks(ctx) },
		v.checkRoot,
		func() error { return l.db.Read(ctx, func(tx *db.Tx) error { return checkNothingUnused(ctx, tx, log) }) },
	)
	if v.result.Failure = failureIn(err); v.result.Failure != nil {
		return v.result, nil
	}
	v.result.OK = err == nil
	slices.SortFunc(v.result.Gaps, func(a, b audit.Gap) int { return cmp.Compare(a.At, b.At) })
	return v.result, err
}

func (v *verifier) checkHead(ctx context.Context, tx *db.Tx, log audit.Log) (err error) {
	if v.head, err = v.readHead(ctx, &tx.Queries, log); err != nil {
		return err
	}
	if _, err := readRetention(ctx, &tx.Queries, v.head); err != nil {
		return err
	}
	outside, err := tx.HasRowsOutside(ctx, log.ID, v.head.Size)
	if outside {
		return damaged("there are rows beyond the log's signed size")
	}
	return err
}

func (v *verifier) checkBlocks(ctx context.Context) error {
	for v.tree.Size() < v.head.Size {
		var blocks []*block
		var group sync.WaitGroup
		for first := v.tree.Size() + 1; first <= v.head.Size && len(blocks) < blocksAtOnce; first += blockSize {
			b := &block{verifier: v, first: first, last: min(first+blockSize-1, v.head.Size)}
			blocks = append(blocks, b)
			group.Go(func() { b.err = v.db.Read(ctx, func(tx *db.Tx) error { return b.check(ctx, tx) }) })
		}
		group.Wait()
		for _, b := range blocks {
			if err := v.add(b); err != nil {
				return err
			}
		}
		if v.Progress != nil {
			v.Progress(v.tree.Size(), v.head.Size)
		}
	}
	return nil
}

// add takes blocks in order, so that the failure reported is the earliest.
func (v *verifier) add(b *block) error {
	v.result.Verified += b.verified
	v.result.Anonymized += b.anonymized
	if b.err != nil {
		return b.err
	}
	v.removals += b.removals
	for _, gap := range b.gaps {
		v.addGap(gap)
	}
	for _, leaf := range b.leaves {
		for _, tile := range v.tree.Append(leaf) {
			if !bytes.Equal(tile.Hashes, b.tiles[tile.TileID]) {
				return damaged("the stored Merkle tree has been changed")
			}
		}
	}
	return nil
}

// addGap reports the purges of one reason on one day as one gap.
func (v *verifier) addGap(gap audit.Gap) {
	gaps := v.result.Gaps
	for i := range slices.Backward(gaps) {
		if gaps[i].Reason == gap.Reason && (len(gaps) >= maxGaps || gaps[i].At.StartOfDay() == gap.At.StartOfDay()) {
			gaps[i].At, gaps[i].PurgedCount = max(gaps[i].At, gap.At), gaps[i].PurgedCount+gap.PurgedCount
			return
		}
	}
	v.result.Gaps = append(v.result.Gaps, gap)
}

func (v *verifier) checkRoot() error {
	verifiers, err := v.head.keys.verifiers()
	if err != nil {
		return err
	}
	signed, err := proof.OpenCheckpoint(v.head.Checkpoint, verifiers)
	if err != nil || signed != (proof.Checkpoint{Log: v.head.PublicID, Size: v.tree.Size(), Root: v.tree.Root()}) {
		return damaged("the events do not lead to the signed checkpoint")
	}
	// Removals only ever grow, so more than the head knew of at the start is lawful.
	if v.removals < v.head.Removals {
		return damaged("events that were erased or purged have been put back")
	}
	return nil
}

// reports says whether anything that occurred from first to last falls in the range asked about.
func (o *VerifyOptions) reports(first, last audit.Time) bool {
	return (o.From == nil || last >= *o.From) && (o.To == nil || first <= *o.To)
}
