//go:build unix

package main

import (
	"context"
	"net/http"
	"slices"
	"strings"
	"sync/atomic"
)

// measureOverload offers far more than can be stored: 64 connections of two projects, each sending batches of 8 MB.
func measureOverload(ctx context.Context, s *subject) error {
	other, err := s.newProject(ctx)
	if err != nil {
		return err
	}
	large := `{"action":"a","metadata":{"text":"` + strings.Repeat("x", 8000) + `"}}`
	body := `{"events":[` + strings.Join(slices.Repeat([]string{large}, 1000), ",") + `]}`
	var stored, refused atomic.Int64
	senders := make([]sender, connections)
	for i := range senders {
		key := []string{s.project.APIKey, other.APIKey}[i%2]
		senders[i] = func() error {
			request, err := http.NewRequestWithContext(ctx, http.MethodPost, s.origin+"/v1/events/batch", strings.NewReader(body))
			if err != nil {
				return err
			}
			request.Header.Set("Authorization", "Bearer "+key)
			// A refusal can close the connection before the whole body is written, which the client sees as an error.
			if response, err := http.DefaultClient.Do(request); err == nil && drain(response, http.StatusCreated) == nil {
				stored.Add(1)
			} else {
				refused.Add(1)
			}
			return nil
		}
	}
	result, err := drive(ctx, senders, 1, forDuration(*duration))
	s.report("overload with 8 MB batches", "%d stored, %d refused, p99 %s", stored.Load(), refused.Load(), millis(result.p99))
	return err
}
