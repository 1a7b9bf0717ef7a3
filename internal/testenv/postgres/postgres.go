//go:build unix

// Package postgres runs a throwaway PostgreSQL on loopback, for tests and benchmarks.
package postgres

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
)

// Cluster is a PostgreSQL server with its files in a temporary folder.
type Cluster struct {
	URL  string
	Port int

	bin, dir string
	settings []string
	owner    *syscall.Credential
}

// Start makes a cluster and starts it with settings such as "fsync=off".
func Start(ctx context.Context, settings ...string) (*Cluster, error) {
	return StartIn(ctx, "", settings...)
}

// StartIn is Start with the cluster's files under parent.
func StartIn(ctx context.Context, parent string, settings ...string) (*Cluster, error) {
	dir, err := os.MkdirTemp(parent, "recalled-postgres-")
	if err != nil {
		return nil, err
	}
	c := &Cluster{dir: dir, settings: settings}
	if err := c.create(ctx); err != nil {
		return nil, errors.Join(err, os.RemoveAll(dir))
	}
	return c, nil
}

func (c *Cluster) create(ctx context.Context) (err error) {
	if c.owner, err = Unprivileged(c.dir); err != nil {
		return err
	}
	if c.bin = InstalledBinaries(); c.bin == "" {
		if c.bin, err = installFromNPM(ctx, c.dir); err != nil {
			return err
		}
	}
	if c.Port, err = FreePort(ctx); err != nil {
		return err
	}
	c.URL = fmt.Sprintf("postgres://postgres@127.0.0.1:%d/postgres?sslmode=disable", c.Port)
	if err := c.run(ctx, "initdb", "-D", "data", "-U", "postgres", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync"); err != nil {
		return err
	}
	return c.Resume(ctx)
}

// Resume starts the server, and waits until it accepts connections.
func (c *Cluster) Resume(ctx context.Context) error {
	settings := append([]string{"listen_addresses=127.0.0.1", "unix_socket_directories=", "port=" + strconv.Itoa(c.Port)}, c.settings...)
	return c.run(ctx, "pg_ctl", "-D", "data", "-l", "log", "-w", "-t", "300", "-o", "-c "+strings.Join(settings, " -c "), "start")
}

// Crash stops the server without a checkpoint, so that it must recover when resumed.
func (c *Cluster) Crash(ctx context.Context) error {
	return c.run(ctx, "pg_ctl", "-D", "data", "-w", "-m", "immediate", "stop")
}

// Remove stops the server and deletes its files.
func (c *Cluster) Remove(ctx context.Context) error {
	return errors.Join(c.Crash(context.WithoutCancel(ctx)), os.RemoveAll(c.dir))
}

func (c *Cluster) run(ctx context.Context, program string, args ...string) error {
	cmd := exec.CommandContext(ctx, filepath.Join(c.bin, program), args...)
	cmd.Dir, cmd.SysProcAttr = c.dir, &syscall.SysProcAttr{Credential: c.owner}
	if output, err := cmd.CombinedOutput(); err != nil {
		log, _ := os.ReadFile(filepath.Join(c.dir, "log"))
		return fmt.Errorf("%s: %w\n%s%s", program, err, output, log)
	}
	return nil
}

// Unprivileged hands dir to the user "nobody" if this process is root, as which
// PostgreSQL and PgBouncer refuse to run. Otherwise it returns nil.
func Unprivileged(dir string) (*syscall.Credential, error) {
	if os.Geteuid() != 0 {
		return nil, nil
	}
	nobody, err := user.Lookup("nobody")
	if err != nil {
		return nil, err
	}
	uid, uidErr := strconv.ParseUint(nobody.Uid, 10, 32)
	gid, gidErr := strconv.ParseUint(nobody.Gid, 10, 32)
	if err := cmp.Or(uidErr, gidErr); err != nil {
		return nil, err
	}
	return &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}, os.Chown(dir, int(uid), int(gid))
}

// FreePort returns a loopback port that nothing listened on a moment ago.
func FreePort(ctx context.Context) (int, error) {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", "127.0.0.1:0")
	if err != nil {
		return 0, err
	}
	return listener.Addr().(*net.TCPAddr).Port, listener.Close()
}
