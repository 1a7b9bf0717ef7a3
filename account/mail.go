package account

import (
	"cmp"
	"context"
	"fmt"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/internal/mail"
)

// SendsMail reports whether mail can be sent. It needs the public URL, the only source of its links.
func (s *Service) SendsMail() bool { return s.options.Outbox != nil && s.options.PublicURL != "" }

// mail queues a message that ends with a link.
func (s *Service) mail(to, subject, text, link string) {
	if s.SendsMail() {
		s.options.Outbox.Send(mail.Message{To: to, Subject: subject, Body: text + "\n\n" + link + "\n"})
	}
}

// MailOwner queues a message to a project's owner, which ends with a link to path on the public URL.
// Without SMTP or an owner it does nothing. It must not be called inside a transaction.
func (s *Service) MailOwner(ctx context.Context, projectID, subject, text, path string) error {
	owner, err := s.db.Owner(ctx, projectID)
	if err == nil {
		s.mail(owner.Email, subject, text, s.options.PublicURL+path)
	}
	return unlessAbsent(err)
}

func (s *Service) mailSecurityNotice(to, subject, what string, origin audit.Origin) {
	s.mail(to, subject, fmt.Sprintf("%s\n\nTime: %s\nAddress: %s\nBrowser: %q\n\nIf this was not you, choose a new password now:",
		what, s.ledger.Now().UTC().Format("2 Jan 2006 15:04 UTC"), cmp.Or(origin.IPAddress, "unknown"), Browser(origin.UserAgent)),
		s.options.PublicURL+"/forgot")
}

func (s *Service) warnIfUnfamiliar(login Login, to string, origin audit.Origin) {
	if login.unfamiliar {
		s.mailSecurityNotice(to, "New sign-in to Recalled", "Your account was signed in to from a new address or browser.", origin)
	}
}

func (s *Service) mailPasswordChanged(to string, origin audit.Origin) {
	s.mailSecurityNotice(to, "Your Recalled password was changed", "Your password was changed, and your sessions have ended.", origin)
}

func (s *Service) mailReset(to, link string) {
	s.mail(to, "Reset your Recalled password",
		"Someone asked to reset your password. If it was not you, ignore this mail.\n\nThis link works once, for an hour:", link)
}

// mailInvitation quotes the names, so that none can pass for a line of the mail's own.
func (s *Service) mailInvitation(access audit.Access, invitation NewInvitation) {
	s.mail(invitation.Email, "You are invited to a project on Recalled",
		fmt.Sprintf("%q invited you to the project %q as %s.\n\nThis link works once, for seven days:", access.Actor.Name, access.Project.Name, invitation.Role),
		s.options.PublicURL+invitation.Path)
}
