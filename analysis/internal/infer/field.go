package infer

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// symbolSlot is the one slot that a primitive value has.
const symbolSlot = "Description"

func (ev *evaluator) readField(e *ir.Field) *symbol {
	owner := ev.eval(e.X)
	if s := ev.completionField(owner, e); s != nil {
		return s
	}
	if ev.model.Field(e.Name) == nil {
		owner.examine() // the fault is in the name, whatever the owner is
	} else {
		owner = ev.asValue(owner, e.X)
	}
	return ev.fieldOf(owner, e.X, e.Name, e)
}

func (ev *evaluator) computedField(e *ir.ComputedField) *symbol {
	owner := ev.value(e.X)
	if name, ok := soleName(ev.typeOf(ev.value(e.Name))); ok {
		if f := ev.model.Field(name); f != nil && !ev.typeOf(owner).Field(f).IsNever() {
			return ev.readKnown(owner, f, e)
		}
	}
	ev.require(owner, e.X, ev.structured, "a field access")
	return ev.unknown(e)
}

// fieldOf reads a field of owner, the value of x.
func (fr *frame) fieldOf(owner *symbol, x ir.Expr, name string, e ir.Expr) *symbol {
	f := fr.accessible(owner, x, name, e, false)
	if f == nil {
		return fr.unknown(e)
	}
	return fr.readKnown(owner, f, e)
}

func (fr *frame) readKnown(owner *symbol, f *types.Field, e ir.Expr) *symbol {
	if s := fr.linked(owner, f); s != nil {
		// The same value, but what the text declares of it is what it declares of the field.
		s.declaredType = types.Join(s.declaredType, fr.declaredField(fr.typeOf(owner), f))
		return s
	}
	t := fr.typeOf(owner)
	content := t.Field(f)
	if content.IsNever() {
		return fr.unknown(e)
	}
	if _, asserted := fr.instr.(*ir.Assert); asserted && slices.ContainsFunc(t.Shapes(), (*types.Shape).IsNew) {
		return fr.newSymbol(content.With(types.Undefined), e) // whatever its table says, a slot is that until it is set
	}
	s := fr.newSymbol(content, e)
	s.source, s.declaredType = owner, types.Join(content.Without(types.Unknown), fr.declaredField(t, f))
	if fr.refinement == Guards {
		fr.link(owner, f, s)
	}
	return s
}

func (mem *memory) declaredField(t *types.Type, f *types.Field) *types.Type {
	all := types.Never.With(t.Bits() & types.Unknown)
	for _, s := range t.Shapes() {
		declared, _ := s.Declared(f)
		all = types.Join(all, declared)
	}
	return all
}

// accessible records a read or write of a field of owner, the value of x, and
// narrows owner to the values that have the field. It returns nil if none can.
func (fr *frame) accessible(owner *symbol, x ir.Expr, name string, e ir.Expr, write bool) *types.Field {
	t, f := fr.typeOf(owner), fr.model.Field(name)
	if f != nil && name == symbolSlot && t.Has(types.Symbol) {
		fr.require(owner, x, fr.structured.With(types.Symbol), "a field access")
		return f
	}
	access := Access{Site: fr.at(e), Owner: fr.valueOf(owner, x), Name: name, Write: write, Having: t, Without: types.Never}
	switch {
	case f == nil:
		access.Having, access.Without, access.Presence = types.Never, t, types.Undeclared
	case !t.Only(types.Unknown):
		access.divide(f, fr.structured)
	}
	if record(fr.journal, access); f == nil || access.Having.IsNever() && !t.IsNever() {
		return nil
	}
	fr.succeeded(owner, access.Having)
	return f
}

// divide tells the owners that have a field from those that may not.
func (a *Access) divide(f *types.Field, structured *types.Type) {
	t := a.Owner.Type
	if a.Without = types.Misfit(t, structured); !a.Without.IsNever() {
		a.Presence = types.Undeclared
	}
	allGain := len(t.Shapes()) > 0
	for _, s := range t.Shapes() {
		p := s.Presence(f)
		gains := a.Write && mayGain(s, f, p)
		ruledOut := p == types.Lacking || p == types.Undeclared && s.Kind() != nil
		if p > types.Unstated && !gains && (ruledOut || !t.Has(types.Unknown)) {
			a.Without, a.Presence = types.Join(a.Without, s.Type()), max(a.Presence, p)
		}
		allGain = allGain && gains
	}
	if allGain {
		a.Having = types.Narrow(t, structured)
	} else {
		a.Having = t.Having(f)
	}
}

// mayGain reports whether a write may give a field to the values of a shape.
func mayGain(s *types.Shape, f *types.Field, p types.Presence) bool {
	ofItsKind := s.Kind() == nil || p != types.Undeclared && p != types.InSubKind
	return f.Method || !s.IsObject() && ofItsKind
}

// setField stores a value in a field of owner, the value of x.
func (r *run) setField(owner *symbol, x ir.Expr, name string, target, value ir.Expr) {
	before := r.typeOf(owner)
	f := r.accessible(owner, x, name, target, true)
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
	s := r.fieldValue(value, want, FieldValue{Name: name, Kind: kind, ByName: borrowsSlot(before, f), Followed: isPlainRecord(before)})
	content := r.content(s, want)
	if !content.Equal(r.typeOf(s)) || r.refinement != Guards {
		s = nil
	}
	if list := owner.source; list != nil && !r.typeOf(owner).Lacking(f).IsNever() && r.typeOf(list).Element() != nil {
		r.grow(list, types.UnknownType) // its elements may now have more fields
	}
	r.write(owner, f, s, content)
}

// fieldValue evaluates what is stored in a field, and completes the fact of that.
func (ev *evaluator) fieldValue(e ir.Expr, want *types.Type, fact FieldValue) (s *symbol) {
	s, fact.Demand = ev.expect(ev.stored(e, want), e, want)
	record(ev.journal, fact)
	ev.noteStore(fact.Name, s, want)
	return s
}

func isPlainRecord(t *types.Type) bool {
	shapes := t.Shapes()
	return len(shapes) == 1 && !t.Has(types.Unknown) && !shapes[0].IsObject() && shapes[0].Kind() == nil
}

// borrowsSlot reports whether a type is of objects whose own kind is not said to have a slot.
func borrowsSlot(t *types.Type, f *types.Field) bool {
	return len(t.Shapes()) > 0 && !slices.ContainsFunc(t.Shapes(), func(s *types.Shape) bool {
		p := s.Presence(f)
		return !s.IsObject() || !s.OfNamedKind() || p == types.Present || p == types.Optional
	})
}

// content returns the type of a field of a declared type once a value is stored in it.
func (mem *memory) content(s *symbol, declared *types.Type) *types.Type {
	t := escaped(mem.typeOf(s))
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

func (ev *evaluator) recordLiteral(e *ir.Record) *symbol {
	kind := ev.model.Kind(e.Kind)
	var fields []*types.Field
	var symbols []*symbol
	var wants []*types.Type
	for _, init := range e.Fields {
		f, want := ev.model.Field(init.Name), types.UnknownType
		var declaredBy *types.Kind
		if f != nil && kind != nil {
			declaredBy, want = kind.Declaration(f)
		}
		s := ev.fieldValue(init.Value, want, FieldValue{Name: init.Name, Kind: declaredBy, Followed: e.Kind == ""})
		if f != nil {
			fields, symbols, wants = append(fields, f), append(symbols, s), append(wants, want)
		}
	}
	record(ev.journal, RecordLiteral{Site: ev.at(e), Expr: e, Kind: kind})
	if kind == nil && e.Kind != "" || kind != nil && kind.Object {
		return ev.unknown(e)
	}
	contents := make([]*types.Type, len(symbols))
	for i, s := range symbols {
		contents[i] = ev.content(s, wants[i])
	}
	s := ev.newSymbol(ev.model.NewRecord(kind, fields, contents), e)
	s.fresh, s.local = true, true
	for i, value := range symbols {
		if _, literal := value.expr.(*ir.Value); !literal && ev.refinement == Guards && contents[i].Equal(ev.typeOf(value)) {
			ev.link(s, fields[i], value)
		}
	}
	return s
}
