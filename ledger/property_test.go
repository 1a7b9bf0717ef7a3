package ledger_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/recalled/recalled/audit"
	env "github.com/recalled/recalled/internal/testenv"
	"github.com/recalled/recalled/ledger"
)

func pick[Value any](random *rand.Rand, values ...Value) Value {
	return values[random.IntN(len(values))]
}

// modelled is what the test expects of one surviving event.
type modelled struct {
	id, action, actor, target string
	old, erased               bool
}

func TestLawfulHistoriesVerifyAndAnyMutationFails(t *testing.T) {
	for seed := range uint64(4) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			env.OnBoth(t, func(t *testing.T, d *env.Database) {
				random := rand.New(rand.NewPCG(seed, 0))
				s := d.Serve()
				p := s.NewProject()
				pinned := p.PublicKeys()
				var model []modelled
				for step := range 40 {
					switch roll := random.IntN(10); {
					case roll < 5 || step == 39:
						for range 1 + random.IntN(4) {
							m := modelled{action: pick(random, "a", "b", "c"), actor: pick(random, "1", "2", "3"), target: pick(random, "1", "2", "3"), old: random.IntN(2) == 0}
							m.id = p.Record(fmt.Sprintf(`{"action":%q,"actor":{"id":%q},"targets":[{"type":"doc","id":"1"},{"type":"user","id":%q}],"metadata":{"n":1},"occurred_at":%q}`,
								m.action, m.actor, m.target, map[bool]string{true: "2001-01-01"}[m.old])).ID
							model = append(model, m)
						}
					case roll < 7:
						person := pick(random, "1", "2", "3")
						p.Do("DELETE", "/v1/actors/"+person+"?target_type=user", "").Expect(200)
						for i, m := range model {
							model[i].erased = m.erased || m.actor == person || m.target == person
						}
					case roll < 8:
						action := pick(random, "a", "b", "c")
						p.Expire(action, 1)
						env.Check(t, s.Ledger.RemoveRule(t.Context(), p.Access(), env.Data[audit.Retention](p.Get("/v1/retention")).Rules[0].ID))
						model = slices.DeleteFunc(model, func(m modelled) bool { return m.old && m.action == action })
					case roll < 9:
						env.Must(s.Ledger.RotateKeyring(t.Context(), random.IntN(3) == 0))(t)
					default:
						s.Stop()
						s = d.Serve()
						p = p.On(s)
					}
					result, whole := p.MustVerify(), len(slices.DeleteFunc(slices.Clone(model), func(m modelled) bool { return m.erased }))
					env.Equal(t, "whole and erased", fmt.Sprint(result.Verified, result.Anonymized), fmt.Sprint(whole, len(model)-whole))
				}
				for _, m := range model {
					p.MustHaveReceipt(m.id, pinned)
				}
				mutateAtRandom(t, random, livedLog{p, d, s, fmt.Sprint(" log_id = ", p.Access().Project.EventLogID), d.Snapshot()})
			})
		})
	}
}

func mutateAtRandom(t *testing.T, random *rand.Rand, l livedLog) {
	for range 10 {
		table := pick(random, env.LedgerTables...)
		columns, rows, conditions := rowsOf(t, l.d, table, l.inLog)
		if len(rows) == 0 {
			continue
		}
		r, c := random.IntN(len(rows)), random.IntN(len(columns))
		if random.IntN(5) == 0 {
			l.mustCatch(t, "DELETE FROM "+table+" WHERE "+conditions[r])
		} else {
			l.mustCatch(t, "UPDATE "+table+" SET "+columns[c]+" = $1 WHERE "+conditions[r], pick(random, otherValues(columns[c], rows[r][c])...))
		}
	}
}

// matches is the meaning of each indexed filter, written without any index.
func matches(f audit.Filter, e audit.Event) bool {
	is := func(want, got string) bool { return want == "" || want == got }
	searched := strings.ToLower(e.Action + "\n" + e.Actor.ID + "\n" + e.Actor.Name + "\n" + e.Actor.Email)
	hasTarget := slices.ContainsFunc(e.Targets, func(t audit.Target) bool { return is(f.TargetType, t.Type) && is(f.TargetID, t.ID) })
	return is(f.Organization, e.Organization) && is(f.ActorID, e.Actor.ID) && is(f.Action, e.Action) && is(f.IPAddress, e.IPAddress) &&
		is(f.ActorEmail, e.Actor.Email) && strings.Contains(searched, f.Search) && !slices.Contains(f.ExcludeActions, e.Action) &&
		(is(f.OnBehalfOf, e.Actor.ID) || f.OnBehalfOf == e.Metadata.TriggeredBy()) && (f.TargetType+f.TargetID == "" || hasTarget) &&
		(f.Severities == nil || slices.Contains(f.Severities, e.Severity)) && (f.From == nil || e.OccurredAt >= *f.From) && (f.To == nil || e.OccurredAt <= *f.To)
}

// Values are skewed, so that each way of finding events is the best one for some filter.
func TestEveryWayOfFindingAgreesWithAScan(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		random := rand.New(rand.NewPCG(7, 7))
		skewed := func(prefix string, n int) string {
			return fmt.Sprint(prefix, random.IntN(1+random.IntN(1+random.IntN(n))))
		}
		s := d.Serve()
		p := s.NewProject()
		drafts := make([]audit.Draft, 2600)
		for i := range drafts {
			actor := skewed("u", 60)
			drafts[i] = audit.Draft{OccurredAt: new(audit.Time(random.IntN(400))), Content: audit.Content{
				Action: skewed("act", 30), Organization: skewed("o", 8), IPAddress: skewed("192.0.2.", 4), Severity: pick(random, audit.Severities...),
				Actor:    audit.Actor{ID: actor, Name: fmt.Sprint("Name ", i), Email: actor + "@example.com"},
				Targets:  []audit.Target{{Type: skewed("t", 4), ID: skewed("x", 20)}, {Type: "t0", ID: skewed("x", 20)}}[:random.IntN(3)],
				Metadata: audit.MetadataOf("triggered_by_user", pick(random, "", skewed("u", 60))),
			}}
		}
		var events []audit.Event
		for _, recorded := range p.Append(drafts) {
			events = append(events, *recorded.Event)
		}
		slices.SortStableFunc(events, func(a, b audit.Event) int { return int(a.OccurredAt - b.OccurredAt) })
		setters := []func(*audit.Filter){
			func(f *audit.Filter) { f.Organization = skewed("o", 12) }, func(f *audit.Filter) { f.ActorID = skewed("u", 90) },
			func(f *audit.Filter) { f.Action = skewed("act", 50) }, func(f *audit.Filter) { f.IPAddress = skewed("192.0.2.", 6) },
			func(f *audit.Filter) { f.ActorEmail = skewed("u", 90) + "@example.com" }, func(f *audit.Filter) { f.OnBehalfOf = skewed("u", 90) },
			func(f *audit.Filter) { f.TargetID = skewed("x", 30) }, func(f *audit.Filter) { f.TargetType = skewed("t", 6) },
			func(f *audit.Filter) { f.Search = pick(random, "name", "name 1", "name 25", "act1", "u2", "absent") },
			func(f *audit.Filter) { f.ExcludeActions = []string{"act0", "act1"} }, func(f *audit.Filter) { f.Severities = audit.Severities[:1] },
			func(f *audit.Filter) {
				f.From, f.To = new(audit.Time(random.IntN(200))), new(audit.Time(150+random.IntN(200)))
			},
		}
		for range 150 {
			q := audit.Query{Order: pick(random, audit.NewestFirst, audit.OldestFirst, audit.BySeq), Limit: pick(random, 3, 50, 150), IncludeTotal: true}
			for range 1 + random.IntN(2) {
				pick(random, setters...)(&q.Filter)
			}
			want := slices.DeleteFunc(slices.Clone(events), func(e audit.Event) bool { return !matches(q.Filter, e) })
			if q.Order == audit.NewestFirst {
				slices.Reverse(want)
			}
			if q.Order == audit.BySeq {
				slices.SortFunc(want, func(a, b audit.Event) int { return int(a.Seq - b.Seq) })
			}
			checkPages(t, s.Ledger, p.Access(), q, want)
		}
	})
}

func checkPages(t *testing.T, l *ledger.Ledger, access audit.Access, q audit.Query, want []audit.Event) {
	for number := 0; number < 2 && (number == 0 || q.After != nil); number++ {
		page := env.Must(l.List(t.Context(), access, q))(t)
		expected := want[:min(len(want), q.Limit)]
		if !slices.EqualFunc(page.Events, expected, func(a, b audit.Event) bool { return a.Seq == b.Seq }) ||
			(page.Next != nil) != (len(want) > q.Limit) || q.IncludeTotal && page.Total.Count != int64(len(want)) {
			t.Fatalf("%s: got %d events, next %v, total %v; want %d of %d", q.Values().Encode(), len(page.Events), page.Next, page.Total, len(expected), len(want))
		}
		q.After, q.IncludeTotal, want = page.Next, false, want[len(expected):]
	}
}
