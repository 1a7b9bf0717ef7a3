package e2e_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/recalled/recalled/account"
	"github.com/recalled/recalled/audit"
	env "github.com/recalled/recalled/internal/testenv"
	"github.com/recalled/recalled/proof"
)

func printed[Value any](t *testing.T, result env.Result) (value Value) {
	t.Helper()
	env.Check(t, json.Unmarshal([]byte(result.OK()), &value))
	return value
}

func saveFile(t *testing.T, content string) string {
	path := filepath.Join(t.TempDir(), "saved")
	env.Check(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

func TestOperatorCommandsWorkBesideAServer(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		s := d.Serve()
		project := printed[account.NewProject](t, d.Run("project", "create", "Shop"))
		env.Equal(t, "listed", printed[[]audit.Project](t, d.Run("project", "list", "--json"))[0].Name, "Shop")
		d.Run("project", "add-environment", project.ID, "staging").OK()
		d.Run("key", "create", project.ID, "--scopes=events:eat").Failed("scopes")
		d.Run("key", "create", "proj_none").Failed("no project")

		key := printed[account.NewKey](t, d.Run("key", "create", project.ID, "--environments=staging", "--scopes=events:write,events:read", "--json"))
		staging := env.NewCaller(t, s.URL, key.Secret)
		env.Equal(t, "environment", staging.Record(`{"action":"old.a","occurred_at":"2020-01-01"}`).Environment, "staging")

		env.Equal(t, "preview", printed[audit.Total](t, d.Run("retention", "add", project.ID, "old.*", "30", "--dry-run", "--json")).Count, 1)
		env.Equal(t, "after a dry run", d.Run("retention", "run").OK(), "Purged 0 events.\n")
		rule := printed[audit.Rule](t, d.Run("retention", "add", project.ID, "old.*", "30", "--json"))
		env.Equal(t, "rules", printed[[]audit.Rule](t, d.Run("retention", "list", project.ID, "--json"))[0], rule)
		env.Equal(t, "sweep", d.Run("retention", "run").OK(), "Purged 1 event.\n")
		d.Run("retention", "remove", project.ID, rule.ID).OK()
		d.Run("retention", "remove", project.ID, rule.ID).Failed("not found")
		env.Equal(t, "gap", printed[audit.Verification](t, staging.Run("verify", "--json")).Gaps[0].Reason, rule.Reason())

		d.Run("key", "revoke", project.ID, key.Prefix).OK()
		env.Eventually(t, "the revocation", func() bool { return staging.Get("/v1/events").Status == 401 })
		staging.Run("verify").Failed("revoked")
		d.Run("project", "delete", project.ID).Failed(`--confirm "Shop"`)
		d.Run("project", "delete", project.ID, "--confirm=Shop").OK()
		env.Equal(t, "projects", d.Run("project", "list", "--json").OK(), "[]\n")
	})
}

func TestOfflineCommandsNeedOnlyTheKey(t *testing.T) {
	t.Parallel()
	d := env.SQLite(t)
	s := d.Serve()
	p := s.NewProject()
	e := p.Record(`{"action":"invoice.paid","actor":{"name":"Élodie"}}`)
	key := "--key=" + env.Data[[]proof.SigningKey](p.Get("/v1/signing-keys"))[0].Key
	receipt, bundle := p.Get("/v1/events/"+e.ID+"/receipt").Body, p.Get("/v1/exports?format=bundle").Body
	keysReply, filtered := p.Get("/v1/signing-keys").Body, p.Get("/v1/exports?format=bundle&date_from=2020-01-01").Body

	d.Exec("UPDATE events SET actor_name = 'Mallory'")
	verify := env.Command(t, "verify")
	verify.Env = append(verify.Env, "RECALLED_URL="+s.URL, "RECALLED_API_KEY_FILE="+saveFile(t, p.Key+"\n"))
	env.Finish(t, verify).Failed("hash_mismatch")
	s.Stop()

	for command, content := range map[string]string{"verify-receipt": receipt, "verify-bundle": bundle} {
		fromPowerShell := env.Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(content, "\n", "\r\n")))(t)
		for _, saved := range []string{content, fromPowerShell} {
			env.Equal(t, command, env.Run(t, command, saveFile(t, saved), key).OK()[:6], "VALID:")
		}
		env.Run(t, command, saveFile(t, strings.Replace(content, "invoice.paid", "invoice.void", 1)), key).Failed("NOT VALID")
		env.Run(t, command, saveFile(t, content), "--key=nonsense").Failed("not a signing key")
		env.Equal(t, "keys in a file", env.Run(t, command, saveFile(t, content), "--key", saveFile(t, keysReply)).OK()[:6], "VALID:")
		env.Run(t, command, saveFile(t, content), "--key", saveFile(t, "{}")).Failed("holds no public key")
	}
	env.Run(t, "verify-receipt", saveFile(t, bundle), key).Failed("verify-bundle")
	env.Equal(t, "the filter is readable", strings.Contains(env.Run(t, "verify-bundle", saveFile(t, filtered), key).OK(), "date_from=2020-01-01T00:00:00.000Z"), true)
}

func TestMonitorCatchesARestoredDatabase(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		p := d.Serve().NewProject()
		state := filepath.Join(t.TempDir(), "state.json")
		look := func() env.Result { return p.Run("monitor", "--once", "--state", state) }
		look().OK()
		p.RecordAll(`{"action":"a"}`, `{"action":"b"}`)
		restore := d.Snapshot()
		look().OK()
		d.Run("keyring", "rotate").OK()
		p.RecordAll(`{"action":"embarrassing"}`, `{"action":"d"}`)
		look().OK()

		restore()
		p.MustVerify()
		look().Failed("shrank from 4 events to 2")
		p.RecordAll(`{"action":"harmless"}`, `{"action":"d"}`)
		look().Failed("rewritten")
		p.Record(`{"action":"e"}`)
		look().Failed("rewritten")
		p.Run("monitor", "--state", state).Failed("ALARM")
		env.SQLite(t).Serve().NewProject().Run("monitor", "--once", "--state", state).Failed("not signed by the given key")
	})
}

func TestTailPrintsLateAndBackdatedEvents(t *testing.T) {
	t.Parallel()
	p := env.SQLite(t).Serve().NewProject()
	p.RecordAll(`{"action":"too.early","organization":"o"}`, `{"action":"recent","organization":"o"}`)
	tail := env.Start(t, env.Command(t, "tail", "organization=o", "-n1", "--interval=50ms", "--url="+p.URL, "--api-key="+p.Key))
	env.Eventually(t, "the recent event", func() bool { return strings.Contains(tail.Output(), "recent") })
	p.RecordAll(`{"action":"unwanted"}`, `{"action":"late","organization":"o","occurred_at":"2001-01-01","actor":{"name":"a\u001b[2J\nb"}}`)
	env.Eventually(t, "the late event", func() bool { return strings.Contains(tail.Output(), "late") })
	env.Equal(t, "exit status", tail.Stop(syscall.SIGINT), 0)
	_, last, _ := strings.Cut(tail.Output(), "\n")
	env.Equal(t, "the last line", last, `2001-01-01 00:00:00Z  INFO   late  "a\x1b[2J\nb"`+"\n")
	p.Run("tail", "organisation=o").Failed("organisation")
}
