package api

import (
	"math"
	"net/http"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/internal/request"
	"github.com/recalled/recalled/ledger"
	"github.com/recalled/recalled/proof"
)

func (a *api) verify(c *call) error {
	var options ledger.VerifyOptions
	options.From, options.To = c.params.Range("from", "to")
	if err := c.params.Done(); err != nil {
		return err
	}
	result, err := a.Ledger.Verify(c.r.Context(), c.access, options)
	return writeData(c, http.StatusOK, result, err)
}

func (a *api) receipt(c *call) error {
	ctx := c.r.Context()
	receipt, err := a.Ledger.Receipt(ctx, c.access, c.r.PathValue("id"), request.From(ctx).BaseURL)
	return writeData(c, http.StatusOK, receipt, err)
}

func (a *api) publicReceipt(c *call) error {
	c.w.Header().Set("X-Robots-Tag", "noindex")
	receipt, err := a.Ledger.PublicReceipt(c.r.Context(), c.r.PathValue("id"))
	return writeData(c, http.StatusOK, receipt, err)
}

func (a *api) signingKeys(c *call) error {
	keys, err := a.Ledger.SigningKeys(c.r.Context())
	return writeData(c, http.StatusOK, keys, err)
}

func (a *api) checkpoint(c *call) error {
	checkpoint, err := a.Ledger.Checkpoint(c.r.Context(), c.access)
	return writeData(c, http.StatusOK, checkpoint, err)
}

func (a *api) consistency(c *call) error {
	from, to := c.params.Number("from", 0, math.MaxInt64), c.params.Number("to", 0, math.MaxInt64)
	if err := c.params.Done(); err != nil {
		return err
	}
	if from == nil {
		return audit.Invalid("from", "is required: the size of the earlier checkpoint")
	}
	path, err := a.Ledger.Consistency(c.r.Context(), c.access, *from, to)
	return writeData(c, http.StatusOK, map[string][]proof.Hash{"proof": append([]proof.Hash{}, path...)}, err)
}

func (a *api) eraseActor(c *call) error {
	subject := ledger.Subject{ActorID: c.r.PathValue("id"), Organization: c.params.Scope("organization"), TargetType: c.params.Text("target_type")}
	if err := c.params.Done(); err != nil {
		return err
	}
	erasure, err := a.Ledger.Erase(c.r.Context(), c.access, subject)
	return writeData(c, http.StatusOK, erasure, err)
}
