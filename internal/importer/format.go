package importer

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/recalled/recalled/audit"
)

// field is a part of an event that a column can fill, as --map spells it.
type field string

const (
	action         field = "action"
	occurredAt     field = "occurred_at"
	timeOfDay      field = "time_of_day"
	organization   field = "organization"
	environment    field = "environment"
	actorType      field = "actor_type"
	actorID        field = "actor_id"
	actorName      field = "actor_name"
	actorEmail     field = "actor_email"
	targets        field = "targets"
	targetType     field = "target_type"
	targetID       field = "target_id"
	targetName     field = "target_name"
	metadata       field = "metadata"
	description    field = "description"
	severity       field = "severity"
	category       field = "category"
	ipAddress      field = "ip_address"
	userAgent      field = "user_agent"
	idempotencyKey field = "idempotency_key"
	doNotForward   field = "do_not_forward"
)

// fields gives the keys under which each field may be found, best first.
type fields map[field][]string

// format is the mapping from one kind of record to an event.
type format struct {
	name      string
	recognise func(record *node) bool
	fields    fields
	// refine does what the table of fields cannot. It may be nil.
	refine func(*mapper)
	// verbatim text is neither trimmed nor normalized.
	verbatim bool
}

// formats are tried in order, on each record, so that one stream may mix them.
var formats = []*format{
	&ownExport, &cloudTrail, &okta, &kubernetes, &gitHub, &slack,
	&resourceLog, &organizationLog, &incidentLog, &eventDataLog, &commonColumns,
}

func formatOf(record *node) *format {
	return formats[slices.IndexFunc(formats, func(f *format) bool { return f.recognise(record) })]
}

// having recognises the records that have all of the names.
func having(names string) func(*node) bool {
	wanted := keys(names)
	return func(record *node) bool {
		return !slices.ContainsFunc(wanted, func(key string) bool { return record.find(key) == nil })
	}
}

// fieldsWith lets the user's mapping outrank the format's, for both the fields and the columns that it names.
func (f *format) fieldsWith(mapped Mapping) fields {
	merged := maps.Clone(f.fields)
	for _, column := range mapped {
		claimed := fold(column)
		for name, candidates := range merged {
			merged[name] = slices.DeleteFunc(slices.Clone(candidates), func(key string) bool { return key == claimed })
		}
	}
	for name, column := range mapped {
		if merged[name] = nil; column != "" {
			merged[name] = []string{fold(column)}
		}
	}
	return merged
}

// Mapping names the column, or dotted path, that fills a field. An empty name leaves the field unset.
type Mapping map[field]string

// ParseMapping reads pairs of the form FIELD=COLUMN.
func ParseMapping(pairs []string) (Mapping, error) {
	known, mapping := slices.Sorted(maps.Keys(commonColumns.fields)), Mapping{}
	for _, pair := range pairs {
		name, column, ok := strings.Cut(pair, "=")
		i := slices.IndexFunc(known, func(f field) bool { return fold(string(f)) == fold(name) })
		if !ok || i < 0 {
			return nil, fmt.Errorf("--map %q must be FIELD=COLUMN, where FIELD is one of %s", pair, audit.Join(known))
		}
		mapping[known[i]] = strings.TrimSpace(column)
	}
	return mapping, nil
}
