package importer

// These are the shapes in which other audit services export.

var resourceLog = format{
	name:      "event_type and resource_type records",
	recognise: having("event_type resource_type resource_id occurred_at"),
	fields:    commonExcept(fields{action: keys("event_type"), metadata: keys("data metadata")}),
}

var organizationLog = format{
	name:      "orgId and actorSub records",
	recognise: having("orgId createdAt action actorSub"),
	fields:    commonExcept(fields{occurredAt: keys("createdAt"), organization: keys("orgId"), actorID: keys("actorSub")}),
}

var incidentLog = format{
	name:      "auditId and incidentId records",
	recognise: having("auditId timestamp action"),
	fields:    commonExcept(fields{occurredAt: keys("timestamp")}),
	refine:    func(m *mapper) { m.addTargetOfType("incident", m.record.at("incidentId"), nil) },
}

var eventDataLog = format{
	name:      "event_type and event_data records",
	recognise: having("event_type event_data created_at"),
	fields:    commonExcept(fields{action: keys("event_type"), metadata: keys("event_data")}),
}
