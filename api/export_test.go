package api_test

import (
	"encoding/csv"
	"io"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/recalled/recalled/account"
	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/internal/server"
	env "github.com/recalled/recalled/internal/testenv"
)

func TestExportFormats(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		p := d.Serve().NewProject()
		env.Equal(t, "an empty export", p.Get("/v1/exports?format=json").Body+p.Get("/v1/exports?format=jsonl").Expect(200).Body, "[]\n")
		for _, name := range []string{`=1+1`, `say \"hi\"\nthen go`, `<script>alert(1)</script>`, `\t@SUM(A1)`} {
			p.Record(`{"action":"a","actor":{"name":"` + name + `"},"targets":[{"type":"t","id":"1"}],"metadata":` + exactMetadata + `}`)
		}
		reply := p.Get("/v1/exports?order=asc").Expect(200)
		if disposition := reply.Header.Get("Content-Disposition"); !regexp.MustCompile(`^attachment; filename="audit-events-\d{8}T\d{6}Z\.csv"$`).MatchString(disposition) {
			t.Errorf("got %s", disposition)
		}
		rows := env.Must(csv.NewReader(strings.NewReader(reply.Body)).ReadAll())(t)
		cell := func(row int, column string) string { return rows[row][slices.Index(rows[0], column)] }
		for i, want := range []string{`'=1+1`, "say \"hi\"\nthen go", `<script>alert(1)</script>`, "'\t@SUM(A1)"} {
			env.Equal(t, "name", cell(i+1, "actor_name"), want)
			env.Equal(t, "JSON cells", cell(i+1, "targets")+cell(i+1, "metadata"), `[{"type":"t","id":"1"}]`+exactMetadata)
		}
		env.Equal(t, "JSON events", len(env.Decode[[]audit.Event](p.Get("/v1/exports?format=json"))), 4)
		for _, format := range []string{"json", "jsonl", "bundle"} {
			env.Equal(t, "exact metadata in "+format, strings.Count(p.Get("/v1/exports?format="+format).Body, exactMetadata), 4)
		}
	})
}

func TestFailedExportCannotPassForComplete(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		p := d.Serve().NewProject()
		// The first page outgrows every buffer, so the server is still sending it when the table goes.
		big := audit.Draft{Content: audit.Content{Action: "a", Description: strings.Repeat("\x01", 2000)}}
		for range 3 {
			p.Append(slices.Repeat([]audit.Draft{big}, 700))
		}
		link := env.Data[account.ExportLink](p.Post("/v1/exports", `{"format":"jsonl"}`))
		response, err := http.Get(link.URL)
		env.Check(t, err)
		defer response.Body.Close()
		d.Exec("ALTER TABLE events RENAME TO gone")
		if _, err := io.Copy(io.Discard, response.Body); err == nil {
			t.Fatal("the export ended as if it were whole")
		}
		p.Get("/v1/exports").Refused(audit.CodeDatabase, "database")
	})
}

func TestExportLinks(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		var clock env.Clock
		s := d.Serve(func(c *server.Config) { c.Now = clock.Now })
		p := s.NewProject()
		recordSamples(p)
		caller, key := p.NewKey(account.KeySpec{Scopes: []audit.Permission{audit.ReadExports}})
		sign := func() string {
			return strings.TrimPrefix(env.Data[account.ExportLink](caller.Post("/v1/exports", `{"format":"json","organization":"acme"}`).Expect(201)).URL, s.URL)
		}
		link := sign()
		for range 2 {
			env.Equal(t, "events", len(env.Decode[[]audit.Event](s.Anonymous().Get(link).Expect(200))), 2)
		}
		for _, faulty := range []string{link + "x", link + "&organization=globex", "/v1/exports/download"} {
			s.Anonymous().Get(faulty).Refused(audit.CodeNotFound, "export not found")
		}
		clock.Skip(32 * time.Second)
		s.Anonymous().Get(link).Refused(audit.CodeNotFound, "export not found")
		link = sign()
		env.Check(t, s.Accounts.RevokeKey(t.Context(), p.Access(), key.ID))
		s.Anonymous().Get(link).Refused(audit.CodeNotFound, "export not found")
	})
}
