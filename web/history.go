package web

import (
	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/views"
)

func (d *dashboard) historyPage(v *visit) error {
	params := audit.ParseParams(v.r.URL.RawQuery)
	q := params.Query()
	if err := params.Done(); err != nil {
		return err
	}
	page, err := d.Ledger.History(v.ctx, v.Access, q)
	return v.render(views.History(v.Page, page.Events, page.Next.Cursor(q.Order)), err)
}
