package e2e_test

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/recalled/recalled/account"
	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/client"
	env "github.com/recalled/recalled/internal/testenv"
	"github.com/recalled/recalled/internal/testenv/postgres"
)

// rounds is short in the ordinary suite and long under "make soak".
func rounds(short, long int) int {
	if os.Getenv("RECALLED_SOAK") != "" {
		return long
	}
	return short
}

// load writes singles and batches to some servers, retrying each under its own key, and remembers what was acknowledged.
type load struct {
	t       *testing.T
	stop    context.CancelFunc
	writers sync.WaitGroup

	mu           sync.Mutex
	acknowledged map[string]string
	refusals     map[audit.Code]int
}

func startLoad(t *testing.T, key string, urls ...string) *load {
	ctx, stop := context.WithTimeout(context.Background(), 15*time.Minute)
	l := &load{t: t, stop: stop, acknowledged: map[string]string{}, refusals: map[audit.Code]int{}}
	t.Cleanup(func() { stop(); l.writers.Wait() })
	for writer := range 8 {
		l.writers.Go(func() {
			for n := 0; ctx.Err() == nil && n < 1_000_000; n++ {
				drafts := make([]audit.Draft, 1+writer%2*9)
				for i := range drafts {
					drafts[i].Content = audit.Content{Action: "a", IdempotencyKey: fmt.Sprint(writer, n, i), Actor: audit.Actor{ID: fmt.Sprint(n)}}
				}
				for try := n; !l.send(ctx, client.New(urls[try%len(urls)], key), drafts) && ctx.Err() == nil; try++ {
					time.Sleep(5 * time.Millisecond)
				}
				time.Sleep(2 * time.Millisecond)
			}
		})
	}
	return l
}

func (l *load) send(ctx context.Context, c *client.Client, drafts []audit.Draft) bool {
	c.Retries = 0
	batch, err := c.CreateBatch(ctx, drafts)
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, event := range batch.Events {
		l.acknowledged[event.IdempotencyKey] = event.Hash
	}
	if refusal, ok := errors.AsType[*client.Error](err); ok {
		l.refusals[refusal.Code]++
	}
	return err == nil
}

func (l *load) counts() (acknowledged, refused int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return len(l.acknowledged), l.refusals[audit.CodeUnavailable]
}

func (l *load) awaitProgress() {
	l.t.Helper()
	before, _ := l.counts()
	env.Eventually(l.t, "writes to be acknowledged", func() bool { now, _ := l.counts(); return now > before+100 })
}

func (l *load) awaitRefusal() {
	l.t.Helper()
	_, before := l.counts()
	env.Eventually(l.t, "a 503", func() bool { _, now := l.counts(); return now > before })
}

// check ends the load. Every acknowledged event must be there, once, and the log must verify.
func (l *load) check(url, key string) {
	l.t.Helper()
	l.stop()
	l.writers.Wait()
	stored := map[string]string{}
	for event, err := range client.New(url, key).Events(l.t.Context(), audit.Query{Order: audit.BySeq, Limit: 1000}) {
		env.Check(l.t, err)
		env.Equal(l.t, "an earlier copy of "+event.IdempotencyKey, stored[event.IdempotencyKey], "")
		stored[event.IdempotencyKey] = event.Hash
	}
	for key, hash := range l.acknowledged {
		env.Equal(l.t, "the acknowledged event "+key, stored[key], hash)
	}
	env.NewCaller(l.t, url, key).MustVerify()
	l.t.Logf("%d events acknowledged; refusals: %v", len(l.acknowledged), l.refusals)
}

func TestFaultSIGKILLUnderLoad(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		s := d.Spawn()
		key := printedKey.FindString(s.Output())
		l := startLoad(t, key, s.URL)
		for range rounds(4, 100) {
			l.awaitProgress()
			time.Sleep(rand.N(20 * time.Millisecond))
			s.Kill()
			s = d.Spawn(s.Addr())
		}
		l.check(s.URL, key)
	})
}

func TestFaultKillDuringFirstStart(t *testing.T) {
	t.Parallel()
	for step := range rounds(6, 60) {
		d := env.SQLite(t)
		starting := env.Start(t, env.Command(t, append([]string{"serve", "--addr=127.0.0.1:0"}, d.Flags()...)...))
		for _, err := os.Stat(d.Database().Path); err != nil && starting.Output() == ""; _, err = os.Stat(d.Database().Path) {
			time.Sleep(100 * time.Microsecond)
		}
		time.Sleep(time.Duration(step) * 12 * time.Millisecond / time.Duration(rounds(6, 60)))
		starting.Kill()
		p := d.Serve().NewProject()
		p.Record(`{"action":"a"}`)
		p.MustVerify()
	}
}

func ownPostgres(t *testing.T, parent string, settings ...string) (*postgres.Cluster, *env.Database) {
	cluster := env.Must(postgres.StartIn(t.Context(), parent, settings...))(t)
	t.Cleanup(func() { env.Check(t, cluster.Remove(t.Context())) })
	return cluster, env.PostgresAt(t, cluster.URL)
}

func TestFaultPostgreSQLCrash(t *testing.T) {
	t.Parallel()
	cluster, d := ownPostgres(t, "")
	s := d.Spawn()
	key := printedKey.FindString(s.Output())
	l, anyone := startLoad(t, key, s.URL), env.NewCaller(t, s.URL, "")
	for range rounds(1, 20) {
		l.awaitProgress()
		env.Check(t, cluster.Crash(t.Context()))
		l.awaitRefusal()
		anyone.Get("/readyz").Expect(503)
		anyone.Get("/healthz").Expect(200)
		env.Check(t, cluster.Resume(t.Context()))
	}
	l.awaitProgress()
	l.check(s.URL, key)
}

// smallDisk mounts a file system of its own, and returns a function that fills it and one that makes room again.
func smallDisk(t *testing.T) (dir string, fill, empty func()) {
	dir = env.Must(os.MkdirTemp("", "recalled-disk-"))(t)
	t.Cleanup(func() { os.Remove(dir) })
	if output, err := exec.Command("mount", "-t", "tmpfs", "-o", "size=160m", "tmpfs", dir).CombinedOutput(); err != nil {
		t.Skipf("needs the right to mount a tmpfs: %v %s", err, output)
	}
	t.Cleanup(func() { env.Check(t, exec.Command("umount", "-l", dir).Run()) })
	ballast := filepath.Join(dir, "ballast")
	fill = func() {
		env.Equal(t, "the disk is full", os.WriteFile(ballast, make([]byte, 160<<20), 0o600) != nil, true)
	}
	return dir, fill, func() { env.Check(t, os.Remove(ballast)) }
}

func TestFaultFullDisk(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"sqlite", "postgres"} {
		t.Run(name, func(t *testing.T) {
			dir, fill, empty := smallDisk(t)
			d := env.SQLite(t)
			if d.DataDir = dir; name == "postgres" {
				_, d = ownPostgres(t, dir)
			}
			s := d.Spawn()
			key := printedKey.FindString(s.Output())
			l := startLoad(t, key, s.URL)
			l.awaitProgress()
			fill()
			l.awaitRefusal()
			env.NewCaller(t, s.URL, key).Get("/v1/events?limit=1").Expect(200)
			empty()
			l.awaitProgress()
			l.check(s.URL, key)
		})
	}
}

func TestFaultOverloadIsRefusedAndRecovers(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		s := d.Spawn()
		caller := env.NewCaller(t, s.URL, printedKey.FindString(s.Output()))
		// These announce a large body, send most of it, and stall.
		var stalled []net.Conn
		replies := make(chan string, 8)
		for range cap(replies) {
			conn := env.Must(net.Dial("tcp", strings.TrimPrefix(s.URL, "http://")))(t)
			stalled = append(stalled, conn)
			go fmt.Fprintf(conn, "POST /v1/events/batch HTTP/1.1\r\nHost: test\r\nAuthorization: Bearer %s\r\nContent-Length: %d\r\n\r\n%s", caller.Key, 16<<20, strings.Repeat(" ", 15<<20))
			go func() {
				line, _ := bufio.NewReader(conn).ReadString('\n')
				replies <- line
			}()
		}
		env.Equal(t, "past the budget", <-replies, "HTTP/1.1 503 Service Unavailable\r\n")
		caller.Record(`{"action":"small events are not held up"}`)
		batch := `{"events":[` + strings.Join(slices.Repeat([]string{`{"action":"a"}`}, 10), ",") + `]}` + strings.Repeat(" ", 15<<20)
		env.NewCaller(t, s.URL, printed[account.NewProject](t, d.Run("project", "create", "Other")).APIKey).Post("/v1/events/batch", batch).Expect(201)
		for _, conn := range stalled {
			conn.Close()
		}
		env.Eventually(t, "room for a large batch", func() bool {
			request := env.Must(http.NewRequest(http.MethodPost, s.URL+"/v1/events/batch", strings.NewReader(batch)))(t)
			request.Header.Set("Authorization", "Bearer "+caller.Key)
			response, err := http.DefaultClient.Do(request)
			return err == nil && response.Body.Close() == nil && response.StatusCode == http.StatusCreated
		})
		env.Equal(t, "stored", caller.MustVerify().Verified, 11)
	})
}

func TestFaultSlowAndOversizedRequestsAreDropped(t *testing.T) {
	t.Parallel()
	p := env.SQLite(t).Serve().NewProject()
	statusOf := func(request string) string {
		conn := env.Must(net.Dial("tcp", strings.TrimPrefix(p.URL, "http://")))(t)
		defer conn.Close()
		env.Check(t, conn.SetDeadline(time.Now().Add(2*time.Minute)))
		fmt.Fprint(conn, request)
		line, err := bufio.NewReader(conn).ReadString('\n')
		env.Equal(t, "the server kept waiting", errors.Is(err, os.ErrDeadlineExceeded), false)
		return strings.TrimSpace(line)
	}
	post := "POST /v1/events HTTP/1.1\r\nHost: test\r\nAuthorization: Bearer " + p.Key + "\r\n"
	env.Equal(t, "a body announced as too large", statusOf(post+"Content-Length: 99999999\r\n\r\n"), "HTTP/1.1 413 Request Entity Too Large")
	env.Equal(t, "endless headers", statusOf(post+"X: "+strings.Repeat("x", 100<<10)), "HTTP/1.1 431 Request Header Fields Too Large")
	if rounds(0, 1) == 1 {
		env.Equal(t, "headers that never end", statusOf(post), "")
		env.Equal(t, "a body that never ends", statusOf(post+"Content-Length: 9\r\n\r\n{"), "HTTP/1.1 503 Service Unavailable")
	}
}
