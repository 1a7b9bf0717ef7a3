//go:build unix

package main

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/recalled/recalled/client"
)

// workload says how events are sent.
type workload struct {
	batches     bool
	connections int
	keys        []string
	next        func() event
}

func (s *subject) singles() workload {
	return workload{false, connections, []string{s.project.APIKey}, draw}
}

func (s *subject) batches() workload {
	return workload{true, connections, []string{s.project.APIKey}, draw}
}

func (s *subject) send(ctx context.Context, w workload, more func(requests int64) bool) (throughput, error) {
	path, eventsEach, body := "/v1/events", 1, func(b []byte) []byte { return w.next().appendJSON(b) }
	if w.batches {
		path, eventsEach, body = "/v1/events/batch", batchSize, func(b []byte) []byte { return appendBatch(b, w.next) }
	}
	senders := make([]sender, w.connections)
	for i := range senders {
		var err error
		if senders[i], err = s.poster(path, func() string { return w.keys[rand.IntN(len(w.keys))] }, body); err != nil {
			return throughput{}, err
		}
	}
	return drive(ctx, senders, eventsEach, more)
}

// fill stores count more events.
func (s *subject) fill(ctx context.Context, count int64, next func() event) (throughput, error) {
	return s.send(ctx, workload{true, 16, []string{s.project.APIKey}, next}, func(requests int64) bool { return requests*batchSize <= count })
}

// sending returns one round of a workload.
func (s *subject) sending(ctx context.Context, w workload) func() (throughput, error) {
	return func() (throughput, error) { return s.send(ctx, w, forDuration(*duration)) }
}

func (s *subject) measureBothWays(ctx context.Context, when string, keys ...string) error {
	singles, batches := s.singles(), s.batches()
	singles.keys, batches.keys = keys, keys
	baseline := func() (throughput, error) { return measureBaseline(ctx, s.adminURL) }
	single, err := compare(5, baseline, s.sending(ctx, singles))
	if err != nil {
		return err
	}
	s.report("single events against the baseline"+when, "%s", single)
	batch, err := compare(3, baseline, s.sending(ctx, batches))
	if err == nil {
		s.report("batches of 500 against the baseline"+when, "%s", batch)
	}
	return err
}

func measureIngest(ctx context.Context, s *subject) error {
	return s.measureBothWays(ctx, "", s.project.APIKey)
}

func measureProjects(ctx context.Context, s *subject) error {
	keys := make([]string, 100)
	for i := range keys {
		project, err := s.newProject(ctx)
		if err != nil {
			return err
		}
		keys[i] = project.APIKey
	}
	if err := s.measureBothWays(ctx, ", over 100 projects", keys...); err != nil {
		return err
	}
	return s.beside(ctx, "a flood of batches", keys[0], func() error {
		_, err := s.send(ctx, s.batches(), forDuration(*duration))
		return err
	})
}

// beside reports how single events from four connections fare while other work runs.
func (s *subject) beside(ctx context.Context, name, key string, work func() error) error {
	var done atomic.Bool
	var group errgroup.Group
	group.Go(func() error {
		defer done.Store(true)
		return work()
	})
	result, err := s.send(ctx, workload{false, 4, []string{key}, draw}, func(int64) bool { return !done.Load() })
	s.report("single events, 4 connections, beside "+name, "%.0f/s, p99 %s, slowest %s", result.rate, millis(result.p99), millis(result.slowest))
	return errors.Join(err, group.Wait())
}

func measureErasure(ctx context.Context, s *subject) error {
	const count = 500_000
	if _, err := s.fill(ctx, count, func() event { e := draw(); e.actor = actors; return e }); err != nil {
		return err
	}
	return s.beside(ctx, "that erasure", s.project.APIKey, func() error {
		began := time.Now()
		erasure, err := s.client().EraseActor(ctx, fmt.Sprintf("user_%04d", actors), client.EraseOptions{})
		s.report("erasing an actor", "%d events in %.0f s", erasure.AnonymizedEvents, time.Since(began).Seconds())
		return err
	})
}

func (s *subject) client() *client.Client { return client.New(s.origin, s.project.APIKey) }
