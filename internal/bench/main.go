//go:build unix

// Command bench measures the built server with full durability, on both
// databases, beside bare INSERTs into PostgreSQL. All traffic stays on loopback.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/recalled/recalled/internal/testenv/postgres"
)

var (
	binary    = flag.String("binary", "bin/recalled", "the server to measure")
	databases = flag.String("databases", "sqlite,postgres", "which databases to measure")
	parts     = flag.String("parts", "ingest,projects,overload,delivery,erasure,scale", "which parts to run")
	stored    = flag.Int64("events", 1_000_000, "how many events the scale part stores")
	duration  = flag.Duration("duration", 4*time.Second, "how long each round of ingest lasts")
	verbose   = flag.Bool("v", false, "report each kind of read")
	metrics   = flag.String("metrics-addr", "", "passed on to the server, for profiling it")
)

// settings size PostgreSQL's caches for the machine, for the baseline and the server alike. Durability stays as it ships.
var settings = []string{"shared_buffers=4GB", "max_wal_size=8GB"}

func main() {
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := run(ctx)
	if stop(); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context) (err error) {
	cluster, err := postgres.Start(ctx, settings...)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, cluster.Remove(ctx)) }()
	for database := range strings.SplitSeq(*databases, ",") {
		for _, part := range []struct {
			name string
			run  func(context.Context, *subject) error
		}{{"ingest", measureIngest}, {"projects", measureProjects}, {"overload", measureOverload}, {"delivery", measureDelivery}, {"erasure", measureErasure}, {"scale", measureScale}} {
			if slices.Contains(strings.Split(*parts, ","), part.name) {
				s := &subject{database: database, adminURL: cluster.URL}
				if err := s.with(ctx, part.name, part.run); err != nil {
					return fmt.Errorf("%s, %s: %w", database, part.name, err)
				}
			}
		}
	}
	return nil
}

func report(database, measure, format string, args ...any) {
	fmt.Printf("%-9s %-58s %s\n", database, measure, fmt.Sprintf(format, args...))
}

func millis(d time.Duration) string { return fmt.Sprintf("%.1f ms", d.Seconds()*1000) }

func percentile[Figure time.Duration | float64](samples []Figure, percent int) Figure {
	if len(samples) == 0 {
		return 0
	}
	slices.Sort(samples)
	return samples[(len(samples)-1)*percent/100]
}
