package importer

import (
	"cmp"
	"path"
	"strconv"
	"strings"
)

var kubernetes = format{
	name:      "Kubernetes audit",
	recognise: having("auditID verb requestURI"),
	fields: fields{
		action:      keys("verb"),
		occurredAt:  keys("requestReceivedTimestamp timestamp stageTimestamp"),
		actorID:     keys("user.username"),
		description: keys("responseStatus.message"),
		ipAddress:   keys("sourceIPs.0"),
		userAgent:   keys("userAgent"),
	},
	refine: func(m *mapper) {
		object := func(name string) string { return m.record.at("objectRef").at(name).scalar() }
		m.qualifyAction(object("subresource"))
		m.qualifyAction(cmp.Or(object("resource"), "url"))
		m.draft.Actor.Type = cmp.Or(m.draft.Actor.Type, kubernetesActorType(m.draft.Actor.ID))
		status, _ := strconv.Atoi(m.record.at("responseStatus.code").scalar()) // There is none before the response.
		m.warnIf(status >= 400)

		if object("name") != "" {
			m.copyTarget(object("resource"), path.Join(object("namespace"), object("name")))
		}
		if object("resource") != "namespaces" {
			m.copyTarget("namespaces", object("namespace"))
		}
		if len(m.draft.Targets) == 0 {
			address, _, _ := strings.Cut(m.record.at("requestURI").scalar(), "?")
			m.copyTarget("url", address)
		}
	},
}

func kubernetesActorType(username string) string {
	switch {
	case username == "":
		return ""
	case strings.HasPrefix(username, "system:serviceaccount:"):
		return "service_account"
	case strings.HasPrefix(username, "system:"):
		return "system"
	}
	return "user"
}
