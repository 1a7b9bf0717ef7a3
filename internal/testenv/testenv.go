// Package testenv gives tests the real parts: both databases, servers on
// loopback, the built binary, Node and a browser.
package testenv

import (
	"os"
	"path/filepath"
	"runtime"
	"sync/atomic"
	"testing"
	"time"

	"github.com/recalled/recalled/audit"
)

// Root is the top folder of the repository.
func Root() string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(file, "..", "..", "..")
}

// Missing skips a test for want of something that CI must have, and fails it there.
func Missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatal("CI needs " + what)
	}
	t.Skip("needs " + what)
}

// SharedData returns the path of a public test file, which the repository does not hold.
func SharedData(t testing.TB, path string) string {
	t.Helper()
	dir := filepath.Join(Root(), "..", "shared", "data")
	if _, err := os.Stat(dir); err != nil {
		t.Skip("the public test data is not in " + dir)
	}
	return filepath.Join(dir, path)
}

// Check ends the test on an error.
func Check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Must is Check for a call that also returns a value: Must(open())(t).
func Must[Value any](value Value, err error) func(testing.TB) Value {
	return func(t testing.TB) Value {
		t.Helper()
		Check(t, err)
		return value
	}
}

// Equal fails the test unless got is want.
func Equal[Value comparable](t testing.TB, what string, got, want Value) {
	t.Helper()
	if got != want {
		t.Fatalf("%s: got %v, want %v", what, got, want)
	}
}

// Eventually waits for something that happens in the background. The deadline only bounds a failure.
func Eventually(t testing.TB, what string, happened func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !happened(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("gave up waiting for " + what)
		}
	}
}

// Clock is the real time plus whatever a test has skipped. The zero Clock has skipped nothing.
type Clock struct{ skipped atomic.Int64 }

// Now is for server.Config.Now.
func (c *Clock) Now() audit.Time { return audit.Now().Add(time.Duration(c.skipped.Load())) }

// Skip moves the clock forward.
func (c *Clock) Skip(d time.Duration) { c.skipped.Add(int64(d)) }
