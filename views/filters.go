package views

import (
	"maps"
	"net/url"
	"slices"
	"strings"

	"github.com/recalled/recalled/audit"
)

// EventList is a stretch of the events page.
type EventList struct {
	// Filters is the page's query string.
	Filters url.Values
	Events  []audit.Event
	// Cursor continues the list, which has been searched as far as Reached.
	Cursor  string
	Reached audit.Time
	// TailFrom is the seq after which the live tail continues.
	TailFrom int64
}

// Live reports whether the page follows new events.
func (l EventList) Live() bool { return l.Filters.Has("live") }

// view is the filters without the place that paging has reached.
func (l EventList) view() url.Values { return with(l.Filters, "cursor", "", "after_seq", "") }

// form shows a repeated parameter as the comma list that means the same.
func (l EventList) form(p Page) Form {
	values := url.Values{}
	for name, list := range l.Filters {
		values.Set(name, strings.Join(list, ","))
	}
	return Form{Action: p.In("/events"), Values: values, Error: p.Sent.Error}
}

// Choices fill the drop-downs of the events page.
type Choices struct{ Actions, TargetTypes, Categories, ActorTypes []string }

var filterLabels = map[string]string{
	"q": "Search", "action": "Action", "actions": "Any of the actions", "actions_exclude": "None of the actions",
	"severity": "Severity", "environment": "Environment", "category": "Category", "organization": "Organization",
	"actor_id": "Actor id", "actor_type": "Actor type", "actor_email": "Actor email", "on_behalf_of": "On behalf of",
	"target_type": "Target type", "target_id": "Target id", "ip_address": "IP address", "date_from": "From", "date_to": "To",
	"text": "Text", "filter": "JSON Logic rule", "order": "Order", "metadata_path": "Metadata path", "metadata_value": "Metadata value",
}

func filterField(name, placeholder string) field {
	return field{name: name, label: filterLabels[name], placeholder: placeholder}
}

// unlisted is the filters that have no field of their own, which the form must carry along.
func (l EventList) unlisted() url.Values {
	values := with(l.view(), "tz", "")
	maps.DeleteFunc(values, func(name string, _ []string) bool { return filterLabels[name] != "" })
	return values
}

// chip is a filter in force, with the address of the page without it.
type chip struct{ label, value, without string }

func (l EventList) chips(p Page) (chips []chip) {
	f := l.form(p)
	for _, name := range slices.Sorted(maps.Keys(with(l.view(), "tz", "", "live", ""))) {
		c := chip{either(filterLabels[name] == "", name, filterLabels[name]), f.Values.Get(name), WithQuery(f.Action, with(l.view(), name, ""))}
		if strings.HasPrefix(name, "date_") {
			c.value = strings.Replace(c.value, "T", " ", 1) + " " + either(f.Values.Has("tz"), f.Values.Get("tz"), "UTC")
		}
		chips = append(chips, c)
	}
	return chips
}

func severityOptions() []option {
	return append(options("Any severity", audit.Severities), option{"WARN,ERROR,FATAL", "WARN and worse"})
}

func actionOptions(actions []string) []option { return options("Any action", actions) }

func targetName(target audit.Target) string { return either(target.Name == "", target.ID, target.Name) }
