package account

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
	"github.com/recalled/recalled/internal/ids"
	"github.com/recalled/recalled/ledger"
)

const (
	invitationLifetime = 7 * audit.Day
	// maxMembers counts open invitations too.
	maxMembers = 500
)

// Invitation offers one address a role in a project.
type Invitation struct {
	ID, Email string
	Role      audit.Role
	ExpiresAt audit.Time
}

func invitationOf(row *db.Invitation) Invitation {
	return Invitation{row.ID, row.Email, row.Role, row.ExpiresAt}
}

// NewInvitation is an invitation with the only copy of its link's path.
type NewInvitation struct {
	Invitation
	Path string
}

func invitationChange(action string, row *db.Invitation) ledger.Change {
	return ledger.Change{
		Action: action, Target: audit.Target{Type: "invitation", ID: row.ID, Name: row.Email}, Metadata: audit.MetadataOf("role", string(row.Role)),
	}
}

// Invite makes a link that works once, and mails it where it can. It replaces any earlier one to that address.
func (s *Service) Invite(ctx context.Context, access audit.Access, email string, role audit.Role) (NewInvitation, error) {
	email, err := canonicalEmail(email)
	if err = cmp.Or(access.Require(audit.ManageProject), err, checkGrantable(role)); err == nil {
		err = s.spend(ctx, invitesBy(access.Actor.ID))
	}
	if err != nil {
		return NewInvitation{}, err
	}
	token := newSecret()
	row := db.Invitation{
		ID: ids.New("inv"), Digest: digestOf(token), ProjectID: access.Project.ID, Email: email, Role: role,
		InvitedBy: access.Actor.ID, ExpiresAt: s.ledger.Now().Add(invitationLifetime),
	}
	err = s.changeProject(ctx, access, audit.ManageProject, func(tx *db.Tx, _ *db.Project) (ledger.Change, error) {
		if err := s.checkInvitable(ctx, tx, &row); err != nil {
			return ledger.Change{}, err
		}
		return invitationChange("member.invited", &row), tx.SaveInvitation(ctx, &row)
	})
	if err != nil {
		return NewInvitation{}, err
	}
	invitation := NewInvitation{invitationOf(&row), "/invitation?token=" + token}
	s.mailInvitation(access, invitation)
	return invitation, nil
}

func (s *Service) checkInvitable(ctx context.Context, tx *db.Tx, row *db.Invitation) error {
	members, err := tx.Members(ctx, row.ProjectID)
	open, openErr := tx.Invitations(ctx, row.ProjectID, s.ledger.Now())
	if slices.ContainsFunc(members, func(m Member) bool { return m.Email == row.Email }) {
		return audit.Invalid("email", "belongs to a member already")
	}
	if len(members)+len(open) >= maxMembers {
		return audit.Errorf(audit.CodeValidation, "a project may have at most %d members and invitations", maxMembers)
	}
	return cmp.Or(err, openErr)
}

// Invitations lists those of a project that are still open.
func (s *Service) Invitations(ctx context.Context, access audit.Access) ([]Invitation, error) {
	if err := access.Require(audit.ManageProject); err != nil {
		return nil, err
	}
	rows, err := s.db.Invitations(ctx, access.Project.ID, s.ledger.Now())
	invitations := make([]Invitation, len(rows))
	for i := range rows {
		invitations[i] = invitationOf(&rows[i])
	}
	return invitations, err
}

// WithdrawInvitation voids an invitation's link.
func (s *Service) WithdrawInvitation(ctx context.Context, access audit.Access, id string) error {
	return s.changeProject(ctx, access, audit.ManageProject, func(tx *db.Tx, project *db.Project) (ledger.Change, error) {
		row, err := tx.TakeInvitation(ctx, project.ID, storable(id))
		return invitationChange("member.invitation_withdrawn", &row), orNotFound(err, "invitation")
	})
}

// Offer is an invitation as the holder of its link sees it.
type Offer struct {
	Invitation
	ProjectID, ProjectName string
}

func orNoOffer(err error) error {
	if errors.Is(err, db.ErrNotFound) {
		return audit.Errorf(audit.CodeNotFound, "this invitation has been used, withdrawn or has expired; ask for a new one")
	}
	return err
}

// OpenInvitation returns what a link offers.
func (s *Service) OpenInvitation(ctx context.Context, token string) (Offer, error) {
	row, err := s.db.InvitationByDigest(ctx, digestOf(token), s.ledger.Now())
	if err != nil {
		return Offer{}, orNoOffer(err)
	}
	project, err := s.db.Project(ctx, row.ProjectID)
	return Offer{invitationOf(&row), project.ID, project.Name}, orNoOffer(err)
}

// Accept takes up an invitation to the visitor's own address.
func (s *Service) Accept(ctx context.Context, visitor *Visitor, offer Offer) error {
	if visitor.Email != offer.Email {
		return audit.Errorf(audit.CodeForbidden, "this invitation is for %s, and you are signed in as %s", offer.Email, visitor.Email)
	}
	return s.db.Write(ctx, func(tx *db.Tx) error { return s.join(ctx, tx, visitor, offer) })
}

// AcceptAsNewUser makes an account for the invited address, and takes up the invitation.
func (s *Service) AcceptAsNewUser(ctx context.Context, offer Offer, name, password string, origin audit.Origin) (login Login, err error) {
	row, err := s.newUser(ctx, Profile{name, offer.Email, password})
	if err != nil {
		return login, err
	}
	err = s.db.Write(ctx, func(tx *db.Tx) error {
		if login, err = s.insertUser(ctx, tx, row, origin); err != nil {
			return err
		}
		return s.join(ctx, tx, &Visitor{User: userOf(row), Origin: origin}, offer)
	})
	return login, err
}

func (s *Service) join(ctx context.Context, tx *db.Tx, visitor *Visitor, offer Offer) error {
	project, err := tx.LockProject(ctx, offer.ProjectID)
	if err != nil {
		return orNoOffer(err)
	}
	taken, err := tx.TakeInvitation(ctx, project.ID, offer.ID)
	if err != nil {
		return orNoOffer(err)
	}
	return s.addMember(ctx, tx, visitor.access(project.Project(), taken.Role), visitor.User, taken.Role)
}
