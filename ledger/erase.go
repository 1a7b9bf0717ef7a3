package ledger

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strconv"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
	"github.com/recalled/recalled/proof"
)

// maxPreview is where the count of what would be erased or purged stops.
const maxPreview = 100_000

// Subject names a person to be erased.
type Subject struct {
	ActorID string
	// Organization, if set, confines the erasure to that tenant's events.
	Organization string
	// TargetType, if set, also erases the targets of that type whose id is ActorID.
	TargetType string
}

// selections lists the subject's own events, and then those in which they are a target.
func (l *Ledger) selections(access audit.Access, subject Subject) ([]*db.Selection, error) {
	f, err := confine(access, audit.EraseActors, audit.Filter{Organization: subject.Organization})
	err = cmp.Or(err, audit.RequireText("actor_id", subject.ActorID, audit.MaxNameChars),
		audit.CheckText("organization", subject.Organization, audit.MaxNameChars), audit.CheckText("target_type", subject.TargetType, audit.MaxNameChars))
	asActor, asTarget := f, f
	asActor.ActorID = subject.ActorID
	asTarget.TargetType, asTarget.TargetID = subject.TargetType, subject.ActorID
	selections := []*db.Selection{l.index.selection(access.Project.EventLogID, asActor)}
	if subject.TargetType != "" {
		selections = append(selections, l.index.selection(access.Project.EventLogID, asTarget))
	}
	return selections, err
}

// ErasurePreview counts what erasing a subject would touch. An event can be in both counts.
type ErasurePreview struct {
	AsActor, AsTarget audit.Total
}

// PreviewErasure changes nothing.
func (l *Ledger) PreviewErasure(ctx context.Context, access audit.Access, subject Subject) (ErasurePreview, error) {
	selections, err := l.selections(access, subject)
	if err != nil {
		return ErasurePreview{}, err
	}
	totals := []audit.Total{{Exact: true}, {Exact: true}}
	err = l.db.Read(ctx, func(tx *db.Tx) (err error) {
		for i := 0; err == nil && i < len(selections); i++ {
			totals[i], err = countUpTo(ctx, tx, selections[i], maxPreview)
		}
		return err
	})
	return ErasurePreview{totals[0], totals[1]}, err
}

// Erase blanks a person's details in their events, which go on verifying.
// It carries on if the caller goes away, and can be repeated after a crash.
func (l *Ledger) Erase(ctx context.Context, access audit.Access, subject Subject) (audit.Erasure, error) {
	selections, err := l.selections(access, subject)
	if err != nil {
		return audit.Erasure{}, err
	}
	ctx = context.WithoutCancel(ctx)
	e := eraser{Ledger: l, access: access, subject: subject, at: l.now()}
	for i, s := range selections {
		err := l.inBatches(ctx, access.Project.Events(), s, func(b removalBatch) error {
			if err := e.eraseBatch(ctx, b); err != nil {
				return err
			}
			return e.record(ctx, b.tx, b.last && i == len(selections)-1)
		})
		if err != nil {
			return audit.Erasure{}, err
		}
	}
	err = l.db.Write(ctx, func(tx *db.Tx) error { return tx.ForgetReplies(ctx, access.Project.EventLogID) })
	return audit.Erasure{ActorID: subject.ActorID, AnonymizedEvents: e.count, ErasedAt: e.at}, cmp.Or(err, l.db.Scrub(ctx, db.QuickScrubPages))
}

type eraser struct {
	*Ledger
	access    audit.Access
	subject   Subject
	at        audit.Time
	count     int64
	announced bool
}

// record writes the history entry with the last batch. An erasure of several
// batches is announced with its first, so that no crash leaves one unrecorded.
func (e *eraser) record(ctx context.Context, tx *db.Tx, finished bool) error {
	change := Change{Action: "actor.erased", Metadata: audit.MetadataOf(
		"anonymized_events", strconv.FormatInt(e.count, 10), "target_type", e.subject.TargetType)}
	if !finished {
		if e.announced || e.count == 0 {
			return nil
		}
		e.announced, change = true, Change{Action: "actor.erasure_started"}
	}
	return e.RecordChange(ctx, tx, e.access, change)
}

func (e *eraser) eraseBatch(ctx context.Context, b removalBatch) error {
	var before, after []*db.Event
	var mentioned []int64
	var mentions []db.Mention
	actors := map[int64]db.Actor{}
	for _, row := range b.rows {
		event := e.inspect(b.head, row)
		hadMentions := len(e.index.mentions(row.LogID, &event.Event)) > 0
		erased := e.eraseRow(b.head, *row, &event)
		if erased == nil {
			continue
		}
		before, after = append(before, row), append(after, erased)
		if hadMentions {
			mentioned, mentions = append(mentioned, row.Seq), append(mentions, e.index.mentions(row.LogID, &event.Event)...)
		}
		if erased.Keys.Actor != row.Keys.Actor {
			actors[erased.Keys.Actor] = e.index.actorRow(erased)
		}
	}
	e.count += int64(len(after))
	return inOrder(
		func() error { return b.tx.WantScrub(ctx) },
		func() error { return b.tx.ReplaceEvents(ctx, after) },
		func() error { return forget(ctx, b.tx, b.head.LogID, before, mentioned) },
		func() error { return b.tx.InsertMentions(ctx, mentions) },
		func() error { return b.tx.InsertActors(ctx, slices.Collect(maps.Values(actors))) },
		func() error { return saveHeads(ctx, b.tx, b.head) },
	)
}

// eraseRow returns the row with the subject's parts erased, or nil if it has none left.
// A tampered row is erased too, but gets no seal, so verify goes on reporting it.
func (e *eraser) eraseRow(h *head, row db.Event, event *inspected) *db.Event {
	if event.payload == nil {
		event.seals = proof.Seals{Targets: make([]proof.Seal, len(event.Targets))}
	}
	removalsBefore := h.Removals
	if event.Actor.ID == e.subject.ActorID && !event.seals.Person.Erased() {
		event.seals.ErasePerson(&event.Content)
		row.Metadata = nil
		h.Removals++
	}
	for i, target := range event.Targets {
		if target.Type == e.subject.TargetType && target.ID == e.subject.ActorID && !event.seals.Targets[i].Erased() {
			event.seals.EraseTarget(&event.Content, i)
			h.Removals++
		}
	}
	if h.Removals == removalsBefore {
		return nil
	}
	e.index.setContent(&row, &event.Content, event.seals)
	row.AnonymizedAt, row.ErasureSeal = &e.at, nil
	if event.failure == nil {
		row.ErasureSeal = h.keys.current.Tag(forErasure, proof.ErasureStatement(event.Hash, e.at, event.seals.ErasedParts(&event.Content)))
	}
	return &row
}
