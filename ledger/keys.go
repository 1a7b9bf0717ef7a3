package ledger

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"sync/atomic"
	"time"

	"golang.org/x/mod/sumdb/note"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
	"github.com/recalled/recalled/internal/keyring"
	"github.com/recalled/recalled/proof"
)

// What each tag is for. One purpose's tag is worthless for another.
const (
	forEvent   = "event"
	forErasure = "erasure"
	forPurge   = "purge"
	forHead    = "head"
)

const (
	keyRefresh = time.Second
	// maxCosigners keeps checkpoints short on a keyring that is rotated often.
	maxCosigners = 16
)

// keys is the keyring at one moment.
type keys struct {
	ring keyring.Ring
	// current signs and encrypts. Later versions are staged: known, but not yet in use.
	current  *keyring.Version
	loadedAt time.Time
}

// signers lists the current key and then earlier ones, so that what is handed
// out still verifies for whoever pinned a key before a rotation.
func (k *keys) signers() (signers []note.Signer) {
	for n := k.current.Number; n > 0 && len(signers) < maxCosigners; n-- {
		signers = append(signers, k.ring.Version(n).Signer)
	}
	return signers
}

func (k *keys) verifiers() (proof.Keys, error) {
	public := make([]string, len(k.ring))
	for i, version := range k.ring {
		public[i] = version.PublicKey
	}
	return proof.ParseKeys(public...)
}

// keyStore follows rotations: the database says which versions are in use, and the source holds them.
type keyStore struct {
	source keyring.Source
	latest atomic.Pointer[keys]
}

func openKeyStore(ctx context.Context, database *db.DB, source keyring.Source) (*keyStore, error) {
	store := &keyStore{source: source}
	return store, database.Write(ctx, func(tx *db.Tx) error {
		ring, used, err := store.lock(ctx, tx)
		if err == nil && used == 0 {
			used, err = 1, tx.InsertKeyringVersion(ctx, 1, ring[0].Fingerprint())
		}
		store.latest.Store(&keys{ring, ring.Version(used), time.Now()})
		return err
	})
}

// lock loads the keyring, or makes a new database's, while no other process can.
func (s *keyStore) lock(ctx context.Context, tx *db.Tx) (ring keyring.Ring, used int, err error) {
	if err := tx.LockServer(ctx); err != nil {
		return nil, 0, err
	}
	fingerprints, err := tx.KeyringFingerprints(ctx)
	if err != nil {
		return nil, 0, err
	}
	ring, err = s.load(fingerprints)
	if errors.Is(err, errNoKeyring) && len(fingerprints) == 0 {
		if ring, err = ring.Rotated(); err == nil {
			err = s.source.Save(ring)
		}
	}
	return ring, len(fingerprints), err
}

var errNoKeyring = errors.New("is missing")

func (s *keyStore) load(fingerprints []string) (keyring.Ring, error) {
	ring, err := s.source.Load()
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s %w, and this database was written with one; restore it or name it with --keyring-file", s.source, errNoKeyring)
	}
	if err != nil {
		return nil, err
	}
	for i, fingerprint := range fingerprints {
		if i == len(ring) {
			return nil, fmt.Errorf("%s is out of date: it ends at version %d and the database uses version %d", s.source, i, len(fingerprints))
		}
		if ring[i].Fingerprint() != fingerprint {
			return nil, fmt.Errorf("%s is not the one this database was written with; name the right one with --keyring-file", s.source)
		}
	}
	return ring, nil
}

func (s *keyStore) cached() *keys { return s.latest.Load() }

// fresh returns keys that can check anything q can see. A server whose keyring
// is behind says so, where it would otherwise mistake a new signature for a forgery.
func (s *keyStore) fresh(ctx context.Context, q *db.Queries) (*keys, error) {
	fingerprints, err := q.KeyringFingerprints(ctx)
	if err != nil {
		return nil, err
	}
	old := s.cached()
	next := &keys{old.ring, old.current, time.Now()}
	if len(fingerprints) > old.current.Number {
		if next.ring, err = s.load(fingerprints); err != nil {
			return nil, &audit.Error{Code: audit.CodeUnavailable, Message: "this server lacks the newest keyring", Cause: err}
		}
		next.current = next.ring.Version(len(fingerprints))
	}
	s.latest.CompareAndSwap(old, next)
	return next, nil
}

// covering is fresh, but trusts recent keys that are no older than the version of sealed.
func (s *keyStore) covering(ctx context.Context, q *db.Queries, sealed []byte) (*keys, error) {
	version, _ := keyring.Split(sealed)
	if k := s.cached(); version <= k.current.Number && time.Since(k.loadedAt) < keyRefresh {
		return k, nil
	}
	return s.fresh(ctx, q)
}

// RotateKeyring puts a new version into use, and returns its number. With
// stageOnly it adds the version to the file and no more, so that the file can
// reach every server first; the next call then puts that version into use.
func (l *Ledger) RotateKeyring(ctx context.Context, stageOnly bool) (version int, err error) {
	err = l.db.Write(ctx, func(tx *db.Tx) error {
		ring, used, err := l.keys.lock(ctx, tx)
		if err == nil && len(ring) == used {
			if ring, err = ring.Rotated(); err == nil {
				err = l.keys.source.Save(ring)
			}
		}
		if version = used + 1; err != nil || stageOnly {
			return err
		}
		return tx.InsertKeyringVersion(ctx, version, ring.Version(version).Fingerprint())
	})
	if err == nil {
		_, err = l.keys.fresh(ctx, &l.db.Queries)
	}
	return version, err
}

// CopyKeyring saves the keyring, as it is now, to another file.
func (l *Ledger) CopyKeyring(to keyring.Source) error {
	ring, err := l.keys.source.Load()
	if err != nil {
		return err
	}
	return to.Save(ring)
}

// SigningKeys lists the public keys that checkpoints are or were signed with, newest first.
func (l *Ledger) SigningKeys(ctx context.Context) ([]proof.SigningKey, error) {
	k, err := l.keys.fresh(ctx, &l.db.Queries)
	if err != nil {
		return nil, err
	}
	var list []proof.SigningKey
	for n := k.current.Number; n > 0; n-- {
		list = append(list, proof.SigningKey{Key: k.ring.Version(n).PublicKey, Current: n == k.current.Number})
	}
	return list, nil
}
