package deliver

import (
	"cmp"
	"context"
	"crypto/x509"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/recalled/recalled/audit"
)

// Limits on a destination's settings.
const (
	maxNameChars    = 100
	maxValueChars   = 2048
	maxHeaders      = 20
	maxPatterns     = 50
	maxCABytes      = 32 << 10
	maxDestinations = 100
)

// Type is a kind of receiver.
type Type string

// The types.
const (
	Webhook   Type = "webhook"
	Splunk    Type = "splunk_hec"
	Datadog   Type = "datadog"
	SumoLogic Type = "sumo_logic"
)

// Types lists every type.
var Types = []Type{Webhook, Splunk, Datadog, SumoLogic}

// Spec is what the owner says about a destination.
type Spec struct {
	Type Type   `json:"type"`
	Name string `json:"name"`
	URL  string `json:"url"`
	// Token is Splunk's HEC token or Datadog's API key.
	Token   string            `json:"token,omitempty"`
	Headers map[string]string `json:"headers,omitempty"`
	// CA is PEM text. If set, it replaces the system's certificate authorities.
	CA string `json:"ca,omitempty"`
	// Index is Splunk's.
	Index  string `json:"index,omitempty"`
	Filter Filter `json:"filter"`
}

// Filter chooses the events that a destination gets. Every field that is set must hold.
type Filter struct {
	Actions       []audit.Pattern `json:"actions,omitempty"`
	Environments  []string        `json:"environments,omitempty"`
	LeastSeverity audit.Severity  `json:"leastSeverity,omitempty"`
	// Logic is a JSON Logic rule over the event as read.
	Logic string `json:"logic,omitempty"`
}

// matcher returns the test of an event, which also honours do_not_forward.
func (f *Filter) matcher() (func(*audit.Event) bool, error) {
	var logic *audit.Logic
	if f.Logic != "" {
		var err error
		if logic, err = audit.ParseLogic([]byte(f.Logic)); err != nil {
			return nil, err
		}
	}
	return func(e *audit.Event) bool {
		return !e.DoNotForward && e.Severity.AtLeast(f.LeastSeverity) &&
			(len(f.Environments) == 0 || slices.Contains(f.Environments, e.Environment)) &&
			(len(f.Actions) == 0 || slices.ContainsFunc(f.Actions, func(p audit.Pattern) bool { return p.Matches(e.Action) })) &&
			(logic == nil || logic.Matches(e))
	}, nil
}

func (f *Filter) normalize(project *audit.Project) error {
	if len(f.Actions) > maxPatterns || len(f.Environments) > maxPatterns {
		return audit.Invalid("actions", "and environments may each list at most %d", maxPatterns)
	}
	_, err := f.matcher()
	for _, pattern := range f.Actions {
		err = cmp.Or(err, pattern.Check())
	}
	for _, environment := range f.Environments {
		err = cmp.Or(err, project.CheckEnvironment(environment))
	}
	if err == nil && f.LeastSeverity != "" {
		f.LeastSeverity, err = audit.ParseSeverity(string(f.LeastSeverity))
	}
	return err
}

// normalize checks the spec, and fills in what was left to default.
func (s *Spec) normalize(ctx context.Context, project *audit.Project, guard Guard) error {
	vendor, known := vendors[s.Type]
	if !known {
		return audit.Invalid("type", "must be one of %s", audit.Join(Types))
	}
	target, err := url.Parse(strings.TrimSpace(s.URL))
	if err != nil || target.Scheme != "https" && target.Scheme != "http" || target.Hostname() == "" || len(s.URL) > maxValueChars {
		return audit.Invalid("url", "must be a URL such as https://example.com/hook, of at most %d characters", maxValueChars)
	}
	if target.User != nil {
		return audit.Invalid("url", "must not hold a password; use an Authorization header")
	}
	if strings.Trim(target.Path, "/") == "" {
		target.Path = cmp.Or(vendor.path, target.Path)
	}
	s.URL, s.Token = target.String(), strings.TrimSpace(s.Token)
	s.Name = cmp.Or(strings.TrimSpace(s.Name), audit.Cut(target.Hostname(), maxNameChars))
	if err := cmp.Or(audit.CheckText("name", s.Name, maxNameChars), audit.CheckText("index", s.Index, maxNameChars),
		s.checkHeaders(vendor), checkCA(s.CA), s.Filter.normalize(project)); err != nil {
		return err
	}
	return guard.CheckURL(ctx, target)
}

var (
	headerName = regexp.MustCompile("^[A-Za-z0-9!#$%&'*+.^_`|~-]{1,100}$")
	// framingHeaders describe the request itself, which a custom value would break.
	framingHeaders = []string{"Host", "Connection", "Content-Length", "Content-Encoding", "Transfer-Encoding", "Upgrade", "Te", "Trailer"}
)

func (s *Spec) checkHeaders(v vendor) error {
	if len(s.Headers) > maxHeaders {
		return audit.Invalid("headers", "may number at most %d", maxHeaders)
	}
	hasToken := s.Token != "" || v.tokenHeader == ""
	for name, value := range s.Headers {
		if !headerName.MatchString(name) || slices.Contains(framingHeaders, http.CanonicalHeaderKey(name)) {
			return audit.Invalid("headers", "cannot include %.100q", name)
		}
		if err := checkHeaderValue("headers", value); err != nil {
			return err
		}
		hasToken = hasToken || strings.EqualFold(name, v.tokenHeader)
	}
	if !hasToken {
		return audit.Invalid("token", "is required for %s", s.Type)
	}
	return checkHeaderValue("token", s.Token)
}

func checkHeaderValue(field, value string) error {
	if strings.ContainsFunc(value, unicode.IsControl) {
		return audit.Invalid(field, "must not contain line breaks or control characters")
	}
	return audit.CheckText(field, value, maxValueChars)
}

func checkCA(pem string) error {
	if pem != "" && (len(pem) > maxCABytes || !x509.NewCertPool().AppendCertsFromPEM([]byte(pem))) {
		return audit.Invalid("ca", "must be one or more PEM certificates, of at most %d bytes", maxCABytes)
	}
	return nil
}

// ParseHeaders reads lines of the form "Name: value", skipping blank ones.
func ParseHeaders(lines []string) (map[string]string, error) {
	headers := map[string]string{}
	for _, line := range lines {
		name, value, ok := strings.Cut(line, ":")
		if ok {
			headers[strings.TrimSpace(name)] = strings.TrimSpace(value)
		} else if strings.TrimSpace(line) != "" {
			return nil, audit.Invalid("headers", "must each be written as Name: value")
		}
	}
	return headers, nil
}

// host is all of the URL that is safe to show: a path or query often is the credential.
func (s *Spec) host() string {
	target, err := url.Parse(s.URL)
	if err != nil {
		return ""
	}
	return target.Scheme + "://" + target.Host
}
