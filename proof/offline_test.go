package proof_test

import (
	"bytes"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"golang.org/x/mod/sumdb/note"

	"github.com/recalled/recalled/audit"
	env "github.com/recalled/recalled/internal/testenv"
	"github.com/recalled/recalled/proof"
)

// sample is a log of three events, the second erased, signed with a fixed key so that fuzzing workers agree on it.
type sample struct {
	signer  note.Signer
	keys    proof.Keys
	header  proof.BundleHeader
	lines   []proof.BundleLine
	receipt []byte
}

func newSample(t testing.TB) sample {
	private, public, err := note.GenerateKey(bytes.NewReader(make([]byte, 32)), "recalled")
	env.Check(t, err)
	s := sample{signer: env.Must(note.NewSigner(private))(t), keys: env.Must(proof.ParseKeys(public))(t)}
	var tree proof.Tree
	var payload []byte
	prev := ""
	for seq := int64(1); seq <= 3; seq++ {
		e := &audit.Event{ID: fmt.Sprint("id-", seq), ProjectID: "p", Seq: seq, PrevHash: prev, Content: audit.Content{
			Action: "invoice.paid", Environment: "production", Severity: "INFO", Actor: audit.Actor{Type: "user", ID: "ada"},
			Targets: []audit.Target{{Type: "invoice", ID: "9"}}, Metadata: audit.Metadata(`{"n":1.0,"s":"<\u0000>","s":2}`),
		}}
		salt := proof.Seal(bytes.Repeat([]byte{byte(seq)}, proof.SaltSize))
		seals := &proof.Seals{Person: salt, Context: salt, Targets: []proof.Seal{salt}}
		payload = proof.AppendPayload(nil, "log", e, proof.Commit(&e.Content, *seals))
		hash := proof.ChainHash(prev, payload)
		e.Hash = hex.EncodeToString(hash[:])
		prev = e.Hash
		tree.Append(proof.LeafHash(hash[:]))
		s.lines = append(s.lines, proof.BundleLine{Event: e, Salts: seals})
	}
	s.lines[1].Salts.ErasePerson(&s.lines[1].Event.Content)
	s.lines[1].Event.AnonymizedAt = new(audit.Time(5))
	for i := range s.lines {
		s.lines[i].Inclusion = env.Must(tree.ProveInclusion(int64(i), nil))(t)
	}
	signed := env.Must(proof.Checkpoint{Log: "log", Size: 3, Root: tree.Root()}.Sign(s.signer))(t)
	s.header = proof.BundleHeader{ProjectID: "p", Checkpoint: signed, Complete: true}
	last := s.lines[2].Event
	s.receipt = env.Must(json.Marshal(proof.PublicReceipt{Valid: true, ActorType: &last.Actor.Type, Claim: proof.Claim{
		EventID: last.ID, Action: last.Action, Hash: last.Hash, PrevHash: &last.PrevHash,
		Proof: proof.Proof{Payload: string(payload), Inclusion: s.lines[2].Inclusion, Checkpoint: signed},
	}}))(t)
	return s
}

func (s sample) bundle(t testing.TB) string {
	var out strings.Builder
	w := env.Must(proof.NewBundleWriter(&out, s.header))(t)
	for _, line := range s.lines {
		env.Check(t, w.Write(line))
	}
	env.Check(t, w.End(s.signer))
	return out.String()
}

func TestReceiptRefusesAnyAlteredClaim(t *testing.T) {
	s := newSample(t)
	for _, saved := range []string{string(s.receipt), "\uFEFF{\"data\": " + string(s.receipt) + "}\r\n"} {
		payload, checkpoint, err := proof.VerifyReceipt([]byte(saved), s.keys)
		if err != nil || payload.Seq != 3 || checkpoint.Size != 3 {
			t.Fatalf("got %+v, %v", payload, err)
		}
	}
	for _, edit := range [][3]string{
		{`"action":"invoice.paid"`, `"action":"invoice.void"`, "action"},
		{`"action":"invoice.paid"`, `"action":"invoice.void","action":"invoice.paid"`, "not a receipt"},
		{`invoice.paid`, `invoice.void`, "hash"},
		{`"event_id":"id-3"`, `"event_id":"id-2"`, "event_id"},
		{`"occurred_at":"1970`, `"occurred_at":"1971`, "occurred_at"},
		{`"actor_type":"user"`, `"actor_type":null`, "actor_type"},
		{`"actor_type":"user"`, `"actor":{"type":"agent"}`, "actor.type"},
		{`"valid":true`, `"valid":false`, "not valid"},
		{`log\n3\n`, `log\n4\n`, "signature"},
		{s.lines[2].Inclusion[0].String(), s.lines[0].Inclusion[0].String(), "inclusion"},
	} {
		_, _, err := proof.VerifyReceipt(bytes.ReplaceAll(s.receipt, []byte(edit[0]), []byte(edit[1])), s.keys)
		if err == nil || !strings.Contains(err.Error(), edit[2]) {
			t.Errorf("%s: got %v, want a refusal mentioning %q", edit[1], err, edit[2])
		}
	}
	_, stranger, _ := note.GenerateKey(rand.Reader, "recalled")
	if _, _, err := proof.VerifyReceipt(s.receipt, env.Must(proof.ParseKeys(stranger))(t)); err == nil {
		t.Error("verified with a stranger's key")
	}
}

// These bundles are signed with the real key, as an operator who lies could do.
func TestBundleHoldsTheOperatorToTheCheckpoint(t *testing.T) {
	honest := newSample(t)
	report := env.Must(proof.VerifyBundle(strings.NewReader(strings.ReplaceAll(honest.bundle(t), "\n", "\r\n")), honest.keys))(t)
	env.Equal(t, "report", report, proof.BundleReport{Log: "log", Size: 3, Complete: true, Events: 3, Erased: 1})
	for want, lie := range map[string]func(*sample){
		"event 1 has been changed":  func(s *sample) { s.lines[0].Event.Metadata = audit.Metadata(`{"n":1,"s":"<\u0000>","s":2}`) },
		"event 3 has been changed":  func(s *sample) { s.lines[2].Event.Targets[0].ID = "8" },
		"given values":              func(s *sample) { s.lines[1].Event.Actor.Name = "Grace" },
		"event 2 is missing":        func(s *sample) { s.lines = slices.Delete(s.lines, 1, 2) },
		"event 3 is missing":        func(s *sample) { s.lines = s.lines[:2] },
		"inclusion proof":           func(s *sample) { s.lines[0].Inclusion = s.lines[1].Inclusion },
		"salts do not fit its part": func(s *sample) { s.lines[0].Salts.Targets = nil },
	} {
		s := newSample(t)
		lie(&s)
		if _, err := proof.VerifyBundle(strings.NewReader(s.bundle(t)), s.keys); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestBundleShowsNothingThatIsNotChecked(t *testing.T) {
	s := newSample(t)
	for _, edit := range [][2]string{
		{`"action":"invoice.paid"`, `"action":"invoice.void","Action":"invoice.paid"`},
		{`"action":"invoice.paid"`, `"action":"invoice.void","action":"invoice.paid"`},
		{`"anonymizedAt":null`, `"anonymizedAt":null,"actor":{}`},
		{`"anonymizedAt":null`, `"anonymizedAt":null,"approvedBy":"Grace"`},
		{`{"type":"invoice","id":"9"`, `{"type":"invoice","id":"8","id":"9"`},
		{`{"end":`, `{"event":{"action":"invoice.void"},"end":`},
	} {
		bundle := s.bundle(t)
		lines := strings.SplitAfter(strings.Replace(bundle, edit[0], edit[1], 1), "\n")
		body := strings.Join(lines[:4], "")
		end := env.Must(note.Sign(&note.Note{Text: fmt.Sprintf("%s\n%x\n", proof.BundleType, sha256.Sum256([]byte(body)))}, s.signer))(t)
		opening, _, _ := strings.Cut(lines[4], `"end":`)
		resigned := body + opening + `"end":` + string(env.Must(json.Marshal(string(end)))(t)) + "}"
		if _, err := proof.VerifyBundle(strings.NewReader(resigned), s.keys); err == nil || !strings.Contains(err.Error(), "not a line of a bundle") {
			t.Errorf("%s: got %v", edit[1], err)
		}
	}
}

func TestBundleNoticesEditsThatProofsCannot(t *testing.T) {
	s := newSample(t)
	s.header.Complete = false
	lines := strings.SplitAfter(s.bundle(t), "\n")
	for want, edited := range map[string][]string{
		"not as the server signed": slices.Delete(slices.Clone(lines), 2, 3),
		"cut short":                lines[:4],
		"text follows":             append(slices.Clone(lines), lines[1]),
	} {
		if _, err := proof.VerifyBundle(strings.NewReader(strings.Join(edited, "")), s.keys); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func FuzzVerifyReceipt(f *testing.F) {
	s := newSample(f)
	genuine, _, err := proof.VerifyReceipt(s.receipt, s.keys)
	env.Check(f, err)
	f.Add(s.receipt)
	f.Add([]byte(`{"data":` + string(s.receipt) + `}`))
	f.Fuzz(func(t *testing.T, saved []byte) {
		if payload, _, err := proof.VerifyReceipt(saved, s.keys); err == nil && payload != genuine {
			t.Fatalf("accepted %+v", payload)
		}
	})
}

func FuzzVerifyBundle(f *testing.F) {
	s := newSample(f)
	genuine := env.Must(proof.VerifyBundle(strings.NewReader(s.bundle(f)), s.keys))(f)
	f.Add(s.bundle(f))
	s.lines[0] = proof.BundleLine{Purged: &proof.PurgedRun{First: 1, Last: 1, Reason: "plan_retention"}}
	purged := s.bundle(f)
	f.Add(purged[:strings.LastIndex(purged, `{"end"`)])
	f.Fuzz(func(t *testing.T, saved string) {
		if report, err := proof.VerifyBundle(strings.NewReader(saved), s.keys); err == nil && report != genuine {
			t.Fatalf("accepted %+v", report)
		}
	})
}
