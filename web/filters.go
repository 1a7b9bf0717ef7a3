package web

import (
	"cmp"
	"maps"
	"net/url"
	"slices"
	"strings"
	"time"
	_ "time/tzdata" // The viewer's zone must be known on a host that has no zone files.

	"github.com/recalled/recalled/audit"
)

// wallClock is the form of a datetime-local field.
const wallClock = "2006-01-02T15:04:05"

// tidyFilters drops empty fields, and turns the form's pair of metadata fields into one parameter as the API spells it.
func tidyFilters(sent url.Values) url.Values {
	tidy := url.Values{}
	for name, values := range sent {
		if values = slices.DeleteFunc(slices.Clone(values), func(value string) bool { return value == "" }); len(values) > 0 {
			tidy[name] = values
		}
	}
	if tidy.Has("metadata_path") && tidy.Has("metadata_value") {
		tidy.Set("metadata."+strings.TrimSpace(tidy.Get("metadata_path")), tidy.Get("metadata_value"))
		tidy.Del("metadata_path")
		tidy.Del("metadata_value")
	}
	if !tidy.Has("date_from") && !tidy.Has("date_to") {
		tidy.Del("tz")
	}
	return tidy
}

// apiParams turns the page's filters into the API's, whose dates are instants.
// It also rewrites the dates among filters into the form that their fields can show.
func apiParams(filters url.Values) (*audit.Params, error) {
	if filters.Has("metadata_path") || filters.Has("metadata_value") {
		return nil, audit.Invalid("metadata", "needs both a path and a value")
	}
	zone, err := time.LoadLocation(cmp.Or(filters.Get("tz"), "UTC"))
	if err != nil {
		return nil, audit.Invalid("tz", "must be a time zone such as Europe/Oslo")
	}
	values := maps.Clone(filters)
	values.Del("tz")
	values.Del("live")
	for _, name := range []string{"date_from", "date_to"} {
		if !filters.Has(name) {
			continue
		}
		instant, err := instantOf(name, filters.Get(name), zone)
		if err != nil {
			return nil, err
		}
		values.Set(name, instant.String())
		filters.Set(name, instant.UTC().In(zone).Format(wallClock))
	}
	return audit.NewParams(values), nil
}

// instantOf makes the end of a range cover its whole second, since the fields show nothing finer.
func instantOf(name, text string, zone *time.Location) (audit.Time, error) {
	first, last, err := audit.ParseSpan(name, text, zone)
	if name == "date_to" {
		return audit.TimeOf(last.UTC().Truncate(time.Second).Add(time.Second)) - 1, err
	}
	return audit.TimeOf(first.UTC().Truncate(time.Second)), err
}

func parseFilters(filters url.Values) (audit.Query, error) {
	params, err := apiParams(filters)
	if err != nil {
		return audit.Query{}, err
	}
	q := params.Query()
	return q, params.Done()
}
