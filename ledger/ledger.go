// Package ledger is the only way to events. It appends them to signed logs,
// reads and verifies them, and erases and purges them lawfully.
//
// Methods that take an audit.Access check its permissions and stay within its
// environments. Those that take an audit.Log trust their caller.
package ledger

import (
	"context"
	"log/slog"
	"sync"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
	"github.com/recalled/recalled/internal/keyring"
)

// maxVerifications is how many may run at once; others wait.
const maxVerifications = 2

// Config is what a Ledger needs.
type Config struct {
	DB      *db.DB
	Keyring keyring.Source
	// Logger defaults to discarding.
	Logger *slog.Logger
	// Now defaults to audit.Now.
	Now func() audit.Time
	// OnCommit, if set, is told how many events each group commit stored.
	OnCommit func(events int)
}

// Ledger is safe for concurrent use, and any number may share one database.
type Ledger struct {
	db       *db.DB
	keys     *keyStore
	index    indexer
	logger   *slog.Logger
	now      func() audit.Time
	onCommit func(events int)

	lanes     []*lane
	writing   sync.WaitGroup
	verifying chan struct{}
}

// Open checks the keyring against the database, making one for a new database, and starts the writers.
func Open(ctx context.Context, config Config) (*Ledger, error) {
	keys, err := openKeyStore(ctx, config.DB, config.Keyring)
	if err != nil {
		return nil, err
	}
	l := &Ledger{
		db: config.DB, keys: keys, logger: config.Logger, now: config.Now, onCommit: config.OnCommit,
		index:     indexer{secret: keys.cached().ring[0].Key("index")},
		verifying: make(chan struct{}, maxVerifications),
	}
	if l.logger == nil {
		l.logger = slog.New(slog.DiscardHandler)
	}
	if l.now == nil {
		l.now = audit.Now
	}
	for range config.DB.Writers() {
		lane := newLane()
		l.lanes = append(l.lanes, lane)
		l.writing.Go(func() { l.write(context.WithoutCancel(ctx), lane) })
	}
	return l, nil
}

// Close commits the events already accepted, and refuses later ones.
func (l *Ledger) Close() {
	for _, lane := range l.lanes {
		lane.close()
	}
	l.writing.Wait()
}

// Now is the ledger's clock, which the packages above it share.
func (l *Ledger) Now() audit.Time { return l.now() }
