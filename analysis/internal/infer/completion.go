package infer

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// The fields of a Completion Record, which the lattice models by itself.
var (
	completionType  = &types.Field{Name: "Type", Derived: true}
	completionValue = &types.Field{Name: "Value", Derived: true}
	// normalValue is [[Value]] in a link that holds only if the completion is normal.
	normalValue = &types.Field{Name: "Value", Derived: true}
)

var abruptKinds = []struct {
	bits types.Bits
	enum *types.Type
}{
	{types.Throw, types.Named(types.Enum, "throw")},
	{types.Return, types.Named(types.Enum, "return")},
	{types.Break, types.Named(types.Enum, "break")},
	{types.Continue, types.Named(types.Enum, "continue")},
}

var (
	normalEnum = types.Named(types.Enum, "normal")
	emptyEnum  = types.Named(types.Enum, "empty")
	throwType  = types.Of(types.Throw)
)

func isCompletionField(f *types.Field) bool {
	return f == completionType || f == completionValue || f == normalValue
}

// contents returns what the normal completions of a type contain.
func contents(t *types.Type, implicit bool) *types.Type {
	if implicit {
		return t.Payload()
	}
	if t.Normal() == nil {
		return types.Never.With(t.Bits() & types.Unknown)
	}
	return t.Normal().With(t.Bits() & types.Unknown)
}

// held returns what a field holds in the values of a type.
func (r *run) held(t *types.Type, f *types.Field, implicit bool) *types.Type {
	if !isCompletionField(f) {
		return t.Field(f)
	}
	all := contents(t, implicit)
	switch f {
	case completionType:
		if !all.IsNever() {
			all = normalEnum.With(t.Bits() & types.Unknown)
		}
		for _, kind := range abruptKinds {
			if t.Has(kind.bits) {
				all = types.Join(all, kind.enum)
			}
		}
	case completionValue:
		if t.Has(types.Throw | types.Return) {
			all = types.Join(all, r.model.LanguageValue)
		}
		if t.Has(types.Break | types.Continue) {
			all = types.Join(all, r.model.LanguageValue).With(types.Unknown) // or ~empty~
		}
	}
	return all
}

// holding returns the values of a type in which a field may hold one of some values.
func holding(t *types.Type, f *types.Field, values *types.Type, implicit bool) *types.Type {
	switch {
	case !isCompletionField(f):
		return t.Where(f, values)
	case f != completionType && !implicit && t.Normal() != nil && !t.Has(types.Abrupt) && types.Sub(values, t.Normal()):
		return types.Join(types.NormalOf(values), t.Bare())
	case values.Has(types.Unknown):
		return t
	case f == completionType:
		kept := types.Never.With(t.Bits() & types.Unknown)
		if types.Overlaps(values, normalEnum) {
			kept = t.Without(types.Abrupt)
		}
		return kept.With(t.Bits() & abruptBits(values))
	case implicit:
		return types.Meet(t.Payload(), values).With(t.Bits() & types.Abrupt)
	case t.Normal() == nil:
		return t
	default:
		return types.Join(types.NormalOf(types.Narrow(t.Normal(), values)), t.Bare()).With(t.Bits() & types.Abrupt)
	}
}

// abruptBits returns the abrupt completions whose [[Type]] may be one of some values.
func abruptBits(enums *types.Type) (bits types.Bits) {
	for _, kind := range abruptKinds {
		if types.Overlaps(enums, kind.enum) {
			bits |= kind.bits
		}
	}
	return bits
}

// completionField reads a field of a Completion Record, or returns nil if the
// value is not to be taken for one.
func (r *run) completionField(s *symbol, e *ir.Field) *symbol {
	if e.Name != "Type" && e.Name != "Value" && e.Name != "Target" {
		return nil
	}
	t := r.typeOf(s)
	if t.Has(types.Unknown) {
		s.examine()
	}
	if !t.HasCompletion() {
		own := r.model.Field(e.Name)
		hasOwn := func(shape *types.Shape) bool { return !shape.IsObject() && shape.Presence(own) < types.Unproved }
		if !r.fn.Conventions.ImplicitCompletions && !s.implicit || own != nil && slices.ContainsFunc(t.Shapes(), hasOwn) ||
			t.Has(types.Unknown) && (!s.implicit || s.param != nil || len(t.Shapes()) == 0) {
			return nil
		}
		s.implicit = true
	}
	s.examine()
	f := completionValue
	switch e.Name {
	case "Target":
		return r.newSymbol(types.Join(types.StringType, emptyEnum), e)
	case "Type":
		f = completionType
	default:
		if !t.Has(types.Abrupt) {
			return r.normalContent(s, e, true)
		}
	}
	child := r.linked(s, f)
	if child == nil {
		child = r.newSymbol(r.held(t, f, s.implicit), e)
		child.wide = r.held(s.wide, f, s.implicit).With(types.Unknown)
		if f == completionType {
			child.wide = r.held(types.AnyCompleted, f, false)
		}
		r.link(s, f, child)
	}
	return child
}

// normalContent returns the value of a completion that is known to be normal.
// Later steps can name the completion again only if it is kept.
func (r *run) normalContent(s *symbol, e ir.Expr, kept bool) *symbol {
	if s.implicit && !r.typeOf(s).HasCompletion() {
		return s
	}
	for _, f := range [...]*types.Field{normalValue, completionValue} {
		if child := r.linked(s, f); child != nil {
			return child
		}
	}
	t := contents(r.typeOf(s), s.implicit)
	if t.IsNever() {
		t = types.UnknownType
	}
	child := r.newSymbol(t, e)
	child.source, child.local, child.fresh = s, s.local, s.fresh && !kept
	child.wide = types.Join(t, contents(s.wide, s.implicit))
	if kept || r.involved(s) {
		r.link(s, normalValue, child)
	}
	return child
}

func (r *run) unwrap(e *ir.Unwrap) *symbol {
	s := r.eval(e.X)
	s.examine()
	t := r.typeOf(s)
	if bare := t.Bare().Without(types.Unknown); !bare.IsNever() && !s.implicit && !r.fn.Conventions.ImplicitCompletions {
		r.note(Mismatch{Problem: NeedlessUnwrap, Expr: e, Got: t, Bad: bare, Callee: s.callee}, s)
		if !t.HasCompletion() {
			return s
		}
		s = r.newSymbol(t.Completed(), e.X)
	}
	if t = r.typeOf(s); t.Has(types.Abrupt) || t.Has(types.Unknown) && !e.Asserted {
		abrupt := types.Of(t.Bits() & types.Abrupt)
		if e.Asserted {
			r.checkAsserted(e, s)
		} else {
			before := r.state
			if abrupt.IsNever() {
				abrupt = throwType
			} else {
				r.narrow(s, abrupt)
			}
			r.abrupt(e, abrupt, s)
			r.state = before
		}
	}
	if rest := t.Without(types.Abrupt); rest.IsNever() && e.Asserted {
		return r.unknown(e)
	}
	r.narrow(s, t.Without(types.Abrupt))
	if !t.HasCompletion() && t.Only(types.Unknown) && !s.implicit {
		return r.unknown(e)
	}
	return r.normalContent(s, e, !isCall(e.X))
}

// checkAsserted notes a "!" on something that may be an abrupt completion. If
// the call surely throws for some part of an argument, the mismatch names it.
func (r *run) checkAsserted(e *ir.Unwrap, s *symbol) {
	if !r.observing || r.dead {
		return
	}
	t := r.typeOf(s)
	m := Mismatch{Problem: UnsafeUnwrap, Expr: e, Got: t, Callee: s.callee}
	subject := s
	if call, ok := e.X.(*ir.Call); ok && !t.Only(types.Abrupt) {
		before := r.state
		r.narrow(s, t.Without(types.Abrupt))
		after := r.state
		r.state = before
		for _, x := range call.Args {
			if v, ok := x.(*ir.Var); ok && r.aliases[v.Slot].symbol != nil {
				arg := r.aliases[v.Slot].symbol
				if bad := types.Misfit(before.typeOf(arg), after.typeOf(arg)); !bad.IsNever() && m.Bad == nil {
					m.With, m.Bad, m.Want, subject = x, bad, after.typeOf(arg), arg
				}
			}
		}
	}
	r.note(m, subject)
}

func isCall(e ir.Expr) bool {
	switch e.(type) {
	case *ir.Call, *ir.MethodCall, *ir.DirectedCall, *ir.Apply:
		return true
	default:
		return false
	}
}

// value evaluates an expression where a Completion Record will not do.
func (r *run) value(e ir.Expr) *symbol { return r.asValue(r.eval(e), e) }

func (r *run) asValue(s *symbol, e ir.Expr) *symbol {
	t := r.typeOf(s)
	if !t.HasCompletion() {
		return s
	}
	if r.fn.Conventions.ImplicitCompletions && !t.Has(types.Abrupt) {
		return r.newSymbol(t.Payload(), e)
	}
	r.note(Mismatch{Problem: UsedCompletion, Expr: e, Got: t, Bad: t.Completions(), Callee: s.callee}, s)
	s.examine()
	// Go on as if the step had the "?" that it lacks.
	if s.implicit || !t.Bare().Without(types.Unknown).IsNever() {
		if r.succeeded(s, t.Bare()); !r.typeOf(s).HasCompletion() {
			return s
		}
	}
	r.succeeded(s, t.Without(types.Abrupt))
	if t = r.typeOf(s); t.Normal() != nil && !t.Has(types.Abrupt) {
		// Later steps may take its aliases for the completion or for the value.
		value := r.normalContent(s, e, true)
		value.implicit = true
		r.rebind(s, value)
		if s.raw {
			return value
		}
	}
	return r.unknown(e)
}

// stored evaluates an expression whose value goes where values of a type are
// kept. If that type is unknown, a Completion Record may be meant, unless it
// comes straight from a call.
func (r *run) stored(e ir.Expr, want *types.Type) *symbol {
	s := r.eval(e)
	if want.HasCompletion() || want.Has(types.Unknown) && !r.isRaw(s, e) && (s.examined || !s.raw && (!s.implicit || s.callee == nil)) {
		s.examine()
		return s
	}
	return r.asValue(s, e)
}

// isRaw reports whether a value is the Completion Record of a call, with nothing
// in the step to show that it is one.
func (r *run) isRaw(s *symbol, e ir.Expr) bool {
	if !isCall(e) || !r.typeOf(s).HasCompletion() {
		return false
	}
	_, applied := e.(*ir.Apply)
	return !r.isMarked(e) && (!applied || s.callee != nil)
}

// isMarked reports whether an expression says by itself that it is a Completion Record.
func (r *run) isMarked(e ir.Expr) bool {
	switch e := e.(type) {
	case *ir.Record:
		return true
	case *ir.Call:
		fn := r.operation(e.Name)
		return fn != nil && fn.makesCompletions()
	default:
		return false
	}
}

// kept evaluates an expression whose value an alias keeps.
func (r *run) kept(e ir.Expr) *symbol {
	s := r.eval(e)
	if r.observing && r.isRaw(s, e) {
		n := len(r.found)
		s.raw = true
		r.dropped(s, e)
		r.found, r.raw = r.found[:n], append(r.raw, r.found[n:]...)
	}
	return s
}

func (r *run) perform(e ir.Expr) {
	if s := r.eval(e); r.isRaw(s, e) {
		r.dropped(s, e)
		if !s.implicit { // go on as if the step had the "?" that it lacks
			r.succeeded(s, r.typeOf(s).Without(types.Abrupt))
		}
	}
	if unwrap, ok := e.(*ir.Unwrap); ok && !unwrap.Asserted {
		if call, ok := unwrap.X.(*ir.Call); ok && len(call.Args) > 0 {
			if v, ok := call.Args[0].(*ir.Var); ok && r.aliases[v.Slot].symbol != nil {
				r.aliases[v.Slot].symbol.vetted = true
			}
		}
	}
}

func (r *run) dropped(s *symbol, e ir.Expr) {
	t := r.typeOf(s)
	r.note(Mismatch{Problem: DroppedCompletion, Expr: e, Got: t, Bad: t.Completions(), Callee: s.callee}, s)
}

// completionLiteral interprets Completion Record { ... }.
func (r *run) completionLiteral(e *ir.Record) *symbol {
	var value *symbol
	kinds := types.UnknownType
	for _, f := range e.Fields {
		switch s := r.value(f.Value); f.Name {
		case "Type":
			kinds = r.typeOf(s)
		case "Value":
			value = s
		}
	}
	if value == nil {
		value = r.unknown(e)
	}
	t := types.Of(abruptBits(kinds))
	if types.Overlaps(kinds, normalEnum) {
		t = types.Join(t, types.NormalOf(r.typeOf(value)))
	}
	if t.IsNever() {
		return r.unknown(e)
	}
	s := r.newSymbol(t, e)
	if r.fn.Conventions.ImplicitCompletions {
		s.base, s.wide, s.implicit = t.Flatten(), t.Flatten(), true
	} else if t.Normal() != nil {
		r.link(s, normalValue, value)
	}
	return s
}
