package importer

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/recalled/recalled/internal/testenv"
)

func TestTimeSpellings(t *testing.T) {
	paris := testenv.Must(time.LoadLocation("Europe/Paris"))(t)
	for want, spellings := range map[string][]string{
		"2026-03-25T13:05:00.000Z": {
			"2026-03-25T13:05:00Z", "2026-03-25 14:05", "2026-03-25T18:35:00+0530", "20260325140500", "2026/3/25 14:05:00", "2026年3月25日 14:05",
			"1774443900", "1774443900000", "1774443900000000", "1774443900000000000", "1774443900.0", "1.7744439e9", "/Date(1774443900000)/", "46106.586806",
			"25/03/2026 14:05", "3/25/26 2:05 PM", "3/25/2026, 2:05:00\u202fp.m.", "25.03.2026, 14:05 Uhr", "25-Mar-26 14:05", "25 mars 2026 à 14:05",
			"March 25th, 2026 at 2:05pm", "Wed, 25 Mar 2026 13:05:00 GMT", "Wed Mar 25 14:05:00 CET 2026", "25/Mar/2026:08:05:00 -0500",
			"Wed Mar 25 2026 14:05:00 GMT+0100 (Central European Standard Time)", "2026-03-25 14:05:00 +0100 CET", "2026-03-25 15:05 UTC+2",
		},
		"2026-03-25T13:05:00.123456Z": {"1774443900.123456", "1774443900123456789", "25.03.2026 14:05:00,123456"},
		"2026-07-01T22:00:00.000Z":    {"2026-07-02", "20260702", "2.7.2026", "2 Juli 2026", "Jul 2, 2026 12:00 AM"},
		"2026-03-03T11:00:00.000Z":    {"03/03/2026 12:00 PM"},
	} {
		for _, text := range spellings {
			got, _, err := (&clock{zone: paris}).parse(text)
			if err != nil || got.String() != want {
				t.Errorf("%q: got %v and error %v, want %s", text, got, err, want)
			}
		}
	}
}

func TestTimesThatCannotBeTrustedAreRefused(t *testing.T) {
	for text, mention := range map[string]string{
		"31/02/2026": "not a date", "13/13/2026": "not a date", "2026-03-25 25:00": "not a date", "Mar 25 14:05": "not a date", "14:05": "not a date",
		"0": "not an epoch time", "1.77444E+12": "rounded by a spreadsheet", "2026-03-25 14:05 CST": "--timezone", "03/04/2026": "--date-order",
	} {
		if got, _, err := new(clock).parse(text); !strings.Contains(fmt.Sprint(err), mention) {
			t.Errorf("%q: got %v and error %v, want a mention of %q", text, got, err, mention)
		}
	}
}

func TestAssumptionsAboutTimeAreNoted(t *testing.T) {
	paris := testenv.Must(time.LoadLocation("Europe/Paris"))(t)
	text := lines("action,date", "a,2025-10-26 02:30", "b,2025-10-26 02:30+01:00", "c,2025-10-26 04:30", "d,9026-01-01T00:00Z")
	testenv.Equal(t, "notes", fmt.Sprint(run(t, text, Options{}).Notes), fmt.Sprint([]Note{{zonelessNote, 2, 2}, {"dated in the future", 1, 5}}))
	testenv.Equal(t, "note", run(t, text, Options{Zone: paris}).Notes[0], Note{repeatedNote, 1, 2})
}

func TestALaterRowSettlesDayAndMonth(t *testing.T) {
	const undecided = "action,date\nfirst,2026-01-01\na,03/04/2026\nbad,never\nb,2026-01-02\n"
	for settling, want := range map[string]string{"c,13/04/2026": "2026-04-03", "c,04/13/2026": "2026-03-04"} {
		got := run(t, undecided+settling, Options{}).counted(Counts{Imported: 4, Rejected: 1}).said("4: rejected")
		testenv.Equal(t, "order of events", got.actions(), "first a b c")
		testenv.Equal(t, "date", got.drafts[1].OccurredAt.UTC().Format(time.DateOnly), want)
	}

	unsettled := run(t, undecided, Options{}).said(`line 3: the time "03/04/2026" could have the day or the month first`, "--date-order")
	testenv.Equal(t, "events before the doubt", unsettled.actions(), "first")

	told := run(t, undecided+"c,13/04/2026", Options{DateOrder: MonthFirst}).counted(Counts{Imported: 3, Rejected: 2}).said("is in dmy order")
	testenv.Equal(t, "date", told.drafts[1].OccurredAt.UTC().Format(time.DateOnly), "2026-03-04")
}
