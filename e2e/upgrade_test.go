package e2e_test

import (
	"encoding/json"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/recalled/recalled/audit"
	env "github.com/recalled/recalled/internal/testenv"
	"github.com/recalled/recalled/proof"
)

// Each folder of testdata/format1 is a database as format 1 wrote it, with its keyring and
// what the server then returned. They stand for users' data, and are never regenerated.
func TestFormat1StillOpens(t *testing.T) {
	t.Parallel()
	t.Run("sqlite", func(t *testing.T) { checkFormat1(t, env.SQLite(t), "sqlite") })
	t.Run("postgres", func(t *testing.T) {
		d := wholeDatabase(t)
		d.Exec(readPage(t, "e2e/testdata/format1/postgres/dump.sql"))
		checkFormat1(t, d, "postgres")
	})
}

func checkFormat1(t *testing.T, d *env.Database, dialect string) {
	dir := filepath.Join("e2e", "testdata", "format1", dialect)
	env.Check(t, os.CopyFS(d.DataDir, os.DirFS(filepath.Join(env.Root(), dir))))
	var saved struct {
		ProjectID, APIKey, PublicKey, Email, Password string
		Events, History                               []audit.Event
		Receipt                                       json.RawMessage
	}
	env.Check(t, json.Unmarshal([]byte(readPage(t, filepath.Join(dir, "saved.json"))), &saved))
	s := d.Serve()
	caller, pinned := env.NewCaller(t, s.URL, saved.APIKey), env.Must(proof.ParseKeys(saved.PublicKey))(t)

	asJSON := func(events []audit.Event) string { return string(env.Must(json.Marshal(events))(t)) }
	env.Equal(t, "events", asJSON(caller.List("/v1/events?after_seq=0")), asJSON(saved.Events))
	env.Equal(t, "history", asJSON(caller.List("/v1/history?after_seq=0")), asJSON(saved.History))
	for query, count := range map[string]int{"q=" + url.QueryEscape("élodie"): 20, "target_id=d_2": 20, "on_behalf_of=u_1&organization=acme": 20, "actor_id=[deleted]": 1} {
		env.Equal(t, query, len(caller.List("/v1/events?"+query)), count)
	}
	result := caller.MustVerify()
	env.Equal(t, "whole, erased and purged", fmt.Sprint(result.Verified, result.Anonymized, result.Gaps[0].PurgedCount), "20 2 2")
	env.Equal(t, "rule", env.Data[audit.Retention](caller.Get("/v1/retention")).Rules[0].Pattern, "old.*")

	_, earlier, err := proof.VerifyReceipt(saved.Receipt, pinned)
	env.Check(t, err)
	env.Must(proof.VerifyBundle(strings.NewReader(readPage(t, filepath.Join(dir, "bundle.jsonl"))), pinned))(t)
	caller.Post("/v1/events", `{"action":"other","idempotency_key":"k0"}`).Expect(409)
	caller.MustHaveReceipt(caller.Record(`{"action":"after.upgrade"}`).ID, pinned)
	now := env.Must(proof.OpenCheckpoint(env.Data[proof.SignedCheckpoint](caller.Get("/v1/checkpoint")).Checkpoint, pinned))(t)
	env.Check(t, now.CheckExtends(earlier, env.Data[struct{ Proof []proof.Hash }](caller.Get(fmt.Sprint("/v1/checkpoint/consistency?from=", earlier.Size))).Proof))

	login := env.Must(s.Accounts.SignIn(t.Context(), saved.Email, saved.Password, audit.Origin{}))(t)
	owner := env.Must(s.Accounts.Resume(t.Context(), login.Token, audit.Origin{}))(t)
	access := env.Must(s.Accounts.MemberAccess(t.Context(), owner, saved.ProjectID))(t)
	env.Equal(t, "destination", env.Must(s.Destinations.List(t.Context(), access))(t)[0].Name, "Archive")
	caller.MustVerify()
}
