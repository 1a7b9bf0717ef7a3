package server

import (
	"context"
	"fmt"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/views"
)

func (s *Server) tellOwnerOfDisabled(ctx context.Context, project audit.Project, name, reason string) {
	text := fmt.Sprintf("Events of the project %q are no longer sent to %q, because %s.\n\nNone is lost. Enable it again here:", project.Name, name, reason)
	if err := s.Accounts.MailOwner(ctx, project.ID, "A Recalled destination was disabled", text, views.ProjectPath(project.ID)+"/destinations"); err != nil {
		s.config.Logger.ErrorContext(ctx, "could not tell an owner of a disabled destination", "project", project.ID, "error", err)
	}
}
