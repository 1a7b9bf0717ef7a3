package testenv

import (
	"net/http"

	"github.com/recalled/recalled/proof"
)

// PublicKeys fetches every signing key of the server.
func (c *Caller) PublicKeys() proof.Keys {
	c.t.Helper()
	var keys []string
	for _, key := range Data[[]proof.SigningKey](c.Get("/v1/signing-keys")) {
		keys = append(keys, key.Key)
	}
	return Must(proof.ParseKeys(keys...))(c.t)
}

// MustHaveReceipt ends the test unless both receipts of an event pass the offline verifier.
func (c *Caller) MustHaveReceipt(eventID string, keys proof.Keys) {
	c.t.Helper()
	for _, path := range []string{"/v1/events/" + eventID + "/receipt", "/v1/receipts/" + eventID} {
		payload, _, err := proof.VerifyReceipt([]byte(c.Get(path).Expect(http.StatusOK).Body), keys)
		Check(c.t, err)
		Equal(c.t, "the event of "+path, payload.ID, eventID)
	}
}
