package ledger

import (
	"cmp"
	"context"
	"errors"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
	"github.com/recalled/recalled/proof"
)

// Receipt proves that an event is in the project's log. Its links start with origin.
func (l *Ledger) Receipt(ctx context.Context, access audit.Access, id, origin string) (receipt proof.Receipt, err error) {
	err = l.db.Read(ctx, func(tx *db.Tx) error {
		row, err := visibleRow(ctx, tx, access, id)
		if err != nil {
			return err
		}
		claim, _, err := l.claim(ctx, tx, access.Project.Events(), row)
		receipt = proof.Receipt{
			Type: proof.ReceiptType, Claim: claim, Actor: proof.Party{Type: orNull(row.Actor.Type), ID: orNull(row.Actor.ID)},
			VerificationURL: origin + "/v1/receipts/" + claim.EventID, ViewURL: origin + "/receipts/" + claim.EventID,
		}
		if targets := decodeTargets(row.Targets); len(targets) > 0 {
			receipt.Target = &proof.Party{Type: &targets[0].Type, ID: &targets[0].ID}
		}
		return err
	})
	return receipt, err
}

var errNoReceipt = audit.NotFound("receipt")

// PublicReceipt shows anyone who knows an event's id that it was recorded, and
// nothing of who was involved. A tampered event gets a receipt that is not valid.
func (l *Ledger) PublicReceipt(ctx context.Context, id string) (receipt proof.PublicReceipt, err error) {
	err = l.db.Read(ctx, func(tx *db.Tx) error {
		row, err := findRow(ctx, tx, db.AnyLog, id)
		if err != nil {
			return err
		}
		project, err := tx.ProjectOfLog(ctx, row.LogID)
		if err != nil || !project.PublicReceipts {
			return cmp.Or(err, db.ErrNotFound)
		}
		receipt.ActorType = orNull(row.Actor.Type)
		receipt.Claim, receipt.Valid, err = l.claim(ctx, tx, new(project.Project()).Events(), row)
		return err
	})
	if errors.Is(err, db.ErrNotFound) || errors.Is(err, errNoEvent) {
		return receipt, errNoReceipt
	}
	return receipt, err
}

// claim describes a row as it is stored. If the row or the log is damaged, the proof will not hold.
func (l *Ledger) claim(ctx context.Context, tx *db.Tx, log audit.Log, row *db.Event) (claim proof.Claim, valid bool, err error) {
	shown := decode(log, row, l.keys.cached())
	claim = proof.Claim{
		EventID: shown.ID, Action: shown.Action, OccurredAt: shown.OccurredAt, Hash: shown.Hash,
		PrevHash: orNull(shown.PrevHash), Signature: shown.Signature, Proof: proof.Proof{Inclusion: []proof.Hash{}},
	}
	h, signed, err := l.signedHead(ctx, &tx.Queries, log)
	if failureIn(err) != nil {
		return claim, false, nil
	}
	if err != nil {
		return claim, false, err
	}
	e := l.inspect(h, row)
	claim.Proof.Payload, claim.Proof.Checkpoint = string(e.payload), signed
	if row.Seq < 1 || row.Seq > h.Size {
		return claim, false, nil
	}
	path, err := h.tree.ProveInclusion(row.Seq-1, tileReader(ctx, &tx.Queries, log.ID))
	if err != nil && !errors.Is(err, proof.ErrDamagedTree) {
		return claim, false, err
	}
	claim.Proof.Inclusion = append(claim.Proof.Inclusion, path...)
	_, fault := claim.Check(h.checkpoint())
	return claim, fault == nil && e.failure == nil, nil
}

func orNull(text string) *string {
	if text == "" {
		return nil
	}
	return &text
}
