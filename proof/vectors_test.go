package proof_test

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/go-json-experiment/json/jsontext"
	"golang.org/x/mod/sumdb/tlog"
	"pgregory.net/rapid"

	"github.com/recalled/recalled/audit"
	env "github.com/recalled/recalled/internal/testenv"
	"github.com/recalled/recalled/proof"
)

// canonical is a general RFC 8785 encoder, against which the format's specialised one is held.
func canonical(value any) []byte {
	text, err := json.Marshal(value)
	if err == nil {
		err = (*jsontext.Value)(&text).Canonicalize()
	}
	if err != nil {
		panic(err)
	}
	return text
}

func TestRFC8785Vectors(t *testing.T) {
	inputs := env.Must(filepath.Glob(env.SharedData(t, "jcs/input/*.json")))(t)
	env.Equal(t, "vectors", len(inputs), 6)
	for _, path := range inputs {
		input := env.Must(os.ReadFile(path))(t)
		want := env.Must(os.ReadFile(env.SharedData(t, "jcs/output/"+filepath.Base(path))))(t)
		env.Equal(t, path, string(canonical(json.RawMessage(input))), string(want))
		// Every string of the vector must be spelt by the format's own encoder as the vector spells it.
		for decoder := jsontext.NewDecoder(bytes.NewReader(input)); ; {
			token, err := decoder.ReadToken()
			if err != nil {
				break
			}
			if token.Kind() == '"' && token.String() != "" && !bytes.Contains(want, audit.AppendText(nil, "", token.String())) {
				t.Errorf("%s: %q is spelt otherwise", path, token.String())
			}
		}
	}
}

func TestHashedBytesAreCanonicalJSON(t *testing.T) {
	orNull := func(text string) any {
		if text == "" {
			return nil
		}
		return text
	}
	rapid.Check(t, func(t *rapid.T) {
		text := func() string { return rapid.String().Draw(t, "text") }
		salt := func() proof.Seal { return rapid.SliceOfN(rapid.Byte(), 16, 16).Draw(t, "salt") }
		commit := func(salt []byte, part map[string]any) string {
			sum := sha256.Sum256(slices.Concat(salt, canonical(part)))
			return hex.EncodeToString(sum[:])
		}
		e := audit.Event{ID: "id", Seq: rapid.Int64Range(1, 1<<53).Draw(t, "seq"), OccurredAt: 1, RecordedAt: 2000, Content: audit.Content{
			Action: "a" + text(), Environment: "e", Organization: text(), Actor: audit.Actor{Type: text(), ID: text(), Name: text(), Email: text()},
			Metadata: audit.Metadata(text()), Description: text(), Severity: "INFO", Category: text(), IPAddress: text(), UserAgent: text(),
			IdempotencyKey: text(), DoNotForward: rapid.Bool().Draw(t, "forward"),
		}}
		seals, targets := proof.Seals{Person: salt(), Context: salt()}, []string{}
		for i := range rapid.IntRange(0, 3).Draw(t, "targets") {
			target := audit.Target{Type: "t" + text(), ID: "i" + text(), Name: text()}
			e.Targets, seals.Targets = append(e.Targets, target), append(seals.Targets, salt())
			targets = append(targets, commit(seals.Targets[i], map[string]any{"type": target.Type, "id": target.ID, "name": orNull(target.Name)}))
		}
		want := canonical(map[string]any{
			"v": 1, "log": "log", "seq": e.Seq, "id": e.ID, "action": e.Action, "actorType": orNull(e.Actor.Type),
			"occurredAt": "1970-01-01T00:00:00.000001Z", "recordedAt": "1970-01-01T00:00:00.002Z",
			"person": commit(seals.Person, map[string]any{
				"actorId": orNull(e.Actor.ID), "actorName": orNull(e.Actor.Name), "actorEmail": orNull(e.Actor.Email),
				"ipAddress": orNull(e.IPAddress), "userAgent": orNull(e.UserAgent), "description": orNull(e.Description),
				"idempotencyKey": orNull(e.IdempotencyKey), "metadata": orNull(string(e.Metadata)),
			}),
			"context": commit(seals.Context, map[string]any{
				"environment": e.Environment, "organization": orNull(e.Organization), "severity": e.Severity,
				"category": orNull(e.Category), "doNotForward": e.DoNotForward, "targets": targets,
			}),
		})
		if got := proof.AppendPayload(nil, "log", &e, proof.Commit(&e.Content, seals)); !bytes.Equal(got, want) {
			t.Fatalf("got %s, want %s", got, want)
		}
		seals.ErasePerson(&e.Content)
		for i := range e.Targets {
			seals.EraseTarget(&e.Content, i)
		}
		if got := proof.AppendPayload(nil, "log", &e, proof.Commit(&e.Content, seals)); !bytes.Equal(got, want) || seals.Fit(&e.Content) != nil {
			t.Fatalf("erasure changed the payload to %s", got)
		}
	})
}

func TestRFC6962Vectors(t *testing.T) {
	decoder := json.NewDecoder(bytes.NewReader(env.Must(os.ReadFile(env.SharedData(t, "merkle/rfc6962.jsonl")))(t)))
	count := 0
	for ; decoder.More(); count++ {
		var v struct {
			Kind, File                      string
			LeafIdx, TreeSize, Size1, Size2 uint64
			Root, Root1, Root2, LeafHash    []byte
			Proof                           [][]byte
			WantErr                         bool
		}
		env.Check(t, decoder.Decode(&v))
		// A hash of another length is refused by the parser. Some vectors use short labels as roots; hashing keeps their meaning.
		malformed := false
		hash := func(b []byte) proof.Hash {
			if len(b) != tlog.HashSize {
				malformed = malformed || !bytes.HasPrefix(b, []byte("don't care"))
				return sha256.Sum256(b)
			}
			return proof.Hash(b)
		}
		var path []proof.Hash
		for _, node := range v.Proof {
			path = append(path, hash(node))
		}
		var err error
		if v.Kind == "inclusion" {
			err = proof.Checkpoint{Size: int64(v.TreeSize), Root: hash(v.Root)}.CheckInclusion(int64(v.LeafIdx), hash(v.LeafHash), path)
		} else {
			err = proof.Checkpoint{Size: int64(v.Size2), Root: hash(v.Root2)}.CheckExtends(proof.Checkpoint{Size: int64(v.Size1), Root: hash(v.Root1)}, path)
		}
		if refused := err != nil || malformed; refused != v.WantErr {
			t.Errorf("%s: got %v, want refusal: %t", v.File, err, v.WantErr)
		}
	}
	env.Equal(t, "vectors", count, 196)
}

func referenceRoot(leaves []proof.Hash) proof.Hash {
	if len(leaves) == 1 {
		return leaves[0]
	}
	split := 1
	for split*2 < len(leaves) {
		split *= 2
	}
	left, right := referenceRoot(leaves[:split]), referenceRoot(leaves[split:])
	return sha256.Sum256(slices.Concat([]byte{1}, left[:], right[:]))
}

func TestTreeProvesAcrossTileBoundaries(t *testing.T) {
	tree, stored := &proof.Tree{}, map[proof.TileID][]byte{}
	tiles := func([]proof.TileID) (map[proof.TileID][]byte, error) { return stored, nil }
	var leaves []proof.Hash
	seen := []proof.Checkpoint{}
	for _, size := range []int64{1, 2, 15, 16, 17, 255, 256, 257, 300, 4095, 4096, 4097, 4400} {
		for tree.Size() < size {
			leaves = append(leaves, proof.LeafHash(canonical(tree.Size())))
			for _, tile := range tree.Append(leaves[len(leaves)-1]) {
				stored[tile.TileID] = tile.Hashes
			}
		}
		tree = env.Must(proof.OpenTree(size, tree.Edge()))(t)
		now := proof.Checkpoint{Size: size, Root: referenceRoot(leaves)}
		env.Equal(t, "root", tree.Root(), now.Root)
		seen = append(seen, now)
		for _, old := range seen {
			env.Check(t, now.CheckExtends(old, env.Must(tree.ProveConsistency(old.Size, size, tiles))(t)))
			env.Check(t, now.CheckInclusion(old.Size-1, leaves[old.Size-1], env.Must(tree.ProveInclusion(old.Size-1, tiles))(t)))
		}
	}
}
