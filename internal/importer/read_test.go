package importer

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/internal/testenv"
)

const (
	tableHeader = "occurred_at,action,actor_id,actor_name,ticket_number"
	tableRows   = "2026-03-01T10:00:00Z,user.login,u_1,Élodie Martin,007\n" +
		"2026-03-25T23:05:00Z,user.logout,u_2,\"Jürgen „Groß“ \"\"J\"\"\",1983516295378495150\n"
	table = tableHeader + "\n" + tableRows
)

func encoded(t *testing.T, as encoding.Encoding, text string) string {
	t.Helper()
	return testenv.Must(as.NewEncoder().String(text))(t)
}

func TestSavedTablesGiveTheSameEvents(t *testing.T) {
	clean := run(t, table, Options{}).counted(Counts{Imported: 2})
	testenv.Equal(t, "actor", clean.drafts[1].Actor, audit.Actor{ID: "u_2", Name: `Jürgen „Groß“ "J"`})
	testenv.Equal(t, "metadata", string(clean.drafts[0].Metadata), `{"ticket_number":"007"}`)
	with := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(table) }
	for name, text := range map[string]string{
		"byte-order mark":      "\uFEFF" + table,
		"Excel's Unicode text": encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), with(",", "\t", "\n", "\r\n")),
		"UTF-16 with no mark":  encoded(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), table),
		"Windows-1252":         encoded(t, charmap.Windows1252, table),
		"one stray byte":       with("É", "\xc9"),
		"separate accents":     norm.NFD.String(table),
		"no-break space":       with("Élodie ", "Élodie\u00a0"),
		"gzip":                 gzipped(table),
		"gzip twice":           gzipped(gzipped(table)),
		"semicolons":           "sep=;\n" + with(",", ";"),
		"old Mac line ends":    with("\n", "\r"),
		"no final line end":    strings.TrimSpace(table),
		"padding":              with(",", " , "),
		"trailing separators":  with("\n", ",\n") + ",,,,\n  \n",
		"header in words":      "Occurred At,ACTION,Actor ID,Actor Name ,Ticket Number\n" + tableRows,
		"title":                "Audit report, March\nAction,all\n\n" + table,
		"code fence":           "```csv\n" + table + "```\n",
		"joined files":         with("007\n", "007\n\n\uFEFF"+tableHeader+"\n"),
		"epoch times":          with("2026-03-01T10:00:00Z", "1772359200", "2026-03-25T23:05:00Z", "1774479900000"),
		"local dates":          with("2026-03-01T10:00:00Z", "01/03/2026 10:00", "2026-03-25T23:05:00Z", "25/03/2026 23:05"),
		"date and time apart":  with("occurred_at", "Date,Time", "T1", ",1", "T2", ",2"),
	} {
		t.Run(name, func(t *testing.T) {
			testenv.Equal(t, "events", run(t, text, Options{}).counted(clean.Counts).events(), clean.events())
		})
	}
}

func TestWrappedRecordsGiveTheSameEvents(t *testing.T) {
	a, b := record("a", `"items":[{"sku":1}]`), `{"items":[`+record("inner")+`],"timestamp":1772359200,"action":"b"}`
	clean := run(t, lines(a, b), Options{}).counted(Counts{Imported: 2})
	for name, text := range map[string]string{
		"array":              "[" + a + "," + b + "]",
		"trailing comma":     "// saved\n[\n  " + a + ",\n  " + b + ",\n]",
		"no separator":       a + b,
		"old Mac line ends":  a + "\r" + b,
		"envelope":           `{"total":2,"tags":["x]"],"Records":[` + a + "," + b + `],"next":{"cursor":"}"}}`,
		"unknown envelope":   `{"timestamp":5,"auditTrail":[` + a + "," + b + `]}`,
		"nested envelope":    `{"ok":true,"data":{"log":{"entries":[` + a + "," + b + `]}}}`,
		"pages":              lines(`{"events":[`+a+`]}`, `{"events":[]}`, "\uFEFF"+`{"events":[`+b+`]}`),
		"joined gzip":        gzipped(a+"\n") + gzipped(b),
		"wider than a limit": `{"events":[` + a + "," + strings.Repeat(" ", 2*maxRecordBytes+5) + b + `]}`,
	} {
		t.Run(name, func(t *testing.T) {
			testenv.Equal(t, "events", run(t, text, Options{}).counted(clean.Counts).events(), clean.events())
		})
	}
}

func TestABadRowCostsOnlyItself(t *testing.T) {
	a, z := record("a"), record("z")
	row := func(bad string) string {
		return lines("action,timestamp,note", "a,1772359200,\"two\r\nlines\"", bad, `z,1772359200,"x"`)
	}
	for name, c := range map[string]struct{ text, mention string }{
		"cut line":        {lines(a, `{"action":"b","meta":{"x":`, z), "2: rejected: the record is not valid JSON"},
		"cut string":      {lines(a, `{"action":"b`, z), "2: rejected: the record is not valid JSON"},
		"stray quote":     {lines(a, `{"action":"b"c"}, "d":1}`, z), "2: rejected: the record is not valid JSON"},
		"text first":      {lines("[warn] started", a, z), "1: rejected: the record is not a JSON object"},
		"NaN in an array": {"[" + a + `,{"n":NaN},` + z + "]", "1: rejected: the record is not valid JSON"},
		"lost brace":      {lines("[", "  "+a+",", "  {", `    "n": [`, "      {}", "    ],", "  "+z, "]"), "3: rejected"},
		"no action":       {lines(a, `{"timestamp":1772359200,"items":[{"sku":1}]}`, z), "--map action=COLUMN"},
		"no time":         {lines(a, `{"action":"b"}`, z), "--allow-undated"},
		"too large":       {lines(a, record("b", `"x":"`+strings.Repeat("x", 2*maxRecordBytes)+`"`), z), "2: rejected: the record is larger than 1 MiB"},
		"too deep":        {lines(a, record("b", `"x":`+strings.Repeat("[", maxRecordDepth)+strings.Repeat("]", maxRecordDepth)), z), "more than 200 levels"},
		"too many values": {lines(a, record("b", `"x":[0`+strings.Repeat(",0", maxRecordTokens)+"]"), z), "more than 100000 names"},
		"unclosed quote":  {row(`b,1772359200,"open`), "4: rejected: a quoted cell is not closed"},
		"extra cell":      {row("b,1772359200,x,y"), "4: rejected: the header has 3 columns, but this row has 4"},
		"missing cell":    {row("b,1772359200"), "this row has 2"},
		"bad time":        {row("b,yesterday,"), `4: rejected: the time "yesterday" is not a date`},
		"too long a row":  {row("b,1772359200," + strings.Repeat("x", 2*maxRecordBytes)), "4: rejected: the record is larger than 1 MiB"},
	} {
		t.Run(name, func(t *testing.T) {
			got := run(t, c.text, Options{}).counted(Counts{Imported: 2, Rejected: 1}).said(c.mention)
			testenv.Equal(t, "actions", got.actions(), "a z")
		})
	}
}

func TestAFileThatCannotBeReadSaysWhy(t *testing.T) {
	packed := gzipped(lines("action,timestamp", "a,1772359200") + "b,1772359200")
	for name, c := range map[string]struct{ text, actions, mention string }{
		"workbook":         {"PK\x03\x04rest", "", "save it as CSV"},
		"binary":           {"a\x01\x00\x00\x00b", "", "not CSV, JSON or JSON Lines"},
		"unknown columns":  {"Zeit;Was\n1;2\n", "", `among "zeit, was"; name it with --map action=COLUMN`},
		"no time column":   {"action,user\na,b\n", "", "--map occurred_at=COLUMN"},
		"Cyrillic":         {encoded(t, charmap.Windows1251, "action,timestamp\nвход,1772359200\n"), "", "--encoding"},
		"Shift JIS":        {encoded(t, japanese.ShiftJIS, "action,timestamp\nログイン,1772359200\n"), "", "--encoding"},
		"cut gzip":         {packed[:len(packed)-8], "a", "line 3: the compressed file is cut short"},
		"cut array":        {`{"events":[` + record("a") + ",", "a", "cut short"},
		"endless wrapping": {strings.Repeat("[", 100), "", "wrapped more than 8 levels"},
	} {
		t.Run(name, func(t *testing.T) {
			got := run(t, c.text, Options{}).said(c.mention)
			testenv.Equal(t, "failed", got.err != nil, true)
			testenv.Equal(t, "actions", got.actions(), c.actions)
		})
	}
}

func TestADeclaredEncodingIsUsedAndAGuessIsOwnedUpTo(t *testing.T) {
	cyrillic := encoded(t, charmap.Windows1251, "action,timestamp\nвход,1772359200\n")
	testenv.Equal(t, "action", run(t, cyrillic, Options{Encoding: charmap.Windows1251}).actions(), "вход")
	run(t, encoded(t, charmap.Windows1252, table), Options{}).said("read as Windows-1252")
}

func TestProgressFollowsTheRowsAndNotTheReadAhead(t *testing.T) {
	text := strings.Repeat(lines(record("a")), 2*audit.MaxBatchEvents)
	var percents []int64
	run(t, text, Options{OnProgress: func(_ Counts, bytes int64) {
		percents = append(percents, (100*bytes+int64(len(text))/2)/int64(len(text)))
	}})
	testenv.Equal(t, "progress", fmt.Sprint(percents), "[50 100 100]")
}

func FuzzImport(f *testing.F) {
	for _, seed := range []string{
		table, gzipped(table), "t\nDate;Time;Event\n1/2/26;3:04 PM;a\n13 Feb 2026;;b\n13/2/26;;\"c\n",
		`{"data":{"events":[` + record("a", `"targets":[{"type":"t","id":1}],"meta":"{\"a\":[]}"`) + `,{"n":NaN}]},"x":1}`,
	} {
		f.Add(seed)
	}
	for _, shape := range shapes {
		f.Add(shape.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		got := run(t, text, Options{})
		testenv.Equal(t, "events counted", got.Imported, int64(len(got.drafts)))
		for _, draft := range got.drafts {
			testenv.Check(t, draft.Normalize())
			testenv.Equal(t, "keyed, dated and without origin", draft.IdempotencyKey != "" && draft.OccurredAt != nil && draft.NoOrigin, true)
		}
		testenv.Equal(t, "events of a second run", run(t, text, Options{}).events(), got.events())
	})
}
