package account

import (
	"cmp"
	"strings"

	"github.com/recalled/recalled/audit"
)

// Each list is in the order of testing, because browsers also claim to be their ancestors.
var (
	browserMarks = [][2]string{
		{"Edg", "Edge"}, {"OPR/", "Opera"}, {"Firefox/", "Firefox"}, {"FxiOS/", "Firefox"}, {"Chrome/", "Chrome"}, {"CriOS/", "Chrome"}, {"Safari/", "Safari"},
	}
	systemMarks = [][2]string{
		{"Android", "Android"}, {"iPhone", "iOS"}, {"iPad", "iOS"}, {"Windows", "Windows"}, {"Mac OS X", "macOS"}, {"CrOS", "ChromeOS"}, {"Linux", "Linux"},
	}
)

// Browser names a user agent without its version, so that an update is not a new browser.
func Browser(userAgent string) string {
	find := func(marks [][2]string) string {
		for _, mark := range marks {
			if strings.Contains(userAgent, mark[0]) {
				return mark[1]
			}
		}
		return ""
	}
	product, _, _ := strings.Cut(userAgent, "/")
	name := cmp.Or(find(browserMarks), audit.Cut(product, 40), "Unknown browser")
	if system := find(systemMarks); system != "" {
		return name + " on " + system
	}
	return name
}
