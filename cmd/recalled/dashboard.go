package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/recalled/recalled/internal/demo"
	"github.com/recalled/recalled/internal/mail"
	"github.com/recalled/recalled/internal/server"
)

type dashboardFlags struct {
	OpenSignup     bool   `help:"Let anyone make an account. Otherwise people join by invitation."`
	NewProjectPlan string `default:"unlimited" enum:"free,starter,pro,scale,unlimited" help:"Plan of the projects that users other than the operator make."`
	SMTPURL        string `name:"smtp-url" placeholder:"URL" help:"Send mail through smtp://user:password@host:587, smtps://… or smtp+plain://…."`
	SMTPURLFile    string `name:"smtp-url-file" placeholder:"FILE" help:"Read --smtp-url from a file."`
	MailFrom       string `placeholder:"ADDRESS" help:"The sender of mail."`
	Demo           bool   `help:"Fill a separate sample project with events, and keep adding to it."`
}

// Validate is called by kong.
func (c *serveCommand) Validate() error {
	if f := c.Dashboard; f.SMTPURL+f.SMTPURLFile != "" && (c.PublicURL == "" || f.MailFrom == "") {
		return errors.New("--smtp-url needs --mail-from, and --public-url for the links in mail")
	}
	return nil
}

func (f *dashboardFlags) config() (server.DashboardConfig, error) {
	config := server.DashboardConfig{OpenSignUp: f.OpenSignup, NewProjectPlan: f.NewProjectPlan}
	url, err := secret(f.SMTPURL, f.SMTPURLFile)
	if url != "" && err == nil {
		config.Relay, err = mail.NewRelay(url, f.MailFrom)
	}
	return config, err
}

// greet runs at each start, after the first project is made and before the server answers.
func (f *dashboardFlags) greet(ctx context.Context, s *server.Server, origin string) error {
	if f.Demo {
		access, err := demo.Fill(ctx, s.Accounts, s.Ledger)
		if err != nil {
			return fmt.Errorf("cannot fill the sample project: %w", err)
		}
		go demo.KeepAlive(ctx, s.Accounts, s.Ledger, access.Project.ID)
	}
	link, err := s.Accounts.SetupLink(ctx, origin)
	if link != "" && err == nil {
		fmt.Printf("Open this link within a day to make the dashboard's first account:\n\n  %s\n\n", link)
	}
	return err
}
