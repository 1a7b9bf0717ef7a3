package ledger

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/binary"
	"errors"
	"strings"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
	"github.com/recalled/recalled/proof"
)

// head is a log's row once its seal has been checked, with the keys that checked it.
type head struct {
	db.Head
	tree *proof.Tree
	keys *keys
}

// statement builds the text that a tag covers. Each field carries its length, so no two lists of fields read alike.
type statement []byte

func (s statement) numbers(numbers ...int64) statement {
	for _, n := range numbers {
		s = binary.AppendVarint(s, n)
	}
	return s
}

func (s statement) texts(texts ...string) statement {
	for _, text := range texts {
		s = append(s.numbers(int64(len(text))), text...)
	}
	return s
}

func (s statement) blobs(blobs ...[]byte) statement {
	for _, blob := range blobs {
		s = append(s.numbers(int64(len(blob))), blob...)
	}
	return s
}

func headStatement(h *db.Head) []byte {
	return make(statement, 0, 512+len(h.Edge)).numbers(h.LogID, h.Size, h.Removals, int64(h.UsageMonth), h.UsageCount).
		texts(h.PublicID, string(h.Kind), h.Owner, h.Checkpoint).blobs(h.LastHash, h.Edge, h.RetentionDigest)
}

func logOf(h *db.Head) audit.Log { return audit.Log{ID: h.LogID, Kind: h.Kind, Owner: h.Owner} }

// damaged reports a fault that lies in no one event. Nothing is added to, or
// removed from, a log in that state: a new signature would launder the damage.
func damaged(message string) error {
	return &audit.Error{
		Code:    audit.CodeInternal,
		Message: "the log is damaged; run `recalled verify`",
		Cause:   &audit.Failure{Reason: audit.CheckpointMismatch, Message: message},
	}
}

var errNoHead = damaged("the log's signed head is missing")

func (l *Ledger) openHead(ctx context.Context, q *db.Queries, log audit.Log, row db.Head) (*head, error) {
	k, err := l.keys.covering(ctx, q, row.Seal)
	if err != nil {
		return nil, err
	}
	if logOf(&row) != log || !k.ring.Check(forHead, headStatement(&row), row.Seal) {
		return nil, damaged("the log's signed head has been changed")
	}
	tree, err := proof.OpenTree(row.Size, row.Edge)
	return &head{row, tree, k}, err
}

func (l *Ledger) readHead(ctx context.Context, q *db.Queries, log audit.Log) (*head, error) {
	row, err := q.Head(ctx, log.ID)
	if errors.Is(err, db.ErrNotFound) {
		return nil, errNoHead
	}
	if err != nil {
		return nil, err
	}
	return l.openHead(ctx, q, log, row)
}

func (l *Ledger) lockHead(ctx context.Context, tx *db.Tx, log audit.Log) (*head, error) {
	rows, err := tx.LockHeads(ctx, log.ID)
	if err != nil {
		return nil, err
	}
	if len(rows) == 0 {
		return nil, errNoHead
	}
	return l.openHead(ctx, &tx.Queries, log, rows[0])
}

func (h *head) checkpoint() proof.Checkpoint {
	return proof.Checkpoint{Log: h.PublicID, Size: h.tree.Size(), Root: h.tree.Root()}
}

// saveHeads signs and stores heads. Their keys are never older than the seal they
// were opened with, so a head's version is the highest of anything in its log.
func saveHeads(ctx context.Context, tx *db.Tx, heads ...*head) (err error) {
	rows := make([]*db.Head, len(heads))
	for i, h := range heads {
		h.Size, h.Edge = h.tree.Size(), h.tree.Edge()
		if h.Checkpoint, err = h.checkpoint().Sign(h.keys.current.Signer); err != nil {
			return err
		}
		h.Seal = h.keys.current.Tag(forHead, headStatement(&h.Head))
		rows[i] = &h.Head
	}
	return tx.SaveHeads(ctx, rows...)
}

// CreateLog starts an empty log for a project or user.
func (l *Ledger) CreateLog(ctx context.Context, tx *db.Tx, kind audit.LogKind, owner string) (audit.Log, error) {
	h := &head{db.Head{PublicID: strings.ToLower(rand.Text()), Kind: kind, Owner: owner}, &proof.Tree{}, l.keys.cached()}
	if err := tx.InsertLog(ctx, &h.Head); err != nil {
		return audit.Log{}, err
	}
	return logOf(&h.Head), saveHeads(ctx, tx, h)
}

// DeleteLog removes a user's log whole. A project's events go by purge, which leaves a record.
func (l *Ledger) DeleteLog(ctx context.Context, tx *db.Tx, log audit.Log) error {
	if log.Kind != audit.ActivityLog {
		return errors.New("only a user's own log can be deleted whole")
	}
	if _, err := tx.LockHeads(ctx, log.ID); err != nil {
		return err
	}
	return cmp.Or(tx.DeleteLog(ctx, log.ID), tx.WantScrub(ctx))
}

// Size is the seq of a log's newest event.
func (l *Ledger) Size(ctx context.Context, log audit.Log) (int64, error) {
	row, err := l.db.Head(ctx, log.ID)
	return row.Size, err
}
