package ledger

import (
	"context"
	"encoding/binary"
	"errors"
)

// Encrypt seals a secret that another package stores, bound to the thing it belongs to.
func (l *Ledger) Encrypt(plaintext []byte, boundTo string) []byte {
	return l.keys.cached().current.Encrypt(plaintext, []byte("secret:"+boundTo))
}

// Decrypt opens what Encrypt sealed, under any version of the keyring.
func (l *Ledger) Decrypt(ctx context.Context, sealed []byte, boundTo string) ([]byte, error) {
	k, err := l.keys.covering(ctx, &l.db.Queries, sealed)
	if err != nil {
		return nil, err
	}
	return k.ring.Decrypt(sealed, []byte("secret:"+boundTo))
}

// TokenKey returns the current key for signing one kind of token, and its version.
func (l *Ledger) TokenKey(purpose string) (key []byte, version int) {
	current := l.keys.cached().current
	return current.Key("token " + purpose), current.Number
}

// errUnknownKeyVersion means that a token names a version that the keyring never had.
var errUnknownKeyVersion = errors.New("the keyring has no such version")

// TokenKeyAt returns the key that TokenKey gave for a version.
func (l *Ledger) TokenKeyAt(ctx context.Context, purpose string, version uint16) ([]byte, error) {
	k, err := l.keys.covering(ctx, &l.db.Queries, binary.BigEndian.AppendUint16(nil, version))
	if err != nil {
		return nil, err
	}
	if v := k.ring.Version(int(version)); v != nil {
		return v.Key("token " + purpose), nil
	}
	return nil, errUnknownKeyVersion
}
