package api

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/semaphore"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/internal/textfile"
)

const (
	// maxBodyBytes applies to every body but a batch's.
	maxBodyBytes = 1 << 20
	// A body up to smallBodyBytes is never made to wait, so a flood of batches cannot starve single events.
	smallBodyBytes = 16 << 10
	// heldBodyBytes bounds the larger bodies in memory, and one project's share leaves room for another's largest.
	heldBodyBytes, heldBodyBytesPerProject = 40 << 20, 24 << 20
	// activeBodyBytes bounds those being turned into events, which take about ten times the room.
	activeBodyBytes = 2 << 20
	maxTurnWait     = 5 * time.Second
)

var errOverloaded = audit.Errorf(audit.CodeUnavailable, "the server has more large requests than it can hold; try again shortly")

// bodyBudget bounds the memory that request bodies take, however many arrive at once.
type bodyBudget struct {
	active *semaphore.Weighted

	mu        sync.Mutex
	held      int64
	byProject map[string]int64
}

func newBodyBudget() *bodyBudget {
	return &bodyBudget{active: semaphore.NewWeighted(activeBodyBytes), byProject: map[string]int64{}}
}

// charge reports whether the project may hold more bytes. A negative number gives them back.
func (b *bodyBudget) charge(project string, bytes int64) bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.held+bytes > heldBodyBytes || b.byProject[project]+bytes > heldBodyBytesPerProject {
		return false
	}
	b.held += bytes
	if b.byProject[project] += bytes; b.byProject[project] == 0 {
		delete(b.byProject, project)
	}
	return true
}

// heldBody charges for bytes as they arrive, so a slow client holds only what it has sent.
type heldBody struct {
	source        io.Reader
	budget        *bodyBudget
	project       string
	read, charged int64
}

func (b *heldBody) Read(p []byte) (int, error) {
	n, err := b.source.Read(p)
	if b.read += int64(n); b.read > smallBodyBytes {
		if !b.budget.charge(b.project, int64(n)) {
			return 0, errOverloaded
		}
		b.charged += int64(n)
	}
	return n, err
}

// withBody reads the body as UTF-8, whatever its content type, and calls use when there is room for it.
func (a *api) withBody(c *call, limit int64, use func(body []byte) error) error {
	if c.r.ContentLength > limit {
		return audit.TooLarge("body", c.r.ContentLength, limit)
	}
	source, err := decompress(c)
	if err != nil {
		return err
	}
	held := &heldBody{source: io.LimitReader(source, limit+1), budget: a.bodies, project: c.access.Project.ID}
	buffer := bytes.NewBuffer(make([]byte, 0, min(max(c.r.ContentLength, 0), smallBodyBytes)+bytes.MinRead))
	_, err = buffer.ReadFrom(held)
	if held.charged > 0 {
		defer a.bodies.charge(held.project, -held.charged)
	}
	if err != nil {
		return readError(err)
	}
	if held.read > limit {
		return audit.TooLarge("body", held.read, limit)
	}
	if held.charged > 0 {
		weight := min(held.read, activeBodyBytes)
		turn, cancel := context.WithTimeout(c.r.Context(), maxTurnWait)
		defer cancel()
		if a.bodies.active.Acquire(turn, weight) != nil {
			return errOverloaded
		}
		defer a.bodies.active.Release(weight)
	}
	body, err := textfile.Decode(buffer.Bytes())
	if err != nil {
		return readError(err)
	}
	return use(body)
}

func decompress(c *call) (io.Reader, error) {
	switch strings.ToLower(c.r.Header.Get("Content-Encoding")) {
	case "", "identity":
		return c.r.Body, nil
	case "gzip", "x-gzip":
		// Empty blocks inflate to nothing, so the compressed size needs a limit of its own.
		reader, err := gzip.NewReader(io.LimitReader(c.r.Body, audit.MaxBatchBytes))
		if err != nil {
			return nil, audit.Errorf(audit.CodeValidation, "the body is not gzip, as Content-Encoding says")
		}
		return reader, nil
	}
	return nil, audit.Invalid("Content-Encoding", "must be gzip, or absent")
}

func readError(err error) error {
	switch {
	case errors.Is(err, errOverloaded):
		return err
	case errors.Is(err, os.ErrDeadlineExceeded):
		return audit.Errorf(audit.CodeUnavailable, "the body took too long to arrive")
	}
	return audit.Errorf(audit.CodeValidation, "the body could not be read: %v", err)
}

// bodyParams reads the parameters of a POST, from its JSON body and its query string alike.
func (a *api) bodyParams(c *call) error {
	return a.withBody(c, maxBodyBytes, func(body []byte) error {
		c.params.Merge(audit.ParseBodyParams(body))
		return nil
	})
}
