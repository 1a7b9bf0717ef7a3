package e2e_test

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/internal/importer"
	"github.com/recalled/recalled/internal/testenv"
)

func importFile(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	testenv.Check(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func importMentions(t *testing.T, output string, mentions ...string) {
	t.Helper()
	for _, mention := range mentions {
		if !strings.Contains(output, mention) {
			t.Fatalf("want a mention of %q in:\n%s", mention, output)
		}
	}
}

func importCounts(t *testing.T, result testenv.Result) (counts importer.Counts) {
	t.Helper()
	testenv.Check(t, json.Unmarshal([]byte(result.OK()), &counts))
	return counts
}

var importVendors = []struct {
	file, opening, closing string
	// first is the action, actor, first target and time of the first record.
	first string
}{
	{"cloudtrail", `{"Records":[`, "]}", "ec2.DescribeSubnets arn:aws:iam::111122223333:user/student171 [] 2017-06-01T21:51:28.000Z"},
	{"okta", "[", "]", "system.brand.create 00uunrjAXkpQdiZqQ693 [{Brand bndtfrct1tsQhULFV697 bndtfrct1tsQhULFV697}] 2025-07-21T14:48:24.597Z"},
	{"kubernetes", `{"kind":"EventList","items":[`, "]}", "pods.list system:admin [{namespaces default }] 2017-09-11T19:55:05.000Z"},
	{"github", "[", "]", "workflows.prepared_workflow_job  [{repository examplecorp/thinger }] 2021-06-30T09:36:33.351Z"},
	{"slack", `{"entries":[`, `],"response_metadata":{"next_cursor":""}}`, "user_login W123AB456 [{user W123AB456 First User}] 2018-03-16T15:32:24.000Z"},
}

func TestImportOfVendorLogs(t *testing.T) {
	testenv.OnBoth(t, func(t *testing.T, db *testenv.Database) {
		server := db.Serve()
		for _, vendor := range importVendors {
			p, path := server.NewProject(), testenv.SharedData(t, "logs/"+vendor.file+".jsonl")
			records := strings.Split(strings.TrimSpace(string(testenv.Must(os.ReadFile(path))(t))), "\n")
			testenv.Equal(t, vendor.file, importCounts(t, p.Run("import", "--json", path)).Imported, int64(len(records)))

			var packed bytes.Buffer
			writer := gzip.NewWriter(&packed)
			fmt.Fprint(writer, vendor.opening, strings.Join(records, ","), vendor.closing)
			testenv.Check(t, writer.Close())
			piped := testenv.Command(t, "import", "--json", "--url="+p.URL, "--api-key="+p.Key)
			piped.Stdin = &packed
			testenv.Equal(t, "wrapped and gzipped", importCounts(t, testenv.Finish(t, piped)).AlreadyThere, int64(len(records)))

			events := p.List("/v1/events?after_seq=0&limit=1000")
			first := events[0]
			testenv.Equal(t, "first event", fmt.Sprintf("%s %s %v %s", first.Action, first.Actor.ID, first.Targets, first.OccurredAt), vendor.first)
			for i, event := range events {
				// GitHub names no actor for a workflow or an anonymous clone.
				if event.Actor.ID == "" && vendor.file != "github" || !strings.Contains(records[i], event.IPAddress) || event.UserAgent == "recalled-go" {
					t.Fatalf("%s: %s", vendor.file, event.AppendJSON(nil))
				}
			}
			testenv.Equal(t, "verified", p.MustVerify().Verified, int64(len(records)))
		}
	})
}

func TestImportReportsAndSavesWhatItCouldNotKeep(t *testing.T) {
	testenv.OnBoth(t, func(t *testing.T, db *testenv.Database) {
		p, dir := db.Serve().NewProject(), t.TempDir()
		p.Expire("old.*", 30)
		const header = "Time,Action,Email,IP,Body\n"
		large := "2026-03-01 10:00,large,redacted,AWS Internal," + strings.Repeat("x", 11_000) + "\n"
		path := importFile(t, "log.csv", header+large+"soon\x1b[2J,bad,,,\n2001-01-01 10:00,old.login,,,\n")

		result := p.Run("import", path, "--timezone=Asia/Kolkata", "--rejects-dir="+dir)
		testenv.Equal(t, "exit status", result.ExitCode, 2)
		importMentions(t, result.Stderr, "line 2: shortened", `line 3: rejected: the time "soon\x1b[2J"`, "line 4: warning: the project's retention")
		importMentions(t, result.Stdout, "2 events imported, 0 already there, 1 rejected", "retention will delete 1 event", "log.rejects.csv", "log.shortened.csv")
		testenv.Equal(t, "the whole row", string(testenv.Must(os.ReadFile(filepath.Join(dir, "log.shortened.csv")))(t)), "\uFEFF"+header+large)
		event := p.List("/v1/events?action=large")[0]
		testenv.Equal(t, "time", event.OccurredAt.String(), "2026-03-01T04:30:00.000Z")
		importMentions(t, string(event.Metadata), `{"email":"redacted","ip":"AWS Internal","body":"xxx`, "[cut from 11000 bytes]")

		rejects := string(testenv.Must(os.ReadFile(filepath.Join(dir, "log.rejects.csv")))(t))
		mended := importFile(t, "log.rejects.csv", strings.Replace(rejects, "soon\x1b[2J", "2026-03-02", 1))
		testenv.Equal(t, "mended", importCounts(t, p.Run("import", "--json", mended)), importer.Counts{Imported: 1})
	})
}

func TestImportDryRunSendsNothing(t *testing.T) {
	t.Parallel()
	p := testenv.SQLite(t).Serve().NewProject()
	p.SetPlan("free")
	path := importFile(t, "log.csv", "Wann;Was\n03/04/2020;login\n")
	flags := []string{"import", path, "--dry-run", "--map=action=Was", "--map=occurred_at=Wann", "--date-order=dmy"}

	var draft audit.Draft
	testenv.Check(t, json.Unmarshal([]byte(testenv.Run(t, append(flags, "--print")...).OK()), &draft))
	testenv.Equal(t, "event", draft.Action+" "+draft.OccurredAt.String(), "login 2020-04-03T00:00:00.000Z")
	importMentions(t, p.Run(flags...).OK(), "1 event to import", "retention will delete 1 event")
	testenv.Equal(t, "events", len(p.List("/v1/events?limit=1")), 0)
}

func TestImportFailuresNameTheirCause(t *testing.T) {
	t.Parallel()
	p := testenv.SQLite(t).Serve().NewProject()
	ambiguous := importFile(t, "log.csv", "date,action\n03/04/2026,login\n")
	p.Run("import", ambiguous).Failed("--date-order dmy")
	p.Run("import", ambiguous, "--timezone=Mars/Olympus").Failed("--timezone")
	p.Run("import", ambiguous, "--encoding=morse").Failed("--encoding")
	p.Run("import", ambiguous, "--map=colour=x").Failed("FIELD=COLUMN")
	testenv.NewCaller(t, p.URL, "").Run("import", ambiguous).Failed("an API key is needed")

	result := p.Run("import", "absent.csv", ambiguous, "--date-order=mdy")
	result.Failed("absent.csv: no such file")
	testenv.Equal(t, "exit status", result.ExitCode, 1)
	importMentions(t, result.Stdout, "In all: 1 event imported")
}
