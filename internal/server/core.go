// Package server wires the packages into a running service. The command line
// and the tests both start it from here, so the tests run what users run.
package server

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"path/filepath"

	"github.com/recalled/recalled/account"
	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
	"github.com/recalled/recalled/internal/keyring"
	"github.com/recalled/recalled/ledger"
)

// Storage says where the database and the keyring are.
type Storage struct {
	// DataDir holds whichever of them the other fields do not place elsewhere.
	DataDir     string
	DatabaseURL string
	KeyringFile string
	// Keyring is the keyring's text.
	Keyring string
}

// Database is where the data is.
func (s Storage) Database() db.Config {
	return db.Config{URL: s.DatabaseURL, Path: filepath.Join(s.DataDir, "recalled.db")}
}

// KeyringSource is where the keyring is.
func (s Storage) KeyringSource() keyring.Source {
	return keyring.Source{Text: s.Keyring, Path: cmp.Or(s.KeyringFile, filepath.Join(s.DataDir, "keyring.json"))}
}

// Core is the domain without any door to it. Operator commands use it directly.
type Core struct {
	DB       *db.DB
	Ledger   *ledger.Ledger
	Accounts *account.Service
}

// CoreOptions may all be left out.
type CoreOptions struct {
	Logger   *slog.Logger
	Now      func() audit.Time
	OnCommit func(events int)
}

// OpenCore opens the database, migrating it if need be, and checks the keyring against it.
func OpenCore(ctx context.Context, storage Storage, options CoreOptions) (*Core, error) {
	database, err := db.Open(ctx, storage.Database())
	if err != nil {
		return nil, err
	}
	l, err := ledger.Open(ctx, ledger.Config{
		DB: database, Keyring: storage.KeyringSource(), Logger: options.Logger, Now: options.Now, OnCommit: options.OnCommit,
	})
	if err != nil {
		return nil, errors.Join(err, database.Close())
	}
	return &Core{DB: database, Ledger: l, Accounts: account.New(database, l)}, nil
}

// Close commits the events already accepted, and closes the database.
func (c *Core) Close() error {
	c.Accounts.Close()
	c.Ledger.Close()
	return c.DB.Close()
}
