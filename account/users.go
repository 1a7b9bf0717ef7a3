package account

import (
	"cmp"
	"context"
	"strings"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
	"github.com/recalled/recalled/internal/ids"
)

// User is a person who can sign in.
type User struct {
	ID    string `json:"id"`
	Email string `json:"email"`
	Name  string `json:"name"`
	// Operator is set for those who run the server. They assign plans, and read only the projects that they are members of.
	Operator          bool       `json:"operator"`
	TOTPEnabled       bool       `json:"totpEnabled"`
	RecoveryCodesLeft int        `json:"recoveryCodesLeft"`
	CreatedAt         audit.Time `json:"createdAt"`

	activity audit.Log
}

func userOf(row *db.User) User {
	return User{row.ID, row.Email, row.Name, row.Operator, row.TOTPEnabled, len(row.RecoveryDigests), row.CreatedAt, row.Activity()}
}

func (u *User) actor() audit.Actor {
	return audit.Actor{Type: audit.ActorUser, ID: u.ID, Name: u.Name, Email: u.Email}
}

// Profile describes an account to be made.
type Profile struct{ Name, Email, Password string }

func canonicalEmail(text string) (string, error) {
	email := strings.ToLower(strings.TrimSpace(text))
	return email, audit.CheckEmail("email", email)
}

// newUser does the slow part of making an account, which must stay outside any transaction.
func (s *Service) newUser(ctx context.Context, profile Profile) (*db.User, error) {
	email, err := canonicalEmail(profile.Email)
	row := &db.User{ID: ids.New("user"), Email: email, Name: strings.TrimSpace(profile.Name), RecoveryDigests: []string{}, CreatedAt: s.ledger.Now()}
	if err := cmp.Or(audit.RequireText("name", row.Name, maxNameChars), err); err != nil {
		return nil, err
	}
	row.PasswordHash, err = hashPassword(ctx, profile.Password)
	return row, err
}

// insertUser adds the user and their log, and signs them in.
func (s *Service) insertUser(ctx context.Context, tx *db.Tx, row *db.User, origin audit.Origin) (Login, error) {
	log, err := s.ledger.CreateLog(ctx, tx, audit.ActivityLog, row.ID)
	if err != nil {
		return Login{}, err
	}
	row.ActivityLogID = log.ID
	if inserted, err := tx.InsertUser(ctx, row); err != nil || !inserted {
		return Login{}, cmp.Or(err, error(audit.Invalid("email", "already has an account; sign in instead")))
	}
	return s.admit(ctx, tx, row, origin, byPassword)
}

// changeUser commits edit on the locked user.
func (s *Service) changeUser(ctx context.Context, id string, edit func(*db.Tx, *db.User) error) error {
	return s.db.Write(ctx, func(tx *db.Tx) error {
		row, err := tx.LockUser(ctx, id)
		if err != nil {
			return orNotFound(err, "user")
		}
		if err := edit(tx, &row); err != nil {
			return err
		}
		return tx.UpdateUser(ctx, &row)
	})
}

// Rename changes the name that others see.
func (s *Service) Rename(ctx context.Context, visitor *Visitor, name string) error {
	return s.changeUser(ctx, visitor.ID, func(_ *db.Tx, row *db.User) error {
		row.Name = strings.TrimSpace(name)
		return audit.RequireText("name", row.Name, maxNameChars)
	})
}

// Users lists every user, oldest first, for the operator.
func (s *Service) Users(ctx context.Context) ([]User, error) {
	rows, err := s.db.Users(ctx)
	users := make([]User, len(rows))
	for i := range rows {
		users[i] = userOf(&rows[i])
	}
	return users, err
}

// UserByEmail finds a user for the operator.
func (s *Service) UserByEmail(ctx context.Context, email string) (User, error) {
	email, err := canonicalEmail(email)
	if err != nil {
		return User{}, err
	}
	row, err := s.db.UserByEmail(ctx, email)
	return userOf(&row), orNotFound(err, "user "+email)
}

// Promote makes a user an operator.
func (s *Service) Promote(ctx context.Context, user User) error {
	return s.changeUser(ctx, user.ID, func(_ *db.Tx, row *db.User) error {
		row.Operator = true
		return nil
	})
}
