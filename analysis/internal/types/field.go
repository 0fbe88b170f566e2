package types

import "slices"

// Presence says whether the values of a shape have a field.
type Presence uint8

// The degrees of presence.
const (
	Present    Presence = iota
	Unstated            // nothing says which fields they have
	Optional            // their kind says that they may
	InSubKind           // some sub-kind of their kind has it
	Unproved            // they are objects, and nothing shows that they have the slot
	Lacking             // a test, or the step that made them, shows that they do not
	Undeclared          // their kind has no such field
)

// Presence says whether the values of the shape have a field.
func (s *Shape) Presence(f *Field) Presence {
	_, known := s.knownOf(f)
	switch {
	case s.has.has(f.trait), s.object && f.universal:
		return Present
	case s.lacks.has(f.trait), !f.Method && !s.lacks.empty() && s.IsNew():
		return Lacking
	case s.object && slices.ContainsFunc(f.decls, func(d fieldDecl) bool { return s.has.has(d.kind.trait) }):
		return Optional
	case s.object && s.has.meets(s.model.open):
		return Unstated
	case s.object:
		return Unproved
	case s.unlisted():
		return Unstated
	case s.kind == nil && known, s.kind != nil && s.kind.optional.has(f.trait):
		return Optional
	case s.kind == nil:
		return Undeclared
	case slices.ContainsFunc(f.decls, func(d fieldDecl) bool { return d.kind.Is(s.kind) && !d.kind.has.meets(s.lacks) }):
		return InSubKind
	case s.kind.Open:
		return Unstated
	default:
		return Undeclared
	}
}

// unlisted reports whether the shape is of Records whose fields nothing lists.
// Learning of one field then says nothing of the others.
func (s *Shape) unlisted() bool { return !s.object && s.kind == nil && s.has.empty() }

// Type returns the type of the shape alone.
func (s *Shape) Type() *Type { return s.asType() }

// Declared returns the type that is declared for a field of the shape, with the
// kind that declares it, if one does.
func (s *Shape) Declared(f *Field) (*Type, *Kind) {
	if k, ok := s.knownOf(f); ok && k.declared != nil {
		return k.declared, nil
	}
	for _, d := range slices.Backward(f.decls) {
		if s.has.has(d.kind.trait) {
			return d.typ, d.kind
		}
	}
	return s.declaredByKinds(f), nil
}

// FieldNames returns the fields that the values of the shape have or may have.
func (s *Shape) FieldNames() []string {
	fields := s.has
	if s.kind != nil {
		fields = fields.or(s.kind.optional)
	}
	var names []string
	for i := range fields.all() {
		if t := s.model.traits[i]; t.kind == nil {
			names = append(names, t.name)
		}
	}
	return names
}

// Field returns what a field may hold in the Records and objects of the type.
func (t *Type) Field(f *Field) *Type {
	all := Never
	for _, s := range t.shapes {
		if p := s.Presence(f); p != Lacking && p != Undeclared {
			all = Join(all, s.fieldType(f))
		}
	}
	return all.With(t.bits & Unknown)
}

// mapShapes replaces each shape by the result of f, which may be nil.
func (t *Type) mapShapes(f func(*Shape) *Shape) *Type {
	mapped, changed := make([]*Shape, 0, maxShapes), false
	for _, s := range t.shapes {
		r := f(s)
		if changed = changed || r == nil || r.hash != s.hash; r != nil {
			mapped = append(mapped, r)
		}
	}
	if !changed {
		return t
	}
	u := *t
	u.shapes = nil
	for _, s := range mapped {
		u.shapes = joinShapes(u.shapes, []*Shape{s})
	}
	return seal(u)
}

// Having returns the Records and objects of the type that may have a field, as having it.
func (t *Type) Having(f *Field) *Type {
	having := t.mapShapes(func(s *Shape) *Shape {
		switch s.Presence(f) {
		case Present:
			return s
		case Lacking:
			return nil
		case Undeclared:
			if s.kind != nil {
				return nil
			}
		case InSubKind:
			return s.subKindWith(f)
		case Unstated:
			if s.unlisted() {
				return s
			}
		case Optional:
			if s.object && len(f.decls) > 1 { // other kinds have a slot of that name, and it need not be of those
				return s.gaining(traits(nil).with(f.trait)).sealed()
			}
		case Unproved:
		}
		out := *s
		if out.has = s.has.or(s.implies(f)); out.has.meets(s.lacks) {
			out.has = s.has.with(f.trait)
		}
		return out.sealed()
	})
	if having.bits&^Unknown == 0 && having.element == nil && having.normal == nil && having.closure == nil &&
		len(having.names)+len(having.ranges)+len(having.nodes) == 0 {
		return having
	}
	return seal(Type{bits: t.bits & Unknown, shapes: having.shapes})
}

// subKindWith narrows a Record to the sub-kind that declares a field, if only one does.
func (s *Shape) subKindWith(f *Field) *Shape {
	var owner *Kind
	for _, d := range f.decls {
		if !d.kind.Is(s.kind) || d.kind.has.meets(s.lacks) || owner != nil && d.kind.Is(owner) {
			continue
		}
		if owner != nil {
			owner = s.kind
			break
		}
		owner = d.kind
	}
	out := *s
	out.kind, out.has = owner, s.has.or(owner.has).with(f.trait)
	return out.sealed()
}

// Lacking returns the values of the type that may be without a field, as lacking it.
func (t *Type) Lacking(f *Field) *Type {
	return t.mapShapes(func(s *Shape) *Shape {
		if s.has.has(f.trait) {
			return nil
		}
		out := *s
		out.lacks = s.lacks.with(f.trait)
		return out.sealed()
	})
}

// Where returns the values of the type in which a field may hold one of some
// values, as holding one.
func (t *Type) Where(f *Field, values *Type) *Type {
	return t.mapShapes(func(s *Shape) *Shape {
		before := s.fieldType(f)
		if before.Has(Unknown) && values.Has(Unknown) {
			return s.holding(f, values)
		}
		now := Narrow(before, values)
		if now.IsNever() {
			return nil
		}
		return s.holding(f, now)
	})
}

func (s *Shape) holding(f *Field, values *Type) *Shape {
	k, _ := s.knownOf(f)
	k.now = values.nested()
	out := *s
	out.known = setKnown(s.known, k)
	return out.sealed()
}

// Written returns the type after a field of its value has been set.
func (t *Type) Written(f *Field, value *Type) *Type {
	return t.mapShapes(func(s *Shape) *Shape {
		out := s.gaining(s.implies(f))
		if s.unlisted() || s.object && f.universal {
			out.has = s.has
		} else if s.has.has(f.trait) {
			out = s // a new object may have a slot without those that usually go with it
		}
		return out.holding(f, value)
	})
}

func (s *Shape) gaining(gained traits) *Shape {
	out := *s
	out.has, out.lacks = s.has.or(gained), s.lacks.minus(gained)
	return &out
}

// Becoming returns the type after its objects have been made into ones of a kind.
func (t *Type) Becoming(k *Kind) *Type {
	return t.mapShapes(func(s *Shape) *Shape {
		if !s.object {
			return s
		}
		return s.gaining(k.has).sealed()
	})
}

// NewObject returns the type of a new object that has some slots besides those
// of its type. If they are all its slots, it is known to lack the others.
func (m *Model) NewObject(t *Type, slots []Name, all bool) *Type {
	return t.mapShapes(func(s *Shape) *Shape {
		out := *s
		for _, name := range slots {
			if f := m.fields[name.Text]; f != nil && name.Class == FieldName {
				out.has = out.has.with(f.trait)
			}
		}
		for i := range m.implied(out.has).all() {
			// It is of the kinds that its slots imply, even if it was made without some of their slots.
			if m.traits[i].kind != nil || !all {
				out.has = out.has.with(i)
			}
		}
		if all {
			out.lacks = m.ofObjects.minus(out.has)
			for i, t := range m.traits {
				if t.kind != nil && t.kind.Object && !out.has.has(i) && t.kind.has.meets(out.lacks) {
					out.lacks = out.lacks.with(i)
				}
			}
		}
		return out.sealed()
	})
}

// NewRecord returns the type of a Record literal. Its kind may be nil.
func (m *Model) NewRecord(k *Kind, fields []*Field, values []*Type) *Type {
	out := Shape{model: m, kind: k}
	if k != nil {
		out.has = k.has
	}
	for i, f := range fields {
		out.has, out.known = out.has.with(f.trait), setKnown(out.known, knownField{field: f, now: values[i].nested()})
	}
	if k != nil {
		out.lacks = k.optional.minus(out.has)
	}
	return out.sealed().asType()
}

// Required returns the fields that every Record of the kind has.
func (k *Kind) Required() []string {
	s := *k.Type.shapes[0]
	s.kind = nil
	return s.FieldNames()
}

// IsNew reports whether the shape is of objects whose making is in sight, so that
// all their slots are known.
func (s *Shape) IsNew() bool { return s.object && s.model.ofObjects.minus(s.has).within(s.lacks) }

// Opened returns the type after a field of its value has been set whose name is not known.
func (t *Type) Opened() *Type {
	return t.mapShapes(func(s *Shape) *Shape {
		out := *s
		out.lacks = nil
		if s.kind == nil && !s.object {
			out.has, out.known = nil, nil
		}
		return out.sealed()
	})
}

// Conflict returns a field whose type in s does not fit what r says of it:
// one that cannot fit, if there is one.
func (s *Shape) Conflict(r *Shape) (name string, got, want *Type) {
	for _, k := range r.known {
		t := s.fieldType(k.field)
		switch {
		case s.object != r.object || !s.has.has(k.field.trait) || Fits(t, k.now):
		case !Overlaps(t, k.now):
			return k.field.Name, t, k.now
		case name == "":
			name, got, want = k.field.Name, t, k.now
		}
	}
	return name, got, want
}

// Missing returns a field that every Record of r has, and that a plain Record of s lacks.
func (s *Shape) Missing(r *Shape) string {
	if s.object || r.object || s.kind != nil || r.kind != nil || s.unlisted() {
		return ""
	}
	for i := range r.has.minus(s.has).all() {
		return s.model.traits[i].name
	}
	return ""
}

// OfNamedKind reports whether the shape is known to be of some kind of Record or object.
func (s *Shape) OfNamedKind() bool {
	for i := range s.has.all() {
		if s.model.traits[i].kind != nil {
			return true
		}
	}
	return false
}
