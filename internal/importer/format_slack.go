package importer

var slack = format{
	name:      "Slack audit log",
	recognise: having("date_create action entity.type"),
	fields: fields{
		action:       keys("action"),
		occurredAt:   keys("date_create"),
		organization: keys("context.location.id"),
		actorType:    keys("actor.type"),
		actorID:      keys("actor.user.id"),
		actorName:    keys("actor.user.name"),
		actorEmail:   keys("actor.user.email"),
		ipAddress:    keys("context.ip_address"),
		userAgent:    keys("context.ua"),
	},
	refine: func(m *mapper) {
		// An entity's details are under the name of its type.
		kind := m.record.at("entity.type")
		entity := "entity." + kind.scalar()
		m.addTarget(kind, m.record.at(entity+".id"), m.record.at(entity+".name"))
	},
}
