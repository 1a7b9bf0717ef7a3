package importer

import "github.com/recalled/recalled/proof"

// assignedByLog are the parts of an event that the receiving log makes anew.
var assignedByLog = keys("id projectId seq recordedAt hash prevHash signature anonymizedAt")

var ownExport = format{
	name:      "Recalled export",
	recognise: having("prevHash projectId occurredAt action"),
	fields:    commonColumns.fields,
	verbatim:  true,
	refine: func(m *mapper) {
		m.identity = m.record.at("id").scalar()
		if m.record.at("anonymizedAt").scalar() != "" {
			m.note("erased in the source, and imported as they read there, with [deleted] in place of an id")
		}
		for _, key := range assignedByLog {
			m.record.find(key).take()
		}
	},
}

var isBundledEvent = having("event.prevHash event.projectId")

// outOfBundle returns the event in a line of an evidence bundle, nil for its other lines, and any other record as it is.
func outOfBundle(record *node) *node {
	members := record.open()
	switch {
	case isBundledEvent(record):
		return record.at("event")
	case record.find("type").scalar() == proof.BundleType,
		len(members) == 1 && (members[0].name == "purged" || members[0].name == "end"):
		return nil
	}
	return record
}
