package deliver

import (
	"cmp"
	"encoding/json"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/recalled/recalled/audit"
)

// vendor is the wire format of one type of receiver. A webhook uses none of it.
type vendor struct {
	// path completes a URL that has none.
	path                     string
	tokenHeader, tokenPrefix string

	contentType                 string
	opening, separator, closing string
	maxBytes                    int
	appendEvent                 func(b []byte, e *audit.Event, spec *Spec, now audit.Time) []byte
	// refusesContent tells a bad event from a bad destination. kept is how many events before the fault were stored.
	refusesContent func(status int, reply []byte) (refused bool, kept int)
}

const maxBatchEvents = 1000

//nolint:gosec // These are the names of headers, not credentials.
var vendors = map[Type]vendor{
	Webhook: {},
	Splunk: {
		path: "/services/collector/event", tokenHeader: "Authorization", tokenPrefix: "Splunk ",
		contentType: "application/json", separator: "\n", maxBytes: 1_000_000, appendEvent: appendSplunk, refusesContent: splunkRefusesContent,
	},
	Datadog: {
		path: "/api/v2/logs", tokenHeader: "DD-API-KEY",
		contentType: "application/json", opening: "[", separator: ",", closing: "]", maxBytes: 5_000_000,
		appendEvent: appendDatadog, refusesContent: refusesByStatus,
	},
	SumoLogic: {
		contentType: "application/x-ndjson", separator: "\n", closing: "\n", maxBytes: 1_000_000,
		appendEvent: appendSumoLogic, refusesContent: refusesByStatus,
	},
}

// encode writes as many of the events as fit in one request, and at least one.
func (v vendor) encode(events []*audit.Event, spec *Spec, now audit.Time) (body []byte, count int) {
	body = append(make([]byte, 0, audit.TypicalEventBytes*len(events)), v.opening...)
	for i, e := range events {
		end := len(body)
		if i > 0 {
			body = append(body, v.separator...)
		}
		if body = v.appendEvent(body, e, spec, now); i > 0 && len(body)+len(v.closing) > v.maxBytes {
			return append(body[:end], v.closing...), i
		}
	}
	return append(body, v.closing...), len(events)
}

func refusesByStatus(status int, _ []byte) (refused bool, kept int) {
	return status == http.StatusBadRequest || status == http.StatusRequestEntityTooLarge, 0
}

func appendSplunk(b []byte, e *audit.Event, spec *Spec, _ audit.Time) []byte {
	// HEC refuses a negative time, and the event carries its true one.
	b = strconv.AppendFloat(append(b, `{"time":`...), float64(max(e.OccurredAt, 0)/1000)/1000, 'f', 3, 64)
	b = append(b, `,"source":"recalled","sourcetype":"recalled:event"`...)
	if spec.Index != "" {
		b = audit.AppendText(b, `,"index":`, spec.Index)
	}
	return append(e.AppendJSON(append(b, `,"event":`...)), '}')
}

// HEC also answers 400 to a wrong index or channel, which is no fault of the events.
func splunkRefusesContent(status int, reply []byte) (refused bool, kept int) {
	const invalidFormat, eventRequired, eventBlank, badFields = 6, 12, 13, 15
	var answer struct {
		Code  int `json:"code"`
		Index int `json:"invalid-event-number"`
	}
	if status != http.StatusBadRequest || json.Unmarshal(reply, &answer) != nil {
		return status == http.StatusRequestEntityTooLarge, 0
	}
	return slices.Contains([]int{invalidFormat, eventRequired, eventBlank, badFields}, answer.Code), max(answer.Index, 0)
}

// Datadog drops, without a word, a log whose timestamp is over 18 hours old.
const datadogPast, datadogFuture = 17 * time.Hour, time.Hour

var datadogStatus = map[audit.Severity]string{
	audit.SeverityTrace: "debug", audit.SeverityDebug: "debug", audit.SeverityInfo: "info",
	audit.SeverityWarn: "warning", audit.SeverityError: "error", audit.SeverityFatal: "critical",
}

func appendDatadog(b []byte, e *audit.Event, _ *Spec, now audit.Time) []byte {
	// The action comes first because Datadog would parse a message that is JSON into reserved attributes.
	b = audit.AppendText(b, `{"message":`, strings.TrimSuffix(strings.TrimLeft(e.Action, "{ ")+": "+cmp.Or(e.Description, e.Actor.Name, e.Actor.ID), ": "))
	b = audit.AppendText(b, `,"ddsource":"recalled","service":"recalled","ddtags":`, "env:"+e.Environment+",project:"+e.ProjectID)
	b = audit.AppendText(b, `,"status":`, datadogStatus[e.Severity])
	if e.OccurredAt > now.Add(-datadogPast) && e.OccurredAt < now.Add(datadogFuture) {
		b = strconv.AppendInt(append(b, `,"timestamp":`...), int64(e.OccurredAt/1000), 10)
	}
	return append(e.AppendJSON(append(b, `,"event":`...)), '}')
}

// Sumo Logic takes the leftmost time in a line for the message's.
func appendSumoLogic(b []byte, e *audit.Event, _ *Spec, _ audit.Time) []byte {
	b = audit.AppendText(b, `{"timestamp":`, e.OccurredAt.UTC().Format("2006-01-02T15:04:05.000Z"))
	start := len(b)
	b = e.AppendJSON(b)
	b[start] = ','
	return b
}
