package infer

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// symbolSlot is the one slot that a primitive value has.
const symbolSlot = "Description"

func (r *run) readField(e *ir.Field) *symbol {
	owner := r.eval(e.X)
	if s := r.completionField(owner, e); s != nil {
		return s
	}
	if r.model.Field(e.Name) == nil {
		owner.examine() // the fault is in the name, whatever the owner is
	} else {
		owner = r.asValue(owner, e.X)
	}
	return r.fieldOf(owner, e.X, e.Name, e)
}

func (r *run) computedField(e *ir.ComputedField) *symbol {
	owner := r.value(e.X)
	if name, ok := soleName(r.typeOf(r.value(e.Name))); ok {
		if f := r.model.Field(name); f != nil && !r.typeOf(owner).Field(f).IsNever() {
			return r.readKnown(owner, f, e)
		}
	}
	r.expect(owner, types.Join(r.model.Object, r.anyRecord), Mismatch{Problem: Operand, Expr: e.X, Name: "a field access"})
	return r.unknown(e)
}

// fieldOf reads a field of owner, the value of x.
func (r *run) fieldOf(owner *symbol, x ir.Expr, name string, e ir.Expr) *symbol {
	f := r.accessible(owner, x, name, e, ReadField)
	if f == nil {
		return r.unknown(e)
	}
	return r.readKnown(owner, f, e)
}

func (r *run) readKnown(owner *symbol, f *types.Field, e ir.Expr) *symbol {
	if s := r.linked(owner, f); s != nil {
		// The same value, but what the text declares of it is what it declares of the field.
		s.wide = types.Join(s.wide, r.declaredField(r.typeOf(owner), f))
		return s
	}
	t := r.typeOf(owner)
	content := t.Field(f)
	if content.IsNever() {
		return r.unknown(e)
	}
	if _, asserted := r.instr.(*ir.Assert); asserted && slices.ContainsFunc(t.Shapes(), (*types.Shape).IsNew) {
		return r.newSymbol(content.With(types.Undefined), e) // whatever its table says, a slot is that until it is set
	}
	s := r.newSymbol(content, e)
	s.source, s.wide = owner, types.Join(content, r.declaredField(t, f))
	if r.refinement == Guards {
		r.link(owner, f, s)
	}
	return s
}

func (r *run) declaredField(t *types.Type, f *types.Field) *types.Type {
	all := types.Never.With(t.Bits() & types.Unknown)
	for _, s := range t.Shapes() {
		declared, _ := s.Declared(f)
		all = types.Join(all, declared)
	}
	return all
}

// accessible checks that owner, the value of x, has a field, and narrows it to
// the values that do. It returns nil if none can.
func (r *run) accessible(owner *symbol, x ir.Expr, name string, e ir.Expr, problem Problem) *types.Field {
	t, f := r.typeOf(owner), r.model.Field(name)
	m := Mismatch{Problem: problem, Expr: x, With: e, Span: e.Place(), Name: name, Got: t}
	if f == nil {
		m.Bad, m.Presence = t, types.Undeclared
		m.Doubtful = r.program.Incomplete || slices.ContainsFunc(t.Shapes(), func(s *types.Shape) bool { return s.Kind() != nil && s.Kind().Open })
		r.noteField(m, owner)
		return nil
	}
	if r.audit(problem, t); t.Only(types.Unknown) {
		return f
	}
	if name == symbolSlot && t.Has(types.Symbol) {
		r.expect(owner, r.structured.With(types.Symbol), Mismatch{Problem: Operand, Expr: x, Name: "a field access"})
		return f
	}
	m.Bad = types.Misfit(t, r.structured)
	if !m.Bad.IsNever() {
		m.Presence = types.Undeclared
	}
	plain := true
	for _, s := range t.Shapes() {
		p := s.Presence(f)
		addable := problem == WriteField && (f.Method || !s.IsObject() && (p != types.Undeclared && p != types.InSubKind || s.Kind() == nil))
		if p > types.Unstated && !addable && (!t.Has(types.Unknown) || p == types.Lacking || p == types.Undeclared && s.Kind() != nil) {
			m.Bad, m.Presence = types.Join(m.Bad, s.Type()), max(m.Presence, p)
		}
		plain = plain && addable
	}
	having := t.Having(f)
	if problem == WriteField && plain && len(t.Shapes()) > 0 {
		having = types.Narrow(t, r.structured)
	}
	if !m.Bad.IsNever() {
		m.Want = having
		r.noteField(m, owner)
	}
	if having.IsNever() {
		return nil
	}
	r.succeeded(owner, having)
	return f
}

func (r *run) noteField(m Mismatch, owner *symbol) {
	if !r.observing {
		return
	}
	for _, s := range m.Got.Shapes() {
		m.Names = append(m.Names, s.FieldNames()...)
	}
	r.note(m, owner)
}

// setField stores a value in a field of owner, the value of x.
func (r *run) setField(owner *symbol, x ir.Expr, name string, target, value ir.Expr) {
	f := r.accessible(owner, x, name, target, WriteField)
	if f == nil {
		r.eval(value).examine()
		// One mistake is one finding: later steps take the field to be there.
		if f = r.model.Field(name); f != nil {
			r.replace(owner, r.typeOf(owner).Written(f, types.UnknownType))
		}
		return
	}
	want := r.declaredField(r.typeOf(owner), f)
	var kind *types.Kind
	for _, s := range r.typeOf(owner).Shapes() {
		if _, k := s.Declared(f); k != nil {
			kind = k
		}
	}
	s := r.expect(r.stored(value, want), want, Mismatch{Problem: FieldValue, Expr: value, Name: name, Kind: kind})
	content := r.content(s, want)
	if !content.Equal(r.typeOf(s)) || r.refinement != Guards {
		s = nil
	}
	if list := owner.source; list != nil && !r.typeOf(owner).Lacking(f).IsNever() && r.typeOf(list).Element() != nil {
		r.grow(list, types.UnknownType) // its elements may now have more fields
	}
	r.write(owner, f, s, content)
}

// content returns the type of a field of a declared type once a value is stored in it.
func (r *run) content(s *symbol, declared *types.Type) *types.Type {
	t := escaped(r.typeOf(s))
	if s.implicit {
		t = t.Payload()
	}
	if t.Has(types.Unknown) || t.IsNever() {
		return t.With(types.Unknown)
	}
	if t.Element() != nil || !types.Sub(t, declared) {
		if both := types.Meet(t, declared); !both.IsNever() {
			return both
		}
	}
	return t
}

func (r *run) record(e *ir.Record) *symbol {
	if e.Kind == "Completion Record" {
		return r.completionLiteral(e)
	}
	kind := r.model.Kind(e.Kind)
	var fields []*types.Field
	var symbols []*symbol
	var wants []*types.Type
	extra := 0
	for _, init := range e.Fields {
		f, want := r.model.Field(init.Name), types.UnknownType
		m := Mismatch{Problem: FieldValue, Expr: init.Value, Name: init.Name}
		if f != nil && kind != nil {
			m.Kind, want = kind.Declaration(f)
		}
		if kind != nil && m.Kind == nil && !kind.Open {
			extra++
			r.note(Mismatch{Problem: ExtraField, Span: init.Span, Name: init.Name, Kind: kind, Names: kind.Type.Shapes()[0].FieldNames()}, nil)
		}
		s := r.expect(r.stored(init.Value, want), want, m)
		if f != nil {
			fields, symbols, wants = append(fields, f), append(symbols, s), append(wants, want)
		}
	}
	if kind != nil && !e.Partial && r.observing {
		given := func(name string) bool {
			return slices.ContainsFunc(e.Fields, func(f ir.FieldInit) bool { return f.Name == name })
		}
		// A field that the kind lacks is likely a misspelling of the one that is missing.
		if missing := without(kind.Required(), given); len(missing) > 0 && extra == 0 {
			r.note(Mismatch{Problem: MissingField, Expr: e, Kind: kind, Names: missing}, nil)
		}
	}
	if kind == nil && e.Kind != "" || kind != nil && kind.Object {
		return r.unknown(e)
	}
	contents := make([]*types.Type, len(symbols))
	for i, s := range symbols {
		contents[i] = r.content(s, wants[i])
	}
	s := r.newSymbol(r.model.NewRecord(kind, fields, contents), e)
	s.fresh, s.local = true, true
	for i, value := range symbols {
		if _, literal := value.expr.(*ir.Value); !literal && r.refinement == Guards && contents[i].Equal(r.typeOf(value)) {
			r.link(s, fields[i], value)
		}
	}
	return s
}
