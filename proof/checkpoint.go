package proof

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"golang.org/x/mod/sumdb/note"
	"golang.org/x/mod/sumdb/tlog"
)

const (
	originPrefix = "recalled/"
	// maxTreeSize keeps sizes exact in JSON, and far from overflow in tlog's arithmetic.
	maxTreeSize = 1 << 53
)

// Checkpoint commits to the first Size events of a log.
type Checkpoint struct {
	// Log is the log's public id.
	Log  string
	Size int64
	Root Hash
}

// Text is the body of the checkpoint's signed note.
func (c Checkpoint) Text() string {
	return originPrefix + c.Log + "\n" + strconv.FormatInt(c.Size, 10) + "\n" + c.Root.String() + "\n"
}

// Sign returns the checkpoint as a C2SP signed note.
func (c Checkpoint) Sign(signers ...note.Signer) (string, error) {
	signed, err := note.Sign(&note.Note{Text: c.Text()}, signers...)
	return string(signed), err
}

// Keys are the public keys that a verifier trusts.
type Keys struct {
	verifiers note.Verifiers
}

// ParseKeys reads keys in the form that GET /v1/signing-keys gives them.
func ParseKeys(keys ...string) (Keys, error) {
	verifiers := make([]note.Verifier, len(keys))
	for i, key := range keys {
		var err error
		if verifiers[i], err = note.NewVerifier(strings.TrimSpace(key)); err != nil {
			return Keys{}, fmt.Errorf("%.80q is not a signing key; one looks like recalled+1a2b3c4d+AbCd…", key)
		}
	}
	return Keys{note.VerifierList(verifiers...)}, nil
}

// OpenCheckpoint reads a signed note that one of the keys has signed.
func OpenCheckpoint(signed string, keys Keys) (Checkpoint, error) {
	opened, err := note.Open([]byte(signed), keys.verifiers)
	if _, unknown := errors.AsType[*note.UnverifiedNoteError](err); unknown {
		return Checkpoint{}, errors.New("the checkpoint is not signed by the given key")
	}
	if err != nil {
		return Checkpoint{}, fmt.Errorf("the checkpoint's signature is not valid: %w", err)
	}
	var c Checkpoint
	if lines := strings.Split(opened.Text, "\n"); len(lines) == 4 {
		// A line that does not parse shows when the text is written again.
		c.Log = strings.TrimPrefix(lines[0], originPrefix)
		c.Size, _ = strconv.ParseInt(lines[1], 10, 64)
		c.Root, _ = tlog.ParseHash(lines[2])
	}
	if c.Text() != opened.Text || c.Size < 0 || c.Size > maxTreeSize {
		return Checkpoint{}, errors.New("the signed note is not a checkpoint of a Recalled log")
	}
	return c, nil
}

// CheckInclusion checks that leaf is at index in the tree that c commits to.
func (c Checkpoint) CheckInclusion(index int64, leaf Hash, path []Hash) error {
	if c.Size > maxTreeSize || tlog.CheckRecord(path, c.Size, c.Root, index, leaf) != nil {
		return errors.New("the inclusion proof does not lead to the checkpoint's root")
	}
	return nil
}

// CheckExtends checks that c's log is the older checkpoint's with nothing changed but new events.
// As in RFC 6962, there is no proof from an empty log, which every log extends.
func (c Checkpoint) CheckExtends(older Checkpoint, path []Hash) error {
	switch {
	case c.Log != older.Log:
		return fmt.Errorf("the checkpoint is of log %s, not of log %s", c.Log, older.Log)
	case c.Size < older.Size:
		return fmt.Errorf("the log shrank from %d events to %d", older.Size, c.Size)
	case c.Size > maxTreeSize || tlog.CheckTree(path, c.Size, c.Root, older.Size, older.Root) != nil:
		return fmt.Errorf("the log was rewritten: its first %d events are not those seen before", older.Size)
	}
	return nil
}

// SigningKey is one entry of GET /v1/signing-keys.
type SigningKey struct {
	Key     string `json:"key"`
	Current bool   `json:"current"`
}

// SignedCheckpoint is the reply of GET /v1/checkpoint.
type SignedCheckpoint struct {
	Checkpoint string `json:"checkpoint"`
	Size       int64  `json:"size"`
}
