package server

import (
	"context"
	"sync"
)

func (s *Server) startJobs(ctx context.Context, jobs *sync.WaitGroup) {
	jobs.Go(func() { s.Destinations.Run(ctx) })
	if s.config.SweepEvery > 0 {
		jobs.Go(func() { s.Ledger.Every(ctx, "retention", s.config.SweepEvery, s.sweep) })
	}
}

func (s *Server) sweep(ctx context.Context) error {
	purged, err := s.Ledger.SweepAll(ctx)
	if purged > 0 {
		s.config.Logger.InfoContext(ctx, "purged expired events", "count", purged)
	}
	return err
}
