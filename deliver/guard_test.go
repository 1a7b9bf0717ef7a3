package deliver_test

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"net/url"
	"strings"
	"testing"

	"github.com/recalled/recalled/deliver"
	env "github.com/recalled/recalled/internal/testenv"
)

// fakeNetwork answers look-ups from a table and only notes what is dialled. Nothing here opens a socket.
type fakeNetwork struct {
	names   map[string]string
	dialled []netip.AddrPort
}

func (n *fakeNetwork) guard() deliver.Guard {
	return deliver.Guard{
		Allowed: []netip.Prefix{netip.MustParsePrefix("10.20.0.0/16")},
		Resolve: func(_ context.Context, host string) (addrs []netip.Addr, err error) {
			for _, text := range strings.Fields(n.names[host]) {
				addrs = append(addrs, netip.MustParseAddr(text))
			}
			if addrs == nil {
				err = errors.New("no such host")
			}
			return addrs, err
		},
		Dial: func(_ context.Context, address netip.AddrPort) (net.Conn, error) {
			n.dialled = append(n.dialled, address)
			return nil, errors.New("not a real network")
		},
	}
}

func TestGuardOnSaving(t *testing.T) {
	network := fakeNetwork{names: map[string]string{"public.test": "203.0.113.7", "mixed.test": "203.0.113.7 192.168.1.1", "siem.test": "10.20.1.1"}}
	check := func(text string) error { return network.guard().CheckURL(t.Context(), env.Must(url.Parse(text))(t)) }
	for _, text := range []string{
		"https://public.test", "https://public.test:8443", "https://unresolved.test", "https://[2001:db8::1]", "https://[64:ff9b::203.0.113.7]",
		"http://siem.test:8088", "https://[::ffff:10.20.0.1]",
	} {
		env.Check(t, check(text))
	}
	refused := []string{"http://public.test", "http://unresolved.test"}
	for host := range strings.FieldsSeq(`127.0.0.1 localhost LOCALHOST. a.localhost 0.0.0.0 0.1.2.3 10.0.0.1 172.16.0.1 192.168.0.1 169.254.1.1 100.64.0.1
		224.0.0.1 255.255.255.255 198.18.0.1 [::1] [::] [fe80::1%25eth0] [fc00::1] [fec0::1] [ff02::1] [::ffff:127.0.0.1] [::ffff:a00:1] [::127.0.0.1]
		[64:ff9b::10.0.0.1] [64:ff9b:1::1] [2002:7f00:1::] [2001::1] 2130706433 0x7f.1 0177.0.0.1 127.1 mixed.test
		public.test:22 public.test:25 public.test:5432 public.test:6379 siem.test:3306 unresolved.test:11211 public.test:0 public.test:70000`) {
		refused = append(refused, "https://"+host)
	}
	for _, text := range refused {
		if check(text) == nil {
			t.Errorf("%s was allowed", text)
		}
	}
}

func TestGuardOnDialling(t *testing.T) {
	for _, s := range []struct{ scheme, resolvesTo, want string }{
		{"https", "203.0.113.7", "[203.0.113.7:443]"},
		{"https", "192.168.1.1", "[]"},
		{"https", "::ffff:192.168.1.1 203.0.113.7 203.0.113.8", "[203.0.113.7:443 203.0.113.8:443]"},
		{"http", "203.0.113.7 10.20.0.1", "[10.20.0.1:443]"},
	} {
		network := fakeNetwork{names: map[string]string{"rebound.test": s.resolvesTo}}
		_, err := network.guard().Connect(t.Context(), s.scheme, "rebound.test:443")
		env.Equal(t, s.resolvesTo, fmt.Sprint(network.dialled, err != nil), s.want+" true")
	}
}

func TestAServerWithoutTheRangeDoesNotConnect(t *testing.T) {
	t.Parallel()
	d := env.SQLite(t)
	f := newFixture(t, d)
	r := newReceiver(t, deliver.Webhook)
	id := f.add(r.spec()).ID
	attempt := env.Must(d.Serve().Destinations.Test(t.Context(), f.Access(), id))(t)
	if !strings.Contains(attempt.Outcome, "not a public address") || r.requestCount() > 0 {
		t.Errorf("got %+v", attempt)
	}
}
