package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/url"
	"os"
	"strings"
	"syscall"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/recalled/recalled/internal/request"
	"github.com/recalled/recalled/internal/server"
)

type serveCommand struct {
	Addr      string       `default:"127.0.0.1:8080" help:"Address to listen on. Use :8080 to accept other machines."`
	PublicURL string       `name:"public-url" placeholder:"URL" help:"Origin at which users reach the server, for links and cookies."`
	Storage   storageFlags `embed:""`

	IngestRate      uint32           `default:"1200" help:"Write requests a minute for each key; 0 for no limit."`
	IPRate          uint32           `name:"ip-rate" default:"1500" help:"Other requests a minute for each address; 0 for no limit."`
	TrustedProxies  request.Networks `placeholder:"CIDR,…" help:"Peers whose X-Forwarded-For and X-Real-IP are believed."`
	TrustCloudflare bool             `help:"Also believe CF-Connecting-IP from those peers."`

	Guard     guardFlags     `embed:""`
	Dashboard dashboardFlags `embed:""`

	SweepEvery  time.Duration `default:"10m" help:"Time between retention sweeps; 0 for none."`
	VerifyEvery time.Duration `default:"24h" help:"Time between verifications of every project; 0 for none."`
	MetricsAddr string        `placeholder:"ADDR" help:"Serve Prometheus metrics at /metrics on this address, such as 127.0.0.1:9464."`
	LogLevel    slog.Level    `default:"info" help:"debug (adds a line for each request), info, warn or error."`
	LogFormat   string        `default:"text" enum:"text,json" help:"text or json."`
}

func (c *serveCommand) Run(ctx context.Context) error {
	config, err := c.config()
	if err != nil {
		return err
	}
	tuneRuntime(config.Storage)
	listener, err := listen(ctx, c.Addr, "--addr")
	if err != nil {
		return err
	}
	defer listener.Close()
	var metrics net.Listener
	if c.MetricsAddr != "" {
		if metrics, err = listen(ctx, c.MetricsAddr, "--metrics-addr"); err != nil {
			return err
		}
		defer metrics.Close()
	}
	s, err := server.Open(ctx, config)
	if err != nil {
		return err
	}
	if err := c.greet(ctx, s, config.KeyringSource().String(), cmp.Or(config.PublicURL, localURL(listener))); err != nil {
		return errors.Join(err, s.Close())
	}
	serving, ctx := errgroup.WithContext(ctx)
	serving.Go(func() error { return s.Serve(ctx, listener) })
	if metrics != nil {
		serving.Go(func() error { return s.ServeMetrics(ctx, metrics) })
	}
	return cmp.Or(serving.Wait(), s.Close())
}

func (c *serveCommand) config() (server.Config, error) {
	storage, err := c.Storage.storage()
	publicURL := strings.TrimRight(c.PublicURL, "/")
	if parsed, parseErr := url.Parse(publicURL); publicURL != "" &&
		(parseErr != nil || parsed.Scheme != "http" && parsed.Scheme != "https" || parsed.Scheme+"://"+parsed.Host != publicURL) {
		err = errors.New("--public-url must be an origin without a path, such as https://audit.example.com")
	}
	dashboard, dashboardErr := c.Dashboard.config()
	return server.Config{
		Dashboard: dashboard, Guard: c.Guard.guard(),
		Storage: storage, PublicURL: publicURL, IngestRate: int(c.IngestRate), IPRate: int(c.IPRate),
		Proxies:    request.Proxies{Trusted: c.TrustedProxies, Cloudflare: c.TrustCloudflare},
		SweepEvery: c.SweepEvery, VerifyEvery: c.VerifyEvery, Version: version(), Logger: c.logger(),
	}, cmp.Or(err, dashboardErr)
}

func (c *serveCommand) logger() *slog.Logger {
	options := &slog.HandlerOptions{Level: c.LogLevel}
	if c.LogFormat == "json" {
		return slog.New(slog.NewJSONHandler(os.Stderr, options))
	}
	return slog.New(slog.NewTextHandler(os.Stderr, options))
}

func listen(ctx context.Context, addr, flag string) (net.Listener, error) {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", addr)
	if errors.Is(err, syscall.EADDRINUSE) {
		return nil, fmt.Errorf("%s is already in use; stop what is listening there, or choose another with %s", addr, flag)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot use %s %s: %w", flag, addr, err)
	}
	return listener, nil
}

// localURL is an origin at which this machine reaches the listener.
func localURL(listener net.Listener) string {
	addr := *listener.Addr().(*net.TCPAddr)
	if addr.IP.IsUnspecified() {
		addr.IP = net.IPv4(127, 0, 0, 1)
	}
	return "http://" + addr.String()
}

const firstRun = `
This is the first run, so there is now a project (%[1]s).
Its API key is shown only this once:

  %[2]s

Record an event, find it, and verify the log:

  curl %[3]s/v1/events -H 'Authorization: Bearer %[2]s' -d '{"action":"user.signed_in","actor":{"id":"u_1","name":"Ada"}}'
  curl '%[3]s/v1/events/search?q=ada' -H 'Authorization: Bearer %[2]s'
  curl %[3]s/v1/events/verify -H 'Authorization: Bearer %[2]s'

Back up %[4]s: the data cannot be read or verified without it.

`

// greet goes to standard output and not the log, because it holds secrets.
func (c *serveCommand) greet(ctx context.Context, s *server.Server, keyring, origin string) error {
	project, err := s.Accounts.CreateFirstProject(ctx, "My project")
	if err != nil {
		return err
	}
	if project != nil {
		fmt.Printf(firstRun, project.ID, project.APIKey, origin, keyring)
	}
	if err := c.Dashboard.greet(ctx, s, origin); err != nil {
		return err
	}
	fmt.Println("Recalled is listening on", origin)
	return nil
}
