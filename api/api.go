// Package api serves the REST API under /v1. Its handlers decode a request,
// call the domain, and encode the reply; the rules live in the packages they call.
package api

import (
	"maps"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/recalled/recalled/account"
	"github.com/recalled/recalled/api/mcp"
	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/internal/ratelimit"
	"github.com/recalled/recalled/internal/request"
	"github.com/recalled/recalled/ledger"
)

// Config is what the API needs.
type Config struct {
	Ledger   *ledger.Ledger
	Accounts *account.Service
	// IngestRate limits writes for each key, and IPRate all else for each address,
	// in requests a minute. Zero means no limit.
	IngestRate, IPRate int
	Version            string
}

type api struct {
	Config
	ingestLimit, ipLimit *ratelimit.Limiter
	bodies               *bodyBudget
	mcp                  *mcp.Server
}

// call is one request, with what its door found out.
type call struct {
	w http.ResponseWriter
	r *http.Request
	// params is the query string, from which the door has taken its own.
	params *audit.Params
	access audit.Access
	key    account.Key
}

type route struct {
	method, path string
	// enter applies the rate limit and finds out who is calling.
	enter  func(*call) error
	handle func(*call) error
	// anyOrigin lets pages on other sites read the reply.
	anyOrigin bool
}

func (a *api) routes() []route {
	const get, post = http.MethodGet, http.MethodPost
	return []route{
		{post, "/v1/events", a.asWriter, a.createEvent, false},
		{post, "/v1/events/batch", a.asWriter, a.createBatch, false},
		{get, "/v1/events", a.asKey, a.listEvents, false},
		{get, "/v1/events/search", a.asKey, a.searchEvents, false},
		{post, "/v1/events/search", a.asKey, a.searchEventsByBody, false},
		{get, "/v1/events/verify", a.asKey, a.verify, false},
		{get, "/v1/events/{id}", a.asKey, a.getEvent, false},
		{get, "/v1/events/{id}/receipt", a.asKey, a.receipt, false},
		{get, "/v1/actions", a.asKey, a.listValues(ledger.Actions), false},
		{get, "/v1/target_types", a.asKey, a.listValues(ledger.TargetTypes), false},
		{get, "/v1/categories", a.asKey, a.listValues(ledger.Categories), false},
		{get, "/v1/usage", a.asKey, a.usage, false},
		{get, "/v1/retention", a.asKey, a.retention, false},
		{get, "/v1/history", a.asKey, a.listHistory, false},
		{get, "/v1/exports", a.asKey, a.export, false},
		{post, "/v1/exports", a.asKey, a.createExportLink, false},
		{get, "/v1/exports/download", a.asAnyone, a.followExportLink, false},
		{http.MethodDelete, "/v1/actors/{id}", a.asKey, a.eraseActor, false},
		{get, "/v1/checkpoint", a.asKey, a.checkpoint, false},
		{get, "/v1/checkpoint/consistency", a.asKey, a.consistency, false},
		{post, "/v1/embed/token", a.asKey, a.createEmbedToken, false},
		{post, "/v1/mcp", a.asKey, a.serveMCP, false},
		{get, "/v1/embed/events", a.asEmbed, a.listEvents, true},
		{get, "/v1/account/log", a.asAnyone, a.accountLog, false},
		{get, "/v1/receipts/{id}", a.asAnyone, a.publicReceipt, true},
		{get, "/v1/signing-keys", a.asAnyone, a.signingKeys, true},
		{get, "/v1/openapi.json", a.asAnyone, serveOpenAPI, true},
	}
}

// New returns the handler of every path under /v1. It expects request.Handler around it.
func New(config Config) http.Handler {
	a := &api{
		Config: config, bodies: newBodyBudget(), mcp: mcp.New(config.Ledger, config.Version),
		ingestLimit: ratelimit.New(config.IngestRate, time.Minute), ipLimit: ratelimit.New(config.IPRate, time.Minute),
	}
	paths := map[string]methods{}
	for _, route := range a.routes() {
		if paths[route.path] == nil {
			paths[route.path] = methods{}
		}
		paths[route.path][route.method] = route
	}
	mux := http.NewServeMux()
	for path, methods := range paths {
		mux.Handle(path, methods)
	}
	mux.Handle("/", route{enter: a.asAnyone, handle: func(*call) error {
		return audit.Errorf(audit.CodeNotFound, "there is no such route; every one starts with /v1, and /v1/openapi.json lists them")
	}})
	return mux
}

func (a *api) serveMCP(c *call) error {
	a.mcp.Serve(c.w, c.r, account.Caller{Access: c.access, Key: c.key})
	return nil
}

// methods are the routes of one path. ServeMux's own 405 would not be JSON.
type methods map[string]route

func (m methods) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if m[http.MethodGet].anyOrigin && allowAnyOrigin(w, r) {
		return
	}
	if route, ok := m[r.Method]; ok {
		route.ServeHTTP(w, r)
		return
	}
	allowed := strings.Join(slices.Sorted(maps.Keys(m)), ", ")
	w.Header().Set("Allow", allowed)
	writeError(w, r, audit.Errorf(audit.CodeMethodNotAllowed, "this route takes %s", allowed))
}

// allowAnyOrigin reports whether the request was a preflight, which it has then answered.
func allowAnyOrigin(w http.ResponseWriter, r *http.Request) bool {
	w.Header().Set("Access-Control-Allow-Origin", "*")
	w.Header().Set("Access-Control-Expose-Headers", "X-Request-Id, Retry-After, RateLimit-Limit, RateLimit-Remaining, RateLimit-Reset")
	if r.Method != http.MethodOptions {
		return false
	}
	w.Header().Set("Access-Control-Allow-Methods", http.MethodGet)
	w.Header().Set("Access-Control-Allow-Headers", "Authorization, Content-Type")
	w.Header().Set("Access-Control-Max-Age", "7200")
	w.WriteHeader(http.StatusNoContent)
	return true
}

func (rt route) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Cache-Control", "no-store")
	c := &call{w: w, r: r, params: audit.ParseParams(r.URL.RawQuery)}
	err := rt.enter(c)
	if err == nil {
		c.access.Origin = request.From(r.Context()).Origin
		err = rt.handle(c)
	}
	if err != nil {
		writeError(w, r, err)
	}
}
