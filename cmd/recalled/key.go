package main

import (
	"cmp"
	"context"
	"time"

	"github.com/recalled/recalled/account"
	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/internal/server"
)

type keyCommands struct {
	Create keyCreateCommand `cmd:"" help:"Create an API key, and print it once."`
	List   keyListCommand   `cmd:"" help:"List a project's keys."`
	Revoke keyRevokeCommand `cmd:"" help:"Revoke a key, on every server within two seconds."`
}

type keyCreateCommand struct {
	Project         projectArg         `embed:""`
	Name            string             `default:"API key" help:"What the key is for."`
	Scopes          []audit.Permission `default:"events:write,events:read,exports:read,actors:delete,embed:write" help:"What the key may do."`
	Environments    []string           `xor:"environments" placeholder:"NAME" help:"The environments it covers; production by default."`
	AllEnvironments bool               `xor:"environments" help:"Cover every environment, future ones too."`
	Expires         string             `placeholder:"TIME" help:"When it stops working: an ISO 8601 time, or a date (at its end, UTC)."`
	Test            bool               `help:"Label it rec_test_; it behaves the same."`
	Flags           operatorFlags      `embed:""`
}

func (c *keyCreateCommand) Run(ctx context.Context) error {
	spec := account.KeySpec{Name: c.Name, Scopes: c.Scopes, Environments: c.Environments, AllEnvironments: c.AllEnvironments, Test: c.Test}
	if c.Expires != "" {
		_, last, err := audit.ParseSpan("--expires", c.Expires, time.UTC)
		if err != nil {
			return err
		}
		spec.ExpiresAt = &last
	}
	return c.Flags.withProject(ctx, c.Project, func(core *server.Core, access audit.Access) error {
		key, err := core.Accounts.CreateKey(ctx, access, spec)
		if err != nil {
			return err
		}
		return show(c.Flags.Output, key, "Created "+key.ID+". The key is shown only this once:", "", "  "+key.Secret)
	})
}

type keyListCommand struct {
	Project projectArg    `embed:""`
	Flags   operatorFlags `embed:""`
}

func (c *keyListCommand) Run(ctx context.Context) error {
	return c.Flags.withProject(ctx, c.Project, func(core *server.Core, access audit.Access) error {
		keys, err := core.Accounts.Keys(ctx, access)
		if err != nil {
			return err
		}
		lines := []string{row("ID", "NAME", "PREFIX", "ENVIRONMENTS", "LAST USED", "EXPIRES", "REVOKED", "SCOPES")}
		for _, k := range keys {
			lines = append(lines, row(k.ID, k.Name, k.Prefix, cmp.Or(audit.Join(k.Environments), "all"),
				timeOr(k.LastUsedAt, "never"), timeOr(k.ExpiresAt, "never"), timeOr(k.RevokedAt, "no"), audit.Join(k.Scopes)))
		}
		return show(c.Flags.Output, keys, lines...)
	})
}

type keyRevokeCommand struct {
	Project projectArg    `embed:""`
	Key     string        `arg:"" help:"The key's id or prefix."`
	Flags   operatorFlags `embed:""`
}

func (c *keyRevokeCommand) Run(ctx context.Context) error {
	return c.Flags.withProject(ctx, c.Project, func(core *server.Core, access audit.Access) error {
		if err := core.Accounts.RevokeKey(ctx, access, c.Key); err != nil {
			return err
		}
		return show(c.Flags.Output, map[string]string{"revoked": c.Key}, "Revoked "+c.Key+".")
	})
}
