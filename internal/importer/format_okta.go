package importer

var okta = format{
	name:      "Okta System Log",
	recognise: having("eventType published uuid"),
	fields: fields{
		action:      keys("eventType"),
		occurredAt:  keys("published"),
		actorType:   keys("actor.type"),
		actorID:     keys("actor.id"),
		actorName:   keys("actor.displayName"),
		description: keys("displayMessage"),
		severity:    keys("severity"),
		ipAddress:   keys("client.ipAddress"),
		userAgent:   keys("client.userAgent.rawUserAgent"),
	},
	refine: func(m *mapper) {
		// The alternate id is a user's login, but anything at all for an app.
		if login := m.record.at("actor.alternateId"); m.draft.Actor.Email == "" && isEmail(login.scalar()) {
			m.draft.Actor.Email = m.email(login)
		}
		for _, target := range m.record.at("target").elements() {
			m.addTarget(target.at("type"), target.at("id"), target.at("displayName"))
		}
	},
}
