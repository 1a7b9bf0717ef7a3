package main

import (
	"context"
	"strconv"
	"strings"

	"github.com/recalled/recalled/account"
	"github.com/recalled/recalled/internal/server"
)

type accountCommands struct {
	User userCommands `cmd:"" group:"Operator" help:"Help the dashboard's users."`
}

type userCommands struct {
	List        userListCommand        `cmd:"" help:"List the users."`
	Reset       userResetCommand       `cmd:"" help:"Print a link with which a user can choose a new password."`
	DisableTOTP userDisableTOTPCommand `cmd:"" name:"disable-totp" help:"Turn off a user's two-step sign-in."`
	Promote     userPromoteCommand     `cmd:"" help:"Make a user an operator."`
}

type userListCommand struct {
	Flags operatorFlags `embed:""`
}

func (c *userListCommand) Run(ctx context.Context) error {
	return c.Flags.withCore(ctx, func(core *server.Core) error {
		users, err := core.Accounts.Users(ctx)
		if err != nil {
			return err
		}
		lines := []string{row("EMAIL", "NAME", "OPERATOR", "TOTP", "CREATED")}
		for _, u := range users {
			lines = append(lines, row(u.Email, u.Name, strconv.FormatBool(u.Operator), strconv.FormatBool(u.TOTPEnabled), timeOr(&u.CreatedAt, "")))
		}
		return show(c.Flags.Output, users, lines...)
	})
}

// userArgs start a command on one user.
type userArgs struct {
	Email string        `arg:"" help:"The user's address, as \"recalled user list\" shows it."`
	Flags operatorFlags `embed:""`
}

func (a *userArgs) withUser(ctx context.Context, work func(*account.Service, account.User) error) error {
	return a.Flags.withCore(ctx, func(core *server.Core) error {
		user, err := core.Accounts.UserByEmail(ctx, a.Email)
		if err != nil {
			return err
		}
		return work(core.Accounts, user)
	})
}

// change runs one of the Service's methods on the user, and says what came of it.
func (a *userArgs) change(ctx context.Context, method func(*account.Service, context.Context, account.User) error, outcome string) error {
	return a.withUser(ctx, func(accounts *account.Service, user account.User) error {
		if err := method(accounts, ctx, user); err != nil {
			return err
		}
		return show(a.Flags.Output, map[string]string{"id": user.ID, "email": user.Email}, row(user.Email+" "+outcome))
	})
}

type userResetCommand struct {
	Args      userArgs `embed:""`
	PublicURL string   `name:"public-url" default:"http://127.0.0.1:8080" help:"Origin at which the user reaches the server."`
}

func (c *userResetCommand) Run(ctx context.Context) error {
	return c.Args.withUser(ctx, func(accounts *account.Service, user account.User) error {
		link, err := accounts.ResetLink(ctx, user, strings.TrimRight(c.PublicURL, "/"))
		if err != nil {
			return err
		}
		return show(c.Args.Flags.Output, map[string]string{"url": link}, "This link works once, for an hour:", link)
	})
}

type userDisableTOTPCommand struct {
	Args userArgs `embed:""`
}

func (c *userDisableTOTPCommand) Run(ctx context.Context) error {
	return c.Args.change(ctx, (*account.Service).RemoveTOTP, "now signs in with a password alone.")
}

type userPromoteCommand struct {
	Args userArgs `embed:""`
}

func (c *userPromoteCommand) Run(ctx context.Context) error {
	return c.Args.change(ctx, (*account.Service).Promote, "is an operator.")
}
