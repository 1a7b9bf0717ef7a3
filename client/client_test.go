package client_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/client"
	env "github.com/recalled/recalled/internal/testenv"
	"github.com/recalled/recalled/proof"
)

func draft(action string) audit.Draft { return audit.Draft{Content: audit.Content{Action: action}} }

func TestClient(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		p, ctx := d.Serve().NewProject(), t.Context()
		c := client.New(p.URL+"/v1/", p.Key)
		const metadata = `{"zz":1.0,"a":1983516295378495150,"s":"<&>"}`
		first := env.Must(c.Create(ctx, audit.Draft{Content: audit.Content{Action: "a", Actor: audit.Actor{ID: "x/y|z", Name: "Ada"}, Metadata: audit.Metadata(metadata)}}))(t)
		env.Equal(t, "metadata", string(env.Must(c.Event(ctx, first.ID))(t).Metadata), metadata)
		env.Must(c.CreateBatch(ctx, []audit.Draft{draft("b"), draft("c"), draft("d"), draft("e")}))(t)

		actions := ""
		for event, err := range c.Events(ctx, audit.Query{Limit: 2, Order: audit.OldestFirst}) {
			actions += env.Must(event, err)(t).Action
		}
		env.Equal(t, "iterated", actions, "abcde")
		env.Equal(t, "searched", env.Must(c.List(ctx, audit.Query{Filter: audit.Filter{Search: "ADA"}, IncludeTotal: true}, ""))(t).Total, 1)

		file := env.Must(c.Export(ctx, audit.Export{Format: audit.CSV}))(t)
		defer file.Close()
		env.Equal(t, "CSV lines", strings.Count(string(env.Must(io.ReadAll(file))(t)), "\r\n"), 6)
		token := env.Must(c.CreateEmbedToken(ctx, "nobody", time.Minute))(t)
		env.Equal(t, "embedded events", len(env.NewCaller(t, p.URL, token.Token).List("/v1/embed/events?")), 0)
		env.Equal(t, "erased", env.Must(c.EraseActor(ctx, "x/y|z", client.EraseOptions{}))(t).AnonymizedEvents, 1)
		_, _, err := proof.VerifyReceipt(env.Must(c.Receipt(ctx, first.ID))(t), p.PublicKeys())
		env.Check(t, err)
		env.Equal(t, "usage", env.Must(c.Usage(ctx))(t).Count, 5)

		_, err = c.Create(ctx, draft(""))
		if refusal, ok := errors.AsType[*client.Error](err); !ok || refusal.Details.Field != "action" || refusal.RequestID == "" || client.Temporary(err) {
			t.Errorf("got %v", err)
		}
	})
}

func TestEmitterStoresEachEventOnceThroughAKill(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		p, server := d.Serve().NewProject(), d.Spawn()
		var delivered, failures atomic.Int64
		emitter := client.New(server.URL, p.Key).NewEmitter(client.EmitterOptions{
			MinBackOff: 10 * time.Millisecond, MaxBackOff: 100 * time.Millisecond,
			OnDelivered: func(audit.Draft, audit.Event) {
				if delivered.Add(1) == 600 {
					server.Kill()
				}
			},
			OnError: func(error) { failures.Add(1) },
			OnDrop:  func(_ audit.Draft, reason client.DropReason, err error) { t.Error(reason, err) },
		})
		for i := range 5000 {
			emitter.Emit(draft(fmt.Sprint("a", i%7)))
		}
		emitted := audit.Now()
		env.Eventually(t, "the outage", func() bool { return failures.Load() > 0 })
		d.Spawn(server.Addr())
		env.Check(t, emitter.Close(t.Context()))

		direct := env.NewCaller(t, server.URL, p.Key)
		env.Equal(t, "delivered and stored", fmt.Sprint(delivered.Load(), direct.MustVerify().Verified), "5000 5000")
		env.Equal(t, "events stamped after the outage", len(direct.List("/v1/events?date_from="+(emitted+1).String())), 0)
	})
}

// drops collects what an emitter gives up on.
type drops struct {
	mu   sync.Mutex
	list []string
}

func (d *drops) add(draft audit.Draft, reason client.DropReason, _ error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.list = append(d.list, draft.Action+":"+string(reason))
}

func TestEmitterSurvivesLostRepliesAndBadEvents(t *testing.T) {
	t.Parallel()
	p := env.SQLite(t).Serve().NewProject()
	var requests atomic.Int64
	emitted := make(chan struct{})
	proxy := httputil.NewSingleHostReverseProxy(env.Must(url.Parse(p.URL))(t))
	lossy := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		<-emitted
		if requests.Add(1)%2 == 0 {
			proxy.ServeHTTP(w, r)
			return
		}
		proxy.ServeHTTP(httptest.NewRecorder(), r)
		http.Error(w, "lost", http.StatusBadGateway)
	}))
	defer lossy.Close()
	var dropped drops
	emitter := client.New(lossy.URL, p.Key).NewEmitter(client.EmitterOptions{MinBackOff: time.Millisecond, OnDrop: dropped.add})
	bad, unencodable := draft("bad"), draft("unencodable")
	bad.Severity, unencodable.Metadata = "loud", audit.Metadata("{")
	for _, d := range []audit.Draft{unencodable, draft("a"), draft("b"), bad, draft("c")} {
		emitter.Emit(d)
	}
	close(emitted)
	env.Check(t, emitter.Close(t.Context()))
	emitter.Emit(draft("late"))
	env.Equal(t, "dropped", fmt.Sprint(dropped.list), "[unencodable:fatal_error bad:fatal_error late:fatal_error]")
	env.Equal(t, "stored", p.MustVerify().Verified, 3)
}

func TestEmitterBoundsItsQueueAndHonoursRetryAfter(t *testing.T) {
	t.Parallel()
	var requests atomic.Int64
	busy := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		requests.Add(1)
		w.Header().Set("Retry-After", "3600")
		w.WriteHeader(http.StatusTooManyRequests)
	}))
	defer busy.Close()
	var dropped drops
	emitter := client.New(busy.URL, "key").NewEmitter(client.EmitterOptions{MaxQueue: 2, MinBackOff: time.Nanosecond, OnDrop: dropped.add})
	for range 3 {
		emitter.Emit(draft("a"))
	}
	env.Eventually(t, "a request", func() bool { return requests.Load() > 0 })
	ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
	defer cancel()
	env.Equal(t, "pending", emitter.Pending(), 2)
	env.Equal(t, "close", emitter.Close(ctx), context.DeadlineExceeded)
	env.Equal(t, "requests and drops", fmt.Sprint(requests.Load(), dropped.list), "1 [a:queue_full a:fatal_error a:fatal_error]")

	var expired drops
	emitter = client.New(busy.URL, "key").NewEmitter(client.EmitterOptions{MaxAge: time.Nanosecond, OnDrop: expired.add})
	emitter.Emit(draft("a"))
	env.Check(t, emitter.Close(t.Context()))
	env.Equal(t, "expired", fmt.Sprint(expired.list), "[a:ttl_expired]")
}
