package audit

import (
	"net/url"
	"strings"
)

const maxMetadataFilters = 10

// textFields maps each plain-text parameter to its field.
func (f *Filter) textFields() map[string]*string {
	return map[string]*string{
		"q": &f.Search, "organization": &f.Organization, "actor_id": &f.ActorID, "actor_type": &f.ActorType,
		"actor_email": &f.ActorEmail, "on_behalf_of": &f.OnBehalfOf, "action": &f.Action, "category": &f.Category,
		"target_type": &f.TargetType, "target_id": &f.TargetID, "ip_address": &f.IPAddress, "text": &f.Text,
	}
}

func (f *Filter) listFields() map[string]*[]string {
	return map[string]*[]string{"environment": &f.Environments, "actions": &f.Actions, "actions_exclude": &f.ExcludeActions}
}

// Filter takes every filter parameter.
func (p *Params) Filter() Filter {
	var f Filter
	var err error
	for name, field := range f.textFields() {
		*field = p.Text(name)
	}
	for name, field := range f.listFields() {
		*field = p.List(name)
	}
	for _, text := range p.List("severity") {
		severity, err := ParseSeverity(text)
		p.fail(err)
		f.Severities = append(f.Severities, severity)
	}
	if f.IPAddress != "" {
		f.IPAddress, err = CanonicalIP(f.IPAddress)
		p.fail(err)
	}
	if rule := p.LongText("filter", MaxLogicBytes); rule != "" {
		f.Logic, err = ParseLogic([]byte(rule))
		p.fail(err)
	}
	f.From, f.To = p.Range("date_from", "date_to")
	f.Metadata = p.metadataFilters()
	return f
}

func (p *Params) metadataFilters() map[string]string {
	wanted := map[string]string{}
	for name := range p.values {
		if path, ok := strings.CutPrefix(name, metadataPrefix); ok && path != "" {
			p.fail(CheckText("a metadata path", path, MaxNameChars))
			if value := p.LongText(name, MaxDescriptionChars); value != "" {
				wanted[path] = value
			}
		}
	}
	if len(wanted) > maxMetadataFilters {
		p.fail(Invalid("metadata", "may be filtered on at most %d paths", maxMetadataFilters))
	}
	return wanted
}

// Values returns the parameters from which Params.Filter would read f.
func (f *Filter) Values() url.Values {
	values := url.Values{}
	set := func(name, value string) {
		if value != "" {
			values.Set(name, value)
		}
	}
	for name, field := range f.textFields() {
		set(name, *field)
	}
	for name, field := range f.listFields() {
		set(name, strings.Join(*field, ","))
	}
	set("severity", Join(f.Severities))
	for name, t := range map[string]*Time{"date_from": f.From, "date_to": f.To} {
		if t != nil {
			set(name, t.String())
		}
	}
	for path, value := range f.Metadata {
		set(metadataPrefix+path, value)
	}
	if f.Logic != nil {
		set("filter", f.Logic.String())
	}
	return values
}
