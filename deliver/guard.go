package deliver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/recalled/recalled/audit"
)

const lookupTimeout = 3 * time.Second

// Guard decides where a destination may make the server connect. The zero Guard allows public HTTPS only.
type Guard struct {
	// Allowed are the ranges that the operator has opened, to plain HTTP as well.
	Allowed []netip.Prefix
	// Resolve and Dial default to the system's.
	Resolve func(ctx context.Context, host string) ([]netip.Addr, error)
	Dial    func(ctx context.Context, address netip.AddrPort) (net.Conn, error)
}

var (
	// These are reserved, but none of netip's predicates says so.
	reserved = prefixes("0.0.0.0/8", "100.64.0.0/10", "192.0.0.0/24", "198.18.0.0/15", "240.0.0.0/4", "2001::/32")
	// All public IPv6 addresses lie here.
	globalIPv6 = netip.MustParsePrefix("2000::/3")
	nat64      = netip.MustParsePrefix("64:ff9b::/96")
	sixToFour  = netip.MustParsePrefix("2002::/16")

	// SSH, Telnet, mail, databases and caches.
	closedPorts = []uint16{22, 23, 25, 465, 587, 1433, 1521, 2379, 3306, 5432, 6379, 6432, 9042, 11211, 26257, 27017}
)

func prefixes(texts ...string) (list []netip.Prefix) {
	for _, text := range texts {
		list = append(list, netip.MustParsePrefix(text))
	}
	return list
}

func anyContains(list []netip.Prefix, addr netip.Addr) bool {
	return slices.ContainsFunc(list, func(prefix netip.Prefix) bool { return prefix.Contains(addr) })
}

// reached is the address at which a connection to addr ends up, through any IPv4 address that it embeds.
func reached(addr netip.Addr) netip.Addr {
	addr = addr.WithZone("").Unmap()
	switch bytes := addr.As16(); {
	case nat64.Contains(addr):
		return netip.AddrFrom4([4]byte(bytes[12:]))
	case sixToFour.Contains(addr):
		return netip.AddrFrom4([4]byte(bytes[2:6]))
	}
	return addr
}

// Check refuses an address that may not be reached with the scheme, "http" or "https".
func (g Guard) Check(scheme string, address netip.AddrPort) error {
	addr := reached(address.Addr())
	switch {
	case slices.Contains(closedPorts, address.Port()):
		return fmt.Errorf("port %d belongs to a service that is not for webhooks", address.Port())
	case anyContains(g.Allowed, addr):
		return nil
	case !addr.IsGlobalUnicast() || addr.IsPrivate() || anyContains(reserved, addr) || addr.Is6() && !globalIPv6.Contains(addr):
		return fmt.Errorf("%s is not a public address; the operator can open its range with --allow-destinations", addr)
	case scheme != "https":
		return errPlainHTTP
	}
	return nil
}

var errPlainHTTP = errors.New("plain http is only for ranges that the operator has opened with --allow-destinations; use https")

// Some resolvers read a host that ends in a number as an address: 2130706433, 0x7f.1, 127.1.
var numericHost = regexp.MustCompile(`(?i)(^|\.)(0x[0-9a-f]*|\d+)\.?$`)

var errNumericHost = errors.New("an address must be written in its usual form, such as 203.0.113.7")

func (g Guard) resolve(ctx context.Context, host string) ([]netip.Addr, error) {
	if addr, err := netip.ParseAddr(host); err == nil {
		return []netip.Addr{addr}, nil
	}
	name := strings.ToLower(strings.TrimSuffix(host, "."))
	switch {
	case numericHost.MatchString(name):
		return nil, errNumericHost
	case name == "localhost" || strings.HasSuffix(name, ".localhost"):
		return []netip.Addr{netip.AddrFrom4([4]byte{127, 0, 0, 1})}, nil
	case g.Resolve != nil:
		return g.Resolve(ctx, host)
	}
	return net.DefaultResolver.LookupNetIP(ctx, "ip", host)
}

// CheckURL is the check made on saving. A name that does not resolve yet passes, since every connection is checked again.
func (g Guard) CheckURL(ctx context.Context, target *url.URL) error {
	port, err := strconv.ParseUint(cmp.Or(target.Port(), "443"), 10, 16)
	if err != nil || port == 0 {
		return audit.Invalid("url", "has a port that does not exist")
	}
	ctx, cancel := context.WithTimeout(ctx, lookupTimeout)
	defer cancel()
	addrs, err := g.resolve(ctx, target.Hostname())
	if err != nil && !errors.Is(err, errNumericHost) {
		addrs, err = []netip.Addr{standInAddress}, nil
	}
	for _, addr := range addrs {
		err = cmp.Or(err, g.Check(target.Scheme, netip.AddrPortFrom(addr, uint16(port))))
	}
	if err != nil {
		return audit.Invalid("url", "cannot be used: %v", err)
	}
	return nil
}

// standInAddress is a documentation address, with which the scheme and port of an unresolved name are judged.
var standInAddress = netip.AddrFrom4([4]byte{192, 0, 2, 1})

// Connect resolves host:port once, and dials only addresses that it has checked,
// so a name cannot be pointed elsewhere between the check and the connection.
func (g Guard) Connect(ctx context.Context, scheme, hostPort string) (net.Conn, error) {
	host, portText, err := net.SplitHostPort(hostPort)
	port, portErr := strconv.ParseUint(portText, 10, 16)
	if err := cmp.Or(err, portErr); err != nil {
		return nil, err
	}
	addrs, err := g.resolve(ctx, host)
	for _, addr := range addrs {
		address := netip.AddrPortFrom(addr.Unmap(), uint16(port))
		failure := g.Check(scheme, address)
		if failure == nil {
			var conn net.Conn
			if conn, failure = g.dial(ctx, address); failure == nil {
				return conn, nil
			}
		}
		err = cmp.Or(err, failure)
	}
	return nil, cmp.Or(err, fmt.Errorf("%s has no address", host))
}

func (g Guard) dial(ctx context.Context, address netip.AddrPort) (net.Conn, error) {
	if g.Dial != nil {
		return g.Dial(ctx, address)
	}
	// Short enough to leave time for the host's next address.
	return (&net.Dialer{Timeout: 4 * time.Second}).DialContext(ctx, "tcp", address.String())
}
