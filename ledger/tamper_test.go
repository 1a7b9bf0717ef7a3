package ledger_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/recalled/recalled/audit"
	env "github.com/recalled/recalled/internal/testenv"
)

// livedLog is a log of 20 events with every kind of row: 1 and 3 are purged, 2 is
// whole, 4 has its actor erased, 5 has a target erased, and 6 has next to nothing.
type livedLog struct {
	*env.Project
	d       *env.Database
	server  *env.Server
	inLog   string
	restore func()
}

func newLivedLog(d *env.Database) livedLog {
	s := d.Serve()
	p := s.NewProject()
	full := func(action, actor, target string) string {
		return fmt.Sprintf(`{"action":%q,"occurred_at":"2020-01-01","organization":"o","actor":{"type":"user","id":%[2]q,"name":"N","email":"n@example.com"},`+
			`"targets":[{"type":"doc","id":"d","name":"D"},{"type":"user","id":%q}],"metadata":{"triggered_by_user":"u"},`+
			`"description":"d","category":"c","idempotency_key":"%[1]s%[2]s%[3]s"}`, action, actor, target)
	}
	p.RecordAll(full("old", "a", "x"), full("kept", "a", "x"), full("old", "b", "x"), full("kept", "gone", "x"), full("kept", "a", "gone"), `{"action":"bare","no_origin":true}`)
	for range 14 {
		p.Record(`{"action":"filler"}`)
	}
	p.Do("DELETE", "/v1/actors/gone?target_type=user", "").Expect(200)
	p.Expire("old", 1)
	p.MustVerify()
	return livedLog{p, d, s, fmt.Sprint(" log_id = ", p.Access().Project.EventLogID), d.Snapshot()}
}

// mustCatch applies SQL that must change something and fail verification, and then undoes it.
func (l livedLog) mustCatch(t *testing.T, query string, args ...any) audit.Failure {
	t.Helper()
	if l.d.Exec(query, args...) == 0 {
		t.Fatalf("%s changed nothing", query)
	}
	result := l.Verify()
	if result.OK || result.Failure == nil {
		t.Errorf("verify missed: %s %v", query, args)
		result.Failure = &audit.Failure{}
	}
	l.restore()
	return *result.Failure
}

// otherValues returns values of the column's type that differ from the present one.
func otherValues(column string, present any) []any {
	switch value := present.(type) {
	case nil:
		return []any{0}
	case bool:
		return []any{!value}
	case int64:
		if column == "do_not_forward" {
			return []any{1 - value}
		}
		if column == "anonymized_at" {
			return []any{value + 1, nil}
		}
		return []any{value ^ 1<<20}
	case string:
		if value == "" {
			return []any{"x"}
		}
		return []any{value + " ", ""}
	case []byte:
		if len(value) == 0 {
			return []any{[]byte{0}}
		}
		first, last := append([]byte{}, value...), append([]byte{}, value...)
		first[0] ^= 1
		last[len(last)-1] ^= 1
		return []any{first, last, []byte{}}
	}
	panic(fmt.Sprintf("%s has type %T", column, present))
}

// rowsOf returns the column names and rows of a table, and a condition that picks out each row.
func rowsOf(t testing.TB, d *env.Database, table, where string) (columns []string, rows [][]any, conditions []string) {
	result := env.Must(d.SQL().Query("SELECT * FROM " + table + " WHERE " + where + " ORDER BY 1, 2"))(t)
	defer result.Close()
	columns = env.Must(result.Columns())(t)
	for result.Next() {
		row, pointers, condition := make([]any, len(columns)), make([]any, len(columns)), where
		for i := range row {
			pointers[i] = &row[i]
		}
		env.Check(t, result.Scan(pointers...))
		for i, value := range row {
			if number, ok := value.(int64); ok {
				condition += fmt.Sprintf(" AND %s = %d", columns[i], number)
			}
		}
		rows, conditions = append(rows, row), append(conditions, condition)
	}
	env.Check(t, result.Err())
	return columns, rows, conditions
}

func TestChangingAnyColumnFailsVerify(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		l := newLivedLog(d)
		for _, table := range env.LedgerTables {
			columns, rows, conditions := rowsOf(t, d, table, l.inLog)
			if len(rows) == 0 {
				t.Fatalf("%s is empty", table)
			}
			depth := map[bool]int{true: 4, false: 1}[table == "events"]
			for r, row := range rows[:depth] {
				for c, column := range columns {
					for _, value := range otherValues(column, row[c]) {
						l.mustCatch(t, "UPDATE "+table+" SET "+column+" = $1 WHERE "+conditions[r], value)
					}
				}
			}
		}
		l.MustVerify()
	})
}

func TestRemovingAnyRowFailsVerify(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		l := newLivedLog(d)
		for _, table := range env.LedgerTables {
			_, _, conditions := rowsOf(t, d, table, l.inLog)
			for _, condition := range conditions {
				l.mustCatch(t, "DELETE FROM "+table+" WHERE "+condition)
			}
		}
	})
}

func TestFailuresGiveTheirReason(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		l := newLivedLog(d)
		for _, s := range []struct {
			sql    string
			reason audit.FailureReason
			seq    int64
		}{
			{"UPDATE events SET anonymized_at = 1 WHERE seq = 2 AND", audit.ErasureUnsigned, 2},
			{"UPDATE events SET action = 'other' WHERE seq = 4 AND", audit.HashMismatch, 4},
			{"UPDATE events SET actor_name = 'Planted' WHERE seq = 4 AND", audit.HashMismatch, 4},
			{"UPDATE events SET targets = replace(targets, 'user', 'team') WHERE seq = 5 AND", audit.ErasureUnsigned, 5},
			{"UPDATE events SET targets = replace(targets, '\"d\"', '\"e\"') WHERE seq = 2 AND", audit.HashMismatch, 2},
			{"UPDATE events SET signature = hash WHERE seq = 6 AND", audit.SignatureMismatch, 6},
			{"DELETE FROM events WHERE seq > 18 AND", audit.ChainBroken, 19},
			{"UPDATE retention_checkpoints SET last_seq = 6, purged_count = 5 WHERE", audit.SignatureMismatch, 1},
			{"INSERT INTO mentions SELECT log_id, 6, mention_key, occurred_at FROM mentions WHERE seq = 2 AND", audit.HashMismatch, 6},
			{"INSERT INTO mentions SELECT log_id, 21, mention_key, occurred_at FROM mentions WHERE seq = 2 AND", audit.CheckpointMismatch, 0},
			{"INSERT INTO actors SELECT log_id, -actor_key, 'ghost', 'ghost', '', '', seal FROM actors WHERE", audit.HashMismatch, 0},
		} {
			failure := l.mustCatch(t, s.sql+l.inLog)
			env.Equal(t, s.sql, fmt.Sprint(failure.Reason, failure.Seq), fmt.Sprint(s.reason, s.seq))
		}
		d.Exec("UPDATE events SET occurred_at = 0 WHERE seq = 7 AND" + l.inLog)
		if env.Data[audit.Verification](l.Get("/v1/events/verify?from=2021-01-01")).OK {
			t.Error("moving an event out of the range hid it")
		}
	})
}

func TestUndoingAnErasureOrPurgeFailsVerify(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		p := d.Serve().NewProject()
		p.Record(`{"action":"a","actor":{"id":"ada"},"occurred_at":"2020-01-01"}`)
		d.Exec("CREATE TABLE heads AS SELECT * FROM logs")
		restore := d.Snapshot()
		for name, remove := range map[string]func(){
			"erasure": func() { p.Do("DELETE", "/v1/actors/ada", "").Expect(200) },
			"purge":   func() { p.Expire("*", 1) },
		} {
			restore()
			remove()
			d.Exec("DELETE FROM heads; INSERT INTO heads SELECT * FROM logs")
			policies := env.Column[string](d, "SELECT policy FROM retention_policies")
			restore()
			d.Exec("DELETE FROM logs WHERE kind = 'events'; INSERT INTO logs SELECT * FROM heads WHERE kind = 'events'")
			for _, policy := range policies {
				d.Exec("INSERT INTO retention_policies VALUES ($1, $2)", p.Access().Project.EventLogID, policy)
			}
			if failure := p.Verify().Failure; failure == nil || !strings.Contains(failure.Message, "put back") {
				t.Errorf("an undone %s: got %v", name, failure)
			}
		}
	})
}

func TestTheServerNeverLaundersDamage(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		l := newLivedLog(d)
		log, neighbour := new(l.Access().Project).Events(), l.server.NewProject()
		l.restore = d.Snapshot()
		stillFails := func(what string, remaining int) {
			t.Helper()
			env.Equal(t, what+": verifies, rows", fmt.Sprint(l.Verify().OK, env.Column[int](d, "SELECT count(*) FROM events WHERE"+l.inLog)), fmt.Sprint(false, []int{remaining}))
			l.restore()
		}

		d.Exec("DELETE FROM events WHERE seq = 20 AND" + l.inLog + "; UPDATE logs SET size = 19 WHERE" + l.inLog)
		l.Post("/v1/events", `{"action":"a"}`).Refused(audit.CodeInternal, "damaged")
		neighbour.Record(`{"action":"a"}`)
		stillFails("an append to a cut log", 17)

		d.Exec(`UPDATE retention_policies SET policy = '{"planDays":1}'`)
		_, err := l.server.Ledger.Sweep(t.Context(), log)
		env.Equal(t, "a forged policy is refused", err != nil, true)
		stillFails("a sweep under a forged policy", 18)

		env.Must(l.server.Ledger.AddRule(t.Context(), l.Access(), "filler", 1))(t)
		d.Exec("UPDATE events SET occurred_at = 0 WHERE seq = 7 AND" + l.inLog)
		_, err = l.server.Ledger.Sweep(t.Context(), log)
		env.Equal(t, "a backdated event is reported", err != nil, true)
		stillFails("a sweep of an event backdated in SQL", 18)

		d.Exec("UPDATE events SET anonymized_at = 7 WHERE seq = 5 AND" + l.inLog)
		l.Do("DELETE", "/v1/actors/a", "").Expect(200)
		env.Equal(t, "rows left unerased", env.Column[int](d, "SELECT count(*) FROM events WHERE actor_id = 'a'")[0], 0)
		stillFails("an erasure of a tampered row", 18)

		d.Exec("UPDATE projects SET history_log_id = event_log_id, event_log_id = history_log_id WHERE id = $1", l.ID)
		if result := env.Must(l.server.Ledger.VerifyLog(t.Context(), new(l.Access().Project).Events()))(t); result.OK {
			t.Error("another log passed for the project's")
		}
	})
}
