package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/client"
	"github.com/recalled/recalled/internal/server"
	"github.com/recalled/recalled/internal/textfile"
)

type storageFlags struct {
	DataDir         string `default:"recalled-data" placeholder:"DIR" help:"Folder of the SQLite database and the keyring."`
	DatabaseURL     string `name:"database-url" placeholder:"URL" help:"Use PostgreSQL: postgres://user:password@host/database."`
	DatabaseURLFile string `name:"database-url-file" placeholder:"FILE" help:"Read --database-url from a file."`
	KeyringFile     string `placeholder:"FILE" help:"The keyring, if not keyring.json in the data folder."`
	Keyring         string `placeholder:"JSON" help:"The keyring's text, for platforms that pass secrets in the environment."`
}

func (f *storageFlags) storage() (server.Storage, error) {
	url, err := secret(f.DatabaseURL, f.DatabaseURLFile)
	return server.Storage{DataDir: f.DataDir, DatabaseURL: url, KeyringFile: f.KeyringFile, Keyring: f.Keyring}, err
}

// secret is the value of a flag, or else the content of the file that its twin names.
func secret(value, file string) (string, error) {
	if value != "" || file == "" {
		return value, nil
	}
	content, err := os.ReadFile(file)
	if err == nil {
		content, err = textfile.Decode(content)
	}
	text := strings.TrimSpace(string(content))
	if err == nil && text == "" {
		err = fmt.Errorf("%s is empty", file)
	}
	return text, err
}

type operatorFlags struct {
	Storage storageFlags `embed:""`
	Output  outputFlags  `embed:""`
}

// withCore opens a database that exists, so that a command run in the wrong folder does not quietly start another.
func (f *operatorFlags) withCore(ctx context.Context, work func(*server.Core) error) error {
	storage, err := f.Storage.storage()
	if err != nil {
		return err
	}
	if _, err := os.Stat(storage.Database().Path); storage.DatabaseURL == "" && errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("there is no database in %s; name the server's with --data-dir or --database-url", storage.DataDir)
	}
	return openCore(ctx, storage, work)
}

func openCore(ctx context.Context, storage server.Storage, work func(*server.Core) error) error {
	core, err := server.OpenCore(ctx, storage, server.CoreOptions{})
	if err != nil {
		return err
	}
	return cmp.Or(work(core), core.Close())
}

// projectArg is the first argument of a command on one project.
type projectArg struct {
	ProjectID string `arg:"" name:"project-id" help:"The project, as \"recalled project list\" shows it."`
}

func (f *operatorFlags) withProject(ctx context.Context, project projectArg, work func(*server.Core, audit.Access) error) error {
	return f.withCore(ctx, func(core *server.Core) error {
		access, err := core.Accounts.OperatorAccess(ctx, project.ProjectID)
		if audit.HasCode(err, audit.CodeNotFound) {
			return fmt.Errorf("there is no project %q; \"recalled project list\" shows their ids", project.ProjectID)
		}
		if err != nil {
			return err
		}
		return work(core, access)
	})
}

type remoteFlags struct {
	URL        string `name:"url" default:"http://127.0.0.1:8080" help:"The server's origin."`
	APIKey     string `name:"api-key" placeholder:"KEY" help:"An API key of the project."`
	APIKeyFile string `name:"api-key-file" placeholder:"FILE" help:"Read --api-key from a file."`
}

func (f *remoteFlags) client() (*client.Client, error) {
	key, err := secret(f.APIKey, f.APIKeyFile)
	if err == nil && key == "" {
		err = errors.New("an API key is needed: give --api-key, or set RECALLED_API_KEY")
	}
	return client.New(f.URL, key), err
}
