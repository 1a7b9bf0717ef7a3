//go:build unix

package main

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"strings"
	"syscall"

	"github.com/recalled/recalled/account"
)

// subject is a running server on a database of its own.
type subject struct {
	database, adminURL string

	dir, databaseURL string
	// greeting is what the server printed as it started.
	greeting, origin string
	project          account.NewProject
	conns            []net.Conn
}

// with starts the server for one part, and reports its peak memory once it has stopped.
func (s *subject) with(ctx context.Context, name string, part func(context.Context, *subject) error) (err error) {
	if s.dir, err = os.MkdirTemp("", "recalled-bench-"); err != nil {
		return err
	}
	defer os.RemoveAll(s.dir)
	if s.database == "postgres" {
		s.databaseURL = strings.Replace(s.adminURL, "/postgres?", "/bench?", 1)
		if err := execute(ctx, s.adminURL, "CREATE DATABASE bench"); err != nil {
			return err
		}
		defer func() { err = errors.Join(err, execute(ctx, s.adminURL, "DROP DATABASE bench WITH (FORCE)")) }()
	}
	if s.project, err = s.newProject(ctx); err != nil {
		return err
	}
	server, err := s.start(ctx)
	if err != nil {
		return err
	}
	err = part(ctx, s)
	for _, conn := range s.conns {
		conn.Close()
	}
	if err := errors.Join(err, server.Process.Signal(syscall.SIGTERM), server.Wait()); err != nil {
		return err
	}
	peak := server.ProcessState.SysUsage().(*syscall.Rusage).Maxrss
	if runtime.GOOS != "darwin" {
		peak *= 1024
	}
	s.report("peak memory of the server during "+name, "%d MB", peak/1e6)
	return nil
}

func (s *subject) command(ctx context.Context, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, *binary, append(args, "--data-dir="+s.dir, "--database-url="+s.databaseURL)...)
	cmd.Stderr = os.Stderr
	return cmd
}

func (s *subject) newProject(ctx context.Context) (project account.NewProject, err error) {
	printed, err := s.command(ctx, "project", "create", "Benchmark").Output()
	if err == nil {
		err = json.Unmarshal(printed, &project)
	}
	return project, err
}

var listening = regexp.MustCompile(`listening on (\S+)`)

func (s *subject) start(ctx context.Context) (*exec.Cmd, error) {
	server := s.command(ctx, "serve", "--addr=127.0.0.1:0", "--ingest-rate=0", "--ip-rate=0", "--allow-destinations=127.0.0.1", "--metrics-addr="+*metrics)
	output, err := server.StdoutPipe()
	if err == nil {
		err = server.Start()
	}
	if err != nil {
		return nil, err
	}
	for lines := bufio.NewScanner(output); lines.Scan(); s.greeting += lines.Text() + "\n" {
		if match := listening.FindStringSubmatch(lines.Text()); match != nil {
			s.origin = match[1]
			return server, nil
		}
	}
	return nil, errors.Join(errors.New("the server did not start"), server.Wait())
}

func (s *subject) report(measure, format string, args ...any) {
	report(s.database, measure, format, args...)
}

// poster keeps one connection and writes requests by hand, to leave the cores to the server.
func (s *subject) poster(path string, key func() string, appendBody func([]byte) []byte) (sender, error) {
	conn, err := net.Dial("tcp", strings.TrimPrefix(s.origin, "http://"))
	s.conns = append(s.conns, conn)
	replies := bufio.NewReaderSize(conn, 64<<10)
	var request, body []byte
	return func() error {
		body = appendBody(body[:0])
		request = fmt.Appendf(request[:0], "POST %s HTTP/1.1\r\nHost: bench\r\nUser-Agent: recalled-bench/1\r\nAuthorization: Bearer %s\r\nContent-Length: %d\r\n\r\n%s", path, key(), len(body), body)
		if _, err := conn.Write(request); err != nil {
			return err
		}
		response, err := http.ReadResponse(replies, nil)
		if err != nil {
			return err
		}
		return drain(response, http.StatusCreated)
	}, err
}

// drain reads a response, which must have the status.
func drain(response *http.Response, status int) error {
	defer response.Body.Close()
	if response.StatusCode != status {
		text, _ := io.ReadAll(io.LimitReader(response.Body, 500))
		return fmt.Errorf("%s: %s", response.Status, text)
	}
	_, err := io.Copy(io.Discard, response.Body)
	return err
}
