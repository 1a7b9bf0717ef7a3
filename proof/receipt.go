package proof

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/recalled/recalled/audit"
)

// ReceiptType names the format of a Receipt.
const ReceiptType = "recalled.receipt.v1"

// MaxReceiptBytes is the largest receipt that VerifyReceipt reads.
const MaxReceiptBytes = 1 << 20

// Proof ties one event to a signed checkpoint.
type Proof struct {
	Payload    string `json:"payload"`
	Inclusion  []Hash `json:"inclusion"`
	Checkpoint string `json:"checkpoint"`
}

// Claim is what both kinds of receipt say of an event.
type Claim struct {
	EventID    string     `json:"event_id"`
	Action     string     `json:"action"`
	OccurredAt audit.Time `json:"occurred_at"`
	Hash       string     `json:"hash"`
	PrevHash   *string    `json:"prev_hash"`
	Signature  string     `json:"signature"`
	Proof      Proof      `json:"proof"`
}

// Party is an actor or target as a receipt names it.
type Party struct {
	Type *string `json:"type"`
	ID   *string `json:"id"`
}

// Receipt is what a project's own keys can fetch.
type Receipt struct {
	Type string `json:"type"`
	Claim
	Actor           Party  `json:"actor"`
	Target          *Party `json:"target"`
	VerificationURL string `json:"verification_url"`
	ViewURL         string `json:"view_url"`
}

// PublicReceipt is what anyone who knows an event's id can fetch.
type PublicReceipt struct {
	// Valid is the server's own verdict.
	Valid bool `json:"valid"`
	Claim
	ActorType *string `json:"actor_type"`
}

// Payload is what a verified receipt proves.
type Payload struct {
	Version    int        `json:"v"`
	Log        string     `json:"log"`
	Seq        int64      `json:"seq"`
	ID         string     `json:"id"`
	Action     string     `json:"action"`
	ActorType  string     `json:"actorType"`
	OccurredAt audit.Time `json:"occurredAt"`
	RecordedAt audit.Time `json:"recordedAt"`
}

// savedReceipt is either kind of receipt.
type savedReceipt struct {
	Claim
	Valid     *bool          `json:"valid"`
	Actor     *Party         `json:"actor"`
	ActorType jsontext.Value `json:"actor_type"`
}

// VerifyReceipt checks a receipt of either kind, with or without its "data"
// envelope: that a key signed its checkpoint, that the event is in it, and that
// the fields shown agree with the payload. The ids of the actor and target lie
// behind salted commitments, which only an evidence bundle opens.
func VerifyReceipt(saved []byte, keys Keys) (Payload, Checkpoint, error) {
	receipt, err := parseReceipt(saved)
	if err != nil {
		return Payload{}, Checkpoint{}, err
	}
	checkpoint, err := OpenCheckpoint(receipt.Proof.Checkpoint, keys)
	if err != nil {
		return Payload{}, Checkpoint{}, err
	}
	payload, err := receipt.Check(checkpoint)
	if err == nil {
		err = receipt.checkShown(payload)
	}
	return payload, checkpoint, err
}

func parseReceipt(saved []byte) (*savedReceipt, error) {
	if bytes.HasPrefix(saved, []byte(`{"type":"`+BundleType)) {
		return nil, errors.New("this is not a receipt but an evidence bundle; check it with verify-bundle")
	}
	if len(saved) > MaxReceiptBytes {
		return nil, fmt.Errorf("this is not a receipt: it is over %d bytes", MaxReceiptBytes)
	}
	var file struct {
		Data *savedReceipt `json:"data"`
		savedReceipt
	}
	// This decoder refuses repeated names and ignores none by case, so it sees what a reader sees.
	if err := json.Unmarshal(bytes.TrimPrefix(saved, []byte("\uFEFF")), &file); err != nil {
		return nil, fmt.Errorf("this is not a receipt: %w", err)
	}
	receipt := &file.savedReceipt
	if file.Data != nil {
		if file.Action != "" || file.EventID != "" {
			return nil, errors.New("this is not a receipt: it has fields both inside and outside its data")
		}
		receipt = file.Data
	}
	if receipt.Proof.Payload == "" {
		return nil, errors.New("this is not a receipt: it has no proof")
	}
	return receipt, nil
}

func (r *savedReceipt) checkShown(payload Payload) error {
	if r.Actor != nil && orEmpty(r.Actor.Type) != payload.ActorType {
		return disagrees("actor.type")
	}
	if r.ActorType != nil {
		var shown string
		if json.Unmarshal(r.ActorType, &shown) != nil || shown != payload.ActorType {
			return disagrees("actor_type")
		}
	}
	if r.Valid != nil && !*r.Valid {
		return errors.New("the server itself marked this receipt as not valid")
	}
	return nil
}

// Check verifies the claim against a checkpoint that the caller has opened.
func (c *Claim) Check(checkpoint Checkpoint) (Payload, error) {
	var payload Payload
	if err := json.Unmarshal([]byte(c.Proof.Payload), &payload); err != nil || payload.Version != 1 {
		return payload, errors.New("the payload is not of format 1")
	}
	hash := ChainHash(orEmpty(c.PrevHash), []byte(c.Proof.Payload))
	switch {
	case hex.EncodeToString(hash[:]) != c.Hash:
		return payload, errors.New("the hash is not that of the payload and prev_hash")
	case payload.Log != checkpoint.Log:
		return payload, errors.New("the checkpoint belongs to another log")
	case payload.ID != c.EventID:
		return payload, disagrees("event_id")
	case payload.Action != c.Action:
		return payload, disagrees("action")
	case payload.OccurredAt != c.OccurredAt:
		return payload, disagrees("occurred_at")
	}
	return payload, checkpoint.CheckInclusion(payload.Seq-1, LeafHash(hash[:]), c.Proof.Inclusion)
}

func disagrees(field string) error {
	return fmt.Errorf("the receipt's %s is not what the payload records", field)
}

func orEmpty(text *string) string {
	if text == nil {
		return ""
	}
	return *text
}
