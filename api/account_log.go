package api

import (
	"net/http"

	"github.com/recalled/recalled/account"
)

func (a *api) accountLog(c *call) error {
	user, err := a.Accounts.ActivityReader(c.r.Context(), c.bearer())
	if err != nil {
		return err
	}
	q, err := account.ParseActivityQuery(c.params)
	if err != nil {
		return err
	}
	page, err := a.Accounts.Activity(c.r.Context(), user, q)
	if err == nil {
		writeJSON(c.w, http.StatusOK, page)
	}
	return err
}
