package account

import (
	"cmp"
	"context"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
)

// DeleteAccount removes the visitor with their own log. It returns that log's last
// page, which ends with the deletion, since nobody can read it afterwards.
func (s *Service) DeleteAccount(ctx context.Context, visitor *Visitor, password string) (last ActivityPage, err error) {
	if err := s.confirmPassword(ctx, visitor, password); err != nil {
		return last, err
	}
	err = s.changeUser(ctx, visitor.ID, func(tx *db.Tx, row *db.User) error {
		if err := checkDeletable(ctx, tx, row); err != nil {
			return err
		}
		return s.note(ctx, tx, row, visitor.Origin, AccountDeleted)
	})
	if err != nil {
		return last, err
	}
	ctx = context.WithoutCancel(ctx)
	if last, err = s.Activity(ctx, visitor.User, ActivityQuery{Limit: audit.DefaultLimit}); err != nil {
		return last, err
	}
	if err := s.db.Write(ctx, func(tx *db.Tx) error { return s.deleteUser(ctx, tx, visitor) }); err != nil {
		return last, err
	}
	return last, s.db.Scrub(ctx, db.QuickScrubPages)
}

// checkDeletable keeps every project with an owner, and a server that has users with an operator.
func checkDeletable(ctx context.Context, tx *db.Tx, row *db.User) error {
	memberships, err := tx.Memberships(ctx, row.ID)
	for _, m := range memberships {
		if m.Role == audit.Owner {
			return audit.Errorf(audit.CodeValidation, "you own the project %q; transfer or delete it first", m.ProjectName)
		}
	}
	if err != nil || !row.Operator {
		return err
	}
	operators, err := tx.Operators(ctx)
	others, othersErr := tx.HasUsersBesides(ctx, row.ID)
	if len(operators) == 1 && others {
		return audit.Errorf(audit.CodeValidation, "you are the only operator; first name another with: recalled user promote EMAIL")
	}
	return cmp.Or(err, othersErr)
}

func (s *Service) deleteUser(ctx context.Context, tx *db.Tx, visitor *Visitor) error {
	if err := tx.LockServer(ctx); err != nil {
		return err
	}
	memberships, err := tx.Memberships(ctx, visitor.ID)
	for i := 0; err == nil && i < len(memberships); i++ {
		err = s.noteDeparture(ctx, tx, visitor, memberships[i])
	}
	if err != nil {
		return err
	}
	row, err := tx.LockUser(ctx, visitor.ID)
	if err != nil {
		return orNotFound(err, "user")
	}
	if err := checkDeletable(ctx, tx, &row); err != nil {
		return err
	}
	if err := s.ledger.DeleteLog(ctx, tx, row.Activity()); err != nil {
		return err
	}
	return tx.DeleteUser(ctx, row.ID)
}

func (s *Service) noteDeparture(ctx context.Context, tx *db.Tx, visitor *Visitor, m Member) error {
	project, err := tx.LockProject(ctx, m.ProjectID)
	if err != nil {
		return unlessAbsent(err)
	}
	if err := tx.DeleteInvitationsBy(ctx, m.ProjectID, m.UserID); err != nil {
		return err
	}
	change := memberChange("member.left", m.UserID, m.Name, audit.MetadataOf("role", string(m.Role), "reason", AccountDeleted))
	return s.ledger.RecordChange(ctx, tx, visitor.access(project.Project(), m.Role), change)
}
