package ledger_test

import (
	"fmt"
	"io"
	"net"
	"net/url"
	"sync/atomic"
	"testing"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/internal/server"
	env "github.com/recalled/recalled/internal/testenv"
	"github.com/recalled/recalled/ledger"
)

// cutter stands between the ledger and PostgreSQL, and cuts the connection at a chosen message.
type cutter struct {
	// countdown is how many messages pass before the cut; below zero, all do.
	countdown atomic.Int64
	// kept lets PostgreSQL act on that message, and loses only its reply.
	kept atomic.Bool
}

func newCutter(t *testing.T, d *env.Database) (*cutter, server.Storage) {
	c, storage, target := &cutter{}, d.Storage, env.Must(url.Parse(d.DatabaseURL))(t)
	listener := env.Must(net.Listen("tcp", "127.0.0.1:0"))(t)
	t.Cleanup(func() { listener.Close() })
	go func(host string) {
		for client, err := listener.Accept(); err == nil; client, err = listener.Accept() {
			go c.relay(client, host)
		}
	}(target.Host)
	target.Host = listener.Addr().String()
	storage.DatabaseURL = target.String()
	return c, storage
}

func (c *cutter) relay(client net.Conn, host string) {
	defer client.Close()
	database, err := net.Dial("tcp", host)
	if err != nil {
		return
	}
	go func() {
		defer database.Close()
		_, _ = io.Copy(client, database)
		client.Close()
	}()
	// Closing only this half lets PostgreSQL finish what it has been sent.
	defer func() { _ = database.(*net.TCPConn).CloseWrite() }()
	for message := make([]byte, 1<<20); ; {
		n, err := client.Read(message)
		cut := err != nil || c.countdown.Add(-1) == 0
		if cut {
			client.Close()
		}
		if !cut || c.kept.Load() {
			_, _ = database.Write(message[:n])
		}
		if cut {
			return
		}
	}
}

// path is one way of changing a log. It is run on a fresh project that has eight old events, of which one is ada's.
type path struct {
	run func(*testing.T, *ledger.Ledger, audit.Access) error
	// whole, erased and history are the counts once it has succeeded.
	whole, erased, history int
}

func faultDrafts(action string) (drafts []audit.Draft) {
	for i := range 8 {
		drafts = append(drafts, audit.Draft{OccurredAt: new(audit.Time(i)), Content: audit.Content{
			Action: action, Environment: "production", IdempotencyKey: fmt.Sprint(action, i),
			Actor: audit.Actor{ID: fmt.Sprint(action, i)}, Metadata: audit.MetadataOf("triggered_by_user", "u"),
		}})
	}
	drafts[0].Actor.ID = "ada"
	return drafts
}

var paths = map[string]path{
	"write": {func(_ *testing.T, l *ledger.Ledger, access audit.Access) error {
		_, err := l.AppendBatch(access, faultDrafts("new"))
		return err
	}, 16, 0, 0},
	"erase": {func(t *testing.T, l *ledger.Ledger, access audit.Access) error {
		_, err := l.Erase(t.Context(), access, ledger.Subject{ActorID: "ada"})
		return err
	}, 7, 1, 1},
	"purge": {func(t *testing.T, l *ledger.Ledger, access audit.Access) error {
		_, err := l.Sweep(t.Context(), access.Project.Events())
		return err
	}, 0, 0, 0},
}

// survive runs a path under a fault, and reports whether it failed. The log must be
// sound whatever came of it, all or nothing must have changed, and a second try must finish the job.
func (p path) survive(t *testing.T, s *env.Server, faulty *ledger.Ledger, arm, disarm func()) (failed bool) {
	t.Helper()
	project := s.NewProject()
	project.Append(faultDrafts("old"))
	access := project.Access()
	env.Must(s.Ledger.AddRule(t.Context(), access, "old", 1))(t)
	state := func() string {
		result := env.Must(s.Ledger.VerifyLog(t.Context(), access.Project.Events()))(t)
		entries := env.Must(s.Ledger.History(t.Context(), access, audit.Query{Filter: audit.Filter{Action: "actor.erased"}}))(t)
		return fmt.Sprint(result.OK, result.Verified, result.Anonymized, min(len(entries.Events), 1))
	}
	before, after := state(), fmt.Sprint(true, p.whole, p.erased, p.history)
	arm()
	err := p.run(t, faulty, access)
	disarm()
	// An append waits for the head's lock, and so for a commit that is still under way.
	env.Must(s.Ledger.AppendBatch(access, nil))(t)
	if got := state(); got != after && (err == nil || got != before) {
		t.Fatalf("after %v the log is %s; it was %s and should become %s", err, got, before, after)
	}
	env.Check(t, p.run(t, faulty, access))
	env.Equal(t, "after a second try", state(), after)
	return err != nil
}

func TestEachStepLostOrKeptOnPostgreSQL(t *testing.T) {
	t.Parallel()
	for name, p := range paths {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			d := env.Postgres(t)
			s := d.Serve()
			c, storage := newCutter(t, d)
			core := env.Must(server.OpenCore(t.Context(), storage, server.CoreOptions{}))(t)
			defer core.Close()
			for _, kept := range []bool{false, true} {
				c.kept.Store(kept)
				failures := 0
				for step, reached := int64(1), true; reached; step++ {
					if p.survive(t, s, core.Ledger, func() { c.countdown.Store(step) }, func() { reached = c.countdown.Swap(0) <= 0 }) {
						failures++
					}
				}
				env.Equal(t, "enough steps were cut", failures >= 4, true)
			}
		})
	}
}

func TestEachStatementFailingOnSQLite(t *testing.T) {
	t.Parallel()
	for name, p := range paths {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			d := env.SQLite(t)
			s := d.Serve()
			failures := 0
			for _, table := range env.LedgerTables {
				// ABORT undoes the statement's work, and FAIL keeps it despite the error.
				for _, raise := range []string{"ABORT", "FAIL"} {
					arm := func() {
						for _, change := range []string{"INSERT", "UPDATE", "DELETE"} {
							d.Exec(fmt.Sprintf("CREATE TRIGGER on_%s AFTER %[1]s ON %s BEGIN SELECT RAISE(%s, 'injected'); END", change, table, raise))
						}
					}
					if p.survive(t, s, s.Ledger, arm, func() { d.Exec("DROP TRIGGER on_INSERT; DROP TRIGGER on_UPDATE; DROP TRIGGER on_DELETE") }) {
						failures++
					}
				}
			}
			env.Equal(t, "enough statements failed", failures >= 8, true)
		})
	}
}

func TestEachStepOfMigrationCut(t *testing.T) {
	t.Parallel()
	for step, reached := int64(1), true; reached; step++ {
		reached = false
		t.Run(fmt.Sprint(step), func(t *testing.T) {
			d := env.Postgres(t)
			c, storage := newCutter(t, d)
			c.countdown.Store(step)
			c.kept.Store(true)
			if core, err := server.OpenCore(t.Context(), storage, server.CoreOptions{}); err == nil {
				env.Check(t, core.Close())
			}
			p := d.Serve().NewProject()
			p.Record(`{"action":"a"}`)
			p.MustVerify()
			reached = c.countdown.Load() <= 0
		})
	}
}
