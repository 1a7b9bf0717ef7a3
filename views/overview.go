package views

import (
	"math"
	"strings"
	"time"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/ledger"
)

const topRows = 8

// OverviewData is a project at a glance.
type OverviewData struct {
	Summary      ledger.Summary
	Actors       []ledger.ActorTally
	Usage        audit.Usage
	Verification *ledger.LastVerification
}

// actorKind groups the actor types that senders choose.
type actorKind int

const (
	human actorKind = iota
	agent
	other
)

var kindLabels = [...]string{"Humans", "Agents", "Other"}

func kindOf(actorType string) actorKind {
	switch strings.ToLower(actorType) {
	case "user", "human", "admin", "member", "person", "customer", "staff":
		return human
	case "agent", "ai", "ai_agent", "assistant", "llm":
		return agent
	}
	return other
}

// segment is a part of a bar, in percent.
type segment struct {
	label        string
	start, width float64
}

func (d OverviewData) byKind() (segments [len(kindLabels)]segment) {
	for _, tally := range d.Summary.ActorTypes {
		segments[kindOf(tally.Name)].width += share(tally.Count, d.Summary.Total)
	}
	start := 0.0
	for i := range segments {
		segments[i].label, segments[i].start = kindLabels[i], start
		start += segments[i].width
	}
	return segments
}

// ceiling is the top of the chart: a round, even number that no day exceeds.
func (d OverviewData) ceiling() int64 {
	most := int64(1)
	for _, day := range d.Summary.Days {
		most = max(most, day.Count)
	}
	step := max(2, int64(math.Pow10(int(math.Log10(float64(most)))))/5)
	return (most + step - 1) / step * step
}

// tickDays are the days named under the chart.
func (d OverviewData) tickDays() []audit.Time {
	all := d.Summary.Days
	return []audit.Time{all[0].Day, all[len(all)/2].Day, all[len(all)-1].Day}
}

func (d OverviewData) since() string { return d.Summary.Days[0].Day.UTC().Format(time.DateOnly) }
