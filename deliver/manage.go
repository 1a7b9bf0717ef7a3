package deliver

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"strconv"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
	"github.com/recalled/recalled/internal/ids"
	"github.com/recalled/recalled/ledger"
)

// Created is a new destination, with the only copy of a webhook's secret.
type Created struct {
	ID     string  `json:"id"`
	Secret *string `json:"secret"`
}

// Create adds a destination, which gets the events recorded from now on.
func (s *Service) Create(ctx context.Context, access audit.Access, spec Spec) (Created, error) {
	if err := access.Require(audit.OwnProject); err != nil {
		return Created{}, err
	}
	if err := spec.normalize(ctx, &access.Project, s.Guard); err != nil {
		return Created{}, err
	}
	row := db.Destination{ID: ids.New("dest"), ProjectID: access.Project.ID, LogID: access.Project.EventLogID, CreatedAt: s.Ledger.Now()}
	created, settings := Created{ID: row.ID}, settings{Spec: spec}
	if spec.Type == Webhook {
		settings.Secret = newSecret()
		created.Secret = &settings.Secret
	}
	var err error
	if row.CursorSeq, err = s.Ledger.Size(ctx, access.Project.Events()); err != nil {
		return Created{}, err
	}
	if err := s.sealSettings(&row, settings); err != nil {
		return Created{}, err
	}
	return created, s.DB.Write(ctx, func(tx *db.Tx) error {
		if err := checkRoom(ctx, tx, row.ProjectID, func(*db.Destination) bool { return true }); err != nil {
			return err
		}
		if err := tx.InsertDestination(ctx, &row); err != nil {
			return err
		}
		return s.Ledger.RecordChange(ctx, tx, access, change("destination.created", row.ID, &spec))
	})
}

// owned finds a destination of the caller's project, for its owner alone.
func (s *Service) owned(ctx context.Context, access audit.Access, id string) (db.Destination, settings, error) {
	if err := access.Require(audit.OwnProject); err != nil {
		return db.Destination{}, settings{}, err
	}
	row, err := s.DB.Destination(ctx, audit.Cut(id, maxNameChars))
	if errors.Is(err, db.ErrNotFound) || err == nil && row.ProjectID != access.Project.ID {
		err = audit.NotFound("destination")
	}
	if err != nil {
		return row, settings{}, err
	}
	opened, err := s.openSettings(ctx, &row)
	return row, opened, err
}

// edit commits a change to a locked destination together with its history entry.
func (s *Service) edit(ctx context.Context, access audit.Access, id string, apply func(*db.Tx, *db.Destination, *settings) (ledger.Change, error)) error {
	seen, opened, err := s.owned(ctx, access, id)
	if err != nil {
		return err
	}
	return s.DB.Write(ctx, func(tx *db.Tx) error {
		if _, err := tx.LockProject(ctx, seen.ProjectID); err != nil {
			return err
		}
		row, err := tx.LockDestination(ctx, seen.ID)
		if errors.Is(err, db.ErrNotFound) || err == nil && !bytes.Equal(row.Settings, seen.Settings) {
			return audit.Errorf(audit.CodeValidation, "the destination has just been changed by someone else; look again")
		}
		if err != nil {
			return err
		}
		entry, err := apply(tx, &row, &opened)
		if err = cmp.Or(err, s.sealSettings(&row, opened)); err != nil {
			return err
		}
		if err := tx.UpdateDestination(ctx, &row); err != nil {
			return err
		}
		return s.Ledger.RecordChange(ctx, tx, access, entry)
	})
}

// Update replaces a destination's settings, but not its type. Since they are
// never shown again, an empty URL or Token and nil Headers keep what is there.
func (s *Service) Update(ctx context.Context, access audit.Access, id string, spec Spec) error {
	_, old, err := s.owned(ctx, access, id)
	if err != nil {
		return err
	}
	spec.Type, spec.URL, spec.Token = old.Type, cmp.Or(spec.URL, old.URL), cmp.Or(spec.Token, old.Token)
	if spec.Headers == nil {
		spec.Headers = old.Headers
	}
	if err := spec.normalize(ctx, &access.Project, s.Guard); err != nil {
		return err
	}
	return s.edit(ctx, access, id, func(_ *db.Tx, row *db.Destination, current *settings) (ledger.Change, error) {
		current.Spec = spec
		wake(row)
		return change("destination.updated", id, &spec), nil
	})
}

// wake lets delivery try again at once, after the owner has done something about it.
func wake(row *db.Destination) {
	row.Unanswered, row.FailedInARow, row.PausedUntil, row.HeldUntil = 0, 0, 0, 0
}

// RotateSecret gives a webhook a new secret, which signs every request from now on.
func (s *Service) RotateSecret(ctx context.Context, access audit.Access, id string) (string, error) {
	secret := newSecret()
	return secret, s.edit(ctx, access, id, func(_ *db.Tx, _ *db.Destination, current *settings) (ledger.Change, error) {
		if current.Type != Webhook {
			return ledger.Change{}, audit.Errorf(audit.CodeValidation, "only a webhook has a signing secret")
		}
		current.Secret = secret
		return change("destination.secret_rotated", id, &current.Spec), nil
	})
}

// Disable stops sending, and keeps the cursor.
func (s *Service) Disable(ctx context.Context, access audit.Access, id string) error {
	return s.edit(ctx, access, id, func(_ *db.Tx, row *db.Destination, current *settings) (ledger.Change, error) {
		row.DisabledReason = "it was turned off by the owner"
		return change("destination.disabled", id, &current.Spec), nil
	})
}

// Enable sends again, from the cursor or, with skipAhead, from the next event recorded.
func (s *Service) Enable(ctx context.Context, access audit.Access, id string, skipAhead bool) error {
	size, err := s.Ledger.Size(ctx, access.Project.Events())
	if err != nil {
		return err
	}
	return s.edit(ctx, access, id, func(tx *db.Tx, row *db.Destination, current *settings) (ledger.Change, error) {
		skipped := int64(0)
		if skipAhead {
			skipped = max(size-row.CursorSeq, 0)
			row.CursorSeq, row.Epoch = row.CursorSeq+skipped, row.Epoch+1
		}
		row.DisabledReason = ""
		wake(row)
		return change("destination.enabled", id, &current.Spec, "skipped", strconv.FormatInt(skipped, 10)),
			checkRoom(ctx, tx, row.ProjectID, func(other *db.Destination) bool { return other.ID != id && other.DisabledReason == "" })
	})
}

// AllFailures makes Retry cover every undelivered event.
const AllFailures = db.AllRetries

// Retry sends the undelivered event at seq again now, with a fresh ladder.
func (s *Service) Retry(ctx context.Context, access audit.Access, id string, seq int64) error {
	return s.edit(ctx, access, id, func(tx *db.Tx, row *db.Destination, current *settings) (ledger.Change, error) {
		found, err := tx.RestartRetries(ctx, id, seq, s.Ledger.Now())
		if err == nil && !found {
			err = audit.NotFound("undelivered event")
		}
		wake(row)
		return change("destination.retried", id, &current.Spec), err
	})
}

// Replay sends the events that occurred at or after from again, even those from before the destination was made.
func (s *Service) Replay(ctx context.Context, access audit.Access, id string, from audit.Time) error {
	if _, _, err := s.owned(ctx, access, id); err != nil {
		return err
	}
	page, err := s.Ledger.List(ctx, access, audit.Query{Filter: audit.Filter{From: &from}, Order: audit.BySeq, Limit: 1})
	if err != nil {
		return err
	}
	if len(page.Events) == 0 {
		return audit.Invalid("from", "is later than every event")
	}
	return s.edit(ctx, access, id, func(_ *db.Tx, row *db.Destination, current *settings) (ledger.Change, error) {
		if row.CursorSeq < row.ReplayThrough {
			from = min(from, row.ReplayFrom) // A replay is under way, and must not be cut short.
		}
		row.ReplayFrom, row.ReplayThrough = from, max(row.ReplayThrough, row.CursorSeq)
		row.CursorSeq, row.Epoch = min(row.CursorSeq, page.Events[0].Seq-1), row.Epoch+1
		wake(row)
		return change("destination.replayed", id, &current.Spec, "from", from.String()), nil
	})
}

// Remove deletes a destination.
func (s *Service) Remove(ctx context.Context, access audit.Access, id string) error {
	return s.edit(ctx, access, id, func(tx *db.Tx, _ *db.Destination, current *settings) (ledger.Change, error) {
		return change("destination.removed", id, &current.Spec), tx.DeleteDestination(ctx, id)
	})
}
