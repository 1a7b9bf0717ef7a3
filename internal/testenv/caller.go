package testenv

import (
	"context"
	"encoding/json"
	"io"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/recalled/recalled/audit"
)

var httpClient = &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: 64}}

// Caller makes requests with one credential, and holds every reply to the OpenAPI document.
type Caller struct {
	URL, Key string

	t testing.TB
}

// NewCaller calls the server at origin. An empty key sends no Authorization header.
func NewCaller(t testing.TB, origin, key string) *Caller { return &Caller{origin, key, t} }

// Reply is a response that has been read whole.
type Reply struct {
	Status int
	Header http.Header
	Body   string

	t       testing.TB
	request string
}

// Do sends a request; headers are alternating names and values.
func (c *Caller) Do(method, path, body string, headers ...string) *Reply {
	c.t.Helper()
	request := Must(http.NewRequestWithContext(context.Background(), method, c.URL+path, strings.NewReader(body)))(c.t)
	if c.Key != "" {
		request.Header.Set("Authorization", "Bearer "+c.Key)
	}
	for pair := range slices.Chunk(headers, 2) {
		request.Header.Set(pair[0], pair[1])
	}
	response, err := httpClient.Do(request)
	Check(c.t, err)
	defer response.Body.Close()
	reply := &Reply{response.StatusCode, response.Header, string(Must(io.ReadAll(response.Body))(c.t)), c.t, method + " " + path}
	if err := conforms(request, reply); err != nil {
		c.t.Errorf("%s: the reply departs from the OpenAPI document: %v\n%.2000s", reply.request, err, reply.Body)
	}
	return reply
}

// Get sends a GET.
func (c *Caller) Get(path string, headers ...string) *Reply {
	c.t.Helper()
	return c.Do(http.MethodGet, path, "", headers...)
}

// Post sends a POST.
func (c *Caller) Post(path, body string, headers ...string) *Reply {
	c.t.Helper()
	return c.Do(http.MethodPost, path, body, headers...)
}

// Record sends one event, which must be accepted.
func (c *Caller) Record(body string, headers ...string) audit.Event {
	c.t.Helper()
	return Data[audit.Event](c.Post("/v1/events", body, headers...).Expect(http.StatusCreated))
}

// RecordAll sends events in batches, which must be accepted.
func (c *Caller) RecordAll(bodies ...string) (events []audit.Event) {
	c.t.Helper()
	for batch := range slices.Chunk(bodies, audit.MaxBatchEvents) {
		reply := c.Post("/v1/events/batch", `{"events":[`+strings.Join(batch, ",")+`]}`)
		events = append(events, Data[[]audit.Event](reply.Expect(http.StatusCreated))...)
	}
	return events
}

// List follows a listing's cursors to its end. The path must have a query string.
func (c *Caller) List(path string) (events []audit.Event) {
	c.t.Helper()
	for cursor := ""; ; {
		page := Decode[struct {
			Data       []audit.Event
			NextCursor string
		}](c.Get(path + "&cursor=" + cursor).Expect(http.StatusOK))
		if events, cursor = append(events, page.Data...), page.NextCursor; cursor == "" {
			return events
		}
	}
}

// Verify returns the result of verifying the log.
func (c *Caller) Verify() audit.Verification {
	c.t.Helper()
	return Data[audit.Verification](c.Get("/v1/events/verify").Expect(http.StatusOK))
}

// MustVerify ends the test unless the log verifies.
func (c *Caller) MustVerify() audit.Verification {
	c.t.Helper()
	result := c.Verify()
	if !result.OK {
		c.t.Fatalf("verify failed: %v", result.Failure)
	}
	return result
}

// Expect ends the test on any other status.
func (r *Reply) Expect(status int) *Reply {
	r.t.Helper()
	if r.Status != status {
		r.t.Fatalf("%s: got %d, want %d: %.1000s", r.request, r.Status, status, r.Body)
	}
	return r
}

// Refused ends the test unless the reply is an error of that code whose message holds mention.
func (r *Reply) Refused(code audit.Code, mention string) audit.Error {
	r.t.Helper()
	refusal := Decode[struct{ Error audit.Error }](r.Expect(code.Status())).Error
	if refusal.Code != code || !strings.Contains(refusal.Message, mention) {
		r.t.Fatalf("%s: got %s, want %s mentioning %q", r.request, r.Body, code, mention)
	}
	return refusal
}

// Decode reads a reply's body.
func Decode[Body any](r *Reply) (body Body) {
	r.t.Helper()
	if err := json.Unmarshal([]byte(r.Body), &body); err != nil {
		r.t.Fatalf("%s: %v: %.1000s", r.request, err, r.Body)
	}
	return body
}

// Data reads the "data" of a reply that must have succeeded.
func Data[Body any](r *Reply) Body {
	r.t.Helper()
	if r.Status >= http.StatusMultipleChoices {
		r.Expect(http.StatusOK)
	}
	return Decode[struct{ Data Body }](r).Data
}
