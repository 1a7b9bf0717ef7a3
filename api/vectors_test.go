package api_test

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/recalled/recalled/audit"
	env "github.com/recalled/recalled/internal/testenv"
	"github.com/recalled/recalled/proof"
)

func TestPublicJSONSurvivesAsMetadata(t *testing.T) {
	var texts [][]byte
	for _, pattern := range []string{"json-must-accept/*.json", "jcs/input/*.json"} {
		for _, path := range env.Must(filepath.Glob(env.SharedData(t, pattern)))(t) {
			texts = append(texts, []byte(`{"value":`+string(env.Must(os.ReadFile(path))(t))+`}`))
		}
	}
	for _, path := range env.Must(filepath.Glob(env.SharedData(t, "logs/*.jsonl")))(t) {
		texts = append(texts, bytes.Split(bytes.TrimSpace(env.Must(os.ReadFile(path))(t)), []byte("\n"))...)
	}
	parse := func(text []byte) (value any) {
		decoder := json.NewDecoder(bytes.NewReader(text))
		decoder.UseNumber()
		env.Check(t, decoder.Decode(&value))
		return value
	}
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		p := d.Serve().NewProject()
		var kept [][]byte
		for _, text := range texts {
			if reply := p.Post("/v1/events", `{"action":"a","metadata":`+string(text)+`}`); reply.Status == 201 {
				kept = append(kept, text)
			} else {
				reply.Refused(audit.CodeTooLarge, "metadata")
			}
		}
		env.Equal(t, "records over the limit", len(texts)-len(kept), 1)
		for i, e := range p.List("/v1/events?after_seq=0&limit=1000") {
			if !reflect.DeepEqual(parse(e.Metadata), parse(kept[i])) {
				t.Errorf("%s came back as %s", kept[i], e.Metadata)
			}
		}
		env.Equal(t, "verified", p.MustVerify().Verified, int64(len(kept)))
		bundle := strings.NewReader(p.Get("/v1/exports?format=bundle").Body)
		env.Equal(t, "verified offline", env.Must(proof.VerifyBundle(bundle, p.PublicKeys()))(t).Events, int64(len(kept)))
	})
}
