package main

import (
	"context"

	"github.com/recalled/recalled/internal/server"
)

type accountCommands struct{}

type dashboardFlags struct{}

func (f *dashboardFlags) config() (server.DashboardConfig, error) {
	return server.DashboardConfig{}, nil
}

// greet runs at each start, after the first project is made and before the server answers.
func (f *dashboardFlags) greet(context.Context, *server.Server, string) error { return nil }
