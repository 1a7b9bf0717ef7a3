package server

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"strings"
	"sync"
	"time"

	"github.com/recalled/recalled/api"
	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/deliver"
	"github.com/recalled/recalled/docs"
	"github.com/recalled/recalled/internal/metrics"
	"github.com/recalled/recalled/internal/request"
	"github.com/recalled/recalled/static"
)

const (
	// drainTimeout is how long running requests get at shutdown. Accepted events are committed regardless.
	drainTimeout = 20 * time.Second
	readyTimeout = 2 * time.Second
)

// Config is every setting of a server.
type Config struct {
	Storage
	// PublicURL is the origin at which users reach the server, or "".
	PublicURL          string
	IngestRate, IPRate int
	Proxies            request.Proxies
	// The times between retention sweeps, and between verifications of every project; 0 means never.
	SweepEvery, VerifyEvery time.Duration
	Guard                   deliver.Guard
	// DeliveryTimeout defaults to 10 seconds.
	DeliveryTimeout time.Duration
	Dashboard       DashboardConfig

	Version string
	Logger  *slog.Logger
	// Now defaults to the real clock.
	Now func() audit.Time
}

// Server is the whole service.
type Server struct {
	*Core
	Destinations *deliver.Service
	config       Config
	metrics      *metrics.Metrics
	handler      http.Handler
}

// Open readies a server. The caller closes it.
func Open(ctx context.Context, config Config) (*Server, error) {
	figures := metrics.New()
	core, err := OpenCore(ctx, config.Storage, CoreOptions{Logger: config.Logger, Now: config.Now, OnCommit: figures.Committed})
	if err != nil {
		return nil, err
	}
	s := &Server{Core: core, config: config, metrics: figures}
	s.Destinations = deliver.New(deliver.Config{
		DB: s.DB, Ledger: s.Ledger, Guard: config.Guard, Timeout: config.DeliveryTimeout, Logger: config.Logger, OnDisabled: s.tellOwnerOfDisabled,
	})
	s.handler = request.Handler(request.Config{Proxies: config.Proxies, PublicURL: config.PublicURL, Logger: config.Logger, Observe: figures.Answered}, s.routes())
	return s, nil
}

func (s *Server) routes() http.Handler {
	rest := api.New(api.Config{
		Ledger: s.Ledger, Accounts: s.Accounts, IngestRate: s.config.IngestRate, IPRate: s.config.IPRate, Version: s.config.Version,
	})
	mux := http.NewServeMux()
	mux.Handle("/v1", rest)
	mux.Handle("/v1/", rest)
	mux.Handle("GET /static/", static.Handler())
	mux.Handle("GET /widget.js", static.Widget())
	mux.HandleFunc("GET /llms.txt", plainText(docs.Manual()))
	mux.HandleFunc("GET /healthz", plainText("ok\n"))
	mux.HandleFunc("GET /readyz", s.ready)
	s.mountDashboard(mux)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if forgotVersion(mux, r) {
			rest.ServeHTTP(w, r)
		} else {
			mux.ServeHTTP(w, r)
		}
	})
}

// forgotVersion spots a client whose base URL lacks /v1. It needs an error in JSON, and not the dashboard's page.
func forgotVersion(mux *http.ServeMux, r *http.Request) bool {
	if strings.HasPrefix(r.URL.Path, "/v1/") || !strings.HasPrefix(r.Header.Get("Authorization"), "Bearer rec_") {
		return false
	}
	_, pattern := mux.Handler(r)
	return pattern == "/"
}

func (s *Server) ready(w http.ResponseWriter, r *http.Request) {
	ctx, cancel := context.WithTimeout(r.Context(), readyTimeout)
	defer cancel()
	// Listing the keys reads the database, and fails on a server whose keyring is behind.
	if _, err := s.Ledger.SigningKeys(ctx); err != nil {
		http.Error(w, request.Fail(r.Context(), err).Message, http.StatusServiceUnavailable)
		return
	}
	plainText("ok\n")(w, r)
}

func plainText(text string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/plain; charset=utf-8")
		fmt.Fprint(w, text)
	}
}

// Serve answers requests and runs the background jobs until ctx ends, and then drains.
func (s *Server) Serve(ctx context.Context, listener net.Listener) error {
	ctx, stop := context.WithCancel(ctx)
	var jobs sync.WaitGroup
	defer jobs.Wait()
	defer stop()
	s.startJobs(ctx, &jobs)
	return s.serveHTTP(ctx, listener, s.handler)
}

func (s *Server) serveHTTP(ctx context.Context, listener net.Listener, handler http.Handler) error {
	server := &http.Server{
		Handler:           handler,
		ReadHeaderTimeout: 10 * time.Second,
		ReadTimeout:       time.Minute,
		IdleTimeout:       2 * time.Minute,
		MaxHeaderBytes:    64 << 10,
		ErrorLog:          slog.NewLogLogger(s.config.Logger.Handler(), slog.LevelWarn),
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	drain, cancel := context.WithTimeout(context.WithoutCancel(ctx), drainTimeout)
	defer cancel()
	if err := server.Shutdown(drain); !errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return server.Close()
}
