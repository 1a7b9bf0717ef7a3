package api

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"io"
	"os"
	"strings"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/internal/textfile"
)

// maxBodyBytes applies to every body but a batch's.
const maxBodyBytes = 1 << 20

// withBody reads the body as UTF-8, whatever its content type, and calls use when there is room for it.
func (a *api) withBody(c *call, limit int64, use func(body []byte) error) error {
	if c.r.ContentLength > limit {
		return audit.TooLarge("body", c.r.ContentLength, limit)
	}
	source, err := decompress(c)
	if err != nil {
		return err
	}
	held := &heldBody{source: io.LimitReader(source, limit+1), budget: a.bodies, project: c.access.Project.ID, declared: c.r.ContentLength}
	buffer := bytes.NewBuffer(make([]byte, 0, min(max(c.r.ContentLength, 0), smallBodyBytes)+bytes.MinRead))
	_, err = buffer.ReadFrom(held)
	if held.charged > 0 {
		defer a.bodies.charge(held.project, -held.charged, 0)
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
