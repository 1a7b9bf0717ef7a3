package db

import (
	"context"

	"github.com/uptrace/bun"

	"github.com/recalled/recalled/audit"
)

// maxKeys is the most kinds or actors that one look-up follows into events.
// A filter that matches more is so wide that walking by time serves it better.
const maxKeys = 2000

// Selection is a filter on one log, with the keys of the filter's values.
// The parts of the filter that no index serves are ignored.
type Selection struct {
	LogID int64
	audit.Filter
	OrganizationKey, AddressKey, TargetKey, BehalfKey int64
	// KindKeys, if set, allows only those kinds.
	KindKeys []int64
	// MaxSeq, if set, leaves out later events.
	MaxSeq int64
}

// A lookup is one indexed way to a superset of a selection's events: the union of its sources.
type lookup []source

// source is the events that have one of the keys in one indexed column.
type source struct {
	column string
	keys   []int64
}

const mentionKey = "mention_key"

func (l lookup) keyCount() (count int) {
	for _, source := range l {
		count += len(source.keys)
	}
	return count
}

// sharedConditions hold for columns that kinds and events both have.
func (s *Selection) sharedConditions() []fragment {
	conditions := equalities(map[string]string{"action": s.Action, "actor_type": s.ActorType, "category": s.Category})
	if s.Environments != nil {
		conditions = append(conditions, sqlf("e.environment IN ?", bun.Tuple(s.Environments)))
	}
	if len(s.Actions) > 0 {
		conditions = append(conditions, sqlf("e.action IN ?", bun.Tuple(s.Actions)))
	}
	if len(s.ExcludeActions) > 0 {
		conditions = append(conditions, sqlf("e.action NOT IN ?", bun.Tuple(s.ExcludeActions)))
	}
	if len(s.Severities) > 0 {
		conditions = append(conditions, sqlf("e.severity IN ?", bun.Tuple(s.Severities)))
	}
	if len(s.KindKeys) > 0 {
		// The plus sign keeps this from being taken for a way into the index.
		conditions = append(conditions, sqlf("+e.kind_key IN ?", bun.Tuple(s.KindKeys)))
	}
	return conditions
}

func equalities(wanted map[string]string) []fragment {
	conditions := []fragment{sqlf("TRUE")}
	for column, value := range wanted {
		if value != "" {
			conditions = append(conditions, sqlf("e."+column+" = ?", value))
		}
	}
	return conditions
}

// kindCondition is the selection's condition on a row e of kinds.
func (s *Selection) kindCondition() fragment {
	return join(" AND ", append(s.sharedConditions(), equalities(map[string]string{"target_type": s.TargetType})...))
}

// eventCondition is the selection's whole condition on a row e of events, but for its log and times.
// It compares values and not keys wherever it can, so a colliding key lets nothing through.
func (s *Selection) eventCondition(d *dialect) fragment {
	conditions := append(s.sharedConditions(),
		equalities(map[string]string{"organization": s.Organization, "actor_id": s.ActorID, "ip_address": s.IPAddress})...)
	if s.MaxSeq > 0 {
		conditions = append(conditions, sqlf("+e.seq <= ?", s.MaxSeq))
	}
	if s.TargetType != "" || s.TargetID != "" {
		conditions = append(conditions, d.contains("e.targets", s.targetText()))
	}
	if s.ActorEmail != "" {
		conditions = append(conditions, s.hasRow("actors", "d.actor_key = e.actor_key", s.emailCondition()))
	}
	if s.OnBehalfOf != "" {
		conditions = append(conditions, sqlf("(e.actor_id = ? OR ?)", s.OnBehalfOf,
			s.hasRow("mentions", "d.seq = e.seq", sqlf("+d.mention_key = ?", s.BehalfKey))))
	}
	if s.Search != "" {
		conditions = append(conditions, sqlf("(? OR ?)",
			s.hasRow("actors", "d.actor_key = e.actor_key", s.actorSearch(d)),
			s.hasRow("kinds", "d.kind_key = e.kind_key", s.actionSearch(d))))
	}
	return join(" AND ", conditions)
}

// targetText is what the targets column holds for such a target. Quotes inside
// values are escaped, so it cannot match across or within them.
func (s *Selection) targetText() string {
	var text []byte
	if s.TargetType != "" {
		text = audit.AppendText(text, `{"type":`, s.TargetType)
	}
	if s.TargetID != "" {
		text = audit.AppendText(text, `,"id":`, s.TargetID)
	}
	return string(text)
}

// hasRow probes a table once for each event. Unlike EXISTS, it cannot be turned into a join.
func (s *Selection) hasRow(table, link string, condition fragment) fragment {
	return sqlf("(SELECT 1 FROM "+table+" d WHERE d.log_id = ? AND "+link+" AND (?) IS TRUE LIMIT 1) IS NOT NULL", s.LogID, condition)
}

func (s *Selection) emailCondition() fragment {
	return sqlf("d.folded_email = ?", audit.Fold(s.ActorEmail))
}

func (s *Selection) actorSearch(d *dialect) fragment {
	term := audit.Fold(s.Search)
	return sqlf("(? OR ? OR ?)", d.contains("d.folded_id", term), d.contains("d.folded_name", term), d.contains("d.folded_email", term))
}

func (s *Selection) actionSearch(d *dialect) fragment {
	return d.contains("d.folded_action", audit.Fold(s.Search))
}

// namesValue reports whether the selection asks for one value of a field that takes many.
func (s *Selection) namesValue() bool {
	return s.Organization != "" || s.IPAddress != "" || s.TargetID != "" || s.ActorID != "" || s.ActorEmail != "" || s.OnBehalfOf != ""
}

// lookups lists the indexed ways to the selection's events.
func (t *Tx) lookups(ctx context.Context, s *Selection) ([]lookup, error) {
	b := lookupBuilder{tx: t, logID: s.LogID}
	if s.TargetID != "" {
		b.add(source{"target_key", []int64{s.TargetKey}}, source{mentionKey, []int64{s.TargetKey}})
	}
	if s.ActorID != "" {
		b.add(b.actors(ctx, sqlf("d.actor_id = ?", s.ActorID)))
	}
	if s.ActorEmail != "" {
		b.add(b.actors(ctx, s.emailCondition()))
	}
	if s.OnBehalfOf != "" {
		b.add(b.actors(ctx, sqlf("d.actor_id = ?", s.OnBehalfOf)), source{mentionKey, []int64{s.BehalfKey}})
	}
	if s.Organization != "" {
		b.add(source{"organization_key", []int64{s.OrganizationKey}})
	}
	if s.IPAddress != "" {
		b.add(source{"address_key", []int64{s.AddressKey}})
	}
	if s.Search != "" {
		b.add(b.actors(ctx, s.actorSearch(t.dialect)), b.keys(ctx, "kinds d", "kind_key", s.actionSearch(t.dialect)))
	}
	if excluded := b.keys(ctx, "kinds e", "kind_key", sqlf("NOT (?)", s.kindCondition())); len(excluded.keys) > 0 {
		b.add(b.keys(ctx, "kinds e", "kind_key", s.kindCondition()))
	}
	return b.lookups, b.err
}

// lookupBuilder keeps its first error, so that lookups reads as a list.
type lookupBuilder struct {
	tx      *Tx
	logID   int64
	lookups []lookup
	err     error
}

func (b *lookupBuilder) add(sources ...source) {
	if lookup(sources).keyCount() <= maxKeys {
		b.lookups = append(b.lookups, sources)
	}
}

func (b *lookupBuilder) actors(ctx context.Context, condition fragment) source {
	return b.keys(ctx, "actors d", "actor_key", condition)
}

func (b *lookupBuilder) keys(ctx context.Context, from, column string, condition fragment) source {
	found := source{column: column}
	if b.err == nil {
		found.keys, b.err = all[int64](ctx, &b.tx.Queries,
			"SELECT DISTINCT "+column+" FROM "+from+" WHERE log_id = ? AND ? LIMIT ?", b.logID, condition, maxKeys+1)
	}
	return found
}
