package server

import (
	"context"
	"net"
	"net/http"
	"net/http/pprof"

	"github.com/recalled/recalled/ledger"
)

// ServeMetrics serves Prometheus metrics and Go's profiles until ctx ends. They have no authentication, so they get a listener of their own.
func (s *Server) ServeMetrics(ctx context.Context, listener net.Listener) error {
	s.metrics.Gauge("recalled_queue_depth_events", "Events waiting for a commit.", s.Ledger.QueueDepth)
	s.metrics.Gauges("recalled_delivery_lag_events", "Events that a destination has yet to pass.", "destination", s.Destinations.Lags)
	s.metrics.Gauges("recalled_verification_ok", "1 if a project's last verification passed, 0 if it found tampering.", "project",
		s.ofVerifications(func(v *ledger.LastVerification) int64 { return map[bool]int64{true: 1}[v.Result.OK] }))
	s.metrics.Gauges("recalled_verification_timestamp_seconds", "When a project's last verification ended.", "project",
		s.ofVerifications(func(v *ledger.LastVerification) int64 { return v.FinishedAt.UTC().Unix() }))

	mux := http.NewServeMux()
	mux.Handle("GET /metrics", s.metrics.Handler())
	// Named one by one, to leave out the command line, which may hold the database's password.
	mux.HandleFunc("GET /debug/pprof/profile", pprof.Profile)
	mux.Handle("GET /debug/pprof/heap", pprof.Handler("heap"))
	mux.Handle("GET /debug/pprof/goroutine", pprof.Handler("goroutine"))
	return s.serveHTTP(ctx, listener, mux)
}

func (s *Server) ofVerifications(figure func(*ledger.LastVerification) int64) func(context.Context) (map[string]int64, error) {
	return func(ctx context.Context) (map[string]int64, error) {
		verifications, err := s.DB.LastVerifications(ctx)
		figures := map[string]int64{}
		for _, v := range verifications {
			figures[v.ProjectID] = figure(&v.Verification)
		}
		return figures, err
	}
}
