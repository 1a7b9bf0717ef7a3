package db

import (
	"context"
	"database/sql/driver"
	"strconv"
	"strings"

	"github.com/recalled/recalled/audit"
)

// Keys are the hashes by which an event is indexed. Zero means that it has no such value.
type Keys struct {
	Kind, Actor, Organization, Address int64
	// Target stands for the id of the first target.
	Target int64
	// Replay stands for the environment and idempotency key.
	Replay int64
}

// Event is a row of the events table.
type Event struct {
	LogID, Seq             int64
	OccurredAt, RecordedAt audit.Time
	AnonymizedAt           *audit.Time
	Keys                   Keys
	DoNotForward           bool
	ID                     []byte

	Environment, Organization, Action string
	Actor                             audit.Actor
	// Targets is the text of audit.AppendTargets, or "".
	Targets                                           string
	Severity, Category                                string
	IPAddress, UserAgent, IdempotencyKey, Description string

	// Metadata is encrypted.
	Metadata                                      []byte
	Salts, Hash, PrevHash, Signature, ErasureSeal []byte
}

// Position is the row's place in a listing.
func (e *Event) Position() audit.Position {
	return audit.Position{OccurredAt: e.OccurredAt, Seq: e.Seq}
}

// eventColumns, values and fields are in one order.
var eventColumns = strings.Fields(`log_id seq occurred_at recorded_at anonymized_at
	kind_key actor_key organization_key address_key target_key replay_key do_not_forward id
	environment organization action actor_type actor_id actor_name actor_email targets severity category
	ip_address user_agent idempotency_key description metadata salts hash prev_hash signature erasure_seal`)

var selectEvent = "e." + strings.Join(eventColumns, ", e.")

func (e *Event) values(into []driver.Value) []driver.Value {
	var anonymizedAt driver.Value
	if e.AnonymizedAt != nil {
		anonymizedAt = int64(*e.AnonymizedAt)
	}
	return append(into, e.LogID, e.Seq, int64(e.OccurredAt), int64(e.RecordedAt), anonymizedAt,
		e.Keys.Kind, e.Keys.Actor, e.Keys.Organization, e.Keys.Address, e.Keys.Target, e.Keys.Replay, e.DoNotForward, e.ID,
		e.Environment, e.Organization, e.Action, e.Actor.Type, e.Actor.ID, e.Actor.Name, e.Actor.Email, e.Targets, e.Severity, e.Category,
		e.IPAddress, e.UserAgent, e.IdempotencyKey, e.Description, blob(e.Metadata), e.Salts, e.Hash, blob(e.PrevHash), e.Signature, blob(e.ErasureSeal))
}

func (e *Event) fields() []any {
	return []any{
		&e.LogID, &e.Seq, &e.OccurredAt, &e.RecordedAt, &e.AnonymizedAt,
		&e.Keys.Kind, &e.Keys.Actor, &e.Keys.Organization, &e.Keys.Address, &e.Keys.Target, &e.Keys.Replay, &e.DoNotForward, &e.ID,
		&e.Environment, &e.Organization, &e.Action, &e.Actor.Type, &e.Actor.ID, &e.Actor.Name, &e.Actor.Email, &e.Targets, &e.Severity, &e.Category,
		&e.IPAddress, &e.UserAgent, &e.IdempotencyKey, &e.Description, &e.Metadata, &e.Salts, &e.Hash, &e.PrevHash, &e.Signature, &e.ErasureSeal,
	}
}

// InsertEvents adds rows in bulk.
func (t *Tx) InsertEvents(ctx context.Context, events []*Event) error {
	return t.insertRows(ctx, "events", eventColumns, len(events), func(i int, into []driver.Value) []driver.Value {
		return events[i].values(into)
	})
}

// ReplaceEvents overwrites the rows that have the same log and seq.
func (t *Tx) ReplaceEvents(ctx context.Context, events []*Event) error {
	var assignments []string
	for i, column := range eventColumns[2:] {
		assignments = append(assignments, column+" = $"+strconv.Itoa(i+3))
	}
	update := "UPDATE events SET " + strings.Join(assignments, ", ") + " WHERE log_id = $1 AND seq = $2"
	return t.execEach(ctx, update, len(events), func(i int, into []driver.Value) []driver.Value { return events[i].values(into) })
}

// DeleteEvents removes rows.
func (t *Tx) DeleteEvents(ctx context.Context, events []*Event) error {
	return t.execEach(ctx, "DELETE FROM events WHERE log_id = $1 AND seq = $2", len(events), func(i int, into []driver.Value) []driver.Value {
		return append(into, events[i].LogID, events[i].Seq)
	})
}

// AnyLog makes EventByID look in every log.
const AnyLog = 0

// EventByID finds one event.
func (t *Tx) EventByID(ctx context.Context, logID int64, id []byte) (*Event, error) {
	where := sqlf("e.id BETWEEN ?0 AND ?0", id) // A range, so that the order below names the index.
	if logID != AnyLog {
		where = sqlf("? AND e.log_id = ?", where, logID)
	}
	events, err := t.events(ctx, sqlf("SELECT "+selectEvent+" FROM events e"+t.dialect.indexedBy("events_by_id")+" WHERE ? ORDER BY e.id LIMIT 1", where))
	if err != nil {
		return nil, err
	}
	if len(events) == 0 {
		return nil, ErrNotFound
	}
	return events[0], nil
}

// EventsByReplayKey finds the events that have one of the keys.
func (t *Tx) EventsByReplayKey(ctx context.Context, logID int64, keys []int64) ([]*Event, error) {
	const collisions = 4
	s := t.seekKey("replay_key", sqlf("e.log_id = ?", logID))
	s.columns, s.perKey, s.limit = selectEvent, collisions, collisions*len(keys)
	return t.events(ctx, t.dialect.forKeys(s, keys))
}

// EachEvent visits the events from seq first to last, in order. The row is reused between visits.
func (t *Tx) EachEvent(ctx context.Context, logID, first, last int64, visit func(*Event) error) error {
	return t.eachEvent(ctx, sqlf("SELECT "+selectEvent+" FROM events e WHERE log_id = ? AND seq BETWEEN ? AND ? ORDER BY seq", logID, first, last), visit)
}

// eventsAt returns the rows at the positions that meet the condition, in that order.
func (t *Tx) eventsAt(ctx context.Context, logID int64, positions []audit.Position, condition fragment) ([]*Event, error) {
	if len(positions) == 0 {
		return nil, nil
	}
	seqs := make([]int64, len(positions))
	for i, position := range positions {
		seqs[i] = position.Seq
	}
	s := seek{columns: selectEvent, from: "events e", keyColumn: "e.seq", where: sqlf("e.log_id = ? AND (?) IS TRUE", logID, condition), perKey: 1, limit: len(seqs)}
	found, err := t.events(ctx, t.dialect.forKeys(s, seqs))
	bySeq := make(map[int64]*Event, len(found))
	for _, event := range found {
		bySeq[event.Seq] = event
	}
	ordered := found[:0]
	for _, seq := range seqs {
		if event := bySeq[seq]; event != nil {
			ordered = append(ordered, event)
			delete(bySeq, seq)
		}
	}
	return ordered, err
}

func (t *Tx) events(ctx context.Context, query fragment) (events []*Event, err error) {
	err = t.eachEvent(ctx, query, func(e *Event) error {
		events = append(events, new(*e))
		return nil
	})
	return events, err
}

func (t *Tx) eachEvent(ctx context.Context, query fragment, visit func(*Event) error) error {
	rows, err := t.sql.QueryContext(ctx, "?", query)
	if err != nil {
		return wrap(err)
	}
	defer rows.Close()
	var event Event
	fields := event.fields()
	for rows.Next() {
		if err := rows.Scan(fields...); err != nil {
			return wrap(err)
		}
		if err := visit(&event); err != nil {
			return err
		}
	}
	return wrap(rows.Err())
}
