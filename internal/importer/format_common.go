package importer

import "maps"

// commonColumns reads any record by the names that audit tables usually have.
var commonColumns = format{
	name:      "common column names",
	recognise: func(*node) bool { return true },
	fields: fields{
		action:         keys("action event_type event_name event_action action_name action_type event operation activity"),
		occurredAt:     keys("occurred_at timestamp event_time event_timestamp created_at date_time occurred logged_at created creation_time ts when event_date date time"),
		timeOfDay:      keys("time_of_day time"),
		organization:   keys("organization organization_id organisation organisation_id org_id org tenant_id tenant"),
		environment:    keys("environment"),
		actorType:      keys("actor_type user_type"),
		actorID:        keys("actor_id actor_sub user_id principal_id actor user performed_by"),
		actorName:      keys("actor_name actor_label actor_display_name user_name actor user"),
		actorEmail:     keys("actor_email user_email email email_address"),
		targets:        keys("targets"),
		targetType:     keys("target_type resource_type object_type entity_type"),
		targetID:       keys("target_id resource_id object_id entity_id target resource"),
		targetName:     keys("target_name resource_name object_name entity_name"),
		metadata:       keys("metadata meta data event_data details properties"),
		description:    keys("description message summary"),
		severity:       keys("severity level"),
		category:       keys("category"),
		ipAddress:      keys("ip_address ip client_ip source_ip source_ip_address actor_ip remote_ip remote_addr"),
		userAgent:      keys("user_agent ua"),
		idempotencyKey: keys("idempotency_key"),
		doNotForward:   keys("do_not_forward"),
	},
}

// commonExcept is the common columns, with a format's own in place of some.
func commonExcept(own fields) fields {
	merged := maps.Clone(commonColumns.fields)
	maps.Copy(merged, own)
	return merged
}
