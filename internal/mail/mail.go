// Package mail sends plain-text mail over SMTP in the background, so that no request waits for a relay.
package mail

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/url"
	"strconv"
	"strings"
	"sync"
	"time"

	gomail "github.com/wneessen/go-mail"
)

const (
	maxQueued    = 256
	sendTimeout  = 30 * time.Second
	drainTimeout = 10 * time.Second
)

// Relay is an SMTP server, and the address that mail comes from.
type Relay struct {
	client *gomail.Client
	from   string
}

var errRelayURL = errors.New("the SMTP URL must look like smtp://user:password@host:587 (STARTTLS), smtps://… (TLS) or smtp+plain://… (unencrypted)")

var schemes = map[string]struct {
	port     string
	security gomail.Option
}{
	"smtp":       {"587", gomail.WithTLSPolicy(gomail.TLSMandatory)},
	"smtps":      {"465", gomail.WithSSL()},
	"smtp+plain": {"25", gomail.WithTLSPolicy(gomail.NoTLS)},
}

// NewRelay checks the settings and connects to nothing. Its errors never repeat the URL, which may hold a password.
func NewRelay(rawURL, from string) (*Relay, error) {
	parsed, err := url.Parse(rawURL)
	if err != nil {
		return nil, errRelayURL
	}
	scheme, known := schemes[parsed.Scheme]
	port, err := strconv.Atoi(cmp.Or(parsed.Port(), scheme.port))
	if !known || err != nil || parsed.Hostname() == "" {
		return nil, errRelayURL
	}
	if gomail.NewMsg().From(from) != nil {
		return nil, fmt.Errorf("the sender %q must be an address such as audit@example.com", from)
	}
	options := []gomail.Option{scheme.security, gomail.WithPort(port), gomail.WithTimeout(sendTimeout)}
	if password, _ := parsed.User.Password(); parsed.User != nil {
		options = append(options, gomail.WithSMTPAuth(gomail.SMTPAuthAutoDiscover), gomail.WithUsername(parsed.User.Username()), gomail.WithPassword(password))
	}
	client, err := gomail.NewClient(parsed.Hostname(), options...)
	return &Relay{client, from}, err
}

// Message is one mail.
type Message struct{ To, Subject, Body string }

func (r *Relay) send(ctx context.Context, message Message) error {
	ctx, cancel := context.WithTimeout(ctx, sendTimeout)
	defer cancel()
	out := gomail.NewMsg(gomail.WithNoDefaultUserAgent())
	if err := cmp.Or(out.From(r.from), out.To(message.To)); err != nil {
		return err
	}
	out.Subject(strings.Join(strings.Fields(message.Subject), " "))
	out.SetGenHeader("Auto-Submitted", "auto-generated")
	out.SetBodyString(gomail.TypeTextPlain, message.Body)
	return r.client.DialAndSendWithContext(ctx, out)
}

// Outbox tries each message once, in order, and logs those that fail. A nil Outbox sends nothing.
type Outbox struct {
	logger *slog.Logger
	abort  context.CancelFunc
	done   chan struct{}

	mu     sync.Mutex
	queue  chan Message
	closed bool
}

// NewOutbox starts sending through the relay, or returns nil if there is none.
func NewOutbox(relay *Relay, logger *slog.Logger) *Outbox {
	if relay == nil {
		return nil
	}
	ctx, abort := context.WithCancel(context.Background())
	o := &Outbox{logger: logger, abort: abort, done: make(chan struct{}), queue: make(chan Message, maxQueued)}
	go func() {
		defer close(o.done)
		for message := range o.queue {
			if err := relay.send(ctx, message); err != nil {
				logger.Error("could not send mail", "error", err)
			}
		}
	}()
	return o
}

// Send queues a message and never waits.
func (o *Outbox) Send(message Message) {
	if o == nil {
		return
	}
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.closed || len(o.queue) == maxQueued {
		o.logger.Error("could not send mail", "error", "the queue is full or closed")
		return
	}
	o.queue <- message
}

// Close gives the queued messages a few seconds to leave.
func (o *Outbox) Close() {
	if o == nil {
		return
	}
	o.mu.Lock()
	if !o.closed {
		o.closed = true
		close(o.queue)
	}
	o.mu.Unlock()
	defer o.abort()
	select {
	case <-o.done:
	case <-time.After(drainTimeout):
	}
}
