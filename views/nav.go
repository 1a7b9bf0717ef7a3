package views

import (
	"slices"
	"strings"

	"github.com/recalled/recalled/audit"
)

type navLink struct {
	label, icon, path string
	// needs hides the link from a member who lacks it.
	needs audit.Permission
}

type navGroup struct {
	title string
	links []navLink
}

var projectNav = []navGroup{
	{"", []navLink{
		{"Overview", "chart", "", audit.ReadEvents},
		{"Events", "list", "/events", audit.ReadEvents},
		{"Integrity", "shield", "/integrity", audit.ReadEvents},
	}},
	{"Connect", []navLink{
		{"Quickstart", "terminal", "/start", audit.ReadEvents},
		{"API keys", "key", "/keys", audit.ManageProject},
		{"Embed", "code", "/embed", audit.MintEmbeds},
		{"MCP", "spark", "/mcp", audit.ReadEvents},
		{"Destinations", "send", "/destinations", audit.OwnProject},
	}},
	{"Settings", []navLink{
		{"General", "sliders", "/settings", audit.ManageProject},
		{"Members", "people", "/members", audit.ReadEvents},
		{"Environments", "layers", "/environments", audit.ManageProject},
		{"Retention", "clock", "/retention", audit.ManageProject},
		{"Erasure", "eraser", "/erasure", audit.EraseActors},
		{"Change history", "history", "/history", audit.ReadEvents},
	}},
}

func (p Page) nav() []navGroup {
	if !p.inProject() {
		top := []navLink{{label: "Projects", icon: "layers", path: "/projects"}}
		if p.Visitor.Operator {
			top = append(top, navLink{label: "Operator", icon: "sliders", path: "/operator"})
		}
		return []navGroup{{"", top}, {"Settings", []navLink{
			{label: "Profile", icon: "people", path: "/account"},
			{label: "Security", icon: "key", path: "/account/security"},
			{label: "Recent activity", icon: "history", path: "/account/activity"},
		}}}
	}
	groups := slices.Clone(projectNav)
	for i := range groups {
		groups[i].links = slices.DeleteFunc(slices.Clone(groups[i].links), func(link navLink) bool { return !p.can(link.needs) })
		for j := range groups[i].links {
			groups[i].links[j].path = p.In(groups[i].links[j].path)
		}
	}
	return groups
}

// currentLink is the longest path in the navigation that the page lies under.
func (p Page) currentLink() (current string) {
	for _, group := range p.nav() {
		for _, link := range group.links {
			if strings.HasPrefix(p.Path+"/", link.path+"/") && len(link.path) > len(current) {
				current = link.path
			}
		}
	}
	return current
}

// icons are paths on a grid of 16, drawn with a round stroke.
var icons = map[string]string{
	"chart":    "M3 13.5v-5M8 13.5v-11M13 13.5v-8",
	"list":     "M5.5 4h8M5.5 8h8M5.5 12h8M2.5 4h.01M2.5 8h.01M2.5 12h.01",
	"shield":   "M8 1.8 13.2 3.7v4.1c0 3-2 5.2-5.2 6.4C4.8 13 2.8 10.8 2.8 7.8V3.7zM5.8 8l1.6 1.6 2.9-3.1",
	"terminal": "m3 4.5 3.5 3.5L3 11.5M8.5 12h5",
	"key":      "M7.3 8.7 13.5 2.5M11 5l2 2M8.2 10.8a3 3 0 1 1-6 0 3 3 0 0 1 6 0",
	"code":     "M5.5 4.5 2 8l3.5 3.5M10.5 4.5 14 8l-3.5 3.5",
	"spark":    "M8 2c.5 3.5 2.5 5.5 6 6-3.5.5-5.5 2.5-6 6-.5-3.5-2.5-5.5-6-6 3.5-.5 5.5-2.5 6-6",
	"sliders":  "M2.5 5h6M11.5 5h2M2.5 11h2M7.5 11h6M11.5 5a1.5 1.5 0 1 1-3 0 1.5 1.5 0 0 1 3 0M7.5 11a1.5 1.5 0 1 1-3 0 1.5 1.5 0 0 1 3 0",
	"people":   "M10.5 5a2.5 2.5 0 1 1-5 0 2.5 2.5 0 0 1 5 0M3 13.5c.4-2.3 2.4-3.5 5-3.5s4.6 1.2 5 3.5",
	"layers":   "M8 2.5 14 6 8 9.5 2 6zM2 10l6 3.5 6-3.5",
	"clock":    "M14 8A6 6 0 1 1 2 8a6 6 0 0 1 12 0M8 4.8V8l2 1.5",
	"eraser":   "m9.5 2.5 4.3 4.3-6.7 6.7H4.5l-2.3-2.3zM6 6.5l4 4M7 13.5h6.5",
	"history":  "M2.6 6.2A5.7 5.7 0 1 1 2.7 10M2.3 2.8v3.4h3.4M8 5.3V8l1.8 1.2",
	"send":     "M14 2 9.5 14 7 9 2 6.5zM14 2 7 9",
	"book":     "M8 4C6.5 2.8 4.5 2.6 2 3v9.5c2.5-.4 4.5-.2 6 1 1.5-1.2 3.5-1.4 6-1V3c-2.5-.4-4.5-.2-6 1zv9.5",
	"check":    "m3.5 8.5 3 3 6-7",
	"cross":    "m4 4 8 8M12 4l-8 8",
	"alert":    "M14 8A6 6 0 1 1 2 8a6 6 0 0 1 12 0M8 5v3.5M8 11h.01",
	"search":   "M11.5 7a4.5 4.5 0 1 1-9 0 4.5 4.5 0 0 1 9 0M10.3 10.3l3.2 3.2",
	"download": "M8 2.5v8M4.8 7.5 8 10.7l3.2-3.2M3 13.5h10",
	"chevron":  "m4.5 6.5 3.5 3.5 3.5-3.5",
	"menu":     "M2.5 4h11M2.5 8h11M2.5 12h11",
	"exit":     "M6.5 2.5h-4v11h4M6.5 8H14M11 5l3 3-3 3",
	"print":    "M4.5 5.5v-3h7v3M4.5 11.5H2v-6h12v6h-2.5M4.5 9.5h7v4h-7z",
}
