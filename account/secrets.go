package account

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"crypto/subtle"
	"encoding/base64"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/crypto/argon2"
	"golang.org/x/text/unicode/norm"

	"github.com/recalled/recalled/audit"
)

// The length of a password, in characters.
const (
	MinPasswordChars = 10
	MaxPasswordChars = 256
)

// newSecret returns 130 random bits, which need no slow hash.
func newSecret() string { return strings.ToLower(rand.Text()) }

func digestOf(secret string) []byte {
	digest := sha256.Sum256([]byte(secret))
	return digest[:]
}

// hashing bounds how many hashes run at once, since each takes 19 MiB.
var hashing = make(chan struct{}, 2)

// passwordHash is argon2id, stored in the PHC string format so that its cost can rise later.
type passwordHash struct {
	memoryKiB, passes uint32
	salt, key         []byte
}

const phcPrefix = "$argon2id$v=19$m=%d,t=%d,p=1$"

// newPasswordHash has no key yet, so no password matches it.
func newPasswordHash() passwordHash {
	return passwordHash{memoryKiB: 19 * 1024, passes: 2, salt: digestOf(newSecret())[:16]}
}

func (h passwordHash) String() string {
	encode := base64.RawStdEncoding.EncodeToString
	return fmt.Sprintf(phcPrefix, h.memoryKiB, h.passes) + encode(h.salt) + "$" + encode(h.key)
}

func parsePasswordHash(text string) (h passwordHash, err error) {
	var rest string
	_, _ = fmt.Sscanf(text, phcPrefix+"%s", &h.memoryKiB, &h.passes, &rest) // A fault shows when the hash is written again.
	salt, key, _ := strings.Cut(rest, "$")
	h.salt, _ = base64.RawStdEncoding.DecodeString(salt)
	h.key, _ = base64.RawStdEncoding.DecodeString(key)
	if h.String() != text || h.passes == 0 {
		return h, errors.New("a stored password hash is damaged")
	}
	return h, nil
}

// derive normalizes the password, because keyboards spell accented letters in more than one way.
func (h passwordHash) derive(ctx context.Context, password string) ([]byte, error) {
	select {
	case hashing <- struct{}{}:
		defer func() { <-hashing }()
		return argon2.IDKey([]byte(norm.NFKC.String(password)), h.salt, h.passes, h.memoryKiB, 1, sha256.Size), nil
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func hashPassword(ctx context.Context, password string) (text string, err error) {
	if length := utf8.RuneCountInString(password); length < MinPasswordChars || length > MaxPasswordChars {
		return "", audit.Invalid("password", "must be %d to %d characters long", MinPasswordChars, MaxPasswordChars)
	}
	h := newPasswordHash()
	h.key, err = h.derive(ctx, password)
	return h.String(), err
}

// passwordMatches takes as long where there is no stored hash, so that time does not tell who has an account.
func passwordMatches(ctx context.Context, stored, password string) (matches bool, err error) {
	h := newPasswordHash()
	if stored != "" {
		if h, err = parsePasswordHash(stored); err != nil {
			return false, err
		}
	}
	key, err := h.derive(ctx, password)
	return err == nil && subtle.ConstantTimeCompare(key, h.key) == 1, err
}
