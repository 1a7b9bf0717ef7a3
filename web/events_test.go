package web_test

import (
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/internal/testenv"
)

var (
	listedAction = regexp.MustCompile(`<a class="action"[^>]*>(.*?)</a>`)
	hiddenInput  = regexp.MustCompile(`name="(.*?)" value="([^<]*)">`)
)

func (p *page) actions() (actions string) {
	for _, match := range listedAction.FindAllStringSubmatch(p.body, -1) {
		actions += match[1]
	}
	return actions
}

func TestEachFilterAppliesToThePageAndItsDownload(t *testing.T) {
	testenv.OnBoth(t, func(t *testing.T, d *testenv.Database) {
		s := newSite(t, d.Serve())
		s.project.RecordAll(
			`{"action":"a","occurred_at":"2026-03-28T22:59:59.5Z","actor":{"type":"user","id":"u1","name":"ÉLODIE","email":"e@example.com"},"organization":"o1","ip_address":"203.0.113.1"}`,
			`{"action":"b","occurred_at":"2026-03-29T21:59:59.5Z","actor":{"type":"agent","id":"bot"},"severity":"warn","metadata":{"triggered_by_user":"u1","after":{"n":7}}}`,
			`{"action":"c","occurred_at":"2026-03-29T22:00:00Z","targets":[{"type":"doc","id":"d1"}],"category":"files","description":"Quarterly report"}`)
		for query, want := range map[string]string{
			"q=élodie": "a", "actor_id=u1": "a", "actor_type=agent": "b", "actor_email=E@example.com": "a", "organization=o1": "a",
			"ip_address=203.0.113.1": "a", "action=b": "b", "actions=a,c": "ca", "actions_exclude=a": "cb", "severity=WARN,ERROR": "b",
			"target_type=doc&target_id=d1": "c", "category=files": "c", "environment=production&order=asc": "abc", "on_behalf_of=u1": "ba",
			"text=quarterly": "c", "metadata.after.n=7": "b", `filter={">":[{"var":"metadata.after.n"},5]}`: "b", "q=nothing": "",
			"date_from=2026-03-29&date_to=2026-03-29":                "cb",
			"date_from=2026-03-29&date_to=2026-03-29&tz=Europe/Oslo": "b",
			"date_to=2026-03-28T23:59:59&tz=Europe/Oslo":             "a",
		} {
			listed := s.ada.get(s.path + "/events?" + testenv.Must(url.ParseQuery(query))(t).Encode()).shows()
			testenv.Equal(t, query, listed.actions(), want)
			fields := []string{"format", "json"}
			for _, input := range hiddenInput.FindAllStringSubmatch(listed.find(`/export">(.*?)<button`), -1) {
				fields = append(fields, input[1], input[2])
			}
			downloaded := ""
			for _, event := range testenv.Decode[[]audit.Event](s.Anonymous().Get(s.ada.post(s.path+"/export", fields...).location())) {
				downloaded += event.Action
			}
			testenv.Equal(t, "the download of "+query, downloaded, want)
		}
		testenv.Equal(t, "tidied", s.ada.get(s.path+"/events?q=&tz=UTC&metadata_path=after.n&metadata_value=7").location(), s.path+"/events?metadata.after.n=7")
		for query, cause := range map[string]string{
			"acton=a": "Acton is not a parameter", "filter=oops": "must be a JSON Logic rule", "metadata_path=oops": "both a path and a value",
			"date_from=2026-01-01&tz=oops": "must be a time zone", "ip_address=oops": `value="oops"`,
		} {
			testenv.Equal(t, query, s.ada.get(s.path+"/events?"+query).is(http.StatusBadRequest, cause).actions(), "")
		}
	})
}

func TestTheTailMissesNothingInABurst(t *testing.T) {
	testenv.OnBoth(t, func(t *testing.T, d *testenv.Database) {
		s := newSite(t, d.Serve())
		const poller = `hx-get="([^"]*/tail[^"]*)"`
		next, htmx := s.ada.get(s.path+"/events?action=x&live=1").find(poller), s.ada.with("HX-Request", "true")
		s.project.RecordAll(strings.Fields(strings.Repeat(`{"action":"x","occurred_at":"2001-01-01"} {"action":"y"} `, 230))...)
		seen := ""
		for reply := htmx.get(next); reply.status != http.StatusNoContent; reply = htmx.get(reply.find(poller)) {
			seen += reply.shows().actions()
		}
		testenv.Equal(t, "events", seen, strings.Repeat("x", 230))
	})
}

func TestIntegrityExplainsTamperingOnEveryServer(t *testing.T) {
	testenv.OnBoth(t, func(t *testing.T, d *testenv.Database) {
		s := newSite(t, d.Serve())
		elsewhere, path := s.ada.on(d.Serve()), s.path+"/integrity"
		event := tamper(d, s.project)
		elsewhere.get(path).shows("Not verified yet", "recalled/", "recalled+")
		elsewhere.get(path + "/progress?after=none").shows("Verifying…")
		s.ada.post(path).location()
		elsewhere.get(path+"/progress?after=none").follow().shows("has been tampered with", "An event was changed", "/events/"+event.ID)
		elsewhere.get(s.path).shows("Tampered")
		d.Exec("UPDATE logs SET size = size + 1 WHERE kind = 'events'")
		s.ada.post(path).follow().shows("has been tampered with").lacks("recalled/")
	})
}

// PostgreSQL counts the rows that it reads, which shows that no page's work grows with the log.
func TestNoPageReadsTheWholeLog(t *testing.T) {
	t.Parallel()
	const events = 60_000
	d := testenv.Postgres(t)
	s := newSite(t, d.Serve())
	s.project.Record(`{"action":"a.b","actor":{"id":"u1"}}`)
	d.Exec(`INSERT INTO events SELECT (jsonb_populate_record(e, jsonb_build_object('seq', n, 'occurred_at', e.occurred_at - n, 'id', uuid_send(gen_random_uuid())))).*
		FROM events e, generate_series(2, $1::int) n WHERE e.action = 'a.b'`, events)
	d.Exec("ANALYZE events")
	for _, path := range []string{"", "/events", "/events?action=a.b", "/events?q=u1", "/events?live=1", "/integrity", "/history", "/retention"} {
		s.ada.get(s.path + path).shows()
	}
	s.Stop() // A connection reports its counts when it closes.
	var read int
	testenv.Eventually(t, "the counts", func() bool {
		read = testenv.Column[int](d, "SELECT seq_tup_read + idx_tup_fetch FROM pg_stat_user_tables WHERE relid = 'events'::regclass")[0]
		return read >= 5000
	})
	if read > events/4 {
		t.Errorf("the pages read %d rows of %d", read, events)
	}
}
