package views

import (
	"cmp"
	"fmt"
	"hash/crc32"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"github.com/recalled/recalled/audit"
)

const avatarHues = 6

func number(n int64) string { return message.NewPrinter(language.English).Sprint(n) }

// Plural counts a noun whose plural ends in s.
func Plural(count int64, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return number(count) + " " + noun
}

func totalOf(total audit.Total, noun string) string {
	return either(total.Exact, "", "at least ") + Plural(total.Count, noun)
}

func days[Number int | int64](count Number) string { return Plural(int64(count), "day") }

func limit[Number int | int64](figure Number) string {
	return either(figure == audit.Unlimited, "No limit", number(int64(figure)))
}

func either(condition bool, yes, no string) string {
	if condition {
		return yes
	}
	return no
}

func share(part, whole int64) float64 { return 100 * float64(part) / float64(max(whole, 1)) }

func percent(value float64) string { return fmt.Sprintf("%.2f%%", value) }

func capitalize[Text ~string](text Text) string {
	first, size := utf8.DecodeRuneInString(string(text))
	return either(size == 0, "", string(unicode.ToUpper(first))) + string(text[size:])
}

// sentence turns an error's message into one.
func sentence(text string) string {
	if field, rest, _ := strings.Cut(text, " "); field == "url" || field == "ca" {
		text = strings.ToUpper(field) + " " + rest
	}
	return capitalize(text) + "."
}

func initials(name string) string {
	var letters []rune
	for _, word := range strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		letters = append(letters, unicode.ToUpper([]rune(word)[0]))
	}
	return cmp.Or(string(letters[:min(len(letters), 2)]), "?")
}

func hueOf(name string) string {
	return fmt.Sprint("hue-", crc32.ChecksumIEEE([]byte(name))%avatarHues)
}

func actorName(actor audit.Actor) string {
	if actor.ID == audit.Deleted {
		return "Erased"
	}
	return cmp.Or(actor.Name, actor.Email, actor.ID, actor.Type)
}

func severityTone(severity audit.Severity) string {
	switch {
	case severity.AtLeast(audit.SeverityError):
		return "bad"
	case severity == audit.SeverityWarn:
		return "warn"
	}
	return "plain"
}
