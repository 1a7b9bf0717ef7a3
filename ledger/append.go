package ledger

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/binary"
	"slices"

	"github.com/google/uuid"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
	"github.com/recalled/recalled/proof"
)

// Recorded is the outcome of appending one draft.
type Recorded struct {
	*audit.Event
	// Replayed is set where an earlier event had the same idempotency key, and is returned instead.
	Replayed bool
}

// Append records one event. Once it returns nil, the event is on disk.
func (l *Ledger) Append(access audit.Access, draft audit.Draft) (Recorded, error) {
	recorded, err := l.append(access, []audit.Draft{draft}, func(err error, _ int) error { return err })
	if err != nil {
		return Recorded{}, err
	}
	return recorded[0], nil
}

// AppendBatch records all of the drafts, in order, or none. Errors name the index at fault.
func (l *Ledger) AppendBatch(access audit.Access, drafts []audit.Draft) ([]Recorded, error) {
	return l.append(access, drafts, audit.AtIndex)
}

// append takes no context: once events are queued, the outcome is always awaited.
func (l *Ledger) append(access audit.Access, drafts []audit.Draft, locate func(error, int) error) ([]Recorded, error) {
	if err := access.Require(audit.WriteEvents); err != nil {
		return nil, err
	}
	now := l.now()
	r := &request{log: access.Project.Events(), quota: access.Project.Plan.MonthlyEvents, locate: locate, entries: make([]entry, len(drafts))}
	for i := range drafts {
		if err := complete(&access, &drafts[i]); err != nil {
			return nil, locate(err, i)
		}
		l.prepare(&r.entries[i], r.log, &drafts[i], access.Origin, now)
	}
	if err := l.laneOf(r.log).submit(r); err != nil {
		return nil, err
	}
	recorded := make([]Recorded, len(drafts))
	for i := range r.entries {
		e := &r.entries[i]
		recorded[i] = Recorded{cmp.Or(e.original, &e.event), e.original != nil}
	}
	return recorded, nil
}

func complete(access *audit.Access, draft *audit.Draft) (err error) {
	if err := draft.Normalize(); err != nil {
		return err
	}
	if draft.Environment, err = access.WriteEnvironment(draft.Environment); err != nil {
		return err
	}
	if draft.IdempotencyKey == "" && access.Project.DeriveKeys {
		draft.IdempotencyKey = draft.DerivedKey()
	}
	return nil
}

// entry is an event on its way into a log.
type entry struct {
	draft       *audit.Draft
	event       audit.Event
	row         db.Event
	commitments proof.Commitments
	// original is the earlier event that this one turned out to repeat.
	original *audit.Event
}

// prepare does all the work that does not depend on the event's place in the
// log, so that it is spread over the callers and not done under the head's lock.
func (l *Ledger) prepare(e *entry, log audit.Log, draft *audit.Draft, origin audit.Origin, now audit.Time) {
	random := make([]byte, proof.SaltSize*(3+len(draft.Targets)))
	rand.Read(random)
	chunks := slices.Collect(slices.Chunk(proof.Seal(random), proof.SaltSize))
	id := newEventID(chunks[0], now)
	seals := proof.Seals{Person: chunks[1], Context: chunks[2], Targets: chunks[3:]}

	e.draft = draft
	e.event = audit.Event{ID: id.String(), ProjectID: projectOf(log), Content: draft.Content, OccurredAt: *cmp.Or(draft.OccurredAt, &now), RecordedAt: now}
	if !draft.NoOrigin {
		e.event.IPAddress = cmp.Or(draft.IPAddress, origin.IPAddress)
		e.event.UserAgent = cmp.Or(draft.UserAgent, audit.Cut(origin.UserAgent, audit.MaxUserAgentChars))
	}
	e.commitments = proof.Commit(&e.event.Content, seals)
	e.row = db.Event{LogID: log.ID, ID: id[:], OccurredAt: e.event.OccurredAt, RecordedAt: now}
	l.index.setContent(&e.row, &e.event.Content, seals)
	if len(draft.Metadata) > 0 {
		e.row.Metadata = l.keys.cached().current.Encrypt(draft.Metadata, id[:])
	}
}

// newEventID makes a UUIDv7 with all 74 of its free bits random. The id is all that
// guards a public receipt, and the library's generator spends 12 of them on a counter.
func newEventID(random []byte, now audit.Time) uuid.UUID {
	id := uuid.UUID(random)
	copy(id[:6], binary.BigEndian.AppendUint64(nil, uint64(now/1000))[2:]) //nolint:gosec // The clock is after 1970.
	id[6] = id[6]&0x0f | 0x70
	id[8] = id[8]&0x3f | 0x80
	return id
}

// AppendIn records an event within the caller's transaction, so that it
// commits together with the change that it describes.
func (l *Ledger) AppendIn(ctx context.Context, tx *db.Tx, log audit.Log, content audit.Content, origin audit.Origin) error {
	draft := audit.Draft{Content: content}
	draft.Environment = cmp.Or(draft.Environment, audit.DefaultEnvironment)
	if err := draft.Normalize(); err != nil {
		return err
	}
	r := &request{log: log, quota: audit.Unlimited, entries: make([]entry, 1)}
	l.prepare(&r.entries[0], log, &draft, origin, l.now())
	_, err := l.commit(ctx, tx, []*request{r}, knownKeys{})
	return cmp.Or(err, r.err)
}

// Change is an entry for a project's history. Its metadata must hold no secret, and name no erased person.
type Change struct {
	Action   string
	Target   audit.Target
	Metadata audit.Metadata
}

// RecordChange adds to the project's history within the caller's transaction. What a key
// confined to one environment does is filed there, and all else under production.
func (l *Ledger) RecordChange(ctx context.Context, tx *db.Tx, access audit.Access, change Change) error {
	content := audit.Content{Action: change.Action, Actor: access.Actor, Metadata: change.Metadata}
	if len(access.Environments) == 1 {
		content.Environment = access.Environments[0]
	}
	if change.Target.ID != "" {
		content.Targets = []audit.Target{change.Target}
	}
	return l.AppendIn(ctx, tx, access.Project.History(), content, access.Origin)
}
