package proof

import (
	"errors"
	"slices"
	"strconv"

	"github.com/recalled/recalled/audit"
)

// ErasePerson blanks the person part of e, and replaces its salt with its commitment.
func (s *Seals) ErasePerson(e *audit.Content) {
	commitment := CommitPerson(e, s.Person)
	s.Person = commitment[:]
	e.Actor = audit.Actor{Type: e.Actor.Type, ID: audit.Deleted}
	e.Metadata, e.Description, e.IPAddress, e.UserAgent, e.IdempotencyKey = nil, "", "", "", ""
}

// EraseTarget does the same for one target, which keeps its type.
func (s *Seals) EraseTarget(e *audit.Content, index int) {
	commitment := CommitTarget(e.Targets[index], s.Targets[index])
	s.Targets[index] = commitment[:]
	e.Targets[index] = audit.Target{Type: e.Targets[index].Type, ID: audit.Deleted}
}

// ErasedParts names the erased parts: "person", and "target:<index>:<type>".
// The type is spelt out because an erased target's commitment no longer vouches for it.
func (s *Seals) ErasedParts(e *audit.Content) []string {
	var parts []string
	if s.Person.Erased() {
		parts = append(parts, "person")
	}
	for i, seal := range s.Targets {
		if seal.Erased() {
			parts = append(parts, "target:"+strconv.Itoa(i)+":"+e.Targets[i].Type)
		}
	}
	return parts
}

// Fit checks that the seals are well formed for e, and that every part they
// call erased is blank: its commitment cannot notice a value put there since.
func (s *Seals) Fit(e *audit.Content) error {
	malformed := func(seal Seal) bool { return !seal.WellFormed() }
	if malformed(s.Person) || len(s.Context) != SaltSize || len(s.Targets) != len(e.Targets) || slices.ContainsFunc(s.Targets, malformed) {
		return errors.New("its salts do not fit its parts")
	}
	blank := e.Actor == audit.Actor{Type: e.Actor.Type, ID: audit.Deleted} && len(e.Metadata) == 0 &&
		e.Description == "" && e.IPAddress == "" && e.UserAgent == "" && e.IdempotencyKey == ""
	if s.Person.Erased() && !blank {
		return errors.New("its erased actor has been given values")
	}
	for i, target := range e.Targets {
		if s.Targets[i].Erased() && (target.ID != audit.Deleted || target.Name != "") {
			return errors.New("an erased target has been given values")
		}
	}
	return nil
}

// ErasureStatement is the text whose MAC marks an erasure as lawful.
func ErasureStatement(hash string, at audit.Time, parts []string) []byte {
	b := audit.AppendTime(nil, `{"at":`, &at)
	b = audit.AppendText(b, `,"hash":`, hash)
	separator := `,"parts":[`
	for _, part := range parts {
		b = audit.AppendText(b, separator, part)
		separator = ","
	}
	return append(b, `],"type":"erasure"}`...)
}
