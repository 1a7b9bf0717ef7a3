package e2e_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	env "github.com/recalled/recalled/internal/testenv"
)

func TestTheQuickStartWorks(t *testing.T) {
	t.Parallel()
	s := env.SQLite(t).Spawn()
	script := strings.NewReplacer("http://127.0.0.1:8080", s.URL, "rec_live_…", printedKey.FindString(s.Output()), "bin/recalled", env.Binary(t)).
		Replace(env.CodeBlocks(t, "README.md", "sh")[1])
	shell := exec.Command("sh", "-e", "-c", script)
	shell.Dir = t.TempDir()
	output := env.Finish(t, shell).OK()
	for _, want := range []string{`{"data":[{"id":`, `"anonymized_events":1`, "OK: 1 event verified, 1 of them lawfully erased", "VALID: 1 event", "the whole log"} {
		if !strings.Contains(output, want) {
			t.Errorf("no %q in\n%s", want, output)
		}
	}
}

func TestTheGoExampleRuns(t *testing.T) {
	t.Parallel()
	p, file := env.SQLite(t).Serve().NewProject(), filepath.Join(t.TempDir(), "main.go")
	program := "package main\nimport (\"context\"; \"fmt\"; \"os\")\n" + env.CodeBlocks(t, "docs/clients.md", "go")[0] +
		"func main() { fmt.Println(example(context.Background(), os.Args[1], os.Args[2])) }"
	env.Check(t, os.WriteFile(file, []byte(program), 0o600))
	env.Equal(t, "output", env.Finish(t, exec.Command("go", "run", file, p.URL, p.Key)).OK(), "2 billing.invoice.paid\n1 billing.invoice.paid\n<nil>\n")
}

func readPage(t *testing.T, path string) string {
	t.Helper()
	return string(env.Must(os.ReadFile(filepath.Join(env.Root(), path)))(t))
}

func TestEveryFlagOfServeIsDocumented(t *testing.T) {
	t.Parallel()
	page := readPage(t, "docs/configuration.md")
	flags := regexp.MustCompile(`(?m)^ {6}(--[a-z-]+)`).FindAllStringSubmatch(env.Run(t, "serve", "--help").OK(), -1)
	env.Equal(t, "flags were found", len(flags) > 10, true)
	for _, flag := range flags {
		if !strings.Contains(page, "`"+flag[1]+"`") {
			t.Errorf("%s is missing", flag[1])
		}
	}
}

func TestLinksInTheManualLeadSomewhere(t *testing.T) {
	t.Parallel()
	pages := []string{"README.md", "CONTRIBUTING.md", "SECURITY.md", "sdk/README.md"}
	for _, path := range env.Must(filepath.Glob(filepath.Join(env.Root(), "docs", "*.md")))(t) {
		pages = append(pages, "docs/"+filepath.Base(path))
		env.Equal(t, "the README links to "+path, strings.Contains(readPage(t, "README.md"), pages[len(pages)-1]), true)
	}
	for _, page := range pages {
		for _, link := range regexp.MustCompile(`\]\(([\w./-]+)#?([\w-]*)\)`).FindAllStringSubmatch(readPage(t, page), -1) {
			target := strings.ToLower(readPage(t, filepath.Join(filepath.Dir(page), link[1])))
			if link[2] != "" && !strings.Contains(target, "# "+strings.ReplaceAll(link[2], "-", " ")+"\n") {
				t.Errorf("%s: %s has no such heading", page, link[0])
			}
		}
	}
}
