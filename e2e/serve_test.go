package e2e_test

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"syscall"
	"testing"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/client"
	env "github.com/recalled/recalled/internal/testenv"
	"github.com/recalled/recalled/internal/testenv/postgres"
)

var printedKey = regexp.MustCompile(`rec_live_\w+`)

func TestFirstRunPrintsCommandsThatWork(t *testing.T) {
	t.Parallel()
	cmd := env.Command(t, "serve", "--addr=127.0.0.1:0")
	first := env.Start(t, cmd).AwaitListening(t)
	var replies []string
	for _, line := range regexp.MustCompile(`(?m)^  curl .*$`).FindAllString(first.Output(), -1) {
		replies = append(replies, env.Finish(t, exec.Command("sh", "-c", line)).OK())
	}
	if len(replies) != 3 || !strings.Contains(replies[1], `"name":"Ada"`) || !strings.Contains(replies[2], `"ok":true,"verified":1`) {
		t.Fatalf("got %q from\n%s", replies, first.Output())
	}
	for _, name := range []string{"keyring.json", "recalled.db"} {
		env.Equal(t, "mode of "+name, env.Must(os.Stat(filepath.Join(cmd.Dir, "recalled-data", name)))(t).Mode(), 0o600)
	}
	env.Equal(t, "exit status", first.Stop(syscall.SIGTERM), 0)

	again := env.Command(t, "serve", "--addr=127.0.0.1:0")
	again.Dir = cmd.Dir
	second := env.Start(t, again).AwaitListening(t)
	env.Equal(t, "the key is shown again", printedKey.MatchString(second.Output()), false)
	env.Equal(t, "verify", env.NewCaller(t, second.URL, printedKey.FindString(first.Output())).Run("verify").OK(), "OK: 1 event verified.\n")
}

func TestStartUpFailuresAreOneClearLine(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		running := d.Spawn()
		d.Run("serve", running.Addr()).Failed("already in use")
		other := env.SQLite(t)
		other.Run("project", "create", "Other").OK()
		d.Run("serve", "--addr=127.0.0.1:0", "--keyring-file="+other.KeyringSource().Path).Failed("not the one this database was written with")
		d.Run("serve", "--addr=127.0.0.1:0", "--keyring-file="+filepath.Join(t.TempDir(), "none")).Failed("is missing")
		d.Run("serve", "--addr=127.0.0.1:0", "--keyring=nonsense").Failed("not a keyring")
		d.Run("serve", "--public-url=audit.example.com").Failed("--public-url")
		d.Run("serve", "--trusted-proxies=nonsense").Failed("not an address")
	})
	port := env.Must(postgres.FreePort(t.Context()))(t)
	unreachable := env.Run(t, "serve", "--addr=127.0.0.1:0", fmt.Sprintf("--database-url=postgres://me:hunter2@127.0.0.1:%d/db", port))
	unreachable.Failed("connection refused")
	env.Equal(t, "the password is shown", strings.Contains(unreachable.Stderr, "hunter2"), false)
	env.Run(t, "project", "list").Failed("there is no database")
}

func TestServersStartingAtOnceAgree(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		var servers []*env.Process
		for range 4 {
			servers = append(servers, env.Start(t, env.Command(t, append([]string{"serve", "--addr=127.0.0.1:0"}, d.Flags()...)...)))
		}
		keys := map[string]bool{}
		for _, s := range servers {
			keys[printedKey.FindString(s.AwaitListening(t).Output())] = true
		}
		delete(keys, "")
		env.Equal(t, "first projects", len(keys), 1)
		for key := range keys {
			for i, s := range servers {
				caller := env.NewCaller(t, s.URL, key)
				caller.Record(`{"action":"a"}`)
				env.Equal(t, "verified", caller.MustVerify().Verified, int64(i+1))
			}
		}
	})
}

func TestSIGTERMDrainsAcceptedWork(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		s := d.Spawn()
		key := printedKey.FindString(s.Output())
		sender := client.New(s.URL, key)
		sender.Retries = 0
		var mu sync.Mutex
		acknowledged := 0
		var writers sync.WaitGroup
		for range 16 {
			writers.Go(func() {
				for range 10_000 {
					if _, err := sender.Create(context.Background(), audit.Draft{Content: audit.Content{Action: "a"}}); err != nil {
						return
					}
					mu.Lock()
					acknowledged++
					mu.Unlock()
				}
			})
		}
		env.Eventually(t, "some writes", func() bool { mu.Lock(); defer mu.Unlock(); return acknowledged > 50 })
		env.Equal(t, "exit status", s.Stop(syscall.SIGTERM), 0)
		writers.Wait()
		env.Equal(t, "stored", env.NewCaller(t, d.Spawn().URL, key).MustVerify().Verified, int64(acknowledged))
	})
}

func TestStagedRotationKeepsEveryServerWorking(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		p := d.Serve().NewProject()
		copyOfKeyring := filepath.Join(t.TempDir(), "keyring.json")
		distribute := func() {
			env.Check(t, os.WriteFile(copyOfKeyring, env.Must(os.ReadFile(d.KeyringSource().Path))(t), 0o600))
		}
		distribute()
		remote := env.NewCaller(t, d.Spawn("--keyring-file="+copyOfKeyring).URL, p.Key)

		d.Run("keyring", "rotate", "--stage").OK()
		env.Equal(t, "while staged", remote.Record(`{"action":"a"}`).Signature[:3], "v1:")
		d.Run("keyring", "rotate").OK()
		p.Get("/readyz").Expect(200)
		p.Record(`{"action":"a"}`)
		remote.Get("/v1/events/verify").Refused(audit.CodeUnavailable, "newest keyring")
		remote.Get("/readyz").Expect(503)
		distribute()
		env.Equal(t, "once distributed", remote.Record(`{"action":"a"}`).Signature[:3], "v2:")
		env.Equal(t, "verified", remote.MustVerify().Verified, 3)
	})
}
