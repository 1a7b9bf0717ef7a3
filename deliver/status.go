package deliver

import (
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
)

const (
	shownRetries = 50
	shownReply   = 300
)

// Destination is a destination and its health, without its secrets.
type Destination struct {
	ID   string `json:"id"`
	Type Type   `json:"type"`
	Name string `json:"name"`
	// Host is the URL without its path.
	Host        string     `json:"host"`
	HeaderNames []string   `json:"headerNames,omitempty"`
	CA          string     `json:"-"`
	Index       string     `json:"index,omitempty"`
	Filter      Filter     `json:"filter"`
	CreatedAt   audit.Time `json:"createdAt"`

	// DisabledReason is "" while the destination is enabled.
	DisabledReason string `json:"disabledReason,omitempty"`
	// Lag is how many events, wanted or not, the cursor has yet to pass.
	Lag int64 `json:"lag"`
	// Waiting events will be retried; Failed ones only if the owner says so.
	Waiting       int64       `json:"waiting"`
	Failed        int64       `json:"failed"`
	LastSuccessAt *audit.Time `json:"lastSuccessAt"`
	LastFailureAt *audit.Time `json:"lastFailureAt"`
}

// Failing reports whether the last request failed.
func (d *Destination) Failing() bool {
	return d.LastFailureAt != nil && (d.LastSuccessAt == nil || *d.LastFailureAt > *d.LastSuccessAt)
}

// List returns the project's destinations, oldest first.
func (s *Service) List(ctx context.Context, access audit.Access) ([]Destination, error) {
	if err := access.Require(audit.OwnProject); err != nil {
		return nil, err
	}
	rows, err := s.DB.Destinations(ctx, access.Project.ID)
	list := make([]Destination, len(rows))
	for i := 0; err == nil && i < len(rows); i++ {
		list[i], err = s.Get(ctx, access, rows[i].ID)
	}
	return list, err
}

// Get returns one destination.
func (s *Service) Get(ctx context.Context, access audit.Access, id string) (Destination, error) {
	row, opened, err := s.owned(ctx, access, id)
	if err != nil {
		return Destination{}, err
	}
	size, err := s.Ledger.Size(ctx, access.Project.Events())
	if err != nil {
		return Destination{}, err
	}
	// Read together, the cursor and the counts never miss an event that is moving from one to the other.
	var counts db.RetryCounts
	err = s.DB.Read(ctx, func(tx *db.Tx) (err error) {
		if row, err = tx.Destination(ctx, row.ID); err == nil {
			counts, err = tx.CountRetries(ctx, row.ID)
		}
		return err
	})
	if errors.Is(err, db.ErrNotFound) {
		err = audit.NotFound("destination")
	}
	return Destination{
		ID: row.ID, Type: opened.Type, Name: opened.Name, Host: opened.host(), HeaderNames: slices.Sorted(maps.Keys(opened.Headers)),
		CA: opened.CA, Index: opened.Index, Filter: opened.Filter, CreatedAt: row.CreatedAt,
		DisabledReason: row.DisabledReason, Lag: max(size-row.CursorSeq, 0), Waiting: counts.Waiting, Failed: counts.Failed,
		LastSuccessAt: row.LastSuccessAt, LastFailureAt: row.LastFailureAt,
	}, err
}

// Attempt is one request to a destination.
type Attempt struct {
	At audit.Time
	// EventID is the first of the request's Events, or "" for a test.
	EventID string
	Events  int
	OK      bool
	// Outcome is the status, or why there was none.
	Outcome string
	Took    time.Duration
	// Reply is the start of the receiver's reply.
	Reply string
}

// Undelivered is an event that waits for a retry or, without a DueAt, has finally failed.
type Undelivered = db.Retry

// Activity is what a destination has been doing, newest first.
type Activity struct {
	Attempts    []Attempt
	Undelivered []Undelivered
}

// Activity returns the last 100 attempts and 50 undelivered events.
func (s *Service) Activity(ctx context.Context, access audit.Access, id string) (activity Activity, err error) {
	if _, _, err := s.owned(ctx, access, id); err != nil {
		return activity, err
	}
	rows, err := s.DB.Attempts(ctx, id)
	if err != nil {
		return activity, err
	}
	for _, row := range rows {
		reply, _ := s.Ledger.Decrypt(ctx, row.Reply, row.ID) // One that an erasure dropped is shown as empty.
		activity.Attempts = append(activity.Attempts, Attempt{
			row.At, row.EventID, row.Events, (&answer{status: row.Status}).ok(), row.Outcome, time.Duration(row.TookMicros) * time.Microsecond, string(reply),
		})
	}
	activity.Undelivered, err = s.DB.Retries(ctx, id, shownRetries)
	return activity, err
}

func (s *Service) attemptRow(destinationID string, a answer, eventID string, events int) db.Attempt {
	row := db.Attempt{
		DestinationID: destinationID, At: s.Ledger.Now(), ID: a.id, EventID: eventID, Events: events,
		Status: a.status, Outcome: a.outcome, TookMicros: a.took.Microseconds(),
	}
	if len(a.reply) > 0 {
		row.Reply = s.Ledger.Encrypt([]byte(audit.Cut(string(a.reply), shownReply)), a.id)
	}
	return row
}

// Lags returns, by id, how many events each enabled destination has yet to pass.
func (s *Service) Lags(ctx context.Context) (map[string]int64, error) {
	schedules, err := s.DB.Schedules(ctx)
	lags := map[string]int64{}
	for _, schedule := range schedules {
		lags[schedule.ID] = max(schedule.LogSize-schedule.CursorSeq, 0)
	}
	return lags, err
}
