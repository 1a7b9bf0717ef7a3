package server

import (
	"net/http"
	"sync"

	"github.com/recalled/recalled/account"
	"github.com/recalled/recalled/api"
	"github.com/recalled/recalled/internal/mail"
	"github.com/recalled/recalled/internal/reference"
	"github.com/recalled/recalled/web"
)

// DashboardConfig is the settings of the dashboard and its accounts.
type DashboardConfig struct {
	// Relay is nil on a server that sends no mail.
	Relay          *mail.Relay
	OpenSignUp     bool
	NewProjectPlan string
}

func (s *Server) mountDashboard(mux *http.ServeMux) {
	config := s.config.Dashboard
	s.Accounts.Configure(account.Options{
		PublicURL: s.config.PublicURL, Outbox: mail.NewOutbox(config.Relay, s.config.Logger),
		OpenSignUp: config.OpenSignUp, NewProjectPlan: config.NewProjectPlan,
	})
	web.Mount(mux, web.Config{
		Ledger: s.Ledger, Accounts: s.Accounts, Destinations: s.Destinations, Reference: sync.OnceValue(func() reference.Reference { return reference.Parse(api.OpenAPI) }),
		PublicURL: s.config.PublicURL, IPRate: s.config.IPRate,
	})
}
