// Package ratelimit counts requests in fixed windows, in one server's memory.
package ratelimit

import (
	"maps"
	"net/netip"
	"sync"
	"time"
)

// maxNames bounds memory. Past it, new names share one window until old ones lapse.
const maxNames = 100_000

// Limiter allows each name a number of requests in a window that starts with its first.
type Limiter struct {
	limit  int
	length time.Duration

	mu      sync.Mutex
	windows map[string]window
	sweptAt time.Time
}

type window struct {
	endsAt time.Time
	used   int
}

// New returns a Limiter. A limit of 0 allows everything.
func New(limit int, length time.Duration) *Limiter {
	return &Limiter{limit: limit, length: length, windows: map[string]window{}}
}

// Verdict is the answer to one request.
type Verdict struct {
	Allowed bool
	// Limit is 0 where there is none.
	Limit, Remaining int
	// Reset is the time until the window ends.
	Reset time.Duration
}

// Take counts one request by name.
func (l *Limiter) Take(name string, now time.Time) Verdict {
	if l.limit == 0 {
		return Verdict{Allowed: true}
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if now.Sub(l.sweptAt) > l.length {
		maps.DeleteFunc(l.windows, func(_ string, w window) bool { return !now.Before(w.endsAt) })
		l.sweptAt = now
	}
	if _, known := l.windows[name]; !known && len(l.windows) >= maxNames {
		name = ""
	}
	w := l.windows[name]
	if !now.Before(w.endsAt) {
		w = window{endsAt: now.Add(l.length)}
	}
	w.used++
	l.windows[name] = w
	return Verdict{w.used <= l.limit, l.limit, max(l.limit-w.used, 0), w.endsAt.Sub(now)}
}

// Network is the name under which an address is counted: itself, or for IPv6 its /64, which one holder has whole.
func Network(address string) string {
	if addr, err := netip.ParseAddr(address); err == nil && addr.Is6() {
		return netip.PrefixFrom(addr, 64).Masked().String()
	}
	return address
}
