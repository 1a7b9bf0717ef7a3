package web_test

import (
	"html"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/recalled/recalled/internal/testenv"
)

func TestFirstRunWithDemoAndTheUserCommands(t *testing.T) {
	testenv.OnBoth(t, func(t *testing.T, d *testenv.Database) {
		first := d.Spawn("--demo")
		ada := newBrowser(t, &testenv.Server{URL: first.URL})
		projects := ada.post("/setup", "token", tokenIn(first.Output()), "name", "Ada", "email", "ada@example.com", "password", password).follow().follow()
		ada.get(projects.find(`href="(/projects/proj_\w+)"`)).shows("Send your first event")
		ada.get(projects.find(`href="(/projects/demo_\w+)"`)).shows("Intact", "Support agent", "invoice.created")
		first.Kill()
		if second := d.Spawn("--demo", first.Addr()); strings.Contains(second.Output(), "/setup") {
			t.Errorf("a server with a user printed:\n%s", second.Output())
		}
		testenv.Equal(t, "projects", testenv.Column[int](d, "SELECT count(*) FROM projects")[0], 2)

		ada.get("/forgot").shows("recalled user reset")
		ada.post("/forgot", "email", "ada@example.com").is(http.StatusForbidden, "sends no mail")
		d.Run("user", "reset", "eve@example.com").Failed("eve@example.com not found")
		d.Run("user", "disable-totp", "ada@example.com").Failed("is off")
		d.Run("user", "promote", "ada@example.com").OK()
		testenv.Equal(t, "listed", strings.Contains(d.Run("user", "list").OK(), "ada@example.com"), true)
		ada.post("/reset", "token", tokenIn(d.Run("user", "reset", "ada@example.com").OK()), "password", "a new password").location()
		ada.signIn("ada@example.com", "a new password").location()
	})
}

func TestMailSettingsAreChecked(t *testing.T) {
	t.Parallel()
	testenv.Run(t, "serve", "--smtp-url=smtp://127.0.0.1").Failed("--public-url")
	serve := func(url, from string) testenv.Result {
		return testenv.Run(t, "serve", "--public-url="+publicURL, "--smtp-url="+url, "--mail-from="+from)
	}
	serve("smtp://127.0.0.1", "nobody").Failed("the sender")
	refused := serve("imap://ada:hunter2@127.0.0.1", "a@example.com")
	refused.Failed("must look like smtp://")
	testenv.Equal(t, "repeats the password", strings.Contains(refused.Stderr, "hunter2"), false)
}

// Rust's snippet needs a crate, and is not run.
func TestTheQuickstartSnippetsRecordAnEvent(t *testing.T) {
	t.Parallel()
	s := newSite(t, testenv.SQLite(t).Serve())
	quickstart := s.ada.get(s.path).body
	for language, command := range map[string]string{
		"curl": "sh send.sh", "Node": "node send.mjs", "Python": "python3 send.py", "Go": "go run send.go",
		"PHP": "php send.php", "Ruby": "ruby send.rb", "Java": "java FirstEvent.java",
	} {
		t.Run(language, func(t *testing.T) {
			args := strings.Fields(command)
			if _, err := exec.LookPath(args[0]); err != nil {
				t.Skip(err)
			}
			cmd := exec.CommandContext(t.Context(), args[0], args[1:]...)
			cmd.Dir, cmd.Env = t.TempDir(), append(os.Environ(), s.project.Settings()...)
			code := regexp.MustCompile(`(?s)>` + language + `</label>.*?<code>(.*?)</code>`).FindStringSubmatch(quickstart)[1]
			testenv.Check(t, os.WriteFile(filepath.Join(cmd.Dir, args[len(args)-1]), []byte(html.UnescapeString(code)), 0o600))
			before := s.project.MustVerify().Verified
			testenv.Finish(t, cmd).OK()
			testenv.Equal(t, "events", s.project.MustVerify().Verified, before+1)
		})
	}
}
