package account

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
	"github.com/recalled/recalled/ledger"
)

// What a user's own log records.
const (
	LoginSucceeded      = "login.success"
	LoginFailed         = "login.failed"
	ResetRequested      = "password.reset_requested"
	PasswordChanged     = "password.changed"
	MFAEnabled          = "mfa.enabled"
	MFADisabled         = "mfa.disabled"
	KeyCreated          = "api_key.created"
	KeyRevoked          = "api_key.revoked"
	SubscriptionChanged = "subscription.changed"
	AccountDeleted      = "account.deleted"
)

// ActivityTypes lists what a user's own log records.
var ActivityTypes = []string{
	LoginSucceeded, LoginFailed, ResetRequested, PasswordChanged, MFAEnabled, MFADisabled, KeyCreated, KeyRevoked, SubscriptionChanged, AccountDeleted,
}

const (
	activityAudience      = "recalled-account-log"
	activityTokenLifetime = 5 * time.Minute
	unfamiliarKey         = "unfamiliar"
	planChanged           = "plan.changed"
)

// Activity is one entry of a user's own log.
type Activity struct {
	ID        string         `json:"id"`
	Type      string         `json:"event_type"`
	Data      audit.Metadata `json:"event_data"`
	IPAddress string         `json:"ip_address"`
	UserAgent string         `json:"user_agent"`
	CreatedAt audit.Time     `json:"created_at"`
}

// Unfamiliar names what was new about a sign-in: "address", "browser", both, or nothing.
func (a *Activity) Unfamiliar() string { return audit.PlainText(a.Data.Lookup(unfamiliarKey)) }

// ActivityQuery asks for a page of a user's own log, newest first.
type ActivityQuery struct {
	Type          string
	Limit, Offset int
}

// ParseActivityQuery reads event_type, limit and offset.
func ParseActivityQuery(params *audit.Params) (ActivityQuery, error) {
	q := ActivityQuery{Type: params.Text("event_type"), Limit: params.Limit()}
	q.Offset = int(*cmp.Or(params.Number("offset", 0, audit.MaxTotal), new(int64)))
	if q.Type != "" && !slices.Contains(ActivityTypes, q.Type) {
		return q, audit.Invalid("event_type", "must be one of %s", audit.Join(ActivityTypes))
	}
	return q, params.Done()
}

// ActivityPage is a page of a user's own log. Total stops at audit.MaxTotal.
type ActivityPage struct {
	Entries []Activity `json:"data"`
	Total   int64      `json:"total"`
	Limit   int        `json:"limit"`
	Offset  int        `json:"offset"`
	HasMore bool       `json:"has_more"`
}

// Activity reads a user's own log.
func (s *Service) Activity(ctx context.Context, user User, q ActivityQuery) (ActivityPage, error) {
	result := ActivityPage{Entries: []Activity{}, Limit: q.Limit, Offset: q.Offset}
	query := audit.Query{Filter: audit.Filter{Action: q.Type}, IncludeTotal: true}
	for skip := q.Offset; ; {
		query.Limit = cmp.Or(min(skip, audit.MaxLimit), q.Limit)
		page, err := s.ledger.ListLog(ctx, user.activity, query)
		if err != nil {
			return result, err
		}
		if query.IncludeTotal {
			result.Total = page.Total.Count
		}
		if skip == 0 {
			for _, e := range page.Events {
				result.Entries = append(result.Entries, Activity{e.ID, e.Action, e.Metadata, e.IPAddress, e.UserAgent, e.OccurredAt})
			}
		}
		if skip == 0 || page.Next == nil {
			result.HasMore = page.Next != nil
			return result, nil
		}
		skip, query.After, query.IncludeTotal = skip-len(page.Events), page.Next, false
	}
}

// VerifyActivity checks a user's own log for tampering.
func (s *Service) VerifyActivity(ctx context.Context, user User) (audit.Verification, error) {
	return s.ledger.VerifyLog(ctx, user.activity)
}

// MintActivityToken returns a token that reads the visitor's own log for five minutes, and dies with their session.
func (s *Service) MintActivityToken(visitor *Visitor) (string, error) {
	var claims tokenClaims
	claims.Subject, claims.ID = visitor.ID, visitor.SessionID
	token, _, err := s.signToken(activityAudience, claims, activityTokenLifetime)
	return token, err
}

// ActivityReader returns the user whose log a token reads.
func (s *Service) ActivityReader(ctx context.Context, token string) (User, error) {
	claims, err := s.openToken(ctx, activityAudience, token)
	if err != nil {
		return User{}, err
	}
	session, err := s.db.Session(ctx, claims.ID, s.ledger.Now())
	return s.holderOf(ctx, &session, err)
}

// note adds to a user's own log. Its details are alternating names and values, and never a secret.
func (s *Service) note(ctx context.Context, tx *db.Tx, row *db.User, origin audit.Origin, action string, details ...string) error {
	content := audit.Content{Action: action, Actor: audit.Actor{Type: audit.ActorUser, ID: row.ID}, Metadata: audit.MetadataOf(details...)}
	return s.ledger.AppendIn(ctx, tx, row.Activity(), content, origin)
}

// noteChange copies a project's change to the log of the user it concerns: a key to who made or revoked it, a plan to the owner.
func (s *Service) noteChange(ctx context.Context, tx *db.Tx, access audit.Access, change ledger.Change) error {
	detail := func(path string) string { return audit.PlainText(change.Metadata.Lookup(path)) }
	userID, action, details := access.Actor.ID, change.Action, []string{"project", access.Project.Name}
	switch {
	case action == planChanged:
		owner, err := tx.Owner(ctx, access.Project.ID)
		if err != nil {
			return unlessAbsent(err)
		}
		userID, action, details = owner.UserID, SubscriptionChanged, append(details, "from", detail("before.name"), "to", detail("after.name"))
	case (action == KeyCreated || action == KeyRevoked) && access.Actor.Type == audit.ActorUser:
		details = append(details, "name", change.Target.Name, "prefix", detail("prefix"))
	default:
		return nil
	}
	row, err := tx.User(ctx, userID)
	if err != nil {
		return orNotFound(err, "user")
	}
	return s.note(ctx, tx, &row, access.Origin, action, details...)
}

func unlessAbsent(err error) error {
	if errors.Is(err, db.ErrNotFound) {
		return nil
	}
	return err
}
