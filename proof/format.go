// Package proof is integrity format 1: the bytes that are hashed and signed,
// the Merkle tree over them, and the checks that anyone can run on a receipt
// or an evidence bundle with nothing but the server's public key.
// It opens no files or connections.
package proof

import (
	"crypto/sha256"
	"encoding/hex"
	"strconv"

	"github.com/recalled/recalled/audit"
)

// SaltSize is the length of the random salt of each committed part.
const SaltSize = 16

// Digest is a SHA-256 value.
type Digest = [sha256.Size]byte

// Seal is what is kept to commit to one part of an event: its salt while the
// part is whole, or its commitment once it has been erased. The length tells which.
type Seal []byte

// Erased reports whether the seal is the commitment of an erased part.
func (s Seal) Erased() bool { return len(s) == sha256.Size }

// WellFormed reports whether the seal is a salt or a commitment.
func (s Seal) WellFormed() bool { return len(s) == SaltSize || s.Erased() }

// MarshalText writes the seal in hex.
func (s Seal) MarshalText() ([]byte, error) { return hex.AppendEncode(nil, s), nil }

// UnmarshalText reads the seal from hex.
func (s *Seal) UnmarshalText(text []byte) (err error) {
	*s, err = hex.AppendDecode(nil, text)
	return err
}

// Seals holds one Seal for each part of an event. The context is never erased.
type Seals struct {
	Person  Seal   `json:"person"`
	Context Seal   `json:"context"`
	Targets []Seal `json:"targets"`
}

// Commitments are the two values through which an event's private parts enter its payload.
type Commitments struct {
	Person, Context Digest
}

// The objects below are written with their keys in RFC 8785 order.

// CommitPerson returns the commitment to who acted, from where, and what they said.
func CommitPerson(e *audit.Content, seal Seal) Digest {
	if seal.Erased() {
		return Digest(seal)
	}
	b := append(make([]byte, 0, 1024), seal...)
	b = audit.AppendText(b, `{"actorEmail":`, e.Actor.Email)
	b = audit.AppendText(b, `,"actorId":`, e.Actor.ID)
	b = audit.AppendText(b, `,"actorName":`, e.Actor.Name)
	b = audit.AppendText(b, `,"description":`, e.Description)
	b = audit.AppendText(b, `,"idempotencyKey":`, e.IdempotencyKey)
	b = audit.AppendText(b, `,"ipAddress":`, e.IPAddress)
	b = audit.AppendText(b, `,"metadata":`, e.Metadata)
	b = audit.AppendText(b, `,"userAgent":`, e.UserAgent)
	return sha256.Sum256(append(b, '}'))
}

// CommitTarget returns the commitment to one target.
func CommitTarget(target audit.Target, seal Seal) Digest {
	if seal.Erased() {
		return Digest(seal)
	}
	b := append(make([]byte, 0, 256), seal...)
	b = audit.AppendText(b, `{"id":`, target.ID)
	b = audit.AppendText(b, `,"name":`, target.Name)
	b = audit.AppendText(b, `,"type":`, target.Type)
	return sha256.Sum256(append(b, '}'))
}

// Commit returns the commitments of an event. There must be one seal for each target.
func Commit(e *audit.Content, seals Seals) Commitments {
	b := append(make([]byte, 0, 512), seals.Context...)
	b = audit.AppendText(b, `{"category":`, e.Category)
	b = strconv.AppendBool(append(b, `,"doNotForward":`...), e.DoNotForward)
	b = audit.AppendText(b, `,"environment":`, e.Environment)
	b = audit.AppendText(b, `,"organization":`, e.Organization)
	b = audit.AppendText(b, `,"severity":`, e.Severity)
	b = append(b, `,"targets":[`...)
	for i, target := range e.Targets {
		if i > 0 {
			b = append(b, ',')
		}
		b = appendDigest(b, "", CommitTarget(target, seals.Targets[i]))
	}
	return Commitments{Person: CommitPerson(e, seals.Person), Context: sha256.Sum256(append(b, "]}"...))}
}

// AppendPayload writes the text that is hashed and signed. It holds nothing private.
func AppendPayload(b []byte, log string, e *audit.Event, commitments Commitments) []byte {
	b = audit.AppendText(b, `{"action":`, e.Action)
	b = audit.AppendText(b, `,"actorType":`, e.Actor.Type)
	b = appendDigest(b, `,"context":`, commitments.Context)
	b = audit.AppendText(b, `,"id":`, e.ID)
	b = audit.AppendText(b, `,"log":`, log)
	b = audit.AppendTime(b, `,"occurredAt":`, &e.OccurredAt)
	b = appendDigest(b, `,"person":`, commitments.Person)
	b = audit.AppendTime(b, `,"recordedAt":`, &e.RecordedAt)
	b = strconv.AppendInt(append(b, `,"seq":`...), e.Seq, 10)
	return append(b, `,"v":1}`...)
}

func appendDigest(b []byte, prefix string, digest Digest) []byte {
	b = append(append(b, prefix...), '"')
	return append(hex.AppendEncode(b, digest[:]), '"')
}

// ChainHash links a payload to the hash before it, which is "" at seq 1.
func ChainHash(prevHash string, payload []byte) Digest {
	return sha256.Sum256(append(append(make([]byte, 0, 640), prevHash...), payload...))
}

// FormatSignature writes a payload's MAC as the API shows it.
func FormatSignature(keyVersion int, mac []byte) string {
	b := strconv.AppendInt(append(make([]byte, 0, 80), 'v'), int64(keyVersion), 10)
	return string(hex.AppendEncode(append(b, ':'), mac))
}
