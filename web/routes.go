package web

import (
	"slices"

	"github.com/recalled/recalled/audit"
)

type route struct {
	pattern string
	// enter finds out who is visiting, and turns away those who may not.
	enter  handler
	handle handler
}

func (d *dashboard) routes() []route {
	return slices.Concat(d.publicRoutes(), d.accountRoutes(), d.projectRoutes(), d.destinationRoutes())
}

func (d *dashboard) publicRoutes() []route {
	anyone := d.asAnyone
	return []route{
		{"GET /receipts/{id}", unrecognized, d.receiptPage},
		{"GET /reference", unrecognized, d.referencePage},
		{"GET /setup", anyone, d.setupPage},
		{"POST /setup", anyone, submit(d.setup, d.setupPage)},
		{"GET /login", anyone, d.loginPage},
		{"POST /login", anyone, submit(d.login, d.loginPage)},
		{"GET /login/code", anyone, codePage},
		{"POST /login/code", anyone, submit(d.loginWithCode, codePage)},
		{"GET /signup", anyone, d.signUpPage},
		{"POST /signup", anyone, submit(d.signUp, d.signUpPage)},
		{"GET /forgot", anyone, d.forgotPage},
		{"POST /forgot", anyone, submit(d.requestReset, d.forgotPage)},
		{"GET /reset", anyone, d.resetPage},
		{"POST /reset", anyone, submit(d.reset, d.resetPage)},
		{"GET /invitation", anyone, d.invitationPage},
		{"POST /invitation", anyone, submit(d.acceptInvitation, d.invitationPage)},
	}
}

func (d *dashboard) accountRoutes() []route {
	user, operator := d.asUser, d.asOperator
	return []route{
		{"GET /{$}", user, home},
		{"POST /logout", user, d.logout},
		{"GET /projects", user, projectsPage},
		{"POST /projects", user, submit(d.createProject, projectsPage)},
		{"GET /account", user, profilePage},
		{"POST /account", user, submit(d.rename, profilePage)},
		{"POST /account/delete", user, submit(d.deleteAccount, profilePage)},
		{"GET /account/security", user, d.securityPage},
		{"POST /account/security/password", user, submit(d.changePassword, d.securityPage)},
		{"POST /account/security/sessions/{id}/end", user, d.endSession},
		{"POST /account/security/sessions/end-others", user, d.endOtherSessions},
		{"POST /account/security/totp/begin", user, submit(d.beginTOTP, d.securityPage)},
		{"GET /account/security/totp", user, d.enrolmentPage},
		{"POST /account/security/totp", user, submit(d.enableTOTP, d.enrolmentPage)},
		{"POST /account/security/totp/disable", user, submit(d.disableTOTP, d.securityPage)},
		{"POST /account/security/totp/recovery-codes", user, submit(d.renewRecoveryCodes, d.securityPage)},
		{"GET /account/activity", user, d.activityPage},
		{"POST /account/activity/token", user, d.mintActivityToken},
		{"POST /account/activity/verify", user, submit(d.verifyActivity, d.activityPage)},
		{"GET /operator", operator, d.operatorPage},
		{"GET /operator/plans/{project}", operator, d.planPage},
		{"POST /operator/plans/{project}", operator, submit(d.assignPlan, d.planPage)},
	}
}

func (d *dashboard) projectRoutes() []route {
	const get, post = "GET /projects/{project}", "POST /projects/{project}"
	reader, manager, owner := d.asMember(audit.ReadEvents), d.asMember(audit.ManageProject), d.asMember(audit.OwnProject)
	eraser, embedder := d.asMember(audit.EraseActors), d.asMember(audit.MintEmbeds)
	return []route{
		{get, reader, d.overviewPage},
		{get + "/start", reader, quickstartPage},
		{get + "/start/arrival", reader, d.firstArrival},
		{get + "/events", reader, d.eventsPage},
		{get + "/events/tail", reader, d.tailEvents},
		{get + "/events/actions", reader, d.actionOptions},
		{get + "/events/{id}", reader, d.eventPage},
		{get + "/events/{id}/receipt", reader, d.downloadReceipt},
		{post + "/export", d.asMember(audit.ReadExports), d.export},
		{get + "/integrity", reader, d.integrityPage},
		{post + "/integrity", reader, d.verify},
		{get + "/integrity/progress", reader, d.verifyProgress},
		{get + "/embed", embedder, embedPage},
		{get + "/embed/token", embedder, d.embedToken},
		{get + "/mcp", reader, mcpPage},
		{get + "/settings", manager, settingsPage},
		{post + "/settings", manager, submit(d.updateProject, settingsPage)},
		{post + "/settings/wipe", owner, submit(d.wipeProject, settingsPage)},
		{post + "/settings/delete", owner, submit(d.deleteProject, settingsPage)},
		{get + "/keys", manager, d.keysPage},
		{post + "/keys", manager, submit(d.createKey, d.keysPage)},
		{post + "/keys/{id}/revoke", manager, submit(d.revokeKey, d.keysPage)},
		{get + "/environments", manager, environmentsPage},
		{post + "/environments", manager, submit(d.addEnvironment, environmentsPage)},
		{post + "/environments/{id}/remove", manager, submit(d.removeEnvironment, environmentsPage)},
		{get + "/retention", manager, d.retentionPage},
		{post + "/retention/preview", manager, submit(d.previewRule, d.retentionPage)},
		{post + "/retention/rules", manager, submit(d.addRule, d.retentionPage)},
		{post + "/retention/rules/{id}/remove", manager, d.removeRule},
		{post + "/retention/default/preview", manager, submit(d.previewDefaultRetention, d.retentionPage)},
		{post + "/retention/default", manager, submit(d.setDefaultRetention, d.retentionPage)},
		{get + "/erasure", eraser, erasurePage},
		{post + "/erasure/preview", eraser, submit(d.previewErasure, erasurePage)},
		{post + "/erasure", eraser, submit(d.erase, erasurePage)},
		{get + "/members", reader, d.membersPage},
		{post + "/members/leave", reader, submit(d.leave, d.membersPage)},
		{post + "/members/{id}/role", manager, submit(d.changeRole, d.membersPage)},
		{post + "/members/{id}/remove", manager, submit(d.removeMember, d.membersPage)},
		{post + "/members/{id}/transfer", owner, submit(d.transfer, d.membersPage)},
		{post + "/members/invitations", manager, submit(d.invite, d.membersPage)},
		{post + "/members/invitations/{id}/withdraw", manager, d.withdrawInvitation},
		{get + "/history", reader, d.historyPage},
	}
}

func (d *dashboard) destinationRoutes() []route {
	const get, post = "GET /projects/{project}/destinations", "POST /projects/{project}/destinations"
	owner := d.asMember(audit.OwnProject)
	return []route{
		{get, owner, d.destinationsPage},
		// Here the id is a type.
		{get + "/{id}/new", owner, newDestinationPage},
		{post + "/{id}/new", owner, submit(d.createDestination, newDestinationPage)},
		{get + "/{id}", owner, d.destinationPage},
		{get + "/{id}/edit", owner, d.editDestinationPage},
		{post + "/{id}/edit", owner, submit(d.updateDestination, d.editDestinationPage)},
		{post + "/{id}/test", owner, submit(d.testDestination, d.destinationPage)},
		{post + "/{id}/rotate", owner, submit(d.rotateDestinationSecret, d.destinationPage)},
		{post + "/{id}/disable", owner, submit(d.disableDestination, d.destinationPage)},
		{post + "/{id}/enable", owner, submit(d.enableDestination, d.destinationPage)},
		{post + "/{id}/retry", owner, submit(d.retryDestination, d.destinationPage)},
		{post + "/{id}/replay", owner, submit(d.replayDestination, d.destinationPage)},
		{post + "/{id}/remove", owner, submit(d.removeDestination, d.destinationPage)},
	}
}
