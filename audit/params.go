package audit

import (
	"bytes"
	"cmp"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/go-json-experiment/json/jsontext"
)

const (
	maxListValues  = 50
	metadataPrefix = "metadata."
)

// Params are the named inputs of a request. Each is taken once, and Done
// refuses any left over, so that a misspelt filter never widens an answer.
// The first fault is kept for Done to return.
type Params struct {
	values url.Values
	err    error
}

// NewParams accepts names in snake_case or camelCase. An empty value is absent.
func NewParams(values url.Values) *Params {
	p := &Params{values: url.Values{}}
	for name, list := range values {
		if !strings.HasPrefix(name, metadataPrefix) {
			name = snakeCase(name)
		}
		given := slices.DeleteFunc(slices.Clone(list), func(value string) bool { return value == "" })
		p.values[name] = append(p.values[name], given...)
	}
	return p
}

// ParseParams reads a URL's query string.
func ParseParams(rawQuery string) *Params {
	values, err := url.ParseQuery(rawQuery)
	p := NewParams(values)
	if err != nil {
		p.fail(Errorf(CodeValidation, "the query string is malformed: %v", err))
	}
	return p
}

func snakeCase(name string) string {
	var snake strings.Builder
	for _, r := range name {
		if unicode.IsUpper(r) {
			snake.WriteByte('_')
		}
		snake.WriteRune(unicode.ToLower(r))
	}
	return snake.String()
}

func (p *Params) fail(err error) { p.err = cmp.Or(p.err, err) }

// Done returns the first fault, or names a parameter that nothing took.
func (p *Params) Done() error {
	if p.err == nil && len(p.values) > 0 {
		return Invalid(Cut(slices.Min(slices.Collect(maps.Keys(p.values))), MaxTypeChars), "is not a parameter of this request")
	}
	return p.err
}

// Has reports whether a parameter is there to be taken.
func (p *Params) Has(name string) bool { return len(p.values[name]) > 0 }

// Text takes a parameter of up to 255 characters.
func (p *Params) Text(name string) string { return p.LongText(name, MaxNameChars) }

// Scope takes a parameter whose absence widens what is granted or destroyed.
// An empty value is more likely an unset variable than a wish for that, so it is refused.
func (p *Params) Scope(name string) string {
	if values, named := p.values[name]; named && len(values) == 0 {
		p.fail(Invalid(name, "is empty; leave it out to cover every one"))
	}
	return p.Text(name)
}

// LongText takes a parameter of up to maxChars characters.
func (p *Params) LongText(name string, maxChars int) string {
	values := p.values[name]
	delete(p.values, name)
	if len(values) == 0 {
		return ""
	}
	if len(values) > 1 {
		p.fail(Invalid(name, "is given more than once"))
	}
	p.fail(CheckText(name, values[0], maxChars))
	return values[0]
}

// Choice takes a parameter that must be one of choices; the first is the default.
func (p *Params) Choice(name string, choices ...string) string {
	value := cmp.Or(strings.ToLower(p.Text(name)), choices[0])
	if !slices.Contains(choices, value) {
		p.fail(Invalid(name, "must be one of %s", Join(choices)))
	}
	return value
}

// Number takes a whole number from least to most, or nil if it is absent.
func (p *Params) Number(name string, least, most int64) *int64 {
	text := p.Text(name)
	if text == "" {
		return nil
	}
	n, err := strconv.ParseInt(text, 10, 64)
	if err != nil || n < least || n > most {
		p.fail(Invalid(name, "must be a whole number from %d to %d", least, most))
		return nil
	}
	return &n
}

// List takes a parameter of up to 50 values, repeated or separated by commas.
func (p *Params) List(name string) []string {
	var items []string
	for item := range strings.SplitSeq(strings.Join(p.values[name], ","), ",") {
		if item = strings.TrimSpace(item); item != "" {
			p.fail(CheckText(name, item, MaxNameChars))
			items = append(items, item)
		}
	}
	delete(p.values, name)
	if len(items) > maxListValues {
		p.fail(Invalid(name, "may list at most %d values", maxListValues))
	}
	return items
}

// Range takes the two inclusive ends of a span of time; a bare date covers its whole day.
func (p *Params) Range(fromName, toName string) (from, to *Time) {
	if text := p.Text(fromName); text != "" {
		first, _, err := ParseSpan(fromName, text, time.UTC)
		p.fail(err)
		from = &first
	}
	if text := p.Text(toName); text != "" {
		_, last, err := ParseSpan(toName, text, time.UTC)
		p.fail(err)
		to = &last
	}
	return from, to
}

// ParseBodyParams reads parameters from a JSON object. An array is a list,
// "metadata" may be an object of paths, and an empty body has no parameters.
func ParseBodyParams(body []byte) *Params {
	object, err := compactObject(body)
	values := url.Values{}
	for _, member := range Members(object) {
		switch kind := member.Value[0]; {
		case kind == 'n':
		case kind == '[' && member.Name != "filter":
			for _, item := range Members(member.Value) {
				values.Add(member.Name, PlainText(item.Value))
			}
		case kind == '{' && member.Name == "metadata":
			for _, item := range Members(member.Value) {
				values.Add(metadataPrefix+item.Name, PlainText(item.Value))
			}
		default:
			values.Add(member.Name, PlainText(member.Value))
		}
	}
	p := NewParams(values)
	p.fail(err)
	return p
}

func compactObject(body []byte) ([]byte, error) {
	if len(bytes.TrimSpace(body)) == 0 {
		return nil, nil
	}
	object, err := jsontext.AppendFormat(nil, body, lenient...)
	if err != nil {
		return nil, syntaxError(err)
	}
	if object[0] != '{' {
		return nil, Errorf(CodeValidation, "the body must be a JSON object")
	}
	return object, nil
}

// Merge adds the parameters, and the fault, of other.
func (p *Params) Merge(other *Params) {
	p.fail(other.err)
	for name, values := range other.values {
		p.values[name] = append(p.values[name], values...)
	}
}
