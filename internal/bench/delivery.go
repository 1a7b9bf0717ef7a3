//go:build unix

package main

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"io"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"regexp"
	"sync/atomic"
	"time"

	"github.com/recalled/recalled/audit"
)

const deliveryTimeout = 2 * time.Minute

func measureDelivery(ctx context.Context, s *subject) error {
	return errors.Join(s.measureWebhookLatency(ctx), s.measureDrain(ctx), s.measureDeadDestinations(ctx))
}

// setDestinations replaces the project's destinations with one of each kind at url.
func (s *subject) setDestinations(ctx context.Context, url string, kinds ...string) error {
	listed, err := s.command(ctx, "destination", "list", s.project.ID).Output()
	for _, id := range regexp.MustCompile(`dest_\w+`).FindAllString(string(listed), -1) {
		err = errors.Join(err, s.command(ctx, "destination", "remove", s.project.ID, id).Run())
	}
	for _, kind := range kinds {
		err = errors.Join(err, s.command(ctx, "destination", "add", s.project.ID, "--type="+kind, "--target="+url, "--token=t", "--allow-destinations=127.0.0.1").Run())
	}
	time.Sleep(time.Second) // The server looks for a first destination twice a second.
	return err
}

func (s *subject) measureWebhookLatency(ctx context.Context) error {
	arrived := make(chan struct{}, 1)
	receiver := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { arrived <- struct{}{} }))
	defer receiver.Close()
	if err := s.setDestinations(ctx, receiver.URL, "webhook"); err != nil {
		return err
	}
	var latencies []time.Duration
	for range 40 {
		time.Sleep(rand.N(200 * time.Millisecond))
		sent := time.Now()
		if _, err := s.client().Create(ctx, audit.Draft{Content: audit.Content{Action: "a"}}); err != nil {
			return err
		}
		select {
		case <-arrived:
			latencies = append(latencies, time.Since(sent))
		case <-time.After(deliveryTimeout):
			return errors.New("the webhook never arrived")
		}
	}
	s.report("an idle webhook, from sending the event", "median %s, slowest %s", millis(percentile(latencies, 50)), millis(percentile(latencies, 100)))
	return nil
}

func (s *subject) measureDrain(ctx context.Context) error {
	const backlog = 200_000
	var open atomic.Bool
	var received atomic.Int64
	var began atomic.Pointer[time.Time]
	receiver := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, err := gzip.NewReader(r.Body)
		if err != nil || !open.Load() {
			w.WriteHeader(http.StatusServiceUnavailable)
			return
		}
		began.CompareAndSwap(nil, new(time.Now()))
		lines, _ := io.ReadAll(body) // A short read shows as a backlog that never drains.
		received.Add(int64(bytes.Count(lines, []byte("\n"))))
	}))
	defer receiver.Close()
	if err := s.setDestinations(ctx, receiver.URL, "sumo_logic"); err != nil {
		return err
	}
	if _, err := s.fill(ctx, backlog, draw); err != nil {
		return err
	}
	open.Store(true)
	for deadline := time.Now().Add(deliveryTimeout); received.Load() < backlog; time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			return errors.New("the backlog never drained")
		}
	}
	s.report("a forwarder draining a backlog", "%.0f/s", backlog/time.Since(*began.Load()).Seconds())
	return nil
}

// measureDeadDestinations adds and removes ten in turn, so that the log's growth weighs on both figures alike.
func (s *subject) measureDeadDestinations(ctx context.Context) error {
	dead := httptest.NewServer(http.NotFoundHandler())
	dead.Close()
	ten := []string{"webhook", "webhook", "webhook", "webhook", "splunk_hec", "splunk_hec", "datadog", "datadog", "sumo_logic", "sumo_logic"}
	with := func(kinds ...string) func() (throughput, error) {
		return func() (throughput, error) {
			if err := s.setDestinations(ctx, dead.URL, kinds...); err != nil {
				return throughput{}, err
			}
			return s.sending(ctx, s.singles())()
		}
	}
	result, err := compare(9, with(), with(ten...))
	if err == nil {
		s.report("single events with ten dead destinations, against none", "%s", result)
	}
	return err
}
