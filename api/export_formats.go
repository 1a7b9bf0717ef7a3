package api

import (
	"strconv"
	"strings"

	"github.com/recalled/recalled/audit"
)

type fileFormat struct {
	extension, contentType      string
	opening, separator, closing string
	appendEvent                 func([]byte, *audit.Event) []byte
}

const jsonLinesType = "application/x-ndjson"

var fileFormats = map[audit.Format]fileFormat{
	audit.CSV: {"csv", "text/csv; charset=utf-8", csvHeader, "", "", appendCSV},
	audit.JSON: {"json", jsonType, "[", ",\n", "]\n", func(b []byte, e *audit.Event) []byte {
		return e.AppendJSON(b)
	}},
	audit.JSONLines: {"jsonl", jsonLinesType, "", "", "", func(b []byte, e *audit.Event) []byte {
		return append(e.AppendJSON(b), '\n')
	}},
	audit.Bundle: {extension: "bundle.jsonl", contentType: jsonLinesType},
}

const csvHeader = "id,project_id,seq,occurred_at,recorded_at,environment,organization,action,actor_type,actor_id,actor_name,actor_email," +
	"targets,metadata,description,severity,category,ip_address,user_agent,idempotency_key,do_not_forward,hash,prev_hash,signature,anonymized_at\r\n"

// appendCSV quotes by hand because encoding/csv, asked for RFC 4180's line ends, also rewrites those inside cells.
func appendCSV(b []byte, e *audit.Event) []byte {
	var targets, anonymizedAt string
	if len(e.Targets) > 0 {
		targets = string(audit.AppendTargets(nil, e.Targets))
	}
	if e.AnonymizedAt != nil {
		anonymizedAt = e.AnonymizedAt.String()
	}
	for i, cell := range [...]string{
		e.ID, e.ProjectID, strconv.FormatInt(e.Seq, 10), e.OccurredAt.String(), e.RecordedAt.String(), e.Environment, e.Organization,
		e.Action, e.Actor.Type, e.Actor.ID, e.Actor.Name, e.Actor.Email, targets, string(e.Metadata), e.Description, string(e.Severity),
		e.Category, e.IPAddress, e.UserAgent, e.IdempotencyKey, strconv.FormatBool(e.DoNotForward), e.Hash, e.PrevHash, e.Signature, anonymizedAt,
	} {
		if i > 0 {
			b = append(b, ',')
		}
		b = appendCell(b, audit.Defuse(cell))
	}
	return append(b, "\r\n"...)
}

// appendCell also quotes semicolons and tabs, on which some spreadsheets would split a formula out of the cell.
func appendCell(b []byte, cell string) []byte {
	if !strings.ContainsAny(cell, "\",;\t\r\n") {
		return append(b, cell...)
	}
	return append(append(append(b, '"'), strings.ReplaceAll(cell, `"`, `""`)...), '"')
}
