package api_test

import (
	"fmt"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/recalled/recalled/audit"
	env "github.com/recalled/recalled/internal/testenv"
)

// One event a day from 1 March, so that seq is the day.
var filterSamples = []string{
	`"action":"user.login","organization":"acme","actor":{"type":"user","id":"u1","name":"ÉLODIE","email":"Elodie@Example.com"},"ip_address":"2001:DB8::1"`,
	`"action":"user.logout","organization":"acme","actor":{"type":"user","id":"u2","name":"100% Straße"},"severity":"warn","description":"Left EARLY"`,
	`"action":"doc.shared","organization":"globex","actor":{"type":"agent","id":"bot_1"},"category":"docs","targets":[{"type":"doc","id":"d1"},{"type":"user","id":"u1"}],` +
		`"metadata":{"triggered_by_user":"u1","plan":{"tier":"pro","seats":12},"tags":["a","b"],"x.y":true}`,
	`"action":"doc.deleted","actor":{"id":"u1","name":"Renamed"},"severity":"error","targets":[{"type":"doc","id":"u1"}],"metadata":{"plan":{"seats":3}}`,
}

func recordSamples(p *env.Project) {
	for i, fields := range filterSamples {
		p.Record(fmt.Sprintf(`{"occurred_at":"2026-03-0%dT12:00:00Z",%s}`, i+1, fields))
	}
}

func TestFilters(t *testing.T) {
	wanted := map[string]string{
		"": "4 3 2 1", "order=asc": "1 2 3 4", "after_seq=2": "3 4", "after_seq=0&actor_id=u1": "1 4", "actor_id=": "4 3 2 1",
		"organization=acme": "2 1", "organization=ACME": "", "actor_id=u1": "4 1", "actorId=u2": "2", "actor_type=agent": "3",
		"actor_email=elodie@EXAMPLE.com": "1", "action=user.login": "1", "actions=user.login,doc.shared": "3 1",
		"actions_exclude=user.login,doc.shared": "4 2", "action=user.login&actions=doc.shared": "",
		"target_type=doc": "4 3", "target_id=u1": "4 3", "target_type=user&target_id=u1": "3", "target_type=user&target_id=d1": "",
		"severity=warn": "2", "severity=ERROR,warn": "4 2", "category=docs": "3", "environment=production": "4 3 2 1",
		"ip_address=2001:db8:0::1": "1", "on_behalf_of=u1": "4 3 1", "on_behalf_of=u1&action=doc.shared": "3",
		"date_from=2026-03-02&date_to=2026-03-03": "3 2", "date_from=2026-03-02T12:00:00Z&date_to=2026-03-02T12:00:00Z": "2",
		"date_from=2026-03-03T14:00:00+02:00": "4 3", "date_to=2026-03-02&after_seq=1": "2",
		"q=" + url.QueryEscape("élodie"): "1", "q=" + url.QueryEscape("e\u0301lodie"): "1", "q=STRASSE": "2", "q=%25": "2", "q=_": "3", "q=%5C": "",
		"q=USER.LOG": "2 1", "q=example.COM": "1", "q=renamed": "4", "q=u1&organization=acme": "1", "q=nobody": "",
		"text=early": "2", "text=D1": "3", "metadata.plan.tier=pro": "3", "metadata.plan.seats=3": "4", "metadata.tags=b": "3", "metadata.x.y=true": "3",
		"metadata.plan.seats=12&actor_id=u1": "",
	}
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		p := d.Serve().NewProject()
		recordSamples(p)
		for query, want := range wanted {
			for _, limit := range []string{"&limit=1", "&limit=50"} {
				env.Equal(t, query+limit, fmt.Sprint(seqs(p.List("/v1/events?"+query+limit))), "["+want+"]")
			}
			total := env.Decode[struct{ Total int }](p.Get("/v1/events?include_total=true&" + query)).Total
			if !strings.Contains(query, "after_seq") {
				env.Equal(t, "total of "+query, total, len(strings.Fields(want)))
			}
		}
		env.Equal(t, "search", fmt.Sprint(seqs(p.List("/v1/events/search?q=doc&severity=error"))), "[4]")
		env.Equal(t, "older than", fmt.Sprint(seqs(env.Data[[]audit.Event](p.Get("/v1/events?cursor=2026-03-03T12:00:00Z")))), "[2 1]")
	})
}

func TestBadQueriesAreRefused(t *testing.T) {
	t.Parallel()
	p := env.SQLite(t).Serve().NewProject()
	for query, mention := range map[string]string{
		"events?actr_id=u1": "actr_id", "events?actor_id=a%00": "NUL", "events?actor_id=%ff": "UTF-8", "events?actor_id=%zz": "malformed",
		"events?actor_id=a;b": "malformed", "events?actor_id=a&actor_id=b": "more than once", "events?limit=0": "limit", "events?limit=1001": "limit",
		"events?order=up": "order", "events?cursor=nonsense": "cursor", "events?after_seq=-1": "after_seq", "events?severity=loud": "severity",
		"events?date_from=03/04/2026": "ISO 8601", "events?actions=" + strings.Repeat("a,", 51): "50", "events/search": "q is required",
		"events/search?q=" + strings.Repeat("q", 256): "255", "exports?format=xml": "format", "exports?actr=1": "actr", "actions?cursor=AA": "cursor",
		"categories?target_type=x": "target_type", "events/verify?form=2026-01-01": "form", "checkpoint/consistency": "from", "checkpoint/consistency?from=0&to=9": "beyond",
	} {
		p.Get("/v1/"+query).Refused(audit.CodeValidation, mention)
	}
	p.Get("/events").Refused(audit.CodeNotFound, "starts with /v1")
	p.Get("/v1/events/not-an-id%00").Refused(audit.CodeNotFound, "event")
}

func TestPagingNeitherSkipsNorRepeats(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		p := d.Serve().NewProject()
		p.RecordAll(slices.Repeat([]string{`{"action":"a","occurred_at":"2026-03-01T10:00:00Z"}`}, 5)...)
		p.RecordAll(`{"action":"a","occurred_at":"2026-03-01T10:00:00.0002Z"}`, `{"action":"a","occurred_at":"2026-03-01T10:00:00.0001Z"}`)
		for _, limit := range []string{"1", "2", "7"} {
			env.Equal(t, "newest first", fmt.Sprint(seqs(p.List("/v1/events?limit="+limit))), "[6 7 5 4 3 2 1]")
			env.Equal(t, "oldest first", fmt.Sprint(seqs(p.List("/v1/events?order=asc&limit="+limit))), "[1 2 3 4 5 7 6]")
		}
		if body := p.Get("/v1/events?limit=7").Body; !strings.Contains(body, `"nextCursor":null`) {
			t.Errorf("a full last page has a cursor: %s", body)
		}
	})
}

func TestWorkForOneCallIsBounded(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		p := d.Serve().NewProject()
		p.Record(`{"action":"a","description":"needle"}`)
		for range 11 {
			p.Append(slices.Repeat([]audit.Draft{{Content: audit.Content{Action: "a"}}}, 950))
		}
		type page struct {
			Data         []audit.Event
			NextCursor   string
			Total        int
			TotalIsExact bool
		}
		counted := env.Decode[page](p.Get("/v1/events?include_total=true&limit=1"))
		env.Equal(t, "capped total", fmt.Sprint(counted.Total, counted.TotalIsExact), "10000 false")
		scanned := env.Decode[page](p.Get("/v1/events?text=needle"))
		if len(scanned.Data) != 0 || scanned.NextCursor == "" {
			t.Fatalf("one call examined the whole log: %+v", scanned)
		}
		env.Equal(t, "found by following cursors", fmt.Sprint(seqs(p.List("/v1/events?text=needle"))), "[1]")
		env.Equal(t, "exported matches", strings.Count(p.Get("/v1/exports?format=jsonl&text=needle").Body, "\n"), 1)
		env.Equal(t, "exported rows", strings.Count(p.Get("/v1/exports").Body, "\r\n"), 1+1+11*950)
	})
}

func TestJSONLogicSearch(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		p := d.Serve().NewProject()
		recordSamples(p)
		for body, want := range map[string]string{
			`{"filter":{">":[{"var":"metadata.plan.seats"},5]}}`:                                     "[3]",
			`{"filter":{"some":[{"var":"targets"},{"==":[{"var":"type"},"doc"]}]},"order":"asc"}`:    "[3 4]",
			`{"filter":{"in":[{"var":"severity"},["WARN","ERROR"]]},"actor_id":"u1"}`:                "[4]",
			`{"filter":{"and":[{"var":"organization"},{"!":{"==":[{"var":"actor.type"},"user"]}}]}}`: "[3]",
			`{"filter":{"in":["EARLY",{"var":"description"}]}}`:                                      "[2]",
			`{"filter":{"==":[{"reduce":[{"var":"targets"},{"+":[{"var":"accumulator"},1]},0]},2]}}`: "[3]",
			`{"actions":["user.login","doc.deleted"],"limit":1}`:                                     "[4]",
			`{"metadata":{"plan.seats":12}}`:                                                         "[3]",
		} {
			env.Equal(t, body, fmt.Sprint(seqs(env.Data[[]audit.Event](p.Post("/v1/events/search", body)))), want)
		}
		for body, mention := range map[string]string{
			`{"fliter":{}}`: "fliter", `{"filter":true}`: "JSON Logic", `{"filter":{"eval":[1]}}`: "unknown operator", `{"filter":{"var":"a","!":1}}`: "one operator",
			`{"filter":` + strings.Repeat(`{"!":`, 40) + "1" + strings.Repeat("}", 41):              "levels",
			`{"filter":{"var":"` + strings.Repeat("a", 4096) + `"}}`:                                "limit",
			`{"filter":{"reduce":[[1,2],{"cat":[{"var":"accumulator"},{"var":"accumulator"}]},1]}}`: "inside map or reduce",
			`{"filter":{"some":[[1],{"some":[[1],{"some":[[1],true]}]}]}}`:                          "array operators",
		} {
			p.Post("/v1/events/search", body).Refused(audit.CodeValidation, mention)
		}
	})
}

func TestDiscovery(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		p := d.Serve().NewProject()
		recordSamples(p)
		values := func(path string) (all []string) {
			for cursor := ""; ; {
				page := env.Decode[struct {
					Data       []string
					NextCursor string
				}](p.Get(path + "&limit=3&cursor=" + cursor).Expect(200))
				if all, cursor = append(all, page.Data...), page.NextCursor; cursor == "" {
					return all
				}
			}
		}
		for path, want := range map[string]string{
			"actions?": "[doc.deleted doc.shared user.login user.logout]", "actions?target_type=user": "[doc.shared]",
			"target_types?": "[doc user]", "categories?": "[docs]",
		} {
			env.Equal(t, path, fmt.Sprint(values("/v1/"+path)), want)
		}
		p.Expire("doc.shared", 1)
		env.Equal(t, "after a purge", fmt.Sprint(values("/v1/target_types?"), values("/v1/categories?")), "[doc] []")
		p.Record(`{` + filterSamples[2] + `}`)
		env.Equal(t, "after the kind returns", fmt.Sprint(values("/v1/categories?"), p.MustVerify().Verified), "[docs] 4")
	})
}
