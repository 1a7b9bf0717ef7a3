package importer

import (
	"cmp"
	"slices"
	"strings"
)

var hasGitHubColumns = having("action actor org repo created_at")

var gitHub = format{
	name: "GitHub audit log",
	recognise: func(record *node) bool {
		// The exact name matters: any application may have a document_id.
		return slices.ContainsFunc(record.open(), func(member *node) bool { return member.name == "_document_id" }) || hasGitHubColumns(record)
	},
	fields: fields{
		action:       keys("action"),
		occurredAt:   keys("@timestamp created_at"),
		organization: keys("org business"),
		// The login is on every event that has an actor; the numeric id is only on some.
		actorID:   keys("actor"),
		ipAddress: keys("actor_ip"),
		userAgent: keys("user_agent"),
	},
	refine: func(m *mapper) {
		if actor := &m.draft.Actor; strings.HasSuffix(actor.ID, "[bot]") {
			actor.Type = cmp.Or(actor.Type, "bot")
		} else if actor.ID != "" {
			actor.Type = cmp.Or(actor.Type, "user")
		}
		m.addTargetOfType("repository", cmp.Or(m.record.at("repo"), m.record.at("repository")), nil)
		m.addTargetOfType("user", m.record.at("user"), nil)
		m.addTargetOfType("team", m.record.at("team"), nil)
		if len(m.draft.Targets) == 0 {
			m.copyTarget("organization", m.draft.Organization)
		}
	},
}
