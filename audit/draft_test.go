package audit_test

import (
	"bytes"
	"encoding/json"
	"testing"

	"pgregory.net/rapid"

	"github.com/recalled/recalled/audit"
)

// An accepted draft must print as JSON that is read back as the same draft.
func FuzzDecodeDraft(f *testing.F) {
	f.Add(`{"action":"a","actor":{"id":7,"name":"\ud83d"},"targets":[{"type":"t","id":"1"}],"metadata":{"n":1.0,"n":[{}]},"occurredAt":"2026-01-01"}`)
	f.Add(`{"action":"a","severity":"warn","ip_address":"::ffff:10.0.0.1","do_not_forward":true,"extra":[1]}`)
	f.Fuzz(func(t *testing.T, body string) {
		draft, _, err := audit.DecodeDraft([]byte(body))
		if err == nil {
			err = draft.Normalize()
		}
		if err != nil {
			if !audit.HasCode(err, audit.CodeValidation) && !audit.HasCode(err, audit.CodeTooLarge) {
				t.Fatalf("refused as the server's fault: %v", err)
			}
			return
		}
		printed := (&audit.Event{Content: draft.Content}).AppendJSON(nil)
		again, _, err := audit.DecodeDraft(printed)
		if err != nil || again.Normalize() != nil || !json.Valid(printed) || !bytes.Equal(printed, (&audit.Event{Content: again.Content}).AppendJSON(nil)) {
			t.Fatalf("%s does not read back: %v", printed, err)
		}
	})
}

func TestDefuseIsExactlyReversible(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		cell := rapid.StringOf(rapid.RuneFrom([]rune("'= +a\t-@"))).Draw(t, "cell")
		if got := audit.Undefuse(audit.Defuse(cell)); got != cell {
			t.Fatalf("%q came back as %q", cell, got)
		}
	})
}
