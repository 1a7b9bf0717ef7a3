package testenv

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// NodeCommand prepares Node to run from the repository's top folder, with extra NAME=value settings.
func NodeCommand(t testing.TB, args []string, settings ...string) *exec.Cmd {
	t.Helper()
	if _, err := os.Stat(filepath.Join(Root(), "node_modules")); err != nil {
		Missing(t, "Node's packages: run `make test`")
	}
	cmd := exec.CommandContext(context.Background(), "node", args...)
	cmd.Dir, cmd.Env = Root(), append(os.Environ(), settings...)
	return cmd
}

// NodeTest runs a file of node:test tests, which must all pass.
func NodeTest(t testing.TB, file string, settings ...string) {
	t.Helper()
	Finish(t, NodeCommand(t, []string{"--test", "--test-reporter=spec", file}, settings...)).OK()
}

// Settings tell a Node script which server to call, and with which key.
func (c *Caller) Settings() []string {
	return []string{"RECALLED_URL=" + c.URL, "RECALLED_API_KEY=" + c.Key}
}

// Chromium is the setting that tells a Node script where the browser is.
func Chromium(t testing.TB) string {
	t.Helper()
	for _, name := range []string{os.Getenv("CHROMIUM"), "chromium", "chromium-browser", "google-chrome", "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return "CHROMIUM=" + path
		}
	}
	Missing(t, "Chromium: put it on the PATH, or name it in CHROMIUM")
	return ""
}
