package api

import (
	"cmp"
	"context"
	"encoding/base64"
	"net/http"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/ledger"
)

// lister is Ledger.List or Ledger.History.
type lister func(context.Context, audit.Access, audit.Query) (audit.Page, error)

func (c *call) list(list lister, q audit.Query) error {
	if err := c.params.Done(); err != nil {
		return err
	}
	page, err := list(c.r.Context(), c.access, q)
	if err == nil {
		writeRaw(c.w, http.StatusOK, append(page.AppendJSON(nil, q.Order), '\n'))
	}
	return err
}

func (a *api) listEvents(c *call) error { return c.list(a.Ledger.List, c.params.Query()) }

func (a *api) listHistory(c *call) error { return c.list(a.Ledger.History, c.params.Query()) }

func (a *api) searchEvents(c *call) error {
	q := c.params.Query()
	if q.Search == "" {
		return cmp.Or(c.params.Done(), error(audit.Invalid("q", "is required")))
	}
	return c.list(a.Ledger.List, q)
}

func (a *api) searchEventsByBody(c *call) error {
	if err := a.bodyParams(c); err != nil {
		return err
	}
	return a.listEvents(c)
}

func (a *api) getEvent(c *call) error {
	event, err := a.Ledger.Get(c.r.Context(), c.access, c.r.PathValue("id"))
	return writeData(c, http.StatusOK, event, err)
}

func (a *api) usage(c *call) error {
	usage, err := a.Ledger.Usage(c.r.Context(), c.access)
	return writeData(c, http.StatusOK, usage, err)
}

func (a *api) retention(c *call) error {
	retention, err := a.Ledger.Retention(c.r.Context(), c.access)
	return writeData(c, http.StatusOK, retention, err)
}

type valuePage struct {
	Data       []string `json:"data"`
	NextCursor *string  `json:"nextCursor"`
}

func (a *api) listValues(facet ledger.Facet) func(*call) error {
	return func(c *call) error {
		q := ledger.FacetQuery{Facet: facet, Environments: c.params.List("environment"), Limit: c.params.Limit()}
		if facet == ledger.Actions {
			q.TargetType = c.params.Text("target_type")
		}
		after, err := base64.RawURLEncoding.DecodeString(c.params.LongText("cursor", maxTokenChars))
		if q.After = string(after); err != nil || audit.CheckText("cursor", q.After, maxTokenChars) != nil {
			return audit.Invalid("cursor", "must be the nextCursor of an earlier page")
		}
		if err := c.params.Done(); err != nil {
			return err
		}
		values, more, err := a.Ledger.Distinct(c.r.Context(), c.access, q)
		if err != nil {
			return err
		}
		page := valuePage{Data: append([]string{}, values...)}
		if more {
			page.NextCursor = new(base64.RawURLEncoding.EncodeToString([]byte(values[len(values)-1])))
		}
		writeJSON(c.w, http.StatusOK, page)
		return nil
	}
}
