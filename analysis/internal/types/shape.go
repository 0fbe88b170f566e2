package types

import (
	"cmp"
	"slices"
)

// A Shape is a set of Records or of objects: those that have some traits, lack
// others, and hold values of known types in some fields.
type Shape struct {
	model      *Model
	object     bool
	kind       *Kind // of a Record; nil for a plain one, and for objects
	has, lacks traits
	known      []knownField // by trait

	depth         uint8
	hash, mutable uint64
}

// A knownField says more of a field than the shape's kinds do.
type knownField struct {
	field *Field
	now   *Type
	// declared is what the type itself declares ("a Record with fields ..."),
	// which no write changes; nil if it declares nothing.
	declared *Type
}

func setKnown(known []knownField, k knownField) []knownField {
	i, found := slices.BinarySearchFunc(known, k, func(a, b knownField) int { return cmp.Compare(a.field.trait, b.field.trait) })
	if found {
		return slices.Concat(known[:i], []knownField{k}, known[i+1:])
	}
	return slices.Concat(known[:i], []knownField{k}, known[i:])
}

func (f *Field) bloom() uint64 { return 1 << (f.trait % 63) }

// lacksBloom marks a type that knows of something that a value lacks.
const lacksBloom = 1 << 63

// sealed returns the shape in normal form, with its derived fields.
func (s Shape) sealed() *Shape {
	redundant := func(k knownField) bool { return k.declared == nil && k.now.Equal(s.declaredByKinds(k.field)) }
	if slices.ContainsFunc(s.known, redundant) {
		s.known = slices.DeleteFunc(slices.Clone(s.known), redundant)
	}
	s.hash, s.depth, s.mutable = 1, 0, 0
	if s.object {
		s.hash = 2
	}
	s.hash = s.lacks.mix(s.has.mix(s.hash))
	if !s.lacks.empty() {
		s.mutable = lacksBloom
	}
	for _, k := range s.known {
		s.hash = Mix(Mix(s.hash, uint64(k.field.trait)), k.now.hash)
		s.depth, s.mutable = max(s.depth, k.now.depth+1), s.mutable|k.now.mutable
		if k.declared != nil {
			s.hash = Mix(s.hash, k.declared.hash)
		}
		if k.declared == nil || !k.declared.Equal(k.now) {
			s.mutable |= k.field.bloom()
		}
	}
	slot := &s.model.shapes[s.hash%uint64(len(s.model.shapes))]
	stored := slot.Load()
	if stored == nil || stored.hash != s.hash {
		stored = new(s)
		slot.Store(stored)
	}
	return stored
}

func (s *Shape) asType() *Type { return seal(Type{shapes: []*Shape{s}}) }

// IsObject reports whether the shape is of ECMAScript objects.
func (s *Shape) IsObject() bool { return s.object }

// Kind returns the kind of a Record, or nil.
func (s *Shape) Kind() *Kind { return s.kind }

// implies returns the traits that go with having a field.
func (s *Shape) implies(f *Field) traits {
	if s.object {
		return s.model.traits[f.trait].implies
	}
	return traits(nil).with(f.trait)
}

func (s *Shape) knownOf(f *Field) (knownField, bool) {
	for _, k := range s.known {
		if k.field == f {
			return k, true
		}
	}
	return knownField{field: f}, false
}

// declaredByKinds returns the type that the shape's kinds give a field or,
// failing that, the kinds that a value of the shape may be of.
func (s *Shape) declaredByKinds(f *Field) *Type {
	possible := Never
	for _, d := range slices.Backward(f.decls) {
		if s.has.has(d.kind.trait) {
			return d.typ
		}
		if s.object && d.kind.Object || s.kind != nil && d.kind.Is(s.kind) {
			possible = Join(possible, d.typ)
		}
	}
	if possible.IsNever() {
		return UnknownType
	}
	return possible
}

// fieldType returns the values that a field holds where it is present.
func (s *Shape) fieldType(f *Field) *Type {
	if k, ok := s.knownOf(f); ok {
		return k.now
	}
	return s.declaredByKinds(f)
}

func (s *Shape) sub(r *Shape) bool {
	if s.hash == r.hash {
		return true
	}
	if s.object != r.object || !r.has.within(s.has) || !r.lacks.within(s.lacks) {
		return false
	}
	for _, k := range r.known {
		if !s.lacks.has(k.field.trait) && !Sub(s.fieldType(k.field), k.now) {
			return false
		}
	}
	for _, k := range s.known {
		if wide := r.fieldType(k.field); !wide.Has(Unknown) && !Sub(k.now, wide) {
			return false
		}
	}
	return true
}

// akin reports whether two shapes are better kept as one than as a union.
func (s *Shape) akin(r *Shape) bool {
	switch {
	case s.object != r.object:
		return false
	case s.kind != nil && r.kind != nil:
		return s.kind.Is(r.kind) || r.kind.Is(s.kind)
	default:
		return s.kind == r.kind && (s.has.within(r.has) || r.has.within(s.has))
	}
}

// merge returns one shape that includes both.
func (s *Shape) merge(r *Shape) *Shape {
	out := Shape{model: s.model, object: s.object, kind: s.kind, has: s.has.and(r.has), lacks: s.lacks.and(r.lacks)}
	if s.kind != nil && s.kind.Is(r.kind) {
		out.kind = r.kind
	}
	for _, k := range slices.Concat(s.known, r.known) {
		mine, _ := s.knownOf(k.field)
		theirs, _ := r.knownOf(k.field)
		switch f := k.field; {
		case s.lacks.has(f.trait):
			k.now = r.fieldType(f)
		case r.lacks.has(f.trait):
			k.now = s.fieldType(f)
		default:
			k.now, k.declared = Join(s.fieldType(f), r.fieldType(f)), joinInner(mine.declared, theirs.declared)
		}
		out.known = setKnown(out.known, k)
	}
	return out.sealed()
}

func joinShapes(a, b []*Shape) []*Shape {
	if len(a) == 0 {
		return b
	}
	if len(b) == 0 {
		return a
	}
	out := slices.Clone(a)
	for _, s := range b {
		for {
			i := slices.IndexFunc(out, s.akin)
			if i < 0 {
				break
			}
			if s.sub(out[i]) {
				s = out[i]
			} else if !out[i].sub(s) {
				s = s.merge(out[i])
			}
			out = slices.Delete(out, i, i+1)
		}
		out = append(out, s)
	}
	slices.SortFunc(out, func(s, r *Shape) int { return cmp.Compare(s.hash, r.hash) })
	return out
}

// meet returns the common values of two shapes, or nil if there is none.
func (s *Shape) meet(r *Shape) *Shape {
	if s.object != r.object || s.has.meets(r.lacks) || r.has.meets(s.lacks) {
		return nil
	}
	if s.sub(r) {
		return s
	}
	out := Shape{model: s.model, object: s.object, kind: s.kind, has: s.has.or(r.has), lacks: s.lacks.or(r.lacks), known: s.known}
	switch {
	case s.kind == nil && r.kind == nil:
	case s.kind == nil || r.kind == nil:
		out.kind = cmp.Or(s.kind, r.kind)
		if plain := out.has.minus(out.kind.has); !out.kind.mayHaveAll(plain) {
			return nil
		}
	case r.kind.Is(s.kind):
		out.kind = r.kind
	case !s.kind.Is(r.kind):
		return nil
	}
	for _, k := range r.known {
		mine, ok := s.knownOf(k.field)
		if ok {
			k.now, k.declared = Meet(mine.now, k.now), cmp.Or(mine.declared, k.declared)
		} else if declared := s.declaredByKinds(k.field); !declared.Has(Unknown) {
			k.now = Meet(declared, k.now)
		}
		if k.now.IsNever() {
			if out.has.has(k.field.trait) {
				return nil
			}
			out.lacks = out.lacks.with(k.field.trait)
		}
		out.known = setKnown(out.known, k)
	}
	return out.sealed()
}

// mayHaveAll reports whether a Record of the kind, or of a sub-kind, can have the fields.
func (k *Kind) mayHaveAll(fields traits) bool {
	return k.Open || fields.minus(k.has).within(k.optional) ||
		slices.ContainsFunc(k.children, func(child *Kind) bool { return child.mayHaveAll(fields) })
}

// minusAll returns what is left of s without the others, or nil.
func (s *Shape) minusAll(others []*Shape, lenient bool) *Shape {
	if lenient && s.object && len(others) > 1 && s.coveredBy(others) {
		return nil
	}
	for _, r := range others {
		if s.object != r.object {
			continue
		}
		if lenient && s.fits(r) {
			return nil
		}
		if s = s.minus(r); s == nil {
			return nil
		}
	}
	return s
}

// coveredBy reports whether an object has a slot that only kinds among some shapes have.
func (s *Shape) coveredBy(others []*Shape) bool {
	for i := range s.has.all() {
		f := s.model.fields[s.model.traits[i].name]
		if f != nil && f.trait == i && len(f.decls) > 1 && !slices.ContainsFunc(f.decls, func(d fieldDecl) bool {
			return !slices.ContainsFunc(others, d.kind.Type.shapes[0].sub)
		}) {
			return true
		}
	}
	return false
}

// fits is sub, except that unknown fields fit, and that a plain Record is taken
// for one of a kind if it has the kind's fields.
func (s *Shape) fits(r *Shape) bool {
	if s.has.meets(r.lacks) {
		return false
	}
	for i := range r.has.minus(s.has).all() {
		if s.object || s.kind != nil || s.model.traits[i].kind == nil && !s.has.empty() {
			return false
		}
	}
	for _, k := range r.known {
		if !s.lacks.has(k.field.trait) && !Fits(s.fieldType(k.field), k.now) {
			return false
		}
	}
	return true
}

// minus is exact where r differs from s in one respect, and otherwise keeps s.
func (s *Shape) minus(r *Shape) *Shape {
	if s.has.meets(r.lacks) || r.has.meets(s.lacks) || s.kind != nil && r.kind != nil && !s.kind.Is(r.kind) && !r.kind.Is(s.kind) {
		return s
	}
	out, respects := *s, 0
	if missing := r.has.minus(s.has); !missing.empty() {
		respects += 2
		for i := range missing.all() {
			if t := s.model.traits[i]; (s.object || t.kind != nil) && missing.within(t.implies) || missing.within(traits(nil).with(i)) {
				out.lacks, respects = out.lacks.with(i), 1
			}
		}
	}
	if !r.lacks.within(s.lacks) {
		respects += 2
	}
	for _, k := range r.known {
		if rest := Minus(s.fieldType(k.field), k.now); !rest.IsNever() {
			mine, _ := s.knownOf(k.field)
			out.known = setKnown(out.known, knownField{k.field, rest, mine.declared})
			respects++
		}
	}
	switch respects {
	case 0:
		return nil
	case 1:
		return out.sealed()
	default:
		return s
	}
}

func (s *Shape) widen(old []*Shape) *Shape {
	i := slices.IndexFunc(old, s.akin)
	if i < 0 || len(s.known) == 0 {
		return s
	}
	out := *s
	out.known = slices.Clone(s.known)
	for j, k := range out.known {
		if before, ok := old[i].knownOf(k.field); ok {
			out.known[j].now = Widen(before.now, k.now)
		}
	}
	return out.sealed()
}
