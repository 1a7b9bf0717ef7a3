package api_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"strings"
	"sync"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/recalled/recalled/audit"
	env "github.com/recalled/recalled/internal/testenv"
)

const exactMetadata = `{"zz":1.0,"a":1983516295378495150,"e":1e-7}`

func gzipped(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return out.String()
}

func TestAcceptedEventsReadBackAndVerify(t *testing.T) {
	cjk := strings.Repeat(`\u65e5`, 2000)
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(`{"action":"é"}`)
	scenarios := []struct{ body, want string }{
		{`{"action":"a"}`, `"environment":"production","organization":null,"action":"a","actor":{"type":null,"id":null,"name":null,"email":null},` +
			`"targets":null,"metadata":null,"description":null,"severity":"INFO","category":null,"ipAddress":"127.0.0.1","userAgent":"Go-http-client/1.1"`},
		{`{"action":"a","organization":7,"actor":{"type":"user","id":12345678901234567890,"name":"","email":"Ada@Example.com"},"targets":[{"type":"t","id":1,"name":"N"}],` +
			`"description":"d","severity":"warn","category":"c","ipAddress":"::FFFF:203.0.113.9","user_agent":"ua","idempotencyKey":"k","doNotForward":true}`,
			`"organization":"7","action":"a","actor":{"type":"user","id":"12345678901234567890","name":null,"email":"Ada@Example.com"},"targets":[{"type":"t","id":"1","name":"N"}],` +
				`"metadata":null,"description":"d","severity":"WARN","category":"c","ipAddress":"203.0.113.9","userAgent":"ua","idempotencyKey":"k","doNotForward":true`},
		{`{"action":"a","occurred_at":"2026-03-01T10:00:00.123456789+05:30"}`, `"occurredAt":"2026-03-01T04:30:00.123456Z"`},
		{`{"action":"a","occurredAt":"2026-03-01 10:00:00"}`, `"occurredAt":"2026-03-01T10:00:00.000Z"`},
		{`{"action":"a","occurred_at":"2026-03-01T10:00:00+0200"}`, `"occurredAt":"2026-03-01T08:00:00.000Z"`},
		{`{"action":"a","occurred_at":"1901-03-01"}`, `"occurredAt":"1901-03-01T00:00:00.000Z"`},
		{`{"action":"a","metadata": { "zz": 1.0, "a": 1983516295378495150, "e": 1e-7 } }`, `"metadata":` + exactMetadata},
		{`{"action":"a","metadata":{"nul":"\u0000<&>"}}`, `"metadata":{"nul":"\u0000<&>"}`},
		{`{"action":"cut \ud83d","metadata":{"s":"\ud83d"}}`, "\"action\":\"cut \uFFFD\""},
		{`{"action":"a","metadata":{"s":"\ude00x"}}`, "{\"s\":\"\uFFFDx\"}"},
		{`{"action":"a","metadata":{"s":"` + cjk + `"}}`, strings.Repeat("日", 2000)},
		{`{"action":"` + strings.Repeat("é", 255) + `"}`, strings.Repeat("é", 255)},
		{`{"action":"a","user_agent":"` + strings.Repeat("é", 1100) + `"}`, `"userAgent":"` + strings.Repeat("é", 1024) + `"`},
		{`{"action":"a","metadata":` + strings.Repeat(`{"a":`, 32) + "1" + strings.Repeat("}", 33), `{"a":1}`},
		{`{"action":"it's ? \\ $1 ;--","actor":{"id":"'; ?0","name":"\\'"}}`, `"id":"'; ?0","name":"\\'"`},
		{`{"action":"a","actor":null,"targets":[],"metadata":null,"severity":"","occurred_at":null}`, `"targets":null,"metadata":null`},
		{`{"action":"a","no_origin":true}`, `"ipAddress":null,"userAgent":null`},
		{"\uFEFF" + `{"action":"marked"}`, `"action":"marked"`},
		{utf16, `"action":"é"`},
	}
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		p := d.Serve().NewProject()
		for i, s := range scenarios {
			created := p.Post("/v1/events", s.body, "Content-Type", "application/x-www-form-urlencoded").Expect(201)
			event := env.Data[audit.Event](created)
			if !strings.Contains(created.Body, s.want) || event.Seq != int64(i+1) || event.ID[14] != '7' {
				t.Errorf("%.100s: got %.1500s", s.body, created.Body)
			}
			env.Equal(t, "the event read back", p.Get("/v1/events/"+event.ID).Body, created.Body)
		}
		env.Equal(t, "verified", p.MustVerify().Verified, int64(len(scenarios)))
	})
}

func TestRefusalsNameTheirCause(t *testing.T) {
	long := func(n int) string { return strings.Repeat("x", n) }
	targets := func(n int, id string) string {
		return `{"action":"a","targets":[` + strings.Repeat(`{"type":"t","id":"`+id+`"},`, n-1) + `{"type":"t","id":"1"}]}`
	}
	invalid := map[string]string{
		``: "empty", `[]`: "JSON object; send several events to /v1/events/batch", `{"action":`: "not valid JSON", `{"action":"a"}{"action":"b"}`: "one JSON value", "{\"action\":\"\xe9\"}": "UTF-8",
		`{}`: "action is required", `{"action":" "}`: "action is required", `{"action":1}`: "action must be a string",
		`{"action":"` + long(256) + `"}`:                                                          "action is 256 characters",
		`{"action":"a","organization":"` + long(129) + `"}`:                                       "organization",
		`{"action":"a","description":"` + long(2001) + `"}`:                                       "description",
		`{"action":"a","actor":"ada"}`:                                                            "actor must be a JSON object",
		`{"action":"a","actor":{"name":"a\u0000"}}`:                                               "actor.name",
		`{"action":"a","actor":{"email":"Ada <a@b.c>"}}`:                                          "actor.email",
		`{"action":"a","targets":[{"type":"t"}]}`:                                                 "targets[0].id is required",
		`{"action":"a","targets":{}}`:                                                             "targets must be an array",
		targets(21, "1"):                                                                          "at most 20",
		`{"action":"a","metadata":[1]}`:                                                           "metadata must be a JSON object",
		`{"action":"a","occurred_at":"03/04/2026"}`:                                               "ISO 8601",
		`{"action":"a","occurred_at":1772359200}`:                                                 "ISO 8601",
		`{"action":"a","severity":"loud"}`:                                                        "severity",
		`{"action":"a","ip_address":"nowhere"}`:                                                   "ip_address",
		`{"action":"a","do_not_forward":"yes"}`:                                                   "true or false",
		`{"action":"a","x":` + strings.Repeat("[", 100_000):                                       "depth",
		`{"action":"a","metadata":` + strings.Repeat(`{"a":`, 33) + "1" + strings.Repeat("}", 34): "32 levels",
	}
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		p := d.Serve().NewProject()
		for body, mention := range invalid {
			p.Post("/v1/events", body).Refused(audit.CodeValidation, mention)
		}
		p.Record(`{"action":"a","metadata":{"s":"` + long(8184) + `"}}`)
		refusal := p.Post("/v1/events", `{"action":"a","metadata":{"s":"`+long(8185)+`"}}`).Refused(audit.CodeTooLarge, "metadata")
		env.Equal(t, "details", *refusal.Details, audit.Details{Field: "metadata", Size: 8193, Limit: 8192})
		p.Post("/v1/events", targets(20, long(250))).Refused(audit.CodeTooLarge, "targets")
		p.Post("/v1/events/batch", gzipped(strings.Repeat(" ", 17<<20)), "Content-Encoding", "gzip").Refused(audit.CodeTooLarge, "body")
		p.Post("/v1/events", "plain", "Content-Encoding", "gzip").Refused(audit.CodeValidation, "not gzip")
		p.Post("/v1/events", "{}", "Content-Encoding", "br").Refused(audit.CodeValidation, "Content-Encoding")
		p.Do("DELETE", "/v1/events/x", "").Refused(audit.CodeMethodNotAllowed, "GET")
		p.Get("/v1/nothing").Refused(audit.CodeNotFound, "route")
		env.Equal(t, "events kept", p.MustVerify().Verified, 1)
	})
}

func TestUnknownFieldsAreNamed(t *testing.T) {
	t.Parallel()
	p := env.SQLite(t).Serve().NewProject()
	type warned struct{ Warnings []string }
	single := env.Decode[warned](p.Post("/v1/events", `{"action":"a","colour":{"x":1},"actor":{"role":1}}`).Expect(201))
	env.Equal(t, "warnings", fmt.Sprint(single.Warnings), "[unknown field colour was ignored unknown field actor.role was ignored]")
	batch := env.Decode[warned](p.Post("/v1/events/batch", `{"events":[{"action":"a"},{"action":"a","x":1}]}`).Expect(201))
	env.Equal(t, "warnings", fmt.Sprint(batch.Warnings), "[unknown field events[1].x was ignored]")
}

func TestBatchIsAllOrNothing(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		p := d.Serve().NewProject()
		p.Record(`{"action":"first","idempotency_key":"k"}`)
		for second, code := range map[string]audit.Code{
			`{"action":""}`: audit.CodeValidation, `{"action":3}`: audit.CodeValidation,
			`{"action":"other","idempotency_key":"k"}`: audit.CodeIdempotencyConflict, `{"action":"other","idempotency_key":"own"}`: audit.CodeIdempotencyConflict,
		} {
			refusal := p.Post("/v1/events/batch", `{"events":[{"action":"good","idempotency_key":"own"},`+second+`]}`).Refused(code, "events[1]")
			env.Equal(t, "index", *refusal.Details.Index, 1)
		}
		p.Post("/v1/events/batch", `{"events":[]}`).Refused(audit.CodeValidation, "events")
		p.Post("/v1/events/batch", `{"events":[`+strings.Repeat(`{"action":"a"},`, 1000)+`{"action":"a"}]}`).Refused(audit.CodeValidation, "1000")

		body := gzipped(`{"events":[{"action":"x"},{"action":"first","idempotency_key":"k"},{"action":"y"}]}`)
		for _, want := range []struct{ status, replayed int }{{201, 1}, {200, 3}} {
			batch := env.Decode[struct {
				Data     []audit.Event
				Replayed int
			}](p.Post("/v1/events/batch", body, "Content-Encoding", "gzip", "Idempotency-Key", "b").Expect(want.status))
			env.Equal(t, "seqs", fmt.Sprint(seqs(batch.Data)), "[2 1 3]")
			env.Equal(t, "replayed", batch.Replayed, want.replayed)
		}
		env.Equal(t, "events kept", p.MustVerify().Verified, 3)
	})
}

func seqs(events []audit.Event) (list []int64) {
	for _, e := range events {
		list = append(list, e.Seq)
	}
	return list
}

func TestOneKeyFromManyCallersIsOneEvent(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		p := d.Serve().NewProject()
		doors := []*env.Project{p, p.On(d.Serve())}
		replies := make([]*env.Reply, 20)
		var callers sync.WaitGroup
		for i := range replies {
			callers.Go(func() {
				replies[i] = doors[i%2].Post("/v1/events", `{"action":"a","metadata":{"x":1,"y":2}}`, "Idempotency-Key", "once", "User-Agent", fmt.Sprint(i))
			})
		}
		callers.Wait()
		stored, statuses := p.List("/v1/events?"), map[int]int{}
		for _, reply := range replies {
			env.Equal(t, "id", env.Data[audit.Event](reply).ID, stored[0].ID)
			statuses[reply.Status]++
		}
		env.Equal(t, "statuses", fmt.Sprint(statuses, len(stored)), "map[200:19 201:1] 1")

		p.Post("/v1/events", `{"metadata":{"y":2,"x":1},"action":"a","idempotency_key":"once"}`).Expect(200)
		p.Post("/v1/events", `{"action":"a","metadata":{"x":1,"y":3}}`, "Idempotency-Key", "once").Refused(audit.CodeIdempotencyConflict, "idempotency_key")
		p.Post("/v1/events", `{"action":"a","idempotency_key":"b"}`, "Idempotency-Key", "once").Refused(audit.CodeValidation, "header")
	})
}

func TestDerivedKeysCoverOnlyTimedEvents(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		s := d.Serve()
		p := s.NewProject()
		const timed = `{"action":"a","occurred_at":"2026-01-01"}`
		p.RecordAll(timed, timed)
		env.Check(t, s.Accounts.UpdateProject(t.Context(), p.Access(), "Name", audit.Settings{DeriveKeys: true}))
		p.Record(timed)
		p.Post("/v1/events", timed).Expect(200)
		p.RecordAll(`{"action":"a"}`, `{"action":"a"}`)
		env.Equal(t, "events kept", p.MustVerify().Verified, 5)
	})
}

func TestManyWritersOnTwoServersMakeOneChain(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		p := d.Serve().NewProject()
		doors := []*env.Project{p, p.On(d.Serve())}
		var writers sync.WaitGroup
		for i := range 50 {
			writers.Go(func() {
				doors[i%2].Record(`{"action":"now"}`)
				doors[i%2].Post("/v1/events", `{"action":""}`).Expect(400)
				doors[i%2].Record(fmt.Sprintf(`{"action":"then","occurred_at":"%d-01-01"}`, 1970+i))
			})
		}
		writers.Wait()
		events, prev := p.List("/v1/events?after_seq=0"), ""
		for i, e := range events {
			env.Equal(t, "seq and link", fmt.Sprint(e.Seq, e.PrevHash), fmt.Sprint(i+1, prev))
			prev = e.Hash
		}
		env.Equal(t, "listed and verified", fmt.Sprint(len(events), p.MustVerify().Verified), "100 100")
	})
}
