package ledger

import (
	"encoding/hex"
	"slices"

	"github.com/go-json-experiment/json"
	"github.com/google/uuid"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
	"github.com/recalled/recalled/internal/keyring"
	"github.com/recalled/recalled/proof"
)

// unreadable stands in for metadata that has been tampered with, so that one
// such row neither breaks a listing nor passes for an event without metadata.
var unreadable = audit.MetadataOf("recalled_error", "the stored metadata fails authentication; verify the log")

// setContent stores in the row all that an event says, and the keys that follow from it.
// It leaves the metadata, which only the caller can know to need encrypting.
func (x indexer) setContent(row *db.Event, e *audit.Content, seals proof.Seals) {
	row.Environment, row.Organization, row.Action, row.Actor = e.Environment, e.Organization, e.Action, e.Actor
	row.Severity, row.Category, row.DoNotForward = string(e.Severity), e.Category, e.DoNotForward
	row.IPAddress, row.UserAgent, row.IdempotencyKey, row.Description = e.IPAddress, e.UserAgent, e.IdempotencyKey, e.Description
	row.Targets = targetsText(e.Targets)
	row.Salts = packSeals(seals)
	row.Keys = x.keys(row.LogID, e)
}

func targetsText(targets []audit.Target) string {
	if len(targets) == 0 {
		return ""
	}
	return string(audit.AppendTargets(make([]byte, 0, 256), targets))
}

func decodeTargets(text string) (targets []audit.Target) {
	if text == "" || json.Unmarshal([]byte(text), &targets) != nil {
		return nil
	}
	return targets
}

// decode returns a row as reads show it. What it cannot make sense of, inspect will refuse.
func decode(log audit.Log, row *db.Event, k *keys) audit.Event {
	version, mac := keyring.Split(row.Signature)
	e := audit.Event{
		ID: formatID(row.ID), Seq: row.Seq, OccurredAt: row.OccurredAt, RecordedAt: row.RecordedAt, AnonymizedAt: row.AnonymizedAt,
		Hash: hex.EncodeToString(row.Hash), PrevHash: hex.EncodeToString(row.PrevHash), Signature: proof.FormatSignature(version, mac),
		ProjectID: projectOf(log),
		Content: audit.Content{
			Action: row.Action, Environment: row.Environment, Organization: row.Organization, Actor: row.Actor, Targets: decodeTargets(row.Targets),
			Description: row.Description, Severity: audit.Severity(row.Severity), Category: row.Category,
			IPAddress: row.IPAddress, UserAgent: row.UserAgent, IdempotencyKey: row.IdempotencyKey, DoNotForward: row.DoNotForward,
		},
	}
	if len(row.Metadata) > 0 {
		var err error
		if e.Metadata, err = k.ring.Decrypt(row.Metadata, row.ID); err != nil {
			e.Metadata = unreadable
		}
	}
	return e
}

func projectOf(log audit.Log) string {
	if log.Kind == audit.ActivityLog {
		return ""
	}
	return log.Owner
}

func formatID(id []byte) string {
	parsed, err := uuid.FromBytes(id)
	if err != nil {
		return hex.EncodeToString(id)
	}
	return parsed.String()
}

// packSeals writes the seals of the context, the person and each target, each after its length.
func packSeals(seals proof.Seals) []byte {
	packed := make([]byte, 0, (2+len(seals.Targets))*(1+proof.SaltSize))
	for _, seal := range slices.Concat([]proof.Seal{seals.Context, seals.Person}, seals.Targets) {
		packed = append(append(packed, byte(len(seal))), seal...) //nolint:gosec // A seal is 16 or 32 bytes.
	}
	return packed
}

// unpackSeals returns no seals for malformed input; those fit no event.
func unpackSeals(packed []byte) proof.Seals {
	seals := make([]proof.Seal, 0, 4)
	for len(packed) > 0 {
		end := 1 + int(packed[0])
		if end > len(packed) {
			return proof.Seals{}
		}
		seals, packed = append(seals, packed[1:end]), packed[end:]
	}
	if len(seals) < 2 {
		return proof.Seals{}
	}
	return proof.Seals{Context: seals[0], Person: seals[1], Targets: seals[2:]}
}
