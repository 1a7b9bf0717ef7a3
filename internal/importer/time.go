package importer

import (
	"cmp"
	"errors"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"time"
	_ "time/tzdata" // A zone must be found on machines that have no zone files.

	"github.com/recalled/recalled/audit"
)

// DateOrder says how to read a date such as 03/04/2026. The zero value leaves that to the file.
type DateOrder string

// The date orders.
const (
	DayFirst   DateOrder = "dmy"
	MonthFirst DateOrder = "mdy"
)

const (
	maxTimeChars = 100
	zonelessNote = "with a time that names no zone, read as UTC; --timezone sets another"
	repeatedNote = "with a time in the hour that repeats when clocks go back, which may be an hour out"
)

var (
	errAmbiguousDate = errors.New("could have the day or the month first, and no other row settles it; give --date-order dmy or --date-order mdy")
	errNotTime       = errors.New("is not a date and time such as 2026-03-01T10:00:00Z")

	epochNumber = regexp.MustCompile(`^\d+([.,]\d+)?([eE]\+?\d\d?)?$`)
	compactTime = regexp.MustCompile(`^((?:19|20)\d{6})(\d{6})?$`)
	rounded     = regexp.MustCompile(`^\d([.,]\d{1,5})?E\+`)
	dotNetTime  = regexp.MustCompile(`^/Date\((\d+)([-+]\d{4})?\)/$`)
	isoZone     = regexp.MustCompile(`(?i)[T ].*(Z|UTC|[-+ ]\d\d(:?\d\d)?)$`)
)

// clock reads the times of one file, and learns its date order from the first date that can be read only one way.
type clock struct {
	// zone is nil if the user named none.
	zone  *time.Location
	order DateOrder
}

// parse also returns a note, if it had to assume something.
func (c *clock) parse(text string) (t audit.Time, note string, err error) {
	if len(text) > maxTimeChars {
		return 0, "", errNotTime
	}
	if parts := dotNetTime.FindStringSubmatch(text); parts != nil {
		text = parts[1]
	}
	if parts := compactTime.FindStringSubmatch(text); parts != nil {
		text = parts[1] + "T" + cmp.Or(parts[2], "000000")
	}
	if epochNumber.MatchString(text) {
		return c.parseNumber(text)
	}
	if t, note, err = c.parseISO(text); err == nil {
		return t, note, nil
	}
	return c.parseSpelled(text)
}

func (c *clock) parseISO(text string) (t audit.Time, note string, err error) {
	if t, _, err = audit.ParseSpan("", text, cmp.Or(c.zone, time.UTC)); err != nil {
		return 0, "", errNotTime
	}
	switch {
	case strings.HasSuffix(text, "Z") || isoZone.MatchString(text):
	case c.zone == nil:
		note = zonelessNote
	case isRepeated(t.UTC().In(c.zone)):
		note = repeatedNote
	}
	return t, note, nil
}

// isRepeated reports whether the clocks showed this time twice.
func isRepeated(t time.Time) bool {
	return t.Add(time.Hour).Hour() == t.Hour() || t.Add(-time.Hour).Hour() == t.Hour()
}

// parseNumber tells the unit by the size, which is certain from 1973 on.
func (c *clock) parseNumber(text string) (t audit.Time, note string, err error) {
	if rounded.MatchString(text) {
		return 0, "", errors.New("has been rounded by a spreadsheet; save the column as text")
	}
	text = strings.Replace(text, ",", ".", 1)
	size, _ := strconv.ParseFloat(text, 64) // epochNumber has matched.
	if size >= 20_000 && size < 80_000 {
		return c.parseSerial(size)
	}
	exact, _ := new(big.Rat).SetString(text)
	for perSecond := int64(1); perSecond <= 1e9; perSecond *= 1000 {
		if seconds := size / float64(perSecond); seconds >= 1e8 && seconds < 1e10 {
			micros := exact.Mul(exact, big.NewRat(1e6, perSecond))
			return audit.Time(new(big.Int).Quo(micros.Num(), micros.Denom()).Int64()), "", nil
		}
	}
	return 0, "", errors.New("is a number, but not an epoch time between 1973 and 2286")
}

// parseSerial reads the days since 1899 that a spreadsheet saves when a date cell has lost its format.
func (c *clock) parseSerial(days float64) (audit.Time, string, error) {
	wall := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC).Add(time.Duration(math.Round(days*audit.Day.Seconds())) * time.Second)
	t, _, err := c.parseISO(wall.Format(time.DateTime))
	return t, "with a number for a time, read as a spreadsheet's date in " + cmp.Or(c.zone, time.UTC).String(), err
}
