package client

import (
	"bytes"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"net/http"
	"net/url"
	"slices"
	"time"

	"github.com/recalled/recalled/audit"
)

// encode gives a draft an idempotency key if it has none, so that a retry cannot record it twice.
func encode(draft *audit.Draft) ([]byte, error) {
	if draft.IdempotencyKey == "" {
		draft.IdempotencyKey = rand.Text()
	}
	text, err := json.Marshal(draft)
	if err != nil {
		return nil, invalid("metadata must be a JSON object")
	}
	return text, nil
}

// Create records one event, and returns once it is on the server's disk.
func (c *Client) Create(ctx context.Context, draft audit.Draft) (audit.Event, error) {
	body, err := encode(&draft)
	if err != nil {
		return audit.Event{}, err
	}
	return data[audit.Event](ctx, c, call{http.MethodPost, "/events", nil, body})
}

// Batch is the outcome of CreateBatch.
type Batch struct {
	Events []audit.Event `json:"data"`
	// Replayed counts those that the server had already, under the same idempotency key.
	Replayed int `json:"replayed"`
}

// CreateBatch records up to 1,000 events, all or none. An Error's Details.Index names the one at fault.
func (c *Client) CreateBatch(ctx context.Context, drafts []audit.Draft) (Batch, error) {
	encoded := make([][]byte, len(drafts))
	for i, draft := range drafts {
		var err error
		if encoded[i], err = encode(&draft); err != nil {
			refusal := invalid(err.Error())
			refusal.Details = &audit.Details{Field: "metadata", Index: &i}
			return Batch{}, refusal
		}
	}
	return c.sendBatch(ctx, encoded)
}

func (c *Client) sendBatch(ctx context.Context, encoded [][]byte) (Batch, error) {
	body := append(append([]byte(`{"events":[`), bytes.Join(encoded, []byte(","))...), "]}"...)
	batch, err := decode[Batch](ctx, c, call{http.MethodPost, "/events/batch", nil, body})
	if err == nil && len(batch.Events) != len(encoded) {
		err = errors.New("the reply does not list the events sent, so it is not from a Recalled server")
	}
	return batch, err
}

// EraseOptions narrow and widen an erasure.
type EraseOptions struct {
	// Organization confines it to one tenant's events.
	Organization string
	// TargetType also erases the targets of that type that have the actor's id.
	TargetType string
}

// EraseActor blanks a person's details in every event of theirs.
func (c *Client) EraseActor(ctx context.Context, actorID string, options EraseOptions) (audit.Erasure, error) {
	query := given("organization", options.Organization, "target_type", options.TargetType)
	return data[audit.Erasure](ctx, c, call{http.MethodDelete, "/actors/" + url.PathEscape(actorID), query, nil})
}

// given makes a query string from alternating names and values, leaving out the empty ones.
func given(pairs ...string) url.Values {
	query := url.Values{}
	for pair := range slices.Chunk(pairs, 2) {
		if pair[1] != "" {
			query.Set(pair[0], pair[1])
		}
	}
	return query
}

// EmbedToken lets a browser read events.
type EmbedToken struct {
	Token     string     `json:"token"`
	ExpiresAt audit.Time `json:"expiresAt"`
}

// CreateEmbedToken mints a token for one organization, or for all if that is "". A zero lifetime means 15 minutes.
func (c *Client) CreateEmbedToken(ctx context.Context, organization string, lifetime time.Duration) (EmbedToken, error) {
	body, err := json.Marshal(struct {
		Organization string `json:"organization,omitempty"`
		Seconds      int64  `json:"ttl_seconds,omitempty"`
	}{organization, int64(lifetime.Seconds())})
	if err != nil {
		return EmbedToken{}, err
	}
	return data[EmbedToken](ctx, c, call{http.MethodPost, "/embed/token", nil, body})
}
