package testenv

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"
)

var buildBinary = sync.OnceValues(func() (string, error) {
	binary := filepath.Join(Root(), "bin", "recalled")
	build := exec.CommandContext(context.Background(), "go", "build", "-o", binary, "./cmd/recalled")
	build.Dir = Root()
	if output, err := build.CombinedOutput(); err != nil {
		return "", fmt.Errorf("%w\n%s", err, output)
	}
	return binary, nil
})

// Binary is the path of the program, built from this tree.
func Binary(t testing.TB) string {
	t.Helper()
	return Must(buildBinary())(t)
}

// Command prepares the program to run in an empty folder, without the developer's RECALLED_ settings.
func Command(t testing.TB, args ...string) *exec.Cmd {
	t.Helper()
	cmd := exec.CommandContext(context.Background(), Binary(t), args...)
	cmd.Dir = t.TempDir()
	for _, setting := range os.Environ() {
		if !strings.HasPrefix(setting, "RECALLED_") {
			cmd.Env = append(cmd.Env, setting)
		}
	}
	return cmd
}

// Result is what a finished program left.
type Result struct {
	Stdout, Stderr string
	ExitCode       int

	t testing.TB
}

// Finish runs a command to its end.
func Finish(t testing.TB, cmd *exec.Cmd) Result {
	t.Helper()
	var stdout, stderr bytes.Buffer
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	err := cmd.Run()
	if _, exited := errors.AsType[*exec.ExitError](err); !exited {
		Check(t, err)
	}
	return Result{stdout.String(), stderr.String(), cmd.ProcessState.ExitCode(), t}
}

// Run runs the program to its end.
func Run(t testing.TB, args ...string) Result {
	t.Helper()
	return Finish(t, Command(t, args...))
}

// Flags are those that point the program at the database.
func (d *Database) Flags() []string {
	return []string{"--data-dir=" + d.DataDir, "--database-url=" + d.DatabaseURL}
}

// Run runs an operator command on the database.
func (d *Database) Run(args ...string) Result {
	d.t.Helper()
	return Run(d.t, append(args, d.Flags()...)...)
}

// Run runs a remote command with the caller's server and key.
func (c *Caller) Run(args ...string) Result {
	c.t.Helper()
	return Run(c.t, append(args, "--url="+c.URL, "--api-key="+c.Key)...)
}

// OK returns the output of a program that must have succeeded.
func (r Result) OK() string {
	r.t.Helper()
	if r.ExitCode != 0 {
		r.t.Fatalf("exit status %d\n%s%s", r.ExitCode, r.Stdout, r.Stderr)
	}
	return r.Stdout
}

// Failed ends the test unless the program failed with one line that holds mention.
func (r Result) Failed(mention string) {
	r.t.Helper()
	if r.ExitCode == 0 || !strings.Contains(r.Stderr, mention) || strings.Count(r.Stderr, "\n") != 1 {
		r.t.Fatalf("want a failure with one line mentioning %q; got exit status %d\n%s%s", mention, r.ExitCode, r.Stdout, r.Stderr)
	}
}

// Process is the program running in the background.
type Process struct {
	// URL is set for a server.
	URL string

	cmd    *exec.Cmd
	exited chan struct{}
	mu     sync.Mutex
	output bytes.Buffer
}

// Start runs a command in the background, until the test ends at the latest.
func Start(t testing.TB, cmd *exec.Cmd) *Process {
	t.Helper()
	p := &Process{cmd: cmd, exited: make(chan struct{})}
	cmd.Stdout, cmd.Stderr = p, p
	Check(t, cmd.Start())
	go func() {
		_ = cmd.Wait() // Stop reports the exit status.
		close(p.exited)
	}()
	t.Cleanup(p.Kill)
	return p
}

var listening = regexp.MustCompile(`listening on (\S+)\n`)

// Spawn runs "recalled serve" on the database, on a free port and without rate limits unless args say otherwise.
func (d *Database) Spawn(args ...string) *Process {
	d.t.Helper()
	defaults := append([]string{"serve", "--addr=127.0.0.1:0", "--ingest-rate=0", "--ip-rate=0"}, d.Flags()...)
	return Start(d.t, Command(d.t, append(defaults, args...)...)).AwaitListening(d.t)
}

// AwaitListening waits until a server is ready, and sets its URL.
func (p *Process) AwaitListening(t testing.TB) *Process {
	t.Helper()
	Eventually(t, "the server to listen", func() bool {
		select {
		case <-p.exited:
			t.Fatalf("the server exited:\n%s", p.Output())
		default:
		}
		return listening.MatchString(p.Output())
	})
	p.URL = listening.FindStringSubmatch(p.Output())[1]
	return p
}

// Addr is the flag that starts another server on this one's port.
func (p *Process) Addr() string { return "--addr=" + strings.TrimPrefix(p.URL, "http://") }

func (p *Process) Write(b []byte) (int, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.output.Write(b)
}

// Output is all that the program has printed so far, on either stream.
func (p *Process) Output() string {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.output.String()
}

// PID is the program's process id.
func (p *Process) PID() int { return p.cmd.Process.Pid }

// Kill ends the program with no chance to clean up.
func (p *Process) Kill() { p.Stop(os.Kill) }

// Stop sends a signal, and returns the exit status.
func (p *Process) Stop(signal os.Signal) int {
	_ = p.cmd.Process.Signal(signal) // It may have exited already.
	<-p.exited
	return p.cmd.ProcessState.ExitCode()
}
