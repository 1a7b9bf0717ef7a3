package e2e_test

import (
	"crypto/rand"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/recalled/recalled/account"
	"github.com/recalled/recalled/audit"
	env "github.com/recalled/recalled/internal/testenv"
	"github.com/recalled/recalled/internal/testenv/postgres"
)

// wholeDatabase makes a database rather than a schema, for tools that cannot set a search path.
func wholeDatabase(t *testing.T) *env.Database {
	admin, name := env.Postgres(t), "test_"+strings.ToLower(rand.Text())
	admin.Exec("CREATE DATABASE " + name)
	t.Cleanup(func() { admin.Exec("DROP DATABASE " + name + " WITH (FORCE)") })
	address := env.Must(url.Parse(os.Getenv("RECALLED_TEST_DATABASE_URL")))(t)
	address.Path = "/" + name
	return env.PostgresAt(t, address.String())
}

func program(t *testing.T, names ...string) string {
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	env.Missing(t, names[0])
	return ""
}

// throughPgBouncer returns the database as reached through a pooler in transaction mode, with fewer connections than its clients have.
func throughPgBouncer(t *testing.T, d *env.Database) *env.Database {
	cmd := exec.Command(program(t, "pgbouncer", "/usr/sbin/pgbouncer"), "pgbouncer.ini")
	cmd.Dir = env.Must(os.MkdirTemp("", "recalled-pgbouncer-"))(t)
	t.Cleanup(func() { os.RemoveAll(cmd.Dir) })
	cmd.SysProcAttr = &syscall.SysProcAttr{Credential: env.Must(postgres.Unprivileged(cmd.Dir))(t)}
	address, port := env.Must(url.Parse(d.DatabaseURL))(t), env.Must(postgres.FreePort(t.Context()))(t)
	login := "user=" + address.User.Username()
	if password, ok := address.User.Password(); ok {
		login += " password=" + password
	}
	config := fmt.Sprintf("[databases]\npooled = host=%s port=%s dbname=%s %s\n[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = %d\nunix_socket_dir =\n"+
		"auth_type = any\npool_mode = transaction\ndefault_pool_size = 4\nserver_round_robin = 1\n", address.Hostname(), address.Port(), address.Path[1:], login, port)
	env.Check(t, os.WriteFile(filepath.Join(cmd.Dir, "pgbouncer.ini"), []byte(config), 0o644))
	pooler := env.Start(t, cmd)
	env.Eventually(t, "PgBouncer", func() bool { return strings.Contains(pooler.Output(), "process up") })
	return env.PostgresAt(t, fmt.Sprintf("postgres://any@127.0.0.1:%d/pooled?sslmode=disable", port))
}

func TestFaultThreeServersOneKilled(t *testing.T) {
	t.Parallel()
	for name, open := range map[string]func(*testing.T) *env.Database{
		"direct":    func(t *testing.T) *env.Database { return env.Postgres(t) },
		"pgbouncer": func(t *testing.T) *env.Database { return throughPgBouncer(t, wholeDatabase(t)) },
	} {
		t.Run(name, func(t *testing.T) {
			d := open(t)
			servers := []*env.Process{d.Spawn("--sweep-every=50ms"), d.Spawn("--sweep-every=50ms"), d.Spawn("--sweep-every=50ms")}
			key := printedKey.FindString(servers[0].Output())
			l := startLoad(t, key, servers[0].URL, servers[1].URL, servers[2].URL)
			other := printed[account.NewProject](t, d.Run("project", "create", "Other"))
			first := env.NewCaller(t, servers[0].URL, other.APIKey)
			first.RecordAll(`{"action":"old","occurred_at":"2001-01-01"}`, `{"action":"new","actor":{"id":"ada"}}`)
			token := env.Data[account.EmbedToken](first.Post("/v1/embed/token", "")).Token
			link := strings.TrimPrefix(env.Data[account.ExportLink](first.Post("/v1/exports", "")).URL, first.URL)
			d.Run("retention", "add", other.ID, "old", "1").OK()
			env.Eventually(t, "a sweep", func() bool { return len(first.MustVerify().Gaps) == 1 })
			l.awaitProgress()

			servers[0].Kill()
			for _, s := range servers[1:] {
				anyone := env.NewCaller(t, s.URL, "")
				env.Equal(t, "events for a token of the dead server", len(anyone.List("/v1/embed/events?q=ada&token="+token)), 1)
				anyone.Get(link).Expect(200)
			}
			survivor := env.NewCaller(t, servers[2].URL, other.APIKey)
			survivor.Do("DELETE", "/v1/actors/ada", "").Expect(200)
			result := survivor.MustVerify()
			env.Equal(t, "erased and purged", fmt.Sprint(result.Anonymized, result.Gaps[0].PurgedCount), "1 1")
			l.awaitProgress()
			l.check(servers[1].URL, key)
		})
	}
}

// checkRestore backs a live server up under load, after a rotation, and serves the copy.
func checkRestore(t *testing.T, d *env.Database, backUp func() *env.Database) {
	s := d.Spawn()
	key := printedKey.FindString(s.Output())
	original := env.NewCaller(t, s.URL, key)
	kept, pinned := original.Record(`{"action":"kept","metadata":{"n":1}}`), original.PublicKeys()
	d.Run("keyring", "rotate").OK()
	l := startLoad(t, key, s.URL)
	l.awaitProgress()
	acknowledged, _ := l.counts()
	copied := backUp()
	l.check(s.URL, key)
	s.Kill()
	env.Check(t, os.Remove(d.KeyringSource().Path))

	restored := env.NewCaller(t, copied.Spawn().URL, key)
	env.Equal(t, "the copy has all that came before it", restored.MustVerify().Verified > int64(acknowledged), true)
	env.Equal(t, "metadata", string(env.Data[audit.Event](restored.Get("/v1/events/"+kept.ID)).Metadata), `{"n":1}`)
	restored.Record(`{"action":"later"}`)
	restored.MustHaveReceipt(kept.ID, pinned)
}

func TestBackupAndRestoreOnSQLite(t *testing.T) {
	t.Parallel()
	d, copied := env.SQLite(t), env.SQLite(t)
	checkRestore(t, d, func() *env.Database {
		d.Run("backup", copied.DataDir).OK()
		d.Run("backup", copied.DataDir).Failed("not empty")
		return copied
	})
}

func TestBackupAndRestoreOnPostgreSQL(t *testing.T) {
	t.Parallel()
	dump, restore := program(t, "pg_dump"), program(t, "pg_restore")
	d, copied := wholeDatabase(t), wholeDatabase(t)
	checkRestore(t, d, func() *env.Database {
		d.Run("backup", t.TempDir()).Failed("pg_dump")
		file := filepath.Join(t.TempDir(), "recalled.dump")
		dumped := env.Finish(t, exec.Command(dump, "--format=custom", "--file", file, d.DatabaseURL))
		if strings.Contains(dumped.Stderr, "version mismatch") {
			env.Missing(t, "a pg_dump as new as the server")
		}
		dumped.OK()
		env.Finish(t, exec.Command(restore, "--dbname", copied.DatabaseURL, file)).OK()
		env.Check(t, os.WriteFile(copied.KeyringSource().Path, env.Must(os.ReadFile(d.KeyringSource().Path))(t), 0o600))
		return copied
	})
}

func TestScheduledVerificationReachesMetricsAndLog(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		address := fmt.Sprint("127.0.0.1:", env.Must(postgres.FreePort(t.Context()))(t))
		s := d.Spawn("--metrics-addr="+address, "--verify-every=50ms", "--log-format=json", "--log-level=debug", "--allow-destinations=127.0.0.1")
		project := printed[account.NewProject](t, d.Run("project", "create", "Watched"))
		caller, scraper := env.NewCaller(t, s.URL, project.APIKey), env.NewCaller(t, "http://"+address, "")
		d.Run("destination", "add", project.ID, "--type=sumo_logic", "--target="+s.URL+"/v1/nowhere", "--allow-destinations=127.0.0.1").OK()
		caller.RecordAll(`{"action":"a","actor":{"id":"private-id"}}`, `{"action":"b"}`)
		requestID := caller.Get("/v1/events?actor_id=private-id").Header.Get("X-Request-Id")
		caller.Get("/metrics").Expect(404)
		await := func(line string) {
			env.Eventually(t, line, func() bool { return strings.Contains(scraper.Get("/metrics").Body, line) })
		}
		for _, line := range []string{
			"recalled_events_recorded_total 2\n", "recalled_commit_size_events_count 1\n", "recalled_queue_depth_events 0\n",
			`recalled_http_requests_total{route="/v1/events/batch",status="201"} 1`, `recalled_delivery_lag_events{destination="dest_`,
			`recalled_verification_ok{project="` + project.ID + `"} 1`,
		} {
			await(line)
		}
		d.Exec("UPDATE events SET actor_name = 'private-name' WHERE action = 'a'")
		await(`recalled_verification_ok{project="` + project.ID + `"} 0`)
		env.Eventually(t, "the log to say so", func() bool { return strings.Contains(s.Output(), "hash_mismatch") })
		if log := s.Output(); !strings.Contains(log, `"request_id":"`+requestID) || strings.Contains(log, "private-") || strings.Contains(log, project.APIKey) {
			t.Errorf("got %s", log)
		}
	})
}
