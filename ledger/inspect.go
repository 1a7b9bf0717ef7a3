package ledger

import (
	"bytes"
	"fmt"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
	"github.com/recalled/recalled/proof"
)

// inspected is a row as reads show it, with what checking it found.
type inspected struct {
	audit.Event
	seals   proof.Seals
	payload []byte
	erased  []string
	// failure is nil if every column is as the server wrote it.
	failure *audit.Failure
}

// inspect checks one row by itself. Its place in the chain is for the caller to check.
func (l *Ledger) inspect(h *head, row *db.Event) inspected {
	e := inspected{Event: decode(logOf(&h.Head), row, h.keys), seals: unpackSeals(row.Salts)}
	if err := e.seals.Fit(&e.Content); err != nil {
		e.failure = fault(&e.Event, audit.HashMismatch, err.Error())
		return e
	}
	e.erased = e.seals.ErasedParts(&e.Content)
	e.payload = proof.AppendPayload(make([]byte, 0, 448), h.PublicID, &e.Event, proof.Commit(&e.Content, e.seals))
	hash := proof.ChainHash(e.PrevHash, e.payload)
	switch {
	case !bytes.Equal(hash[:], row.Hash) || row.Targets != targetsText(e.Targets):
		e.failure = fault(&e.Event, audit.HashMismatch, "its content is not what was recorded")
	case !h.keys.ring.Check(forEvent, e.payload, row.Signature):
		e.failure = fault(&e.Event, audit.SignatureMismatch, "its signature was not made with this server's keyring")
	case !e.erasureIsLawful(h.keys, row.ErasureSeal):
		e.failure = fault(&e.Event, audit.ErasureUnsigned, "it is marked as erased, but not by this server")
	case row.Keys != l.index.keys(row.LogID, &e.Content):
		e.failure = fault(&e.Event, audit.HashMismatch, "the keys by which filters find it have been changed")
	}
	return e
}

func (e *inspected) erasureIsLawful(k *keys, seal []byte) bool {
	if len(e.erased) == 0 || e.AnonymizedAt == nil {
		return len(e.erased) == 0 && e.AnonymizedAt == nil && len(seal) == 0
	}
	return k.ring.Check(forErasure, proof.ErasureStatement(e.Hash, *e.AnonymizedAt, e.erased), seal)
}

func fault(e *audit.Event, reason audit.FailureReason, what string) *audit.Failure {
	return &audit.Failure{
		EventID: new(e.ID), At: new(e.OccurredAt), Reason: reason, Seq: e.Seq,
		Message: fmt.Sprintf("event %d: %s", e.Seq, what),
	}
}

// faultAt is fault for a position that has no row.
func faultAt(seq int64, reason audit.FailureReason, what string) *audit.Failure {
	return &audit.Failure{Reason: reason, Seq: seq, Message: fmt.Sprintf("event %d: %s", seq, what)}
}
