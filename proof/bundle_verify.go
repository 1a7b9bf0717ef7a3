package proof

import (
	"bufio"
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"io"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
	"golang.org/x/mod/sumdb/note"

	"github.com/recalled/recalled/audit"
)

// MaxBundleLineBytes is the longest line that VerifyBundle reads.
const MaxBundleLineBytes = 1 << 20

// BundleReport describes a bundle that verified.
type BundleReport struct {
	Log      string `json:"log"`
	Size     int64  `json:"size"`
	Complete bool   `json:"complete"`
	Filter   string `json:"filter,omitempty"`
	// Events counts the Erased ones too.
	Events int64 `json:"events"`
	Erased int64 `json:"erased"`
	Purged int64 `json:"purged"`
}

// VerifyBundle checks every field of every event in an evidence bundle against
// its checkpoint, and that the file is whole. It streams, in constant memory.
func VerifyBundle(r io.Reader, keys Keys) (BundleReport, error) {
	v := bundleVerifier{keys: keys, digest: sha256.New()}
	lines := bufio.NewScanner(r)
	lines.Buffer(nil, MaxBundleLineBytes)
	for number := 1; lines.Scan(); number++ {
		line := bytes.TrimSpace(bytes.TrimPrefix(lines.Bytes(), []byte("\uFEFF")))
		if len(line) == 0 {
			continue
		}
		if err := v.check(line); err != nil {
			return BundleReport{}, fmt.Errorf("line %d: %w", number, err)
		}
		v.digest.Write(line)
		v.digest.Write([]byte{'\n'})
	}
	if errors.Is(lines.Err(), bufio.ErrTooLong) {
		return BundleReport{}, fmt.Errorf("this is not an evidence bundle: a line is over %d bytes", MaxBundleLineBytes)
	}
	if err := lines.Err(); err != nil {
		return BundleReport{}, err
	}
	if !v.ended {
		return BundleReport{}, errors.New("the bundle is cut short: its signed last line is missing")
	}
	return v.report, nil
}

type bundleVerifier struct {
	keys       Keys
	digest     hash.Hash
	header     *BundleHeader
	checkpoint Checkpoint
	report     BundleReport
	ended      bool
}

func (v *bundleVerifier) check(text []byte) error {
	if v.header == nil {
		return v.checkHeader(text)
	}
	switch line, err := decodeLine(text); {
	case v.ended:
		return errors.New("text follows the signed last line")
	case err != nil:
		return fmt.Errorf("not a line of a bundle: %w", err)
	case line.Failure != nil:
		return fmt.Errorf("the server met tampering while writing the bundle: %w", line.Failure)
	case line.Event != nil && line.Salts != nil && line.Purged == nil:
		return v.checkEvent(line)
	case line.Event != nil:
		return errors.New("not a line of a bundle: an event comes with its salts and nothing else")
	case line.Purged != nil:
		return v.checkPurged(*line.Purged)
	default:
		return v.checkEnd(line.End)
	}
}

// decodeLine refuses unknown and repeated names, with which a line could show
// its reader other values than those checked. Metadata is hashed as text, and may repeat names.
func decodeLine(text []byte) (line BundleLine, err error) {
	err = json.Unmarshal(text, &line, json.RejectUnknownMembers(true))
	if errors.Is(err, jsontext.ErrDuplicateName) && !repeatsName(text, 0) {
		line = BundleLine{}
		err = json.Unmarshal(text, &line, json.RejectUnknownMembers(true), jsontext.AllowDuplicateNames(true))
	}
	return line, err
}

func repeatsName(value []byte, depth int) bool {
	const deepest = 4 // The line, its event, the targets, one target.
	seen := map[string]bool{}
	for _, member := range audit.Members(value) {
		if seen[member.Name] || depth == deepest || member.Name != "metadata" && repeatsName(member.Value, depth+1) {
			return true
		}
		seen[member.Name] = true
	}
	return false
}

func (v *bundleVerifier) checkHeader(text []byte) (err error) {
	v.header = &BundleHeader{}
	if json.Unmarshal(text, v.header) != nil || v.header.Type != BundleType {
		return errors.New("this is not an evidence bundle; export one with format=bundle")
	}
	v.checkpoint, err = OpenCheckpoint(v.header.Checkpoint, v.keys)
	v.report = BundleReport{Log: v.checkpoint.Log, Size: v.checkpoint.Size, Complete: v.header.Complete, Filter: v.header.Filter}
	return err
}

func (v *bundleVerifier) checkEvent(line BundleLine) error {
	e := line.Event
	if err := v.checkNext(e.Seq); err != nil {
		return err
	}
	if err := line.Salts.Fit(&e.Content); err != nil {
		return fmt.Errorf("event %d: %w", e.Seq, err)
	}
	erased := len(line.Salts.ErasedParts(&e.Content)) > 0
	sum := ChainHash(e.PrevHash, AppendPayload(nil, v.checkpoint.Log, e, Commit(&e.Content, *line.Salts)))
	if hex.EncodeToString(sum[:]) != e.Hash || erased != (e.AnonymizedAt != nil) || e.ProjectID != v.header.ProjectID {
		return fmt.Errorf("event %d has been changed: its fields do not give its hash", e.Seq)
	}
	v.report.Events++
	if erased {
		v.report.Erased++
	}
	return v.checkpoint.CheckInclusion(e.Seq-1, LeafHash(sum[:]), line.Inclusion)
}

func (v *bundleVerifier) checkPurged(run PurgedRun) error {
	if run.First < 1 || run.Last < run.First || run.Last > v.checkpoint.Size {
		return errors.New("the purged positions lie outside the log")
	}
	err := v.checkNext(run.First)
	v.report.Purged += run.Last - run.First + 1
	return err
}

// checkNext holds a complete bundle to its promise of leaving no position out.
func (v *bundleVerifier) checkNext(seq int64) error {
	if next := v.report.Events + v.report.Purged + 1; v.header.Complete && seq != next {
		return fmt.Errorf("the bundle claims to be the whole log, but event %d is missing", next)
	}
	return nil
}

func (v *bundleVerifier) checkEnd(signed string) error {
	v.ended = true
	if err := v.checkNext(v.checkpoint.Size + 1); err != nil {
		return err
	}
	if opened, err := note.Open([]byte(signed), v.keys.verifiers); err != nil || opened.Text != endText(v.digest) {
		return errors.New("the file is not as the server signed it: lines were changed, added or removed")
	}
	return nil
}
