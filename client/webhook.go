package client

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"net/http"
	"strconv"
	"time"

	"github.com/recalled/recalled/audit"
)

// WebhookTolerance is how far a webhook's timestamp may be from now, which bounds replays.
const WebhookTolerance = 5 * time.Minute

// Webhook is the body of a webhook request. Delivery is at least once, so use Event.ID to drop repeats.
type Webhook struct {
	ID string `json:"id"`
	// Type is "event.created" or "test.ping".
	Type      string      `json:"type"`
	CreatedAt audit.Time  `json:"createdAt"`
	ProjectID string      `json:"projectId"`
	Event     audit.Event `json:"event"`
}

// VerifyWebhook checks a request's signature and age, and decodes it. body must be the bytes as received.
func VerifyWebhook(header http.Header, body []byte, secret string) (webhook Webhook, err error) {
	timestamp := header.Get("X-Recalled-Timestamp")
	mac := hmac.New(sha256.New, []byte(secret))
	mac.Write([]byte(timestamp + "."))
	mac.Write(body)
	if secret == "" || !hmac.Equal([]byte(header.Get("X-Recalled-Signature")), hex.AppendEncode([]byte("v1="), mac.Sum(nil))) {
		return webhook, errors.New("the webhook's signature does not match")
	}
	if seconds, err := strconv.ParseInt(timestamp, 10, 64); err != nil || time.Since(time.Unix(seconds, 0)).Abs() > WebhookTolerance {
		return webhook, errors.New("the webhook's timestamp is not recent")
	}
	err = json.Unmarshal(body, &webhook)
	return webhook, err
}
