package importer

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/recalled/recalled/audit"
)

var (
	// The groups are hour, minute, second, fraction, a or p, offset, and the zone's abbreviation.
	spelledClock = regexp.MustCompile(`(?:^|[ T:,])(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?i: ?([ap])\.? ?m\b\.?)?` +
		`(?: ?(?:GMT|UTC)?([-+]\d\d?(?::?\d\d)?))?(?: ?\(?(Z|[A-Z]{3,5})\b\)?)?(?: \(.*\))?`)
	dateToken  = regexp.MustCompile(`\d+|\pL+`)
	dottedDate = regexp.MustCompile(`^\d\d?\. ?\d\d?\.`)

	// Months are in English, French, German and Spanish; any unique beginning of three letters will do.
	monthNames = [][]string{
		keys("january janvier januar enero"), keys("february février februar febrero"), keys("march mars märz mrz marzo"),
		keys("april avril abril"), keys("may mai mayo"), keys("june juin juni junio"),
		keys("july juillet juli julio"), keys("august août agosto"), keys("september septembre septiembre"),
		keys("october octobre oktober octubre"), keys("november novembre noviembre"), keys("december décembre dezember diciembre"),
	}
	fillerWords = keys(`mon tue tues wed thu thur thurs fri sat sun monday tuesday wednesday thursday friday saturday sunday
		st nd rd th er of at de à um uhr 年 月 日`)
)

// parseSpelled reads a local spelling by rewriting it as ISO 8601.
func (c *clock) parseSpelled(text string) (t audit.Time, note string, err error) {
	text = strings.Join(strings.Fields(text), " ")
	parts := spelledClock.FindStringSubmatch(text)
	if parts == nil {
		parts = []string{"", "0", "00", "", "", "", "", ""}
	}
	hour := number(parts[1])
	if half := strings.ToLower(parts[5]); half != "" && hour <= 12 {
		hour = hour%12 + map[string]int{"p": 12}[half]
	}
	date, order, err := c.readDate(strings.TrimSpace(strings.Replace(text, parts[0], " ", 1)))
	if err != nil {
		return 0, "", err
	}
	wall := fmt.Sprintf("%sT%02d:%s:%s.%s", date, hour, parts[2], cmp.Or(parts[3], "00"), cmp.Or(parts[4], "0"))
	offset, err := c.offset(wall, parts[6], parts[7])
	if err != nil {
		return 0, "", err
	}
	if t, note, err = c.parseISO(wall + offset); err == nil {
		c.order = cmp.Or(c.order, order)
	}
	return t, note, err
}

// offset trusts an abbreviation only within the user's zone: CST and IST each have several meanings.
func (c *clock) offset(wall, given, abbreviation string) (string, error) {
	switch {
	case given != "":
		if hours, _, _ := strings.Cut(given[1:], ":"); len(hours)%2 == 1 {
			given = given[:1] + "0" + given[1:]
		}
		return given, nil
	case abbreviation == "":
		return "", nil
	case abbreviation == "Z" || abbreviation == "UTC" || abbreviation == "GMT":
		return "Z", nil
	}
	t, err := time.ParseInLocation("2006-01-02T15:04:05 MST", wall+" "+abbreviation, cmp.Or(c.zone, time.UTC))
	if err != nil || t.Location() != c.zone {
		return "", fmt.Errorf("is in %s; name a zone that uses that abbreviation with --timezone, such as America/New_York", abbreviation)
	}
	return t.Format("-07:00"), nil
}

// readDate returns the date in ISO form, and the order that it proves, if any.
func (c *clock) readDate(text string) (date string, proved DateOrder, err error) {
	numbers, month, ok := splitDate(text)
	var year string
	var day int
	switch {
	case !ok:
		return "", "", errNotTime
	case month != 0 && len(numbers[0]) == 4:
		year, day = numbers[0], number(numbers[1])
	case month != 0:
		year, day = numbers[1], number(numbers[0])
	case len(numbers[0]) == 4:
		year, month, day = numbers[0], number(numbers[1]), number(numbers[2])
	default:
		year = numbers[2]
		day, month, proved, err = c.dayAndMonth(number(numbers[0]), number(numbers[1]), dottedDate.MatchString(text))
	}
	if short, err := time.Parse("06", year); err == nil {
		year = short.Format("2006")
	}
	if len(year) != 4 {
		return "", "", errNotTime
	}
	return fmt.Sprintf("%s-%02d-%02d", year, month, day), proved, err
}

// splitDate finds three numbers, or two and the name of a month.
func splitDate(text string) (numbers []string, month int, ok bool) {
	for _, token := range dateToken.FindAllString(text, -1) {
		switch word := fold(token); {
		case token[0] <= '9':
			numbers = append(numbers, token)
		case slices.Contains(fillerWords, word):
		case month != 0 || monthNamed(word) == 0:
			return nil, 0, false
		default:
			month = monthNamed(word)
		}
	}
	return numbers, month, len(numbers) == 3 && month == 0 || len(numbers) == 2 && month != 0
}

func monthNamed(word string) (month int) {
	for i, names := range monthNames {
		if len(word) >= 3 && slices.ContainsFunc(names, func(name string) bool { return strings.HasPrefix(name, word) }) {
			if month != 0 {
				return 0
			}
			month = i + 1
		}
	}
	return month
}

func (c *clock) dayAndMonth(first, second int, dotted bool) (day, month int, proved DateOrder, err error) {
	switch {
	case min(first, second) < 1 || min(first, second) > 12:
		return 0, 0, "", errNotTime
	case first > 12:
		proved = DayFirst
	case second > 12:
		proved = MonthFirst
	}
	switch order := cmp.Or(c.order, proved); {
	case proved != "" && proved != order:
		return 0, 0, "", fmt.Errorf("is in %s order, but this file is being read as %s (see --date-order)", proved, order)
	case order == MonthFirst:
		return second, first, proved, nil
	case order == DayFirst || dotted || first == second: // Wherever dates have dots, the day is first.
		return first, second, proved, nil
	}
	return 0, 0, "", errAmbiguousDate
}

func number(digits string) int {
	n, _ := strconv.Atoi(digits) // One too long for an int makes no real date either way.
	return n
}
