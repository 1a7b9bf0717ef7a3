package deliver

import (
	"context"
	"strings"

	"github.com/google/uuid"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
)

// Test sends a made-up event now, even to a disabled destination, and reports how that went.
func (s *Service) Test(ctx context.Context, access audit.Access, id string) (Attempt, error) {
	row, opened, err := s.owned(ctx, access, id)
	if err != nil {
		return Attempt{}, err
	}
	if planLimit(access.Project.Plan) == 0 {
		return Attempt{}, access.Project.Plan.Lacks("destinations")
	}
	now, zeros := s.Ledger.Now(), strings.Repeat("0", 64)
	event := audit.Event{
		ID: uuid.NewString(), ProjectID: row.ProjectID, OccurredAt: now, RecordedAt: now, Hash: zeros, Signature: "v0:" + zeros,
		Content: audit.Content{
			Action: "test.ping", Environment: audit.DefaultEnvironment, Severity: audit.SeverityInfo,
			Actor: audit.Actor{Type: "system"}, Description: "A test from Recalled. It is not in the log.",
		},
	}
	sender := s.newSender(row.ID, opened)
	defer sender.client.CloseIdleConnections()
	var a answer
	if opened.Type == Webhook {
		a = sender.sendWebhook(ctx, "test.ping", event, now)
	} else {
		a, _ = sender.sendBatch(ctx, []*audit.Event{&event}, now)
	}
	err = s.DB.Write(ctx, func(tx *db.Tx) error { return tx.AddAttempts(ctx, []db.Attempt{s.attemptRow(row.ID, a, "", 1)}) })
	return Attempt{now, "", 1, a.ok(), a.outcome, a.took, audit.Cut(string(a.reply), shownReply)}, err
}
