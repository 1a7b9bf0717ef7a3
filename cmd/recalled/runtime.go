package main

import (
	"os"
	"runtime"
	"runtime/debug"

	"github.com/recalled/recalled/db"
	"github.com/recalled/recalled/internal/server"
)

const (
	// The live heap is a few megabytes, so the default would collect many times a second.
	gcPercent = 400
	// softHeapLimit, with SQLite's caches and the program itself, keeps the process under 200 MB.
	softHeapLimit = 80 << 20
	// With fewer threads, Go lets a writer wait behind busy requests for tens of milliseconds.
	leastThreads = 4
)

// tuneRuntime sets a server's defaults, where the operator has not set Go's own variables.
func tuneRuntime(storage server.Storage) {
	if storage.DatabaseURL == "" {
		db.ReserveSQLiteCache()
	}
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(gcPercent)
	}
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(softHeapLimit)
	}
	if os.Getenv("GOMAXPROCS") == "" && runtime.GOMAXPROCS(0) < leastThreads {
		runtime.GOMAXPROCS(leastThreads)
	}
}
