package proof

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"hash"
	"io"

	"golang.org/x/mod/sumdb/note"

	"github.com/recalled/recalled/audit"
)

// BundleType names the format of an evidence bundle.
const BundleType = "recalled.bundle.v1"

// BundleHeader is the first line of a bundle.
type BundleHeader struct {
	Type       string `json:"type"`
	ProjectID  string `json:"projectId"`
	Checkpoint string `json:"checkpoint"`
	// Complete promises that every seq up to the checkpoint's size is accounted for.
	Complete bool `json:"complete"`
	// Filter is the query string that chose the events of a bundle that is not complete.
	Filter    string     `json:"filter,omitempty"`
	CreatedAt audit.Time `json:"createdAt"`
}

// BundleLine is any later line: an event, a purged position, a failure or the end.
type BundleLine struct {
	Event     *audit.Event `json:"event,omitempty"`
	Salts     *Seals       `json:"salts,omitempty"`
	Inclusion []Hash       `json:"inclusion,omitempty"`

	Purged *PurgedRun `json:"purged,omitempty"`
	// Failure ends a bundle in which the server itself met tampering.
	Failure *audit.Failure `json:"failure,omitempty"`
	// End is a signed note over the digest of all the lines before it. It vouches for
	// what no proof can: that the erasures, purges and choice of events are the server's.
	End string `json:"end,omitempty"`
}

// PurgedRun stands for consecutive events that were lawfully deleted.
type PurgedRun struct {
	First  int64  `json:"first"`
	Last   int64  `json:"last"`
	Reason string `json:"reason"`
}

// BundleWriter writes an evidence bundle as JSON Lines.
type BundleWriter struct {
	lines  *json.Encoder
	digest hash.Hash
}

// NewBundleWriter writes the header.
func NewBundleWriter(w io.Writer, header BundleHeader) (*BundleWriter, error) {
	digest := sha256.New()
	lines := json.NewEncoder(io.MultiWriter(w, digest))
	lines.SetEscapeHTML(false) // Escapes would change the hashed text of metadata.
	header.Type = BundleType
	return &BundleWriter{lines, digest}, lines.Encode(header)
}

// Write adds a line.
func (w *BundleWriter) Write(line BundleLine) error { return w.lines.Encode(line) }

// End signs all that has been written.
func (w *BundleWriter) End(signers ...note.Signer) error {
	signed, err := note.Sign(&note.Note{Text: endText(w.digest)}, signers...)
	if err != nil {
		return err
	}
	return w.Write(BundleLine{End: string(signed)})
}

func endText(digest hash.Hash) string {
	return BundleType + "\n" + hex.EncodeToString(digest.Sum(nil)) + "\n"
}
