// Package deliver sends events to webhooks and SIEMs, at least once.
//
// Each destination follows its project's log with a cursor, under a lease that one
// server holds at a time. Ingest writes nothing for it, and bodies are built from
// the event when it is sent, so an erasure or purge reaches what is still to go.
package deliver

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"log/slog"
	"strings"
	"time"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
	"github.com/recalled/recalled/ledger"
)

// Config is what a Service needs.
type Config struct {
	DB     *db.DB
	Ledger *ledger.Ledger
	Guard  Guard
	// Timeout bounds each request. It defaults to 10 seconds, which is also the most that a lease allows.
	Timeout time.Duration
	// Logger defaults to discarding.
	Logger *slog.Logger
	// OnDisabled, if set, tells the owner that the server has stopped sending to a destination.
	OnDisabled func(ctx context.Context, project audit.Project, name, reason string)
}

// Service manages destinations, and delivers to them while Run runs.
type Service struct {
	Config
}

const requestTimeout = 10 * time.Second

// New returns a Service.
func New(config Config) *Service {
	config.Timeout = min(cmp.Or(config.Timeout, requestTimeout), requestTimeout)
	config.Logger = cmp.Or(config.Logger, slog.New(slog.DiscardHandler))
	return &Service{config}
}

func newSecret() string { return "whsec_" + strings.ToLower(rand.Text()+rand.Text()[:14]) }

// settings is what a destination's row holds encrypted. Being bound to the
// project too, it cannot be moved in SQL to receive another's events.
type settings struct {
	Spec
	// Secret signs a webhook's requests.
	Secret string `json:"secret,omitempty"`
}

func (s *Service) sealSettings(row *db.Destination, settings settings) error {
	text, err := json.Marshal(settings) //nolint:gosec // The text is encrypted on the next line.
	row.Settings = s.Ledger.Encrypt(text, row.ProjectID+"/"+row.ID)
	return err
}

func (s *Service) openSettings(ctx context.Context, row *db.Destination) (opened settings, err error) {
	text, err := s.Ledger.Decrypt(ctx, row.Settings, row.ProjectID+"/"+row.ID)
	if err == nil {
		err = json.Unmarshal(text, &opened)
	}
	return opened, err
}

// change is a history entry. It shows the host, and never a path, header or secret.
func change(action, id string, spec *Spec, details ...string) ledger.Change {
	return ledger.Change{
		Action: action, Target: audit.Target{Type: "destination", ID: id, Name: spec.Name},
		Metadata: audit.MetadataOf(append([]string{"type", string(spec.Type), "host", spec.host()}, details...)...),
	}
}
