// Command recalled is the audit-log server and its tools.
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/alecthomas/kong"
)

type commands struct {
	Serve serveCommand `cmd:"" group:"Server" help:"Run the server. With no settings it binds loopback and keeps everything in ./recalled-data."`

	Project     projectCommands     `cmd:"" group:"Operator" help:"Create and manage projects."`
	Key         keyCommands         `cmd:"" group:"Operator" help:"Create, list and revoke API keys."`
	Retention   retentionCommands   `cmd:"" group:"Operator" help:"Decide how long events are kept."`
	Destination destinationCommands `cmd:"" group:"Operator" help:"Send events to webhooks and SIEMs."`
	Backup      backupCommand       `cmd:"" group:"Operator" help:"Copy a live SQLite database and its keyring to a folder."`
	Distribute  distributeCommand   `cmd:"" group:"Operator" help:"Spread the logs over the workers of a Citus cluster. Stop the servers first."`
	Keyring     keyringCommands     `cmd:"" group:"Operator" help:"Manage the secrets that sign and encrypt."`
	Accounts    accountCommands     `embed:""`

	Import  importCommands `embed:""`
	Verify  verifyCommand  `cmd:"" group:"Remote" help:"Have the server check every event of the key's project. Exits 1 on tampering."`
	Monitor monitorCommand `cmd:"" group:"Remote" help:"Remember the log's checkpoint, and exit 1 if the log ever shrinks or is rewritten."`
	Tail    tailCommand    `cmd:"" group:"Remote" help:"Print events as they are recorded."`

	VerifyReceipt verifyReceiptCommand `cmd:"" group:"Offline" help:"Check a saved receipt with nothing but the server's public key."`
	VerifyBundle  verifyBundleCommand  `cmd:"" group:"Offline" help:"Check an evidence bundle with nothing but the server's public key."`

	Version versionCommand `cmd:"" help:"Print the version."`
}

const description = `An audit log that records who did what, and can prove that the record is whole.

Start with "recalled serve". Each flag can also be set as RECALLED_<NAME>, and a secret can be read from the file that RECALLED_<NAME>_FILE names.`

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "recalled:", err)
		os.Exit(1)
	}
}

func run(args []string) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // A second signal ends the program at once.

	parser, err := kong.New(&commands{},
		kong.Name("recalled"), kong.Description(description), kong.DefaultEnvars("RECALLED"),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, WrapUpperBound: 110}),
		kong.ExplicitGroups([]kong.Group{
			{Key: "Server", Title: "Server:"},
			{Key: "Operator", Title: "Operator commands, which open the database and work beside a running server:"},
			{Key: "Remote", Title: "Remote commands, which take --url and --api-key:"},
			{Key: "Offline", Title: "Offline commands, which need no server:"},
		}),
		kong.BindTo(ctx, (*context.Context)(nil)))
	if err != nil {
		return err
	}
	if len(args) == 0 {
		args = []string{"--help"}
	}
	command, err := parser.Parse(args)
	if err != nil {
		return fmt.Errorf("%w; see --help", err)
	}
	return command.Run()
}
