package client

import (
	"context"
	"io"
	"iter"
	"net/url"
	"time"

	"github.com/recalled/recalled/audit"
)

// Page is one page of a listing.
type Page struct {
	Events []audit.Event `json:"data"`
	// NextCursor is "" at the end. A page may be short, even empty, and still have one.
	NextCursor   string `json:"nextCursor"`
	Total        int64  `json:"total"`
	TotalIsExact bool   `json:"totalIsExact"`
}

// List returns the page at cursor, which is "" for the first. Set q.Search to search.
func (c *Client) List(ctx context.Context, q audit.Query, cursor string) (Page, error) {
	query := q.Values()
	if cursor != "" {
		query.Set("cursor", cursor)
	}
	return decode[Page](ctx, c, get("/events", query))
}

// Events yields every match, fetching pages as it goes. An error ends it.
func (c *Client) Events(ctx context.Context, q audit.Query) iter.Seq2[audit.Event, error] {
	return func(yield func(audit.Event, error) bool) {
		for cursor := ""; ; {
			page, err := c.List(ctx, q, cursor)
			if err != nil {
				yield(audit.Event{}, err)
				return
			}
			for _, event := range page.Events {
				if !yield(event, nil) {
					return
				}
			}
			if cursor = page.NextCursor; cursor == "" {
				return
			}
		}
	}
}

// Tail yields the matches recorded after seq, in order, asking again at each
// interval until ctx ends. It yields errors too, and carries on after those that may pass.
func (c *Client) Tail(ctx context.Context, f audit.Filter, afterSeq int64, interval time.Duration) iter.Seq2[audit.Event, error] {
	return func(yield func(audit.Event, error) bool) {
		for more := true; more; more = sleep(ctx, interval) {
			q := audit.Query{Filter: f, Order: audit.BySeq, After: &audit.Position{Seq: afterSeq}, Limit: audit.MaxLimit}
			// Everything up to this size is about to be examined, so a rare filter need not cover it again.
			checkpoint, sizeErr := c.Checkpoint(ctx)
			complete := sizeErr == nil
			for event, err := range c.Events(ctx, q) {
				if ctx.Err() != nil || !yield(event, err) || err != nil && !Temporary(err) {
					return
				}
				afterSeq, complete = max(afterSeq, event.Seq), complete && err == nil
			}
			if complete {
				afterSeq = max(afterSeq, checkpoint.Size)
			}
		}
	}
}

// Event returns one event.
func (c *Client) Event(ctx context.Context, id string) (audit.Event, error) {
	return data[audit.Event](ctx, c, get("/events/"+url.PathEscape(id), nil))
}

// Export streams every match as a file. Reading it fails if the server could not finish.
func (c *Client) Export(ctx context.Context, export audit.Export) (io.ReadCloser, error) {
	response, err := c.send(ctx, get("/exports", export.Values()))
	if err != nil {
		return nil, err
	}
	return response.Body, nil
}

// Usage returns this month's count against the plan.
func (c *Client) Usage(ctx context.Context) (audit.Usage, error) {
	return data[audit.Usage](ctx, c, get("/usage", nil))
}

// Retention returns how long the project's events are kept.
func (c *Client) Retention(ctx context.Context) (audit.Retention, error) {
	return data[audit.Retention](ctx, c, get("/retention", nil))
}
