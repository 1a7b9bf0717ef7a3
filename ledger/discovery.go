package ledger

import (
	"cmp"
	"context"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
)

// Facet is a field whose distinct values can be listed.
type Facet = db.Facet

// The facets.
const (
	Actions     = db.FacetAction
	TargetTypes = db.FacetTargetType
	Categories  = db.FacetCategory
	ActorTypes  = db.FacetActorType
)

// FacetQuery asks for a page of a facet's values.
type FacetQuery struct {
	Facet Facet
	// Environments and TargetType narrow the events whose values are listed.
	Environments []string
	TargetType   string
	// After is the last value of the page before.
	After string
	Limit int
}

// Distinct lists the values that a field has among the events still kept, in byte order.
func (l *Ledger) Distinct(ctx context.Context, access audit.Access, q FacetQuery) (values []string, more bool, err error) {
	if access.Organization != "" {
		return nil, false, audit.Errorf(audit.CodeForbidden, "these lists span every organization")
	}
	f, err := confine(access, audit.ReadEvents, audit.Filter{Environments: q.Environments, TargetType: q.TargetType})
	if err != nil {
		return nil, false, err
	}
	limit := cmp.Or(q.Limit, audit.DefaultLimit)
	values, err = l.db.Distinct(ctx, l.index.selection(access.Project.EventLogID, f), q.Facet, q.After, limit+1)
	return values[:min(len(values), limit)], len(values) > limit, err
}
