package importer

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/recalled/recalled/account"
	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/client"
	"github.com/recalled/recalled/internal/testenv"
)

func into(caller *testenv.Caller) Options {
	server := client.New(caller.URL, caller.Key)
	server.Retries = 0
	return Options{Server: server}
}

func stored(p *testenv.Project) []audit.Event { return p.List("/v1/events?after_seq=0&limit=1000") }

func TestEveryRowIsKeptOnceHoweverOftenItIsImported(t *testing.T) {
	testenv.OnBoth(t, func(t *testing.T, db *testenv.Database) {
		p := db.Serve().NewProject()
		twin := record("a", `"id":"same"`)
		text := lines(twin, record("a", `"id":"same","n":2`), twin, `{"action":"undated"}`)
		options := into(p.Caller)
		options.AllowUndated = true
		run(t, lines(twin), options).counted(Counts{Imported: 1})
		run(t, text, options).counted(Counts{Imported: 3, AlreadyThere: 1})
		options.Environment = "production"
		run(t, gzipped(text), options).counted(Counts{AlreadyThere: 4})
		for _, event := range stored(p) {
			testenv.Equal(t, "the importer's origin", event.IPAddress+event.UserAgent, "")
		}
		testenv.Equal(t, "events", p.MustVerify().Verified, 4)
	})
}

func TestRowsThatTheServerRefusesCanBeMended(t *testing.T) {
	testenv.OnBoth(t, func(t *testing.T, db *testenv.Database) {
		p := db.Serve().NewProject()
		const header, conflict, elsewhere = "action;timestamp;idempotency_key;environment", "other;1772359200;k;", "é;1772359200;;staging"
		text := lines(header, "a;1772359200;k;", conflict, elsewhere, "a;1772359200;k;", elsewhere, "z;1772359200;;production")
		options := into(p.Caller)
		options.RejectsDir = t.TempDir()
		first := run(t, text, options).counted(Counts{Imported: 2, AlreadyThere: 1, Rejected: 3}).
			said("3: rejected: idempotency_key was already used", `6: rejected: the key does not cover environment "staging"; --environment`)
		rejects := string(testenv.Must(os.ReadFile(first.RejectsFile))(t))
		testenv.Equal(t, "rejects", rejects, "\uFEFF"+lines(header, elsewhere, elsewhere, conflict))

		options.Environment = "production"
		run(t, strings.Replace(rejects, ";k;", ";;", 1), options).counted(Counts{Imported: 3})
		testenv.Equal(t, "the file's environment", string(stored(p)[2].Metadata), `{"environment":"staging"}`)
		again := run(t, text, options).counted(Counts{AlreadyThere: 5, Rejected: 1})
		testenv.Equal(t, "the first rejects file is left alone", again.RejectsFile, strings.TrimSuffix(first.RejectsFile, ".csv")+"-2.csv")
	})
}

func TestExportThenImportGivesTheSameFields(t *testing.T) {
	testenv.OnBoth(t, func(t *testing.T, db *testenv.Database) {
		server := db.Serve()
		source := server.NewProject()
		source.RecordAll(
			`{"action":"=sum","organization":" o ","actor":{"type":"user","id":"12.0","name":"'=1+1","email":"ada@example.com"},
				"targets":[{"type":"doc","id":"d,1","name":"\"Q\"; e\u0301"},{"type":"user","id":"gone"}],"metadata":{"zz":1.0,"a":1983516295378495150,"e":1e-7,"<":"\u0000"},
				"description":"one\r\ntwo\u00a0\n","severity":"warn","category":"{\"id\":1}","ip_address":"::1","user_agent":"-x","idempotency_key":"k","do_not_forward":true,
				"occurred_at":"2026-03-01T10:00:00.123456Z"}`,
			`{"action":"twin","occurred_at":"2026-03-02","metadata":{},"no_origin":true}`,
			`{"action":"twin","occurred_at":"2026-03-02","metadata":{},"no_origin":true}`,
			`{"action":"full","actor":{"id":"bob@example.com"},"metadata":{"x":"`+strings.Repeat("x", audit.MaxMetadataBytes-8)+`"}}`,
			`{"action":"erased","actor":{"id":"gone","name":"Gone"},"metadata":{"a":1}}`,
		)
		source.Do(http.MethodDelete, "/v1/actors/gone?target_type=user", "").Expect(http.StatusOK)
		fields := func(p *testenv.Project) (all []string) {
			for _, e := range stored(p) {
				all = append(all, e.OccurredAt.String()+contentOf(t, audit.Draft{Content: e.Content}))
			}
			slices.Sort(all)
			return all
		}
		everyFormat := server.NewProject()
		for _, format := range []audit.Format{audit.CSV, audit.JSON, audit.JSONLines, audit.Bundle} {
			body := testenv.Must(into(source.Caller).Server.Export(t.Context(), audit.Export{Format: format}))(t)
			text := string(testenv.Must(io.ReadAll(body))(t))
			body.Close()
			p := server.NewProject()
			run(t, text, into(p.Caller)).counted(Counts{Imported: 5}).said("erased in the source")
			testenv.Equal(t, string(format), lines(fields(p)...), lines(fields(source)...))
			p.MustVerify()
			testenv.Check(t, run(t, text, into(everyFormat.Caller)).err)
		}
		testenv.Equal(t, "events after importing every format", len(stored(everyFormat)), 5)
	})
}

// through imports by way of a proxy, which may answer a request itself.
func through(t *testing.T, p *testenv.Project, intercept func(nth int64, w http.ResponseWriter, r *http.Request) bool) Options {
	t.Helper()
	forward := httputil.NewSingleHostReverseProxy(testenv.Must(url.Parse(p.URL))(t))
	var requests atomic.Int64
	proxy := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if !intercept(requests.Add(1), w, r) {
			forward.ServeHTTP(w, r)
		}
	}))
	t.Cleanup(proxy.Close)
	return into(testenv.NewCaller(t, proxy.URL, p.Key))
}

func TestAnImportRidesOutLimitsAndResumesAfterAStop(t *testing.T) {
	testenv.OnBoth(t, func(t *testing.T, db *testenv.Database) {
		p := db.Serve().NewProject()
		text := strings.Repeat(lines(record("same")), 40)
		stopped := run(t, text, through(t, p, func(nth int64, w http.ResponseWriter, _ *http.Request) bool {
			status := map[int64]int{1: http.StatusTooManyRequests, 2: http.StatusBadGateway, 3: http.StatusRequestEntityTooLarge, 5: http.StatusUnauthorized}[nth]
			if status != 0 {
				w.WriteHeader(status)
			}
			return status != 0
		})).said("waiting", "429", "502", "401")
		testenv.Equal(t, "stopped", errors.Is(stopped.err, ErrStopped), true)
		testenv.Equal(t, "imported before the stop", stopped.Imported, 20)
		run(t, text, into(p.Caller)).counted(Counts{Imported: 20, AlreadyThere: 20})
	})
}

func TestAFailureOfTheWholeImportRejectsNoRow(t *testing.T) {
	testenv.OnBoth(t, func(t *testing.T, db *testenv.Database) {
		server := db.Serve()
		p := server.NewProject()
		reader, _ := p.NewKey(account.KeySpec{Scopes: []audit.Permission{audit.ReadEvents}})
		elsewhere := into(p.Caller)
		elsewhere.Environment = "staging"
		plan := p.Access().Project.Plan
		plan.MonthlyEvents = 1
		testenv.Check(t, server.Accounts.AssignPlan(t.Context(), p.Access(), plan))
		for mention, options := range map[string]Options{"events:write": into(reader), "does not cover": elsewhere, "the plan allows 1": into(p.Caller)} {
			got := run(t, table, options).said(mention)
			testenv.Equal(t, "stopped, and rejected", fmt.Sprint(errors.Is(got.err, ErrStopped), got.Rejected), "true 0")
		}
	})
}
