package deliver_test

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/deliver"
	"github.com/recalled/recalled/internal/server"
	env "github.com/recalled/recalled/internal/testenv"
)

const token = "the-token"

// poison is the action of an event that receivers refuse for its content.
const poison = "poison"

// receiver plays one vendor on loopback, and fails the test on anything that the vendor's documentation rules out.
type receiver struct {
	*httptest.Server
	kind deliver.Type
	t    *testing.T

	mu       sync.Mutex
	events   []audit.Event
	requests []request
	// trouble, if set, answers in the vendor's place and reports whether it did.
	trouble func(http.ResponseWriter, *http.Request) bool
}

type request struct {
	header http.Header
	body   []byte
}

func newReceiver(t *testing.T, kind deliver.Type) *receiver {
	r := &receiver{kind: kind, t: t}
	r.Server = httptest.NewServer(r)
	t.Cleanup(r.Close)
	return r
}

func (r *receiver) spec() deliver.Spec { return deliver.Spec{Type: r.kind, URL: r.URL, Token: token} }

func (r *receiver) misbehave(trouble func(http.ResponseWriter, *http.Request) bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.trouble = trouble
}

func answering(status int, headers ...string) func(http.ResponseWriter, *http.Request) bool {
	return func(w http.ResponseWriter, _ *http.Request) bool {
		for pair := range slices.Chunk(headers, 2) {
			w.Header().Set(pair[0], pair[1])
		}
		http.Error(w, "not now", status)
		return true
	}
}

func hanging(_ http.ResponseWriter, request *http.Request) bool {
	<-request.Context().Done()
	return true
}

func (r *receiver) seen() ([]audit.Event, []request) {
	r.mu.Lock()
	defer r.mu.Unlock()
	return slices.Clone(r.events), slices.Clone(r.requests)
}

func (r *receiver) requestCount() int {
	_, requests := r.seen()
	return len(requests)
}

// await waits for count distinct events, and returns all that arrived.
func (r *receiver) await(count int) (events []audit.Event) {
	r.t.Helper()
	env.Eventually(r.t, fmt.Sprint(count, " events at ", r.kind), func() bool {
		events, _ = r.seen()
		ids := map[string]bool{}
		for _, e := range events {
			ids[e.ID] = true
		}
		return len(ids) >= count
	})
	return events
}

func (r *receiver) ServeHTTP(w http.ResponseWriter, req *http.Request) {
	body, err := io.ReadAll(req.Body)
	if err != nil {
		return // The sender was killed.
	}
	if r.kind != deliver.Webhook {
		body = env.Must(io.ReadAll(env.Must(gzip.NewReader(bytes.NewReader(body)))(r.t)))(r.t)
		env.Equal(r.t, "encoding", req.Header.Get("Content-Encoding"), "gzip")
	}
	r.mu.Lock()
	r.requests = append(r.requests, request{req.Header, body})
	trouble := r.trouble
	r.mu.Unlock()
	if trouble != nil && trouble(w, req) {
		return
	}
	accept := map[deliver.Type]func(http.ResponseWriter, *http.Request, []byte) ([]audit.Event, error){
		deliver.Webhook: acceptWebhook, deliver.Splunk: acceptSplunk, deliver.Datadog: acceptDatadog, deliver.SumoLogic: acceptSumoLogic,
	}[r.kind]
	r.mu.Lock()
	defer r.mu.Unlock()
	events, err := accept(w, req, body)
	if r.events = append(r.events, events...); err != nil {
		r.t.Errorf("%s: %v", r.kind, err)
	}
}

func refusePoison(w http.ResponseWriter, events []audit.Event, success int) []audit.Event {
	if slices.ContainsFunc(events, func(e audit.Event) bool { return e.Action == poison }) {
		w.WriteHeader(http.StatusBadRequest)
		return nil
	}
	w.WriteHeader(success)
	return events
}

func strictDecoder(body []byte) *json.Decoder {
	decoder := json.NewDecoder(bytes.NewReader(body))
	decoder.DisallowUnknownFields()
	return decoder
}

func acceptWebhook(w http.ResponseWriter, req *http.Request, body []byte) ([]audit.Event, error) {
	var envelope struct {
		ID, Type, ProjectID string
		CreatedAt           audit.Time
		Event               audit.Event
	}
	if err := strictDecoder(body).Decode(&envelope); err != nil {
		return nil, err
	}
	got := fmt.Sprint(req.Header["Content-Type"], req.Header["User-Agent"], req.Header["X-Recalled-Event-Id"], req.Header["X-Recalled-Delivery-Id"], len(req.Header["X-Recalled-Signature"]))
	if want := fmt.Sprintf("[application/json] [Recalled-Webhooks/1.0] [%s] [%s] 1", envelope.Event.ID, envelope.ID); got != want || !strings.HasPrefix(envelope.Event.Hash, "sha256:") {
		return nil, fmt.Errorf("got %s, want %s, in %s", got, want, body)
	}
	return refusePoison(w, []audit.Event{envelope.Event}, http.StatusNoContent), nil
}

func acceptSplunk(w http.ResponseWriter, req *http.Request, body []byte) (events []audit.Event, err error) {
	if req.URL.Path != "/services/collector/event" || len(body) > 1_000_000 || uuid.Validate(req.Header.Get("X-Splunk-Request-Channel")) != nil {
		return nil, fmt.Errorf("%d bytes to %s with %v", len(body), req.URL, req.Header)
	}
	if req.Header.Get("Authorization") != "Splunk "+token {
		http.Error(w, `{"text":"Invalid token","code":4}`, http.StatusForbidden)
		return nil, nil
	}
	for decoder := strictDecoder(body); decoder.More(); {
		var envelope struct {
			Time                      float64
			Source, Sourcetype, Index string
			Event                     audit.Event
		}
		if err := decoder.Decode(&envelope); err != nil || int64(envelope.Time) != envelope.Event.OccurredAt.UTC().Unix() {
			return nil, fmt.Errorf("time %f: %w", envelope.Time, err)
		}
		if code := map[bool]int{envelope.Event.Action == poison: 6}[true] + map[string]int{"forbidden": 7}[envelope.Index]; code != 0 {
			http.Error(w, fmt.Sprintf(`{"text":"Refused","code":%d,"invalid-event-number":%d}`, code, len(events)), http.StatusBadRequest)
			return events, nil
		}
		events = append(events, envelope.Event)
	}
	_, err = io.WriteString(w, `{"text":"Success","code":0}`)
	return events, err
}

func acceptDatadog(w http.ResponseWriter, req *http.Request, body []byte) (events []audit.Event, err error) {
	var entries []struct {
		Message, Ddsource, Service, Ddtags, Status string
		Timestamp                                  *int64
		Event                                      audit.Event
	}
	if err := strictDecoder(body).Decode(&entries); err != nil || req.URL.Path != "/api/v2/logs" || len(entries) > 1000 || len(body) > 5_000_000 {
		return nil, fmt.Errorf("%d entries and %d bytes to %s: %w", len(entries), len(body), req.URL, err)
	}
	if req.Header.Get("DD-API-KEY") != token {
		w.WriteHeader(http.StatusForbidden)
		return nil, nil
	}
	for _, entry := range entries {
		if entry.Message == "" || entry.Status == "" {
			return nil, errors.New("an entry lacks its message or status")
		}
		if entry.Timestamp == nil || time.Since(time.UnixMilli(*entry.Timestamp)) < 18*time.Hour {
			events = append(events, entry.Event)
		}
	}
	return refusePoison(w, events, http.StatusAccepted), nil
}

var anyTime = regexp.MustCompile(`\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d`)

func acceptSumoLogic(w http.ResponseWriter, _ *http.Request, body []byte) (events []audit.Event, err error) {
	for line := range bytes.Lines(body) {
		var event audit.Event
		if err := json.Unmarshal(line, &event); err != nil || len(body) > 1_000_000 || !strings.HasPrefix(event.OccurredAt.String(), string(anyTime.Find(line))) {
			return nil, fmt.Errorf("in %d bytes, %.200s: %w", len(body), line, err)
		}
		events = append(events, event)
	}
	return refusePoison(w, events, http.StatusOK), nil
}

// fixture is a server that may deliver to loopback, on a clock that the test moves.
type fixture struct {
	*env.Project
	server *env.Server
	clock  *env.Clock
	t      *testing.T
}

func (f fixture) configure(c *server.Config) {
	c.Now, c.Guard.Allowed = f.clock.Now, []netip.Prefix{netip.MustParsePrefix("127.0.0.1/32")}
}

func newFixture(t *testing.T, d *env.Database, options ...func(*server.Config)) fixture {
	f := fixture{clock: &env.Clock{}, t: t}
	f.server = d.Serve(append(options, f.configure)...)
	f.Project = f.server.NewProject()
	return f
}

func (f fixture) add(spec deliver.Spec) deliver.Created {
	f.t.Helper()
	return env.Must(f.server.Destinations.Create(f.t.Context(), f.Access(), spec))(f.t)
}

// awaitState waits until the destination's stored state passes the test.
func (f fixture) awaitState(id, what string, test func(deliver.Destination) bool) (d deliver.Destination) {
	f.t.Helper()
	env.Eventually(f.t, what, func() bool {
		d = env.Must(f.server.Destinations.Get(f.t.Context(), f.Access(), id))(f.t)
		return test(d)
	})
	return d
}

func caughtUp(d deliver.Destination) bool { return d.Lag == 0 && d.Waiting == 0 }

func (f fixture) activity(id string) deliver.Activity {
	f.t.Helper()
	return env.Must(f.server.Destinations.Activity(f.t.Context(), f.Access(), id))(f.t)
}

func (f fixture) recordActions(actions ...string) {
	f.t.Helper()
	var bodies []string
	for _, action := range actions {
		bodies = append(bodies, `{"action":"`+action+`"}`)
	}
	f.RecordAll(bodies...)
}

func actionsOf(events []audit.Event) (actions string) {
	for _, e := range events {
		actions += e.Action + " "
	}
	return strings.TrimSpace(actions)
}
