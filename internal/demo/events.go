package demo

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/recalled/recalled/audit"
)

func person(id, name string) audit.Actor {
	first, _, _ := strings.Cut(strings.ToLower(name), " ")
	return audit.Actor{Type: "user", ID: id, Name: name, Email: first + "@example.com"}
}

var (
	people = []audit.Actor{
		person("usr_1042", "Maya Okafor"), person("usr_1187", "Jonas Lindqvist"), person("usr_1203", "Priya Raman"), person("usr_1311", "Tomás Ferreira"),
		person("usr_1356", "Hana Sato"), person("usr_1420", "Noor Haddad"), person("usr_1498", "Claire Dubois"), person("usr_1533", "Sam Whitaker"),
	}
	formerCustomer = person("usr_0977", "Alex Former")
	agents         = []audit.Actor{{Type: "agent", ID: "support-agent", Name: "Support agent"}, {Type: "agent", ID: "billing-agent", Name: "Billing agent"}}
	scheduler      = []audit.Actor{{Type: "system", ID: "scheduler", Name: "Scheduler"}}

	organizations = []string{"northwind", "globex", "initech", "umbrella"}
	browsers      = []string{
		"Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/141.0.0.0 Safari/537.36",
		"Mozilla/5.0 (Windows NT 10.0; Win64; x64; rv:143.0) Gecko/20100101 Firefox/143.0",
	}
)

// scene is one kind of event. In its texts, {n} is a number, {amount} a sum in cents and {user} someone's id.
type scene struct {
	weight                int
	actors                []audit.Actor
	action, category      string
	severity              audit.Severity
	target                audit.Target
	description, metadata string
}

var (
	invoice  = audit.Target{Type: "invoice", ID: "inv_{n}", Name: "Invoice {n}"}
	document = audit.Target{Type: "document", ID: "doc_{n}", Name: "Contract {n}"}
	ticket   = audit.Target{Type: "ticket", ID: "tkt_{n}", Name: "Ticket {n}"}
	customer = audit.Target{Type: "customer", ID: "cus_{n}"}
)

const byAgent = `"triggered_by_user":"{user}","conversation_id":"conv_{n}"`

var scenes = []scene{
	{14, people, "session.signed_in", "auth", "", audit.Target{}, "Signed in with a passkey", `{"method":"passkey","result":"success"}`},
	{3, people, "session.sign_in_failed", "auth", audit.SeverityWarn, audit.Target{}, "Wrong password", `{"method":"password","result":"failure"}`},
	{12, people, "invoice.created", "billing", "", invoice, "Drafted an invoice", `{"amount":{amount},"currency":"EUR","source":"web"}`},
	{10, people, "invoice.updated", "billing", "", invoice, "Extended the payment terms",
		`{"reason":"Customer asked for more time","before":{"terms":"net 14","late_fee":true,"currency":"EUR"},"after":{"terms":"net 30","late_fee":false,"currency":"EUR"}}`},
	{9, scheduler, "invoice.paid", "billing", "", invoice, "Collected by direct debit", `{"amount":{amount},"currency":"EUR"}`},
	{2, scheduler, "payment.failed", "billing", audit.SeverityError, invoice, "The card was declined", `{"amount":{amount},"currency":"EUR","reason":"insufficient_funds"}`},
	{7, people, "document.shared", "documents", "", document, "Shared with an outside reviewer", `{"access":"comment","expires_in_days":7}`},
	{2, people, "document.deleted", "documents", audit.SeverityWarn, document, "Deleted a superseded draft", `{"source":"web"}`},
	{3, people, "member.role_changed", "access", audit.SeverityWarn, audit.Target{Type: "user", ID: "{user}"}, "Granted billing access",
		`{"before":{"role":"member"},"after":{"role":"billing_admin"}}`},
	{3, people, "customer.exported", "data", "", customer, "Exported for a data request", `{"format":"csv","rows":{n}}`},
	{10, agents[:1], "ticket.resolved", "support", "", ticket, "Answered and closed", `{` + byAgent + `,"before":{"status":"open"},"after":{"status":"resolved"}}`},
	{5, agents[1:], "refund.issued", "billing", "", invoice, "Refunded a duplicate charge", `{` + byAgent + `,"amount":{amount},"currency":"EUR"}`},
}

type dice struct{ *rand.Rand }

// favour picks from the front of a list more often than from its end.
func favour[Item any](d dice, items []Item) Item {
	return items[min(d.IntN(len(items)), d.IntN(len(items)))]
}

func (d dice) scene() scene {
	const heaviest = 14
	for {
		if s := scenes[d.IntN(len(scenes))]; d.IntN(heaviest) < s.weight {
			return s
		}
	}
}

func (d dice) event() audit.Draft {
	s := d.scene()
	fill := strings.NewReplacer("{n}", fmt.Sprint(2400+d.IntN(120)), "{amount}", fmt.Sprint(100*(20+d.IntN(900))), "{user}", favour(d, people[:6]).ID).Replace
	content := audit.Content{
		Action: s.action, Category: s.category, Severity: s.severity, Description: s.description, Metadata: audit.Metadata(fill(s.metadata)),
		Actor: favour(d, s.actors), Organization: favour(d, organizations), Environment: audit.DefaultEnvironment,
	}
	if d.IntN(12) == 0 {
		content.Environment = staging
	}
	if s.target.ID != "" {
		content.Targets = []audit.Target{{Type: s.target.Type, ID: fill(s.target.ID), Name: fill(s.target.Name)}}
	}
	if content.Actor.Type == "user" {
		content.IPAddress, content.UserAgent = fmt.Sprintf("203.0.113.%d", 10+d.IntN(40)), favour(d, browsers)
	}
	return audit.Draft{Content: content}
}
