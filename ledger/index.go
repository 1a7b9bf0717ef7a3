package ledger

import (
	"crypto/sha256"
	"encoding/binary"
	"slices"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
)

// indexer derives all that the database keeps for finding an event. Verify
// derives it again, so an event cannot be hidden from a filter.
type indexer struct {
	// secret comes from the first keyring version, and so outlasts rotation.
	secret []byte
}

// key is a keyed hash of values, unique to the log and field. It is never 0.
func (x indexer) key(logID int64, field string, values ...string) int64 {
	sum := sha256.Sum256(append(make(statement, 0, 256), x.secret...).numbers(logID).texts(field).texts(values...))
	return int64(binary.BigEndian.Uint64(sum[:])>>1 | 1) //nolint:gosec // The shift leaves 63 bits.
}

// valueKey is key for a value that may be absent.
func (x indexer) valueKey(logID int64, field, value string) int64 {
	if value == "" {
		return 0
	}
	return x.key(logID, field, value)
}

// kindBits are the low bits of a kind's key. The rest come from its action alone, so that one action's kinds lie in a narrow range.
const kindBits = 1<<53 - 1

func (x indexer) keys(logID int64, e *audit.Content) db.Keys {
	kind := append([]string{e.Environment, e.Action, e.Actor.Type, string(e.Severity), e.Category}, e.TargetTypes()...)
	keys := db.Keys{
		Kind:         x.key(logID, "action", e.Action)&^kindBits | x.key(logID, "kind", kind...)&kindBits,
		Organization: x.valueKey(logID, "organization", e.Organization),
		Address:      x.valueKey(logID, "address", e.IPAddress),
	}
	if e.Actor != (audit.Actor{Type: e.Actor.Type}) {
		keys.Actor = x.key(logID, "actor", e.Actor.ID, e.Actor.Name, e.Actor.Email)
	}
	if len(e.Targets) > 0 {
		keys.Target = x.valueKey(logID, "target", e.Targets[0].ID)
	}
	if e.IdempotencyKey != "" {
		keys.Replay = x.key(logID, "replay", e.Environment, e.IdempotencyKey)
	}
	return keys
}

// mentions returns the event's rows in that table, in order of key.
func (x indexer) mentions(logID int64, e *audit.Event) (mentions []db.Mention) {
	var keys []int64
	if user := e.Metadata.TriggeredBy(); user != "" {
		keys = append(keys, x.valueKey(logID, "behalf", user))
	}
	for _, target := range e.Targets[min(1, len(e.Targets)):] {
		keys = append(keys, x.valueKey(logID, "target", target.ID))
	}
	slices.Sort(keys)
	for _, key := range slices.Compact(keys) {
		mentions = append(mentions, db.Mention{LogID: logID, Seq: e.Seq, MentionKey: key, OccurredAt: e.OccurredAt})
	}
	return mentions
}

func (x indexer) selection(logID int64, f audit.Filter) *db.Selection {
	return &db.Selection{
		LogID:           logID,
		Filter:          f,
		OrganizationKey: x.valueKey(logID, "organization", f.Organization),
		AddressKey:      x.valueKey(logID, "address", f.IPAddress),
		TargetKey:       x.valueKey(logID, "target", f.TargetID),
		BehalfKey:       x.valueKey(logID, "behalf", f.OnBehalfOf),
	}
}

// kindTargetTypes lists the rows that an event's kind has.
func kindTargetTypes(e *audit.Content) []string {
	if len(e.Targets) == 0 {
		return []string{""}
	}
	return e.TargetTypes()
}

func (x indexer) kindRows(row *db.Event, e *audit.Content) (kinds []db.Kind) {
	for _, targetType := range kindTargetTypes(e) {
		kind := db.Kind{
			LogID: row.LogID, KindKey: row.Keys.Kind, TargetType: targetType, Environment: e.Environment, Action: e.Action,
			FoldedAction: audit.Fold(e.Action), ActorType: e.Actor.Type, Severity: string(e.Severity), Category: e.Category,
		}
		kind.Seal = x.kindSeal(&kind)
		kinds = append(kinds, kind)
	}
	return kinds
}

func (x indexer) actorRow(row *db.Event) db.Actor {
	actor := db.Actor{
		LogID: row.LogID, ActorKey: row.Keys.Actor, ActorID: row.Actor.ID,
		FoldedID: audit.Fold(row.Actor.ID), FoldedName: audit.Fold(row.Actor.Name), FoldedEmail: audit.Fold(row.Actor.Email),
	}
	actor.Seal = x.actorSeal(&actor)
	return actor
}

// Dictionary rows are sealed, not folded again by verify: a newer Unicode
// may fold a name differently, and that must not look like tampering.

func (x indexer) kindSeal(k *db.Kind) int64 {
	return x.key(k.KindKey, "kind row", k.TargetType, k.Environment, k.Action, k.FoldedAction, k.ActorType, k.Severity, k.Category)
}

func (x indexer) actorSeal(a *db.Actor) int64 {
	return x.key(a.ActorKey, "actor row", a.ActorID, a.FoldedID, a.FoldedName, a.FoldedEmail)
}
