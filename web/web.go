// Package web serves the dashboard and the public receipt page. Its handlers
// decode a request, call the domain, and render a view; the rules live in the packages they call.
package web

import (
	"net/http"
	"strings"
	"time"

	"github.com/recalled/recalled/account"
	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/deliver"
	"github.com/recalled/recalled/internal/ratelimit"
	"github.com/recalled/recalled/internal/reference"
	"github.com/recalled/recalled/internal/request"
	"github.com/recalled/recalled/ledger"
	"github.com/recalled/recalled/views"
)

const maxFormBytes = 64 << 10

const contentSecurityPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; " +
	"form-action 'self'; frame-ancestors 'none'; base-uri 'none'"

// Config is what the dashboard needs.
type Config struct {
	Ledger       *ledger.Ledger
	Accounts     *account.Service
	Destinations *deliver.Service
	// Reference describes the API.
	Reference func() reference.Reference
	// PublicURL is the origin at which users reach the server, or "".
	PublicURL string
	// IPRate limits the requests a minute from each address. Zero means no limit.
	IPRate int
}

type dashboard struct {
	Config
	crossOrigin   *http.CrossOriginProtection
	ipLimit       *ratelimit.Limiter
	verifications verifications
}

// handler is one step in answering a visit. An error that it returns becomes an error page.
type handler func(*visit) error

// Mount adds every page to mux, and answers the paths that nothing else claims. It expects request.Handler around mux.
func Mount(mux *http.ServeMux, config Config) {
	d := &dashboard{Config: config, crossOrigin: http.NewCrossOriginProtection(), ipLimit: ratelimit.New(config.IPRate, time.Minute)}
	d.verifications.progress = map[string]views.Progress{}
	if config.PublicURL != "" {
		// A proxy may rewrite Host. An origin that does not parse stays untrusted.
		_ = d.crossOrigin.AddTrustedOrigin(config.PublicURL)
	}
	for _, route := range d.routes() {
		mux.Handle(route.pattern, d.serve(route))
	}
	mux.Handle("/", d.serve(route{enter: d.asAnyone, handle: func(*visit) error { return audit.NotFound("page") }}))
}

func (d *dashboard) secure() bool { return strings.HasPrefix(d.PublicURL, "https://") }

func (d *dashboard) serve(rt route) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		d.setHeaders(w.Header())
		info := request.From(r.Context())
		v := &visit{w: w, r: r, ctx: r.Context(), origin: info.Origin, status: http.StatusOK}
		v.Page = views.Page{Path: r.URL.Path, BaseURL: info.BaseURL, Now: d.Ledger.Now()}
		for _, step := range []handler{d.screen, d.openCookie, rt.enter, rt.handle} {
			if err := step(v); err != nil {
				v.fail(err)
				return
			}
		}
	}
}

func (d *dashboard) setHeaders(header http.Header) {
	header.Set("Content-Security-Policy", contentSecurityPolicy)
	header.Set("Cache-Control", "no-store")
	header.Set("Cross-Origin-Opener-Policy", "same-origin")
	header.Set("Referrer-Policy", "same-origin")
	header.Set("X-Frame-Options", "DENY")
	header.Set("X-Robots-Tag", "noindex, nofollow")
	if d.secure() {
		header.Set("Strict-Transport-Security", "max-age=31536000")
	}
}

// screen refuses what no page should see, and reads the form.
func (d *dashboard) screen(v *visit) error {
	if d.crossOrigin.Check(v.r) != nil {
		return audit.Errorf(audit.CodeForbidden, "this form was sent from another site")
	}
	if verdict := d.ipLimit.Take(ratelimit.Network(v.origin.IPAddress), time.Now()); !verdict.Allowed {
		return audit.Errorf(audit.CodeRateLimited, "the limit of %d requests a minute is used up; try again shortly", verdict.Limit)
	}
	v.r.Body = http.MaxBytesReader(v.w, v.r.Body, maxFormBytes)
	if v.r.ParseForm() != nil {
		return audit.Errorf(audit.CodeValidation, "the request is malformed, or its form is over %d KiB", maxFormBytes>>10)
	}
	return nil
}
