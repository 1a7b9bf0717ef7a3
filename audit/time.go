package audit

import (
	"regexp"
	"strconv"
	"strings"
	"time"
)

// Time is an instant in whole microseconds since the Unix epoch, the
// precision that is stored and hashed.
type Time int64

// Day is the length of a UTC day.
const Day = 24 * time.Hour

// Now is the current Time.
func Now() Time { return TimeOf(time.Now()) }

// TimeOf truncates t to microseconds.
func TimeOf(t time.Time) Time { return Time(t.UnixMicro()) }

// UTC converts t to the standard library's type.
func (t Time) UTC() time.Time { return time.UnixMicro(int64(t)).UTC() }

// Add returns t+d.
func (t Time) Add(d time.Duration) Time { return t + Time(d.Microseconds()) }

// StartOfDay is the UTC midnight at or before t.
func (t Time) StartOfDay() Time { return TimeOf(t.UTC().Truncate(Day)) }

// StartOfMonth is the first instant of t's UTC month.
func (t Time) StartOfMonth() Time {
	year, month, _ := t.UTC().Date()
	return TimeOf(time.Date(year, month, 1, 0, 0, 0, 0, time.UTC))
}

// Append writes t as the API prints it: UTC, with three fraction digits, or
// six where the microseconds need them. These bytes are hashed.
func (t Time) Append(dst []byte) []byte {
	utc := t.UTC()
	dst = utc.AppendFormat(dst, time.RFC3339)
	dst[len(dst)-1] = '.'
	micros := utc.Nanosecond() / 1000
	dst = appendThreeDigits(dst, micros/1000)
	if micros%1000 != 0 {
		dst = appendThreeDigits(dst, micros%1000)
	}
	return append(dst, 'Z')
}

func appendThreeDigits(dst []byte, n int) []byte {
	const digits = "0123456789"
	return append(dst, digits[n/100], digits[n/10%10], digits[n%10])
}

func (t Time) String() string { return string(t.Append(nil)) }

// MarshalText implements encoding.TextMarshaler.
func (t Time) MarshalText() ([]byte, error) { return t.Append(nil), nil }

// UnmarshalText implements encoding.TextUnmarshaler.
func (t *Time) UnmarshalText(text []byte) (err error) {
	*t, err = ParseTime("time", string(text))
	return err
}

// A space stands for the zone's "+" when that went unescaped into a query string.
var isoTime = regexp.MustCompile(`^(?i)(\d{4})-?(\d\d)-?(\d\d)` +
	`(?:[T ](\d\d):?(\d\d)(?::?(\d\d)(?:[.,](\d+))?)?` +
	`(?: ?(Z|UTC)| ?([-+ ])(\d\d)(?::?(\d\d))?)?)?$`)

// ParseTime reads an ISO 8601 time or date; no zone means UTC.
// The error names field.
func ParseTime(field, text string) (Time, error) {
	first, _, err := ParseSpan(field, text, time.UTC)
	return first, err
}

// ParseSpan is ParseTime for the ends of a range: a bare date spans its whole
// day, and a time spans one instant. A text without a zone is read in zone.
func ParseSpan(field, text string, zone *time.Location) (first, last Time, err error) {
	parts := isoTime.FindStringSubmatch(strings.TrimSpace(text))
	if parts == nil {
		return 0, 0, Invalid(field, "must be an ISO 8601 time such as 2026-03-01T10:00:00Z, or a date such as 2026-03-01")
	}
	number := func(group int) int {
		n, _ := strconv.Atoi(parts[group]) // An absent group counts as zero.
		return n
	}
	if parts[8] != "" || parts[9] != "" {
		offset := number(10)*3600 + number(11)*60
		if parts[9] == "-" {
			offset = -offset
		}
		zone = time.FixedZone("", offset)
	}
	parts[7] = (parts[7] + "000000")[:6]
	year, month, day := number(1), time.Month(number(2)), number(3)
	t := time.Date(year, month, day, number(4), number(5), number(6), number(7)*1000, zone)
	dayExists := time.Date(year, month, day, 0, 0, 0, 0, time.UTC).Month() == month
	clockExists := number(4) < 24 && number(5) < 60 && number(6) <= 60 && number(10) < 24 && number(11) < 60
	if !dayExists || !clockExists || !TimeOf(t).printable() {
		return 0, 0, Invalid(field, "is not a real date and time between the years 1 and 9999")
	}
	if parts[4] == "" {
		return TimeOf(t), TimeOf(t.AddDate(0, 0, 1)) - 1, nil
	}
	return TimeOf(t), TimeOf(t), nil
}

func (t Time) printable() bool {
	year := t.UTC().Year()
	return year >= 1 && year <= 9999
}
