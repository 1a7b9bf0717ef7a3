// Package request does for every HTTP request what the API and the dashboard
// both need: an id, the client's address, a log line, and a bound on slow readers.
package request

import (
	"context"
	"errors"
	"log/slog"
	"net/http"
	"runtime/debug"
	"time"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/internal/ids"
)

// writeTimeout is how long a client may take over each piece of a reply.
const writeTimeout = 30 * time.Second

// Config is what Handler needs.
type Config struct {
	Proxies Proxies
	// PublicURL is the origin at which users reach the server. If empty, each request's Host stands in.
	PublicURL string
	Logger    *slog.Logger
	// Observe, if set, is told of each finished request.
	Observe func(route string, status int, took time.Duration)
}

// Info is what is known of a request before it is routed.
type Info struct {
	ID     string
	Origin audit.Origin
	// BaseURL starts the links in a reply. It may come from the request, so it must not go into mail.
	BaseURL string
	// failure is the fault behind a 5xx.
	failure error
}

type infoKey struct{}

// From returns the Info of the request that ctx belongs to.
func From(ctx context.Context) *Info {
	if info, ok := ctx.Value(infoKey{}).(*Info); ok {
		return info
	}
	return &Info{}
}

// Fail returns err as a caller may see it. The cause of a server's fault goes to the log.
func Fail(ctx context.Context, err error) *audit.Error {
	shown := audit.AsError(err)
	// Refusals under load come by the thousand and have no cause to tell; the metrics count them.
	refused := shown.Code == audit.CodeUnavailable && shown.Cause == nil
	if shown.Code.Status() >= http.StatusInternalServerError && !refused && ctx.Err() == nil {
		From(ctx).failure = err
	}
	return shown
}

// Handler wraps next. The log gets a request's route but never its path or query, which may hold tokens and names.
func Handler(config Config, next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		info := config.describe(r)
		w.Header().Set("X-Request-Id", info.ID)
		w.Header().Set("X-Content-Type-Options", "nosniff")
		r = r.WithContext(context.WithValue(r.Context(), infoKey{}, info))
		reply := &watchedWriter{ResponseWriter: w, status: http.StatusOK}
		began := time.Now()
		defer func() {
			panicked := recover()
			if err, _ := panicked.(error); panicked != nil && !errors.Is(err, http.ErrAbortHandler) {
				config.Logger.Error("a handler panicked", "request_id", info.ID, "panic", panicked, "stack", string(debug.Stack()))
			}
			config.report(r, info, reply.status, time.Since(began))
			if panicked != nil {
				panic(http.ErrAbortHandler)
			}
		}()
		next.ServeHTTP(reply, r)
	})
}

func (c *Config) describe(r *http.Request) *Info {
	info := &Info{ID: ids.New("req"), BaseURL: c.PublicURL}
	info.Origin.UserAgent = r.UserAgent()
	if addr := c.Proxies.clientAddress(r); addr.IsValid() {
		info.Origin.IPAddress = addr.String()
	}
	if info.BaseURL == "" {
		info.BaseURL = "http://" + r.Host
	}
	return info
}

func (c *Config) report(r *http.Request, info *Info, status int, took time.Duration) {
	if c.Observe != nil {
		c.Observe(r.Pattern, status, took)
	}
	level := slog.LevelDebug
	if info.failure != nil {
		level = slog.LevelError
	}
	if !c.Logger.Enabled(r.Context(), level) {
		return
	}
	attrs := []slog.Attr{
		slog.String("request_id", info.ID), slog.String("method", r.Method), slog.String("route", r.Pattern),
		slog.Int("status", status), slog.Duration("took", took),
	}
	if info.failure != nil {
		attrs = append(attrs, slog.String("error", info.failure.Error()))
	}
	c.Logger.LogAttrs(r.Context(), level, "request", attrs...)
}

type watchedWriter struct {
	http.ResponseWriter
	status int
}

func (w *watchedWriter) WriteHeader(status int) {
	w.status = status
	w.ResponseWriter.WriteHeader(status)
}

func (w *watchedWriter) Write(b []byte) (int, error) {
	// A writer without deadlines, such as a test's recorder, needs none.
	_ = http.NewResponseController(w.ResponseWriter).SetWriteDeadline(time.Now().Add(writeTimeout))
	return w.ResponseWriter.Write(b)
}

func (w *watchedWriter) Unwrap() http.ResponseWriter { return w.ResponseWriter }
