package api

import (
	"net/http"
	"time"

	"github.com/recalled/recalled/account"
)

// createEmbedToken refuses unknown fields: a misspelt organization would give a token for every tenant.
func (a *api) createEmbedToken(c *call) error {
	if err := a.bodyParams(c); err != nil {
		return err
	}
	organization, lifetime := c.params.Scope("organization"), account.DefaultEmbedLifetime
	if seconds := c.params.Number("ttl_seconds", 1, int64(account.MaxEmbedLifetime.Seconds())); seconds != nil {
		lifetime = time.Duration(*seconds) * time.Second
	}
	c.params.List("scopes") // A token can only ever read, whatever is asked for; the reply says so.
	if err := c.params.Done(); err != nil {
		return err
	}
	token, err := a.Accounts.MintEmbedToken(c.access, organization, lifetime)
	return writeData(c, http.StatusCreated, token, err)
}
