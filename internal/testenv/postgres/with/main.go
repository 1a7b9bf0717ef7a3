//go:build unix

// Command with runs its arguments with RECALLED_TEST_DATABASE_URL set, starting
// a throwaway PostgreSQL for them unless it is set already.
package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"syscall"

	"github.com/recalled/recalled/internal/testenv/postgres"
)

const variable = "RECALLED_TEST_DATABASE_URL"

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run(args []string) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	cmd := exec.CommandContext(ctx, args[0], args[1:]...)
	cmd.Stdout, cmd.Stderr = os.Stdout, os.Stderr
	if os.Getenv(variable) != "" {
		return cmd.Run()
	}
	cluster, err := postgres.Start(ctx, "fsync=off", "max_connections=400", "max_locks_per_transaction=256")
	if err != nil {
		return err
	}
	cmd.Env = append(os.Environ(), variable+"="+cluster.URL)
	return cmp.Or(cmd.Run(), cluster.Remove(ctx))
}
