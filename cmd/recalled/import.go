package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/alecthomas/kong"
	"golang.org/x/term"
	"golang.org/x/text/encoding/htmlindex"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/internal/importer"
)

// exitRejected lets a script tell a finished import with bad rows from one that must be repeated.
const exitRejected = 2

type importCommands struct {
	Import importCommand `cmd:"" group:"Remote" help:"Import audit logs from CSV, JSON or JSON Lines. Repeating it adds nothing twice. Exits 2 if rows were rejected."`
}

type importCommand struct {
	Files        []string    `arg:"" optional:"" name:"file" help:"Files to import, gzipped or not. With none, or \"-\", standard input."`
	DryRun       bool        `help:"Check the files and send nothing. Needs no server."`
	Print        bool        `help:"Print each event as a line of JSON; the summary then goes to standard error."`
	Map          []string    `placeholder:"FIELD=COLUMN" help:"Fill a field from a column or a dotted path, such as actor_id=user.login. May be repeated."`
	Timezone     string      `placeholder:"ZONE" help:"The zone of times that name none, such as Europe/Paris. The default is UTC."`
	DateOrder    string      `enum:",dmy,mdy" default:"" placeholder:"dmy|mdy" help:"How to read 03/04/2026 where no other row settles it."`
	Encoding     string      `placeholder:"NAME" help:"The encoding, if not UTF-8, UTF-16 or Windows-1252."`
	Environment  string      `placeholder:"NAME" help:"Put every event in this environment, whichever the file names."`
	AllowUndated bool        `help:"Give rows without a time the time of the import, instead of rejecting them."`
	RejectsDir   string      `default:"." placeholder:"DIR" help:"Where to save rejected rows."`
	Remote       remoteFlags `embed:""`
	Output       outputFlags `embed:""`
}

func (c *importCommand) Run(ctx context.Context, program *kong.Context) error {
	if len(c.Files) == 0 {
		if term.IsTerminal(int(os.Stdin.Fd())) {
			return errors.New("name the files to import, or pipe one in")
		}
		c.Files = []string{"-"}
	}
	options, err := c.readingOptions()
	if err != nil {
		return err
	}
	if err := c.connect(ctx, &options); err != nil {
		return err
	}
	report := importReport{DryRun: c.DryRun}
	for _, path := range c.Files {
		summary, err := c.importFile(ctx, path, options)
		if report.add(summary, err); errors.Is(err, importer.ErrStopped) {
			break
		}
	}
	if err := errors.Join(c.printReport(&report), report.failure()); err != nil {
		return err
	}
	if report.Rejected > 0 {
		program.Exit(exitRejected)
	}
	return nil
}

func (c *importCommand) readingOptions() (options importer.Options, err error) {
	options = importer.Options{DateOrder: importer.DateOrder(c.DateOrder), Environment: c.Environment, AllowUndated: c.AllowUndated}
	if c.Timezone != "" {
		if options.Zone, err = time.LoadLocation(c.Timezone); err != nil {
			return options, fmt.Errorf("--timezone %q is not a zone such as Europe/Paris or UTC", c.Timezone)
		}
	}
	if c.Encoding != "" {
		if options.Encoding, err = htmlindex.Get(c.Encoding); err != nil {
			return options, fmt.Errorf("--encoding %q is not an encoding such as windows-1251, gbk or shift_jis", c.Encoding)
		}
	}
	if c.Print {
		options.OnEvent = printJSON[audit.Draft]
	}
	options.Mapping, err = importer.ParseMapping(c.Map)
	return options, err
}

// connect asks for the retention, which also tries the key. A dry run does so only if it has a key.
func (c *importCommand) connect(ctx context.Context, options *importer.Options) error {
	server, err := c.Remote.client()
	if c.DryRun && c.Remote.APIKey == "" && c.Remote.APIKeyFile == "" {
		return nil
	}
	if err == nil {
		options.Retention, err = server.Retention(ctx)
	}
	if c.DryRun {
		if err != nil {
			fmt.Fprintln(os.Stderr, "retention was not checked:", printable(err.Error()))
		}
		return nil
	}
	server.Retries = 0 // The importer retries, and says why it waits.
	options.Server, options.RejectsDir = server, c.RejectsDir
	return err
}

func (c *importCommand) importFile(ctx context.Context, path string, options importer.Options) (importer.Summary, error) {
	name, file := "stdin", os.Stdin
	if path != "-" {
		opened, err := os.Open(path)
		if err != nil {
			return importer.Summary{File: path}, errors.Unwrap(err)
		}
		defer opened.Close()
		name, file = path, opened
	}
	progress := newImportProgress(name, file, !c.Print)
	defer progress.erase()
	options.OnNotice, options.OnProgress = progress.notice, progress.draw
	return importer.Import(ctx, name, file, options)
}
