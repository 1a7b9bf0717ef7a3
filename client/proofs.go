package client

import (
	"context"
	"encoding/json"
	"net/url"
	"strconv"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/proof"
)

// Verify has the server check the whole log. from and to, ISO 8601 or "", narrow what is counted.
func (c *Client) Verify(ctx context.Context, from, to string) (audit.Verification, error) {
	return data[audit.Verification](ctx, c, get("/events/verify", given("from", from, "to", to)))
}

// Receipt returns an event's receipt as JSON, to be kept and given to proof.VerifyReceipt.
func (c *Client) Receipt(ctx context.Context, eventID string) (json.RawMessage, error) {
	return data[json.RawMessage](ctx, c, get("/events/"+url.PathEscape(eventID)+"/receipt", nil))
}

// SigningKeys returns the server's public keys, newest first.
func (c *Client) SigningKeys(ctx context.Context) ([]proof.SigningKey, error) {
	return data[[]proof.SigningKey](ctx, c, get("/signing-keys", nil))
}

// Checkpoint returns the signed state of the log.
func (c *Client) Checkpoint(ctx context.Context) (proof.SignedCheckpoint, error) {
	return data[proof.SignedCheckpoint](ctx, c, get("/checkpoint", nil))
}

// Consistency returns the path that Checkpoint.CheckExtends needs for two sizes of the log.
func (c *Client) Consistency(ctx context.Context, from, to int64) ([]proof.Hash, error) {
	query := given("from", strconv.FormatInt(from, 10), "to", strconv.FormatInt(to, 10))
	reply, err := data[struct{ Proof []proof.Hash }](ctx, c, get("/checkpoint/consistency", query))
	return reply.Proof, err
}
