package web

import (
	"cmp"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/views"
)

func (d *dashboard) receiptPage(v *visit) error {
	receipt, err := d.Ledger.PublicReceipt(v.ctx, v.id())
	if audit.HasCode(err, audit.CodeNotFound) {
		return audit.Errorf(audit.CodeNotFound, "there is no such receipt: the link may be incomplete, the event may have expired, or its project may have turned public receipts off")
	}
	keys, keysErr := d.Ledger.SigningKeys(v.ctx)
	return v.render(views.Receipt(v.Page, receipt, keys), cmp.Or(err, keysErr))
}

func (d *dashboard) downloadReceipt(v *visit) error {
	receipt, err := d.Ledger.Receipt(v.ctx, v.Access, v.id(), v.BaseURL)
	if err == nil {
		v.w.Header().Set("Content-Disposition", `attachment; filename="receipt-`+receipt.EventID+`.json"`)
	}
	return sendJSON(v, receipt, err)
}
