package request

import (
	"fmt"
	"net/http"
	"net/netip"
	"slices"
	"strings"
)

// Networks is a list of address ranges.
type Networks []netip.Prefix

// UnmarshalText reads CIDR ranges and single addresses, separated by commas.
func (n *Networks) UnmarshalText(text []byte) error {
	for item := range strings.FieldsFuncSeq(string(text), func(r rune) bool { return r == ',' || r == ' ' }) {
		prefix, err := netip.ParsePrefix(item)
		if addr, addrErr := netip.ParseAddr(item); addrErr == nil {
			prefix, err = netip.PrefixFrom(addr, addr.BitLen()), nil
		}
		if err != nil {
			return fmt.Errorf("%q is not an address or a range such as 10.0.0.0/8", item)
		}
		*n = append(*n, prefix)
	}
	return nil
}

// Contains reports whether any of the ranges holds addr.
func (n *Networks) Contains(addr netip.Addr) bool {
	return slices.ContainsFunc(*n, func(prefix netip.Prefix) bool { return prefix.Contains(addr) })
}

// Proxies says whose word on a client's address is taken.
type Proxies struct {
	Trusted Networks
	// Cloudflare honours CF-Connecting-IP, which other proxies pass on from the client unchecked.
	Cloudflare bool
}

// clientAddress is the socket's peer, unless that is a trusted proxy which names another.
func (p *Proxies) clientAddress(r *http.Request) netip.Addr {
	peer := parseAddress(r.RemoteAddr)
	if !p.Trusted.Contains(peer) {
		return peer
	}
	if addr := parseAddress(r.Header.Get("Cf-Connecting-Ip")); p.Cloudflare && addr.IsValid() {
		return addr
	}
	if forwarded := r.Header.Values("X-Forwarded-For"); len(forwarded) > 0 {
		return p.firstUntrusted(strings.Split(strings.Join(forwarded, ","), ","), peer)
	}
	if addr := parseAddress(r.Header.Get("X-Real-Ip")); addr.IsValid() {
		return addr
	}
	return peer
}

// firstUntrusted reads from the right, since all to the left of an untrusted hop is that hop's say-so.
func (p *Proxies) firstUntrusted(hops []string, peer netip.Addr) (addr netip.Addr) {
	for _, hop := range slices.Backward(hops) {
		if addr = parseAddress(hop); !addr.IsValid() {
			return peer
		}
		if !p.Trusted.Contains(addr) {
			break
		}
	}
	return addr
}

// parseAddress reads an address with or without a port, or returns an invalid one.
func parseAddress(text string) netip.Addr {
	text = strings.TrimSpace(text)
	withPort, err := netip.ParseAddrPort(text)
	addr := withPort.Addr()
	if err != nil {
		addr, _ = netip.ParseAddr(strings.Trim(text, "[]"))
	}
	return addr.Unmap().WithZone("")
}
