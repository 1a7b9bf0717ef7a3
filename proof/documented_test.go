package proof_test

import (
	"bytes"
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/internal/keyring"
	env "github.com/recalled/recalled/internal/testenv"
	"github.com/recalled/recalled/proof"
)

// The worked example pins format 1: if this fails, stored logs and saved receipts no longer verify.
func TestTheWorkedExample(t *testing.T) {
	blocks := env.CodeBlocks(t, "docs/integrity.md", "ini")
	shown := map[string]string{}
	for _, line := range regexp.MustCompile(`(?m)^([a-z ()]+?) += (.*)$`).FindAllStringSubmatch(blocks[0], -1) {
		shown[line[1]] = line[2]
	}
	salt := func(b byte) proof.Seal { return bytes.Repeat([]byte{b}, proof.SaltSize) }
	seals := proof.Seals{Person: salt(1), Targets: []proof.Seal{salt(2)}, Context: salt(3)}
	at := env.Must(audit.ParseTime("at", "2026-03-01T10:00:00Z"))(t)
	e := audit.Event{ID: "019ca8d7-2d00-7000-8000-000000000001", Seq: 1, OccurredAt: at, RecordedAt: at + 123456, Content: audit.Content{
		Action: "invoice.paid", Environment: "production", Organization: "acme", Severity: "INFO", Metadata: audit.Metadata(`{"total":1.50}`),
		Actor: audit.Actor{Type: "user", ID: "u_1", Name: "Élodie"}, Targets: []audit.Target{{Type: "invoice", ID: "in_9"}},
	}}
	keys := env.Must(keyring.Parse(`{"format":1,"seeds":["` + base64.StdEncoding.EncodeToString(make([]byte, 32)) + `"]}`))(t)[0]
	commitments := proof.Commit(&e.Content, seals)
	payload := proof.AppendPayload(nil, "example", &e, commitments)
	hash := proof.ChainHash("", payload)
	var tree proof.Tree
	tree.Append(proof.LeafHash(hash[:]))

	for name, value := range map[string]string{
		"commit(person)": hex.EncodeToString(commitments.Person[:]), "commit(context)": hex.EncodeToString(commitments.Context[:]),
		"commit(target)": fmt.Sprintf("%x", proof.CommitTarget(e.Targets[0], salt(2))), "payload": string(payload), "hash": hex.EncodeToString(hash[:]),
		"signature": proof.FormatSignature(keyring.Split(keys.Tag("event", payload))), "public key": keys.PublicKey,
	} {
		if shown[name] != value {
			t.Errorf("%s = %s", name, value)
		}
	}
	for part, b := range map[string]byte{"person": 1, "target": 2, "context": 3} {
		sum := proof.ChainHash(string(salt(b)), []byte(shown[part]))
		env.Equal(t, "the commitment to the text shown for "+part, hex.EncodeToString(sum[:]), shown["commit("+part+")"])
	}
	signed := env.Must(proof.Checkpoint{Log: "example", Size: 1, Root: tree.Root()}.Sign(keys.Signer))(t)
	env.Equal(t, "checkpoint", strings.TrimSpace(env.CodeBlocks(t, "docs/integrity.md", "text")[0]), strings.TrimSpace(signed))
}
