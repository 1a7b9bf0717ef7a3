// Package views holds the dashboard's templ components. They take plain data and do no I/O.
package views

import (
	"maps"
	"net/url"
	"slices"
	"strings"

	"github.com/recalled/recalled/account"
	"github.com/recalled/recalled/audit"
)

// Page is what every view knows of the request.
type Page struct {
	Path, BaseURL string
	Now           audit.Time
	// Visitor is nil for someone who is not signed in.
	Visitor     *account.Visitor
	Memberships []account.Member
	// Access is zero outside a project.
	Access audit.Access
	Flash  Flash
	// Sent is the form that this page answers, if it does.
	Sent Form
}

// Flash is the outcome of the action before this page. Its Secret gets a copy button.
type Flash struct{ Message, Secret string }

// ProjectPath is the address of a project's overview.
func ProjectPath(id string) string { return "/projects/" + id }

// In is the address of one of the present project's pages.
func (p Page) In(path string) string { return ProjectPath(p.Access.Project.ID) + path }

func (p Page) inProject() bool { return p.Access.Project.ID != "" }

func (p Page) can(permission audit.Permission) bool { return p.Access.Can(permission) }

// WithQuery adds a query string to path, if there is one.
func WithQuery(path string, query url.Values) string {
	return strings.TrimSuffix(path+"?"+query.Encode(), "?")
}

// with copies query, changing alternating names and values. An empty value removes its name.
func with(query url.Values, pairs ...string) url.Values {
	changed := url.Values{}
	maps.Copy(changed, query)
	for pair := range slices.Chunk(pairs, 2) {
		if changed.Set(pair[0], pair[1]); pair[1] == "" {
			changed.Del(pair[0])
		}
	}
	return changed
}

// eventsWhere is the address of the events that match alternating filters and values.
func (p Page) eventsWhere(pairs ...string) string {
	return WithQuery(p.In("/events"), with(nil, pairs...))
}
