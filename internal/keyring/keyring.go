// Package keyring holds the versioned secrets that live outside the database.
// Each version is one random seed, from which every key of that version is derived.
package keyring

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/ed25519"
	"crypto/hkdf"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"hash"
	"math"
	"slices"
	"strings"
	"sync"

	"golang.org/x/mod/sumdb/note"
)

const (
	seedSize = 32
	// versionSize is the length of the version number that starts every tag and ciphertext.
	versionSize = 2
	signerName  = "recalled"
)

// Version is one generation of keys.
type Version struct {
	Number int
	// Signer signs checkpoints, and PublicKey verifies them.
	Signer    note.Signer
	PublicKey string

	seed []byte
	aead cipher.AEAD
	// macs maps a purpose to a pool of keyed hashes, which spares the key set-up on each use.
	macs sync.Map
}

func newVersion(number int, seed []byte) (*Version, error) {
	v := &Version{Number: number, seed: seed}
	block, err := aes.NewCipher(v.Key("encryption"))
	if err != nil {
		return nil, err
	}
	if v.aead, err = cipher.NewGCMWithRandomNonce(block); err != nil {
		return nil, err
	}
	private := ed25519.NewKeyFromSeed(v.Key("signing"))
	if v.PublicKey, err = note.NewEd25519VerifierKey(signerName, ed25519.PublicKey(private[ed25519.SeedSize:])); err != nil {
		return nil, err
	}
	verifier, err := note.NewVerifier(v.PublicKey)
	v.Signer = signer{verifier, private}
	return v, err
}

type signer struct {
	note.Verifier
	private ed25519.PrivateKey
}

func (s signer) Sign(message []byte) ([]byte, error) { return ed25519.Sign(s.private, message), nil }

// Key derives the 32-byte key for a purpose. Keys of different purposes are unrelated.
func (v *Version) Key(purpose string) []byte {
	key, err := hkdf.Expand(sha256.New, v.seed, "recalled "+purpose, sha256.Size)
	if err != nil {
		panic(err) // Only an oversized key can fail.
	}
	return key
}

// Fingerprint identifies the version without revealing it.
func (v *Version) Fingerprint() string { return hex.EncodeToString(v.Key("fingerprint")) }

// Tag returns the version number followed by the HMAC-SHA-256 of message.
func (v *Version) Tag(purpose string, message []byte) []byte {
	entry, ok := v.macs.Load(purpose)
	if !ok {
		key := v.Key(purpose)
		entry, _ = v.macs.LoadOrStore(purpose, &sync.Pool{New: func() any { return hmac.New(sha256.New, key) }})
	}
	pool := entry.(*sync.Pool)
	mac := pool.Get().(hash.Hash)
	defer pool.Put(mac)
	mac.Reset()
	mac.Write(message)
	return mac.Sum(v.prefix(sha256.Size))
}

// Encrypt seals plaintext with AES-256-GCM, bound to the thing that it belongs to.
func (v *Version) Encrypt(plaintext, boundTo []byte) []byte {
	return v.aead.Seal(v.prefix(len(plaintext)+v.aead.Overhead()), nil, plaintext, boundTo) //nolint:gosec // This AEAD draws its own nonce.
}

func (v *Version) prefix(room int) []byte {
	return binary.BigEndian.AppendUint16(make([]byte, 0, versionSize+room), uint16(v.Number)) //nolint:gosec // Rotated stops at MaxUint16.
}

// Split separates a tag or ciphertext from its version number, which is 0 if it has none.
func Split(sealed []byte) (version int, rest []byte) {
	if len(sealed) < versionSize {
		return 0, nil
	}
	return int(binary.BigEndian.Uint16(sealed)), sealed[versionSize:]
}

// Ring is every version, oldest first, numbered from 1. It is never modified.
type Ring []*Version

// Version returns the version of that number, or nil.
func (r Ring) Version(number int) *Version {
	if number < 1 || number > len(r) {
		return nil
	}
	return r[number-1]
}

// Check reports whether tag is a version's Tag of message.
func (r Ring) Check(purpose string, message, tag []byte) bool {
	number, _ := Split(tag)
	v := r.Version(number)
	return v != nil && hmac.Equal(v.Tag(purpose, message), tag)
}

// Decrypt opens what any version has encrypted.
func (r Ring) Decrypt(sealed, boundTo []byte) ([]byte, error) {
	number, ciphertext := Split(sealed)
	v := r.Version(number)
	if v == nil {
		return nil, fmt.Errorf("the keyring has no version %d", number)
	}
	return v.aead.Open(nil, nil, ciphertext, boundTo)
}

// Rotated returns the ring with one more version.
func (r Ring) Rotated() (Ring, error) {
	if len(r) == math.MaxUint16 {
		return nil, errors.New("the keyring is full")
	}
	seed := make([]byte, seedSize)
	rand.Read(seed)
	v, err := newVersion(len(r)+1, seed)
	return append(slices.Clone(r), v), err
}

type document struct {
	Format int      `json:"format"`
	Seeds  [][]byte `json:"seeds"`
}

// Parse reads the text of a keyring.
func Parse(text string) (Ring, error) {
	var doc document
	if json.Unmarshal([]byte(strings.TrimPrefix(text, "\uFEFF")), &doc) != nil || doc.Format != 1 || len(doc.Seeds) == 0 {
		return nil, errors.New(`it is not a keyring, which looks like {"format":1,"seeds":["…"]}`)
	}
	ring := make(Ring, len(doc.Seeds))
	for i, seed := range doc.Seeds {
		if len(seed) != seedSize {
			return nil, fmt.Errorf("its version %d is not %d bytes long", i+1, seedSize)
		}
		var err error
		if ring[i], err = newVersion(i+1, seed); err != nil {
			return nil, err
		}
	}
	return ring, nil
}

func (r Ring) marshal() ([]byte, error) {
	doc := document{Format: 1}
	for _, v := range r {
		doc.Seeds = append(doc.Seeds, v.seed)
	}
	text, err := json.Marshal(doc)
	return append(text, '\n'), err
}
