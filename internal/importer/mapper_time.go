package importer

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/recalled/recalled/audit"
)

const undatedAdvice = "name the column with --map occurred_at=COLUMN, or give --allow-undated to use the time of the import"

var onlyTimeOfDay = regexp.MustCompile(`^\d\d?:\d\d[^/]*$`)

func (m *mapper) readTime(clock *clock) error {
	date := m.value(occurredAt)
	if date == nil && m.options.AllowUndated {
		m.note("without a time, dated at the time of the import")
		return nil
	}
	if date == nil {
		return errors.New("the record has no time; " + undatedAdvice)
	}
	date.take()
	text := strings.TrimSpace(m.plain(date))
	if !strings.Contains(text, ":") && !epochNumber.MatchString(text) || compactTime.MatchString(text) {
		text = m.withTimeOfDay(text)
	}
	t, note, err := clock.parse(text)
	if err != nil {
		return fmt.Errorf("the time %q %w", audit.Cut(text, 60), err)
	}
	if note != "" {
		m.note(note)
	}
	if t > audit.Now().Add(audit.Day) {
		m.note("dated in the future")
	}
	m.draft.OccurredAt = &t
	return nil
}

func (m *mapper) withTimeOfDay(date string) string {
	n := m.value(timeOfDay)
	if onlyTimeOfDay.MatchString(m.plain(n)) || n != nil && m.options.Mapping[timeOfDay] != "" {
		n.take()
		return date + " " + m.plain(n)
	}
	if whole := m.plain(n); strings.Contains(whole, ":") && strings.HasPrefix(whole, date) {
		n.take()
		return whole
	}
	return date
}
