// Package client calls a Recalled server from Go.
//
// Create waits for the server's answer, for a request that must fail without its
// record. An Emitter queues instead, and rides out outages.
package client

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/recalled/recalled/audit"
)

const maxErrorBytes = 64 << 10

// Client is safe for concurrent use.
type Client struct {
	// HTTP defaults to http.DefaultClient. Deadlines come from each call's context.
	HTTP *http.Client
	// Retries is how often a call is repeated after a failure that may pass. New sets it to 2.
	Retries int

	baseURL, apiKey string
}

// New returns a client of the server at origin, such as https://audit.example.com. A trailing /v1 is accepted.
func New(origin, apiKey string) *Client {
	return &Client{Retries: 2, baseURL: strings.TrimSuffix(strings.TrimRight(origin, "/"), "/v1") + "/v1", apiKey: strings.TrimSpace(apiKey)}
}

// Error is a refusal by the server.
type Error struct {
	Code    audit.Code     `json:"code"`
	Message string         `json:"message"`
	Details *audit.Details `json:"details"`

	Status    int    `json:"-"`
	RequestID string `json:"-"`
	// RetryAfter is how long the server asked to be left alone, or 0.
	RetryAfter time.Duration `json:"-"`
}

func (e *Error) Error() string { return fmt.Sprintf("%s (%s)", e.Message, e.Code) }

// Temporary reports whether the same call may succeed later: the server was
// not reached, failed, or asked for a pause.
func Temporary(err error) bool {
	refusal, ok := errors.AsType[*Error](err)
	if !ok {
		return err != nil
	}
	return refusal.Status >= http.StatusInternalServerError || refusal.Status == http.StatusRequestTimeout ||
		refusal.Status == http.StatusTooManyRequests && refusal.Code != audit.CodePlanLimit
}

// RetryAfter is the pause that the server asked for with err, or 0.
func RetryAfter(err error) time.Duration {
	if refusal, ok := errors.AsType[*Error](err); ok {
		return refusal.RetryAfter
	}
	return 0
}

type call struct {
	method, path string
	query        url.Values
	body         []byte
}

func get(path string, query url.Values) call { return call{http.MethodGet, path, query, nil} }

// send returns a successful response, whose body the caller closes.
func (c *Client) send(ctx context.Context, call call) (*http.Response, error) {
	for attempt := 0; ; attempt++ {
		response, err := c.sendOnce(ctx, call)
		if !Temporary(err) || attempt >= c.Retries || !sleep(ctx, max(RetryAfter(err), 250*time.Millisecond<<min(attempt, 6))) {
			return response, err
		}
	}
}

func (c *Client) sendOnce(ctx context.Context, call call) (*http.Response, error) {
	address := c.baseURL + call.path
	if len(call.query) > 0 {
		address += "?" + call.query.Encode()
	}
	request, err := http.NewRequestWithContext(ctx, call.method, address, bytes.NewReader(call.body))
	if err != nil || request.URL.Host == "" {
		return nil, invalid("the server's URL must look like http://127.0.0.1:8080")
	}
	request.Header.Set("Authorization", "Bearer "+c.apiKey)
	request.Header.Set("Content-Type", "application/json")
	request.Header.Set("User-Agent", "recalled-go")
	response, err := cmp.Or(c.HTTP, http.DefaultClient).Do(request)
	if failure, ok := errors.AsType[*url.Error](err); ok {
		return nil, fmt.Errorf("cannot reach %s: %w", request.URL.Host, failure.Err)
	}
	if err != nil || response.StatusCode < http.StatusMultipleChoices && response.Request.Method == call.method {
		return response, err
	}
	defer response.Body.Close()
	if response.Request.Method != call.method {
		return nil, invalid("the request was redirected, which drops its body; use the server's final URL")
	}
	return nil, refusalOf(response)
}

// invalid is a refusal made without asking the server.
func invalid(message string) *Error {
	return &Error{Code: audit.CodeValidation, Message: message, Status: http.StatusBadRequest}
}

func refusalOf(response *http.Response) *Error {
	refusal := &Error{
		Code: audit.CodeInternal, Message: "the server answered " + response.Status,
		Status: response.StatusCode, RequestID: response.Header.Get("X-Request-Id"),
	}
	// A proxy's error page is not JSON, and leaves the message above.
	_ = json.NewDecoder(io.LimitReader(response.Body, maxErrorBytes)).Decode(&struct{ Error *Error }{refusal})
	pause := response.Header.Get("Retry-After")
	if seconds, err := strconv.ParseInt(pause, 10, 32); err == nil {
		refusal.RetryAfter = time.Duration(seconds) * time.Second
	} else if until, err := http.ParseTime(pause); err == nil {
		refusal.RetryAfter = time.Until(until)
	}
	return refusal
}

// sleep reports false if ctx ended first.
func sleep(ctx context.Context, d time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(d):
		return true
	}
}

func decode[Reply any](ctx context.Context, c *Client, call call) (reply Reply, err error) {
	response, err := c.send(ctx, call)
	if err != nil {
		return reply, err
	}
	defer response.Body.Close()
	if err := json.NewDecoder(response.Body).Decode(&reply); err != nil {
		return reply, fmt.Errorf("the reply is not from a Recalled server, or was cut short: %w", err)
	}
	return reply, nil
}

func data[Data any](ctx context.Context, c *Client, call call) (Data, error) {
	reply, err := decode[struct{ Data Data }](ctx, c, call)
	return reply.Data, err
}
