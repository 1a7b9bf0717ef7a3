package db

import (
	"context"
	"database/sql/driver"
	"math"

	"github.com/uptrace/bun"
)

// Kind is one combination of the fields that take few values. A kind whose
// events have several target types has a row for each.
type Kind struct {
	LogID        int64
	KindKey      int64
	TargetType   string
	Environment  string
	Action       string
	FoldedAction string
	ActorType    string
	Severity     string
	Category     string
	Seal         int64
}

// Actor is one combination of an actor's id, name and email.
type Actor struct {
	LogID       int64
	ActorKey    int64
	ActorID     string
	FoldedID    string
	FoldedName  string
	FoldedEmail string
	Seal        int64
}

// InsertKinds adds those that are not there yet.
func (t *Tx) InsertKinds(ctx context.Context, kinds []Kind) error {
	const insert = "INSERT INTO kinds VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10) ON CONFLICT DO NOTHING"
	return t.execEach(ctx, insert, len(kinds), func(i int, into []driver.Value) []driver.Value {
		k := &kinds[i]
		return append(into, k.LogID, k.KindKey, k.TargetType, k.Environment, k.Action, k.FoldedAction, k.ActorType, k.Severity, k.Category, k.Seal)
	})
}

// InsertActors adds those that are not there yet.
func (t *Tx) InsertActors(ctx context.Context, actors []Actor) error {
	const insert = "INSERT INTO actors VALUES ($1, $2, $3, $4, $5, $6, $7) ON CONFLICT DO NOTHING"
	return t.execEach(ctx, insert, len(actors), func(i int, into []driver.Value) []driver.Value {
		a := &actors[i]
		return append(into, a.LogID, a.ActorKey, a.ActorID, a.FoldedID, a.FoldedName, a.FoldedEmail, a.Seal)
	})
}

// KindsByKey returns every row of the kinds.
func (t *Tx) KindsByKey(ctx context.Context, logID int64, keys []int64) ([]Kind, error) {
	return rowsByKey[Kind](ctx, t, "kinds", "kind_key", logID, keys)
}

// ActorsByKey returns the actors that have the keys.
func (t *Tx) ActorsByKey(ctx context.Context, logID int64, keys []int64) ([]Actor, error) {
	return rowsByKey[Actor](ctx, t, "actors", "actor_key", logID, keys)
}

func rowsByKey[Row Kind | Actor](ctx context.Context, t *Tx, table, column string, logID int64, keys []int64) ([]Row, error) {
	if len(keys) == 0 {
		return nil, nil
	}
	s := seek{
		columns: "e.*", from: table + " e", keyColumn: "e." + column, where: sqlf("e.log_id = ?", logID),
		indexOrder: "ORDER BY e." + column, perKey: math.MaxInt32, limit: math.MaxInt32,
	}
	return all[Row](ctx, &t.Queries, "?", t.dialect.forKeys(s, keys))
}

// KindsAfter returns one row for each of up to limit kinds whose key is above after, in order of key.
func (q *Queries) KindsAfter(ctx context.Context, logID, after int64, limit int) ([]Kind, error) {
	return all[Kind](ctx, q, `SELECT kind_key, min(action) AS action FROM kinds
		WHERE log_id = ? AND kind_key > ? GROUP BY kind_key ORDER BY kind_key LIMIT ?`, logID, after, limit)
}

// unused is true for a dictionary row d that no event refers to.
func (t *Tx) unused(logID int64, column string) fragment {
	s := t.seekKey(column, sqlf("e.log_id = ?", logID))
	return sqlf("(SELECT 1 FROM "+s.from+" WHERE "+s.keyColumn+" = d."+column+" AND ? "+s.indexOrder+" LIMIT 1) IS NULL", s.where)
}

// DeleteUnused removes those of the kinds and actors that no event refers to any longer.
func (t *Tx) DeleteUnused(ctx context.Context, logID int64, kindKeys, actorKeys []int64) error {
	for dictionary, keys := range map[string][]int64{"kind": kindKeys, "actor": actorKeys} {
		if len(keys) == 0 {
			continue
		}
		err := t.exec(ctx, "DELETE FROM "+dictionary+"s AS d WHERE d.log_id = ? AND d."+dictionary+"_key IN ? AND ?",
			logID, bun.Tuple(keys), t.unused(logID, dictionary+"_key"))
		if err != nil {
			return err
		}
	}
	return nil
}

// HasUnused reports whether the log has a kind or actor that no event refers to.
func (t *Tx) HasUnused(ctx context.Context, logID int64) (bool, error) {
	return one[bool](ctx, &t.Queries,
		"SELECT EXISTS (SELECT 1 FROM kinds d WHERE d.log_id = ?0 AND ?1) OR EXISTS (SELECT 1 FROM actors d WHERE d.log_id = ?0 AND ?2)",
		logID, t.unused(logID, "kind_key"), t.unused(logID, "actor_key"))
}

// Facet is a column of kinds whose distinct values can be listed.
type Facet string

// The facets.
const (
	FacetAction     Facet = "action"
	FacetTargetType Facet = "target_type"
	FacetCategory   Facet = "category"
	FacetActorType  Facet = "actor_type"
)

// Distinct lists, in byte order, up to limit values above after among the kinds that the selection allows.
func (q *Queries) Distinct(ctx context.Context, s *Selection, facet Facet, after string, limit int) ([]string, error) {
	return all[string](ctx, q, "SELECT DISTINCT ?0 FROM kinds e WHERE e.log_id = ?1 AND ?0 > ?2 AND ?3 ORDER BY ?0 LIMIT ?4",
		bun.Ident(facet), s.LogID, after, s.kindCondition(), limit)
}
