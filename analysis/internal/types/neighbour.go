package types

import "slices"

// This file tells apart kinds of value that the lattice lets overlap.

// Unrelated reports whether the text gives no value two types: they are different kinds of opaque value,
// or kinds of object that have no slot in common and that no third kind joins.
func (m *Model) Unrelated(a, b *Type) bool {
	switch {
	case a.IsNever() || a.Has(Unknown) || b.Has(Unknown):
		return false
	case a.Families() == m.Object.Families():
		others := Meet(b, m.Object).shapes
		mayJoin := func(s *Shape) bool { return slices.ContainsFunc(others, s.mayAlsoBe) }
		return len(others) > 0 && !slices.ContainsFunc(a.shapes, mayJoin)
	default:
		return !m.Atoms.IsNever() && Sub(a, m.Atoms) && !Overlaps(a, b) && Overlaps(b, m.Atoms)
	}
}

func (s *Shape) mayAlsoBe(r *Shape) bool {
	mine, theirs := s.telling(), r.telling()
	if mine.empty() || theirs.empty() || mine.meets(theirs) {
		return true
	}
	hasBoth := func(t trait) bool { return t.implies.meets(mine) && t.implies.meets(theirs) }
	return slices.ContainsFunc(s.model.traits, hasBoth)
}

// telling returns the slots that make the objects of a shape what they are: those of its kinds.
// It returns none if they may be made with any further slots.
func (s *Shape) telling() (slots traits) {
	if s.has.meets(s.model.open) {
		return nil
	}
	for i := range s.has.all() {
		if kind := s.model.traits[i].kind; kind != nil {
			slots = slots.or(kind.has)
		}
	}
	for i := range slots.all() {
		if t := s.model.traits[i]; t.kind != nil || s.model.fields[t.name].Method || s.model.fields[t.name].universal {
			slots = slots.minus(traits(nil).with(i))
		}
	}
	return slots
}
