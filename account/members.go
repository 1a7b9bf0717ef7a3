package account

import (
	"context"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
	"github.com/recalled/recalled/ledger"
)

// Member is a user's place in a project.
type Member = db.Member

// MemberAccess is what the visitor may do in a project. To anyone but a member, it does not exist.
func (s *Service) MemberAccess(ctx context.Context, visitor *Visitor, projectID string) (audit.Access, error) {
	member, err := s.db.Member(ctx, storable(projectID), visitor.ID)
	if err != nil {
		return audit.Access{}, orNotFound(err, "project")
	}
	project, err := s.project(ctx, projectID)
	return visitor.access(project, member.Role), err
}

// Memberships lists the visitor's projects, oldest first.
func (s *Service) Memberships(ctx context.Context, visitor *Visitor) ([]Member, error) {
	return s.db.Memberships(ctx, visitor.ID)
}

// Members lists who is in a project.
func (s *Service) Members(ctx context.Context, access audit.Access) ([]Member, error) {
	if err := access.Require(audit.ReadEvents); err != nil {
		return nil, err
	}
	return s.db.Members(ctx, access.Project.ID)
}

func memberChange(action, userID, name string, metadata audit.Metadata) ledger.Change {
	return ledger.Change{Action: action, Target: audit.Target{Type: audit.ActorUser, ID: userID, Name: name}, Metadata: metadata}
}

// addMember expects the project to be locked, or new.
func (s *Service) addMember(ctx context.Context, tx *db.Tx, by audit.Access, user User, role audit.Role) error {
	if err := tx.SaveMember(ctx, by.Project.ID, user.ID, role, s.ledger.Now()); err != nil {
		return err
	}
	return s.ledger.RecordChange(ctx, tx, by, memberChange("member.added", user.ID, user.Name, audit.MetadataOf("role", string(role))))
}

func checkGrantable(role audit.Role) error {
	if role != audit.Viewer && role != audit.Admin {
		return audit.Invalid("role", "must be viewer or admin")
	}
	return nil
}

// changeMember is changeProject for an edit of one member. The owner changes only by a transfer.
func (s *Service) changeMember(ctx context.Context, access audit.Access, needed audit.Permission, userID string, edit func(*db.Tx, Member) (ledger.Change, error)) error {
	return s.changeProject(ctx, access, needed, func(tx *db.Tx, project *db.Project) (ledger.Change, error) {
		member, err := tx.Member(ctx, project.ID, storable(userID))
		if err != nil {
			return ledger.Change{}, orNotFound(err, "member")
		}
		if member.Role == audit.Owner {
			return ledger.Change{}, audit.Errorf(audit.CodeValidation, "%s owns the project, and stays its owner until they transfer it", member.Name)
		}
		return edit(tx, member)
	})
}

// ChangeRole makes a member a viewer or an admin. The invitations of someone who can no longer invite are withdrawn.
func (s *Service) ChangeRole(ctx context.Context, access audit.Access, userID string, role audit.Role) error {
	return s.changeMember(ctx, access, audit.ManageProject, userID, func(tx *db.Tx, m Member) (ledger.Change, error) {
		change := memberChange("member.role_changed", m.UserID, m.Name, audit.MetadataOf("before", string(m.Role), "after", string(role)))
		err := checkGrantable(role)
		if err == nil && role == audit.Viewer {
			err = tx.DeleteInvitationsBy(ctx, m.ProjectID, m.UserID)
		}
		if err != nil {
			return change, err
		}
		return change, tx.SaveMember(ctx, m.ProjectID, m.UserID, role, s.ledger.Now())
	})
}

// RemoveMember takes someone out of a project, with the invitations that they sent.
func (s *Service) RemoveMember(ctx context.Context, access audit.Access, userID string) error {
	return s.removeMember(ctx, access, audit.ManageProject, userID, "member.removed")
}

// Leave takes the caller out of a project.
func (s *Service) Leave(ctx context.Context, access audit.Access) error {
	return s.removeMember(ctx, access, audit.ReadEvents, access.Actor.ID, "member.left")
}

func (s *Service) removeMember(ctx context.Context, access audit.Access, needed audit.Permission, userID, action string) error {
	return s.changeMember(ctx, access, needed, userID, func(tx *db.Tx, m Member) (ledger.Change, error) {
		return memberChange(action, m.UserID, m.Name, audit.MetadataOf("role", string(m.Role))), tx.DeleteMember(ctx, m.ProjectID, m.UserID)
	})
}

// TransferOwnership makes a member the owner, and the owner an admin.
func (s *Service) TransferOwnership(ctx context.Context, access audit.Access, userID string) error {
	return s.changeMember(ctx, access, audit.OwnProject, userID, func(tx *db.Tx, heir Member) (ledger.Change, error) {
		owner, err := tx.Owner(ctx, heir.ProjectID)
		change := memberChange("project.transferred", heir.UserID, heir.Name, audit.MetadataOf("before", owner.Name, "after", heir.Name))
		if err != nil {
			return change, orNotFound(err, "owner")
		}
		if access.Actor.Type == audit.ActorUser && access.Actor.ID != owner.UserID {
			return change, audit.Errorf(audit.CodeForbidden, "the project has been transferred already")
		}
		if err := tx.SaveMember(ctx, heir.ProjectID, owner.UserID, audit.Admin, s.ledger.Now()); err != nil {
			return change, err
		}
		return change, tx.SaveMember(ctx, heir.ProjectID, heir.UserID, audit.Owner, s.ledger.Now())
	})
}
