package mcp

import (
	"cmp"
	"context"
	"math"

	"github.com/recalled/recalled/account"
	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/docs"
	"github.com/recalled/recalled/internal/request"
	"github.com/recalled/recalled/ledger"
)

const (
	defaultRecent, maxRecent = 20, 100
	defaultDays              = 30
	defaultTopActions        = 20
)

var listArguments = []argument{
	optional("organization", "string", "The tenant's id."),
	optional("actor_id", "string", "The actor's id."),
	optional("actor_type", "string", "Such as user or agent."),
	optional("actor_email", "string", "The actor's email, in any case."),
	optional("on_behalf_of", "string", "A user's id: their own events, and those that agents did for them."),
	optional("action", "string", "One exact action."),
	optional("actions", "string", "Actions, separated by commas."),
	optional("actions_exclude", "string", "Actions to leave out, separated by commas."),
	optional("target_type", "string", "A target's type."),
	optional("target_id", "string", "A target's id."),
	optional("severity", "string", "Any of TRACE, DEBUG, INFO, WARN, ERROR and FATAL, separated by commas."),
	optional("category", "string", "The category."),
	optional("environment", "string", "Environments, separated by commas."),
	optional("ip_address", "string", "The address."),
	optional("date_from", "string", "Earliest time or date, ISO 8601, inclusive."),
	optional("date_to", "string", "Latest time or date, ISO 8601, inclusive."),
	optional("text", "string", "A substring of the description or of a target's id."),
	optional("metadata", "object", "Dotted paths into the metadata, each with the value wanted."),
	optional("filter", "object", "A JSON Logic rule over the event."),
	optional("order", "string", "desc (the default) or asc."),
	optional("after_seq", "integer", "List in the log's own order, after this position."),
	optional("limit", "integer", "Size of the page: 50 by default, 1000 at most."),
	optional("cursor", "string", "The nextCursor of the page before. Follow it even after a short or empty page."),
	optional("include_total", "boolean", "Also count the matches, up to 10000."),
}

func (s *Server) tools() []tool {
	eventID := []argument{required("id", "The event's id.")}
	return []tool{
		{name: "get_project_info", description: "Describe the project, and the API key in use with its scopes and environments.", run: projectInfo},
		{name: "get_recent_events", description: "Get the newest events.", run: s.recentEvents,
			arguments: []argument{optional("limit", "integer", "How many: 20 by default, 100 at most.")}},
		{name: "list_events", description: "List the events that match every filter given, newest first.", run: s.listEvents, arguments: listArguments},
		{name: "search_events", description: "Find events by a substring of the action or of the actor's id, name or email.", run: s.listEvents,
			arguments: append([]argument{required("q", "The substring, in any case.")}, listArguments...)},
		{name: "retrieve_event", description: "Get one event in full.", run: s.retrieveEvent, arguments: eventID},
		{name: "get_event_receipt", description: "Get the proof that an event is in the log, with a public link to cite.", run: s.receipt, arguments: eventID},
		{name: "verify_chain", description: "Check the whole log for tampering. A range narrows only what is counted.", run: s.verify,
			arguments: []argument{optional("from", "string", "ISO 8601 time or date."), optional("to", "string", "ISO 8601 time or date.")}},
		{name: "usage_summary", description: "Count this month's events against the plan.", run: s.usage},
		{name: "list_actions_summary", description: "Rank the actions of the last days, with each one's count and share.", run: s.summarizeActions,
			arguments: []argument{optional("days", "integer", "UTC days, today included: 30 by default, 366 at most."), optional("limit", "integer", "How many actions: 20 by default.")}},
		{name: "delete_actor", destructive: true, run: s.deleteActor,
			description: "Erase a person's details from their events, for good. Without confirm it only counts them; get the user's agreement before confirming.",
			arguments: []argument{
				required("actor_id", "The person's id."), optional("organization", "string", "Erase only in this tenant's events."),
				optional("target_type", "string", "Also erase targets of this type that have the id."), optional("confirm", "boolean", "True to erase."),
			}},
		{name: "get_setup_guide", description: "Get the guide to what to log and how to name it.", run: setupGuide,
			arguments: []argument{optional("language", "string", "en (the default) or fr.")}},
	}
}

func projectInfo(_ context.Context, caller account.Caller, p *audit.Params) (string, error) {
	return asJSON(struct {
		Project audit.Project `json:"project"`
		Key     account.Key   `json:"apiKey"`
	}{caller.Project, caller.Key}, p.Done())
}

func number(p *audit.Params, name string, usual, most int64) int {
	return int(*cmp.Or(p.Number(name, 1, most), &usual))
}

func (s *Server) recentEvents(ctx context.Context, caller account.Caller, p *audit.Params) (string, error) {
	return s.list(ctx, caller, p, audit.Query{Limit: number(p, "limit", defaultRecent, maxRecent)})
}

func (s *Server) listEvents(ctx context.Context, caller account.Caller, p *audit.Params) (string, error) {
	return s.list(ctx, caller, p, p.Query())
}

func (s *Server) list(ctx context.Context, caller account.Caller, p *audit.Params, q audit.Query) (string, error) {
	if err := p.Done(); err != nil {
		return "", err
	}
	page, err := s.ledger.List(ctx, caller.Access, q)
	return string(page.AppendJSON(nil, q.Order)), err
}

func (s *Server) retrieveEvent(ctx context.Context, caller account.Caller, p *audit.Params) (string, error) {
	id := p.Text("id")
	if err := p.Done(); err != nil {
		return "", err
	}
	return asJSON(s.ledger.Get(ctx, caller.Access, id))
}

func (s *Server) receipt(ctx context.Context, caller account.Caller, p *audit.Params) (string, error) {
	id := p.Text("id")
	if err := p.Done(); err != nil {
		return "", err
	}
	return asJSON(s.ledger.Receipt(ctx, caller.Access, id, request.From(ctx).BaseURL))
}

func (s *Server) verify(ctx context.Context, caller account.Caller, p *audit.Params) (string, error) {
	from, to := p.Range("from", "to")
	if err := p.Done(); err != nil {
		return "", err
	}
	return asJSON(s.ledger.Verify(ctx, caller.Access, ledger.VerifyOptions{From: from, To: to}))
}

func (s *Server) usage(ctx context.Context, caller account.Caller, p *audit.Params) (string, error) {
	if err := p.Done(); err != nil {
		return "", err
	}
	return asJSON(s.ledger.Usage(ctx, caller.Access))
}

func (s *Server) summarizeActions(ctx context.Context, caller account.Caller, p *audit.Params) (string, error) {
	type share struct {
		Action string `json:"action"`
		Count  int64  `json:"count"`
		// Share is a fraction of the total.
		Share float64 `json:"share"`
	}
	days, limit := number(p, "days", defaultDays, ledger.MaxSummaryDays), number(p, "limit", defaultTopActions, audit.MaxLimit)
	if err := p.Done(); err != nil {
		return "", err
	}
	summary, err := s.ledger.Summarize(ctx, caller.Access, days)
	shares := []share{}
	for _, tally := range summary.Actions[:min(len(summary.Actions), limit)] {
		shares = append(shares, share{tally.Name, tally.Count, math.Round(1e4*float64(tally.Count)/float64(summary.Total)) / 1e4})
	}
	return asJSON(struct {
		Days    int     `json:"days"`
		Total   int64   `json:"total"`
		Actions []share `json:"actions"`
	}{days, summary.Total, shares}, err)
}

func (s *Server) deleteActor(ctx context.Context, caller account.Caller, p *audit.Params) (string, error) {
	subject := ledger.Subject{ActorID: p.Text("actor_id"), Organization: p.Scope("organization"), TargetType: p.Text("target_type")}
	confirmed := p.Choice("confirm", "false", "true") == "true"
	if err := p.Done(); err != nil {
		return "", err
	}
	if confirmed {
		return asJSON(s.ledger.Erase(ctx, caller.Access, subject))
	}
	preview, err := s.ledger.PreviewErasure(ctx, caller.Access, subject)
	return asJSON(struct {
		Message  string      `json:"message"`
		AsActor  audit.Total `json:"events_as_actor"`
		AsTarget audit.Total `json:"events_as_target"`
	}{"Nothing was erased. Erasing cannot be undone; to go ahead, call again with confirm: true.", preview.AsActor, preview.AsTarget}, err)
}

func setupGuide(_ context.Context, _ account.Caller, p *audit.Params) (string, error) {
	guides := map[string]string{"en": docs.Guide, "fr": docs.GuideFrench}
	return guides[p.Choice("language", "en", "fr")], p.Done()
}
