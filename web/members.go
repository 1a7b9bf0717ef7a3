package web

import (
	"github.com/recalled/recalled/account"
	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/views"
)

func (d *dashboard) membersPage(v *visit) error {
	var invitations []account.Invitation
	members, err := d.Accounts.Members(v.ctx, v.Access)
	if err == nil && v.Access.Can(audit.ManageProject) {
		invitations, err = d.Accounts.Invitations(v.ctx, v.Access)
	}
	return v.render(views.Members(v.Page, members, invitations), err)
}

func (d *dashboard) invite(v *visit) error {
	invitation, err := d.Accounts.Invite(v.ctx, v.Access, v.value("email"), audit.Role(v.value("role")))
	message := "Send this link to " + invitation.Email + "."
	if d.Accounts.SendsMail() {
		message = "This link is on its way to " + invitation.Email + "."
	}
	return v.reveal(err, v.In("/members"), views.Flash{Message: message + " It works once, for seven days.", Secret: v.BaseURL + invitation.Path})
}

func (d *dashboard) withdrawInvitation(v *visit) error {
	return v.done(d.Accounts.WithdrawInvitation(v.ctx, v.Access, v.id()), v.In("/members"), "The invitation is withdrawn.")
}

func (d *dashboard) changeRole(v *visit) error {
	return v.done(d.Accounts.ChangeRole(v.ctx, v.Access, v.id(), audit.Role(v.value("role"))), v.In("/members"), "The role is changed.")
}

func (d *dashboard) removeMember(v *visit) error {
	return v.done(d.Accounts.RemoveMember(v.ctx, v.Access, v.id()), v.In("/members"), "The member is removed.")
}

func (d *dashboard) transfer(v *visit) error {
	return v.done(d.Accounts.TransferOwnership(v.ctx, v.Access, v.id()), v.In("/members"), "The project has a new owner, and you are an admin.")
}

func (d *dashboard) leave(v *visit) error {
	return v.done(d.Accounts.Leave(v.ctx, v.Access), "/projects", "You have left "+v.Access.Project.Name+".")
}
