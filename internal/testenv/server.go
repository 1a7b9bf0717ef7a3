package testenv

import (
	"context"
	"log/slog"
	"net"
	"sync"
	"testing"

	"github.com/recalled/recalled/account"
	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/internal/server"
	"github.com/recalled/recalled/ledger"
)

// Server is the whole service, in the test's process, on a loopback port.
type Server struct {
	*server.Server
	URL string
	// Stop drains and closes the server. The end of the test does so too.
	Stop func()

	t testing.TB
}

// Serve starts a server on the database, without rate limits or background sweeps unless an option sets them.
func (d *Database) Serve(options ...func(*server.Config)) *Server {
	t := d.t
	t.Helper()
	config := server.Config{Storage: d.Storage, Version: "test", Logger: slog.New(slog.NewTextHandler(t.Output(), nil))}
	for _, option := range options {
		option(&config)
	}
	ctx, cancel := context.WithCancel(context.Background())
	s := Must(server.Open(ctx, config))(t)
	listener := Must(new(net.ListenConfig).Listen(ctx, "tcp", "127.0.0.1:0"))(t)
	done := make(chan error)
	go func() { done <- s.Serve(ctx, listener) }()
	stop := sync.OnceFunc(func() {
		httpClient.CloseIdleConnections()
		cancel()
		Check(t, <-done)
		Check(t, s.Close())
	})
	t.Cleanup(stop)
	return &Server{s, "http://" + listener.Addr().String(), stop, t}
}

// Anonymous calls the server without a key.
func (s *Server) Anonymous() *Caller { return NewCaller(s.t, s.URL, "") }

// Project is a project, and a caller whose key has every scope for production.
type Project struct {
	*Caller
	ID string

	server *Server
}

// NewProject makes a project.
func (s *Server) NewProject() *Project {
	s.t.Helper()
	created := Must(s.Accounts.CreateProject(context.Background(), "Test project"))(s.t)
	return &Project{NewCaller(s.t, s.URL, created.APIKey), created.ID, s}
}

// On returns the same project as reached through another server of its database.
func (p *Project) On(s *Server) *Project { return &Project{NewCaller(s.t, s.URL, p.Key), p.ID, s} }

// Access is the operator's access to the project as it is now, for calling the domain packages.
func (p *Project) Access() audit.Access {
	p.t.Helper()
	return Must(p.server.Accounts.OperatorAccess(context.Background(), p.ID))(p.t)
}

// Append records drafts in production without going through HTTP, for tests that need many.
func (p *Project) Append(drafts []audit.Draft) []ledger.Recorded {
	p.t.Helper()
	access := p.Access()
	access.Environments = []string{audit.DefaultEnvironment}
	return Must(p.server.Ledger.AppendBatch(access, drafts))(p.t)
}

// NewKey makes another key. Its name and scopes may be left out.
func (p *Project) NewKey(spec account.KeySpec) (*Caller, account.NewKey) {
	p.t.Helper()
	spec.Name = "Test key"
	if spec.Scopes == nil {
		spec.Scopes = audit.Scopes
	}
	key := Must(p.server.Accounts.CreateKey(context.Background(), p.Access(), spec))(p.t)
	return NewCaller(p.t, p.URL, key.Secret), key
}

// SetPlan puts the project on a plan with its standard figures.
func (p *Project) SetPlan(name string) {
	p.t.Helper()
	Check(p.t, p.server.Accounts.AssignPlan(context.Background(), p.Access(), Must(audit.PlanNamed(name))(p.t)))
}

// Expire adds a retention rule and sweeps, and returns how many events went.
func (p *Project) Expire(pattern string, days int) int64 {
	p.t.Helper()
	Must(p.server.Ledger.AddRule(context.Background(), p.Access(), pattern, days))(p.t)
	return Must(p.server.Ledger.Sweep(context.Background(), new(p.Access().Project).Events()))(p.t)
}
