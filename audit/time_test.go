package audit_test

import (
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/recalled/recalled/audit"
)

func TestParseTime(t *testing.T) {
	for text, want := range map[string]string{
		"2026-03-01T10:00:00.123456789+05:30": "2026-03-01T04:30:00.123456Z",
		"2026-03-01 10:00:00":                 "2026-03-01T10:00:00.000Z",
		"2026-03-01T10:00:00+0200":            "2026-03-01T08:00:00.000Z",
		"2026-03-01T10:00:00 02:00":           "2026-03-01T08:00:00.000Z",
		"2026-03-01 10:00:00 -0200":           "2026-03-01T12:00:00.000Z",
		"2026-03-01 10:00:00.5+02":            "2026-03-01T08:00:00.500Z",
		"2026-03-01 10:00:00 UTC":             "2026-03-01T10:00:00.000Z",
		"2026-03-01t10:00z":                   "2026-03-01T10:00:00.000Z",
		"20260301T100000,25Z":                 "2026-03-01T10:00:00.250Z",
		"2026-03-01":                          "2026-03-01T00:00:00.000Z",
		"1969-12-31T23:59:59.9999999Z":        "1969-12-31T23:59:59.999999Z",
		"03/04/2026":                          "ISO 8601",
		"1772359200":                          "ISO 8601",
		"2026-02-30":                          "not a real date",
		"2026-13-01":                          "not a real date",
		"2026-03-01T24:00:00Z":                "not a real date",
		"0001-01-01T00:00:00+01:00":           "not a real date",
	} {
		parsed, err := audit.ParseTime("at", text)
		if got := parsed.String(); err == nil && got != want || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %s, %v; want %s", text, got, err, want)
		}
	}
}

func TestBareDateSpansALongDay(t *testing.T) {
	oslo, err := time.LoadLocation("Europe/Oslo")
	if err != nil {
		t.Skip(err)
	}
	first, last, err := audit.ParseSpan("day", "2026-10-25", oslo)
	if err != nil || last.UTC().Sub(first.UTC()) != 25*time.Hour-time.Microsecond {
		t.Fatalf("got %s to %s, %v", first, last, err)
	}
}

func TestPrintedTimesReadBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		instant := audit.Time(rapid.Int64Range(-62135596800e6, 253402300799e6).Draw(t, "micros"))
		if parsed, err := audit.ParseTime("at", instant.String()); err != nil || parsed != instant {
			t.Fatalf("%s read back as %s, %v", instant, parsed, err)
		}
	})
}
