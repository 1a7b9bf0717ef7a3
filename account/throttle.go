package account

import (
	"context"
	"math"
	"time"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
	"github.com/recalled/recalled/internal/ratelimit"
)

const throttleWindow = 15 * time.Minute

// allowance is how many attempts of one kind fit in a window, on all servers together.
type allowance struct {
	name     string
	attempts int
}

// signInsBy is tightest on one network's guesses at one account, so that one guesser cannot lock its holder out.
func signInsBy(email string, origin audit.Origin) []allowance {
	network := ratelimit.Network(origin.IPAddress)
	return []allowance{{"sign-in from " + network, 100}, {"sign-in pair " + network + " " + email, 10}, {"sign-in as " + email, 50}}
}

func signUpsFrom(origin audit.Origin) allowance {
	return allowance{"sign-up from " + ratelimit.Network(origin.IPAddress), 20}
}

func resetsBy(email string, origin audit.Origin) []allowance {
	return []allowance{{"reset from " + ratelimit.Network(origin.IPAddress), 20}, {"reset of " + email, 3}}
}

func codesOf(userID string) allowance     { return allowance{"code of " + userID, 5} }
func passwordsOf(userID string) allowance { return allowance{"password of " + userID, 10} }
func invitesBy(userID string) allowance   { return allowance{"invitation by " + userID, 50} }

// spend counts an attempt before it is made, so that parallel guesses cannot overrun the limit.
// It stops at the first allowance that is used up.
func (s *Service) spend(ctx context.Context, allowances ...allowance) error {
	now := s.ledger.Now()
	s.tidy(ctx, now)
	var refusal error
	err := s.db.Write(ctx, func(tx *db.Tx) error {
		for _, a := range allowances {
			used, err := tx.CountAttempt(ctx, digestOf(a.name), now, throttleWindow)
			if err != nil {
				return err
			}
			if used.Attempts > a.attempts {
				minutes := math.Ceil(used.ExpiresAt.UTC().Sub(now.UTC()).Minutes())
				refusal = audit.Errorf(audit.CodeRateLimited, "too many attempts; try again in %.0f min", minutes)
				break
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	return refusal
}

// refund takes back an attempt that succeeded.
func (s *Service) refund(ctx context.Context, allowances ...allowance) error {
	return s.db.Write(ctx, func(tx *db.Tx) (err error) {
		for i := 0; err == nil && i < len(allowances); i++ {
			err = tx.UncountAttempt(ctx, digestOf(allowances[i].name))
		}
		return err
	})
}

// tidy clears out expired rows once in a window.
func (s *Service) tidy(ctx context.Context, now audit.Time) {
	if due := s.tidyDue.Load(); int64(now) >= due && s.tidyDue.CompareAndSwap(due, int64(now.Add(throttleWindow))) {
		_ = s.db.DeleteExpired(ctx, now) // Every query passes over expired rows, and the next window tries again.
	}
}
