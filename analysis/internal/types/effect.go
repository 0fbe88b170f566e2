package types

import "slices"

// A Write says that a field of some value of type Owner may have been set to a
// value of type Value. A Write with no Field stands for code that is out of
// sight, which may have set any field to anything that is declared for it.
type Write struct {
	Field        *Field
	Owner, Value *Type
}

// Mutable reports whether any write could change the type.
func (t *Type) Mutable() bool { return t.mutable != 0 }

// After returns what the values of the type may be after a write that may or
// may not have been to them, or to anything that they hold.
func (t *Type) After(w Write) *Type { return t.after(w, true) }

// AfterElsewhere is After for values to which the write surely was not.
func (t *Type) AfterElsewhere(w Write) *Type { return t.after(w, false) }

func (t *Type) after(w Write, itself bool) *Type {
	if t.mutable == 0 || w.Field != nil && t.mutable&(w.Field.bloom()|lacksBloom) == 0 {
		return t
	}
	out := t.mapShapes(func(s *Shape) *Shape { return s.after(w, itself) })
	element, normal := out.element, out.normal
	if element != nil {
		element = element.After(w)
	}
	if normal != nil {
		normal = normal.After(w)
	}
	if element == out.element && normal == out.normal {
		return out
	}
	u := *out
	u.element, u.normal = element, normal
	return seal(u)
}

// Reaches reports whether the write may be to a value of the type.
func (w Write) Reaches(t *Type) bool {
	return w.Field == nil || t.Has(Unknown) || slices.ContainsFunc(t.shapes, w.reaches)
}

func (w Write) reaches(s *Shape) bool {
	return w.Owner.Has(Unknown) || slices.ContainsFunc(w.Owner.shapes, func(r *Shape) bool {
		return s.object == r.object && (s.kind == nil || r.kind == nil || s.kind.Is(r.kind) || r.kind.Is(s.kind))
	})
}

func (s *Shape) after(w Write, itself bool) *Shape {
	if s.mutable == 0 {
		return s
	}
	out, changed := *s, false
	hit := itself && w.Field != nil && w.reaches(s)
	// An object keeps the slots with which it was made, but may gain an internal method.
	if hit && s.lacks.has(w.Field.trait) && (!s.object || w.Field.Method) {
		out.lacks, changed = s.lacks.minus(s.implies(w.Field)), true
	}
	for _, k := range s.known {
		now := k.now.After(w)
		switch {
		case hit && k.field == w.Field:
			now = Join(now, s.storable(k, w.Value))
		case w.Field == nil && !now.Has(Unknown):
			if declared, _ := s.Declared(k.field); !Sub(declared, now) {
				now = now.With(Unknown)
			}
		}
		if !now.Equal(k.now) {
			k.now = now.nested()
			out.known, changed = setKnown(out.known, k), true
		}
	}
	if !changed {
		return s
	}
	return out.sealed()
}

// storable returns the part of a written value that the field's declaration admits.
func (s *Shape) storable(k knownField, value *Type) *Type {
	declared, _ := s.Declared(k.field)
	if declared.Has(Unknown) && value.Families()&k.now.Families() == 0 {
		return UnknownType // such a write was most likely to another Record
	}
	if declared.Has(Unknown) || value.Has(Unknown) {
		return value
	}
	return Meet(value, declared)
}

// Upcast returns a coarser type, which forgets ranges, String literals and what
// is known of fields.
func (t *Type) Upcast() *Type {
	u := *t.Stable()
	u.ranges = nil
	for class := Integer; class <= BigInt; class++ {
		if r, ok := hull(t.ranges, class); ok {
			if r.Max = inf; r.Min < 0 {
				r.Min = -inf
			} else {
				r.Min = 0
			}
			u.ranges = append(u.ranges, r)
		}
	}
	if t.HasName(StringLiteral) {
		u.bits |= AnyString
		u.setNames(slices.Clone(t.names))
	}
	if t.element != nil {
		u.element = t.element.Upcast()
	}
	if t.normal != nil {
		u.normal = t.normal.Upcast()
	}
	return seal(u)
}

// Stable returns the type without what a write could make untrue.
func (t *Type) Stable() *Type {
	if t.mutable == 0 {
		return t
	}
	u := *t
	if t.element != nil {
		u.element = t.element.Stable()
	}
	if t.normal != nil {
		u.normal = t.normal.Stable()
	}
	return seal(u).mapShapes(func(s *Shape) *Shape {
		out := *s
		out.lacks, out.known = nil, nil
		for _, k := range s.known {
			if k.declared != nil {
				out.known = append(out.known, knownField{k.field, k.declared, k.declared})
			}
		}
		return out.sealed()
	})
}
