package web_test

import (
	"html"
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/recalled/recalled/account"
	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/internal/testenv"
)

const password = "correct horse battery"

// browser keeps cookies, runs no scripts, and follows a redirect only when told to.
type browser struct {
	t      *testing.T
	url    string
	client *http.Client
	header http.Header
}

func newBrowser(t *testing.T, s *testenv.Server) *browser {
	client := &http.Client{
		Jar:           testenv.Must(cookiejar.New(nil))(t),
		Transport:     &http.Transport{DisableKeepAlives: true},
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}
	return &browser{t, s.URL, client, http.Header{}}
}

// on is the same browser behind another server. Cookies pay no heed to ports.
func (b *browser) on(s *testenv.Server) *browser { return &browser{b.t, s.URL, b.client, b.header} }

// with is the same browser, sending one more header.
func (b *browser) with(name, value string) *browser {
	header := b.header.Clone()
	header.Set(name, value)
	return &browser{b.t, b.url, b.client, header}
}

type page struct {
	browser *browser
	request string
	status  int
	header  http.Header
	body    string
}

func (b *browser) do(method, path string, fields ...string) *page {
	b.t.Helper()
	form := url.Values{}
	for pair := range slices.Chunk(fields, 2) {
		form.Add(pair[0], pair[1])
	}
	request := testenv.Must(http.NewRequestWithContext(b.t.Context(), method, b.url+path, strings.NewReader(form.Encode())))(b.t)
	request.Header, request.Host = b.header.Clone(), b.header.Get("Host")
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	response, err := b.client.Do(request)
	testenv.Check(b.t, err)
	defer response.Body.Close()
	return &page{b, method + " " + path, response.StatusCode, response.Header, string(testenv.Must(io.ReadAll(response.Body))(b.t))}
}

func (b *browser) get(path string) *page {
	b.t.Helper()
	return b.do(http.MethodGet, path)
}

// post sends alternating names and values.
func (b *browser) post(path string, fields ...string) *page {
	b.t.Helper()
	return b.do(http.MethodPost, path, fields...)
}

func (b *browser) signIn(email, password string) *page {
	b.t.Helper()
	return b.post("/login", "email", email, "password", password)
}

func (b *browser) isSignedIn() bool { return b.get("/account").status == http.StatusOK }

var mainPart = regexp.MustCompile(`(?s)<main.*`)

// is ends the test unless the page has that status, and shows each text.
func (p *page) is(status int, texts ...string) *page {
	p.browser.t.Helper()
	missing := slices.IndexFunc(texts, func(text string) bool { return !p.has(text) })
	if p.status != status || missing >= 0 {
		p.browser.t.Fatalf("%s: got %d, want %d with %q:\n%.1500s", p.request, p.status, status, texts, mainPart.FindString(p.body))
	}
	return p
}

func (p *page) has(text string) bool { return strings.Contains(html.UnescapeString(p.body), text) }

func (p *page) shows(texts ...string) *page {
	p.browser.t.Helper()
	return p.is(http.StatusOK, texts...)
}

func (p *page) lacks(texts ...string) {
	p.browser.t.Helper()
	if index := slices.IndexFunc(texts, p.has); index >= 0 {
		p.browser.t.Fatalf("%s shows %q", p.request, texts[index])
	}
}

func (p *page) location() string {
	p.browser.t.Helper()
	return p.is(http.StatusSeeOther).header.Get("Location")
}

func (p *page) follow() *page {
	p.browser.t.Helper()
	return p.browser.get(p.location())
}

// find returns the first group of a pattern that must match.
func (p *page) find(pattern string) string {
	p.browser.t.Helper()
	match := regexp.MustCompile("(?s)" + pattern).FindStringSubmatch(html.UnescapeString(p.body))
	if match == nil {
		p.browser.t.Fatalf("%s has no %s:\n%.1500s", p.request, pattern, mainPart.FindString(p.body))
	}
	return match[1]
}

func (p *page) secret() string {
	p.browser.t.Helper()
	return p.find(`<pre><code>(.*?)</code>`)
}

func tokenIn(link string) string {
	return regexp.MustCompile(`token=(\w+)`).FindStringSubmatch(link)[1]
}

// site is a server with one project, which Ada, the operator, owns.
type site struct {
	*testenv.Server
	t       *testing.T
	project *testenv.Project
	path    string
	ada     *browser
}

func newSite(t *testing.T, s *testenv.Server) *site {
	t.Helper()
	project, ada := s.NewProject(), newBrowser(t, s)
	link := testenv.Must(s.Accounts.SetupLink(t.Context(), s.URL))(t)
	ada.post("/setup", "token", tokenIn(link), "name", "Ada Lovelace", "email", "ada@example.com", "password", password).location()
	return &site{s, t, project, "/projects/" + project.ID, ada}
}

// join invites a new user to the project at path, and returns their browser.
func (s *site) join(path, name string, role audit.Role) *browser {
	s.t.Helper()
	first, _, _ := strings.Cut(strings.ToLower(name), " ")
	link := s.ada.post(path+"/members/invitations", "email", first+"@example.com", "role", string(role)).follow().secret()
	b := newBrowser(s.t, s.Server)
	b.post("/invitation", "token", tokenIn(link), "name", name, "password", password).location()
	return b
}

func (s *site) user(name string) account.User {
	s.t.Helper()
	return testenv.Must(s.Accounts.UserByEmail(s.t.Context(), name+"@example.com"))(s.t)
}

// tamper records an event, and changes it behind the server's back.
func tamper(d *testenv.Database, project *testenv.Project) audit.Event {
	event := project.Record(`{"action":"payment.sent","actor":{"type":"user","id":"u_9"}}`)
	d.Exec("UPDATE events SET action = 'payment.refunded' WHERE action = 'payment.sent'")
	return event
}
