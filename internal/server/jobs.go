package server

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/recalled/recalled/ledger"
)

func (s *Server) startJobs(ctx context.Context, jobs *sync.WaitGroup) {
	jobs.Go(func() { s.Destinations.Run(ctx) })
	if s.config.SweepEvery > 0 {
		jobs.Go(func() { s.Ledger.Every(ctx, "retention", s.config.SweepEvery, s.sweep) })
	}
	if s.config.VerifyEvery > 0 {
		jobs.Go(func() { s.Ledger.Every(ctx, "verification", s.config.VerifyEvery, s.verifyAll) })
	}
}

func (s *Server) sweep(ctx context.Context) error {
	purged, err := s.Ledger.SweepAll(ctx)
	if purged > 0 {
		s.config.Logger.InfoContext(ctx, "purged expired events", "count", purged)
	}
	return err
}

// verifyAll leaves each result where the dashboard and the metrics find it.
func (s *Server) verifyAll(ctx context.Context) error {
	projects, err := s.Accounts.Projects(ctx)
	for _, project := range projects {
		if failure := s.verifyProject(ctx, project.ID); failure != nil {
			err = errors.Join(err, fmt.Errorf("project %s: %w", project.ID, failure))
		}
	}
	return err
}

func (s *Server) verifyProject(ctx context.Context, id string) error {
	access, err := s.Accounts.OperatorAccess(ctx, id)
	if err != nil {
		return err
	}
	result, err := s.Ledger.Verify(ctx, access, ledger.VerifyOptions{})
	if result.Failure != nil {
		return result.Failure
	}
	return err
}
