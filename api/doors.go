package api

import (
	"cmp"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/internal/ratelimit"
	"github.com/recalled/recalled/internal/request"
)

const maxTokenChars = 8192

func (a *api) asAnyone(c *call) error {
	return c.limit(a.ipLimit, ratelimit.Network(request.From(c.r.Context()).Origin.IPAddress))
}

func (a *api) asKey(c *call) error {
	if err := a.asAnyone(c); err != nil {
		return err
	}
	return a.authenticate(c)
}

// asWriter counts a write against its key, and an attempt with a bad key against its address.
func (a *api) asWriter(c *call) error {
	if err := a.authenticate(c); err != nil {
		return cmp.Or(a.asAnyone(c), err)
	}
	return cmp.Or(c.limit(a.ingestLimit, c.key.ID), c.access.Require(audit.WriteEvents))
}

func (a *api) asEmbed(c *call) (err error) {
	if err := a.asAnyone(c); err != nil {
		return err
	}
	c.access, err = a.Accounts.EmbedAccess(c.r.Context(), cmp.Or(c.params.LongText("token", maxTokenChars), c.bearer()))
	return err
}

func (a *api) authenticate(c *call) error {
	caller, err := a.Accounts.Authenticate(c.r.Context(), c.bearer())
	c.access, c.key = caller.Access, caller.Key
	return err
}

func (c *call) bearer() string {
	scheme, token, _ := strings.Cut(c.r.Header.Get("Authorization"), " ")
	if !strings.EqualFold(scheme, "Bearer") {
		return ""
	}
	return strings.TrimSpace(token)
}

func (c *call) limit(limiter *ratelimit.Limiter, name string) error {
	verdict := limiter.Take(name, time.Now())
	if verdict.Limit == 0 {
		return nil
	}
	reset := strconv.Itoa(int(math.Ceil(verdict.Reset.Seconds())))
	header := c.w.Header()
	header.Set("Ratelimit-Limit", strconv.Itoa(verdict.Limit))
	header.Set("Ratelimit-Remaining", strconv.Itoa(verdict.Remaining))
	header.Set("Ratelimit-Reset", reset)
	if verdict.Allowed {
		return nil
	}
	header.Set("Retry-After", reset)
	return audit.Errorf(audit.CodeRateLimited, "the limit of %d requests a minute is used up; try again in %s s", verdict.Limit, reset)
}
