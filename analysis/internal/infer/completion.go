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
func (mem *memory) held(t *types.Type, f *types.Field, implicit bool) *types.Type {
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
			all = types.Join(all, mem.model.LanguageValue)
		}
		if t.Has(types.Break | types.Continue) {
			all = types.Join(all, mem.model.LanguageValue).With(types.Unknown) // or ~empty~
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
func (fr *frame) completionField(s *symbol, e *ir.Field) *symbol {
	names := &fr.program.Completion
	if e.Name != names.Type && e.Name != names.Value && e.Name != names.Target {
		return nil
	}
	t := fr.typeOf(s)
	if t.Has(types.Unknown) {
		s.examine()
	}
	if !t.HasCompletion() {
		own := fr.model.Field(e.Name)
		hasOwn := func(shape *types.Shape) bool { return !shape.IsObject() && shape.Presence(own) < types.Unproved }
		converts := s.implicit || isImplicit(e.X)
		mayBeRecord := t.Has(types.Unknown) && (!s.implicit || s.param != nil || len(t.Shapes()) == 0)
		if !converts || mayBeRecord || own != nil && slices.ContainsFunc(t.Shapes(), hasOwn) {
			return nil
		}
		s.implicit = true
	}
	s.examine()
	f := completionValue
	switch e.Name {
	case names.Target:
		return fr.newSymbol(types.Join(types.StringType, types.Named(types.Enum, names.NoTarget)), e)
	case names.Type:
		f = completionType
	default:
		if !t.Has(types.Abrupt) {
			return fr.normalContent(s, e, true)
		}
	}
	child := fr.linked(s, f)
	if child == nil {
		child = fr.newSymbol(fr.held(t, f, s.implicit), e)
		child.declaredType = fr.held(s.declaredType, f, s.implicit).With(types.Unknown)
		if f == completionType {
			child.declaredType = fr.held(types.AnyCompleted, f, false)
		}
		fr.link(s, f, child)
	}
	return child
}

// normalContent returns the value of a completion that is known to be normal.
// Later steps can name the completion again only if it is kept.
func (mem *memory) normalContent(s *symbol, e ir.Expr, kept bool) *symbol {
	if s.implicit && !mem.typeOf(s).HasCompletion() {
		return s
	}
	for _, f := range [...]*types.Field{normalValue, completionValue} {
		if child := mem.linked(s, f); child != nil {
			return child
		}
	}
	t := contents(mem.typeOf(s), s.implicit)
	if t.IsNever() {
		t = types.UnknownType
	}
	child := mem.newSymbol(t, e)
	child.source, child.local, child.fresh = s, s.local, s.fresh && !kept
	child.declaredType = types.Join(t, contents(s.declaredType, s.implicit))
	if kept || mem.involved(s) {
		mem.link(s, normalValue, child)
	}
	return child
}

// completionLiteral interprets Completion Record { ... }.
func (ev *evaluator) completionLiteral(e *ir.Record, implicit bool) *symbol {
	var value *symbol
	kinds := types.UnknownType
	for _, f := range e.Fields {
		switch s := ev.value(f.Value); f.Name {
		case ev.program.Completion.Type:
			kinds = ev.typeOf(s)
		case ev.program.Completion.Value:
			value = s
		}
	}
	if value == nil {
		value = ev.unknown(e)
	}
	t := types.Of(abruptBits(kinds))
	if types.Overlaps(kinds, normalEnum) {
		t = types.Join(t, types.NormalOf(ev.typeOf(value)))
	}
	if t.IsNever() {
		return ev.unknown(e)
	}
	s := ev.newSymbol(t, e)
	if implicit {
		s.base, s.declaredType, s.implicit = t.Flatten(), t.Flatten(), true
	} else if t.Normal() != nil {
		ev.link(s, normalValue, value)
	}
	return s
}
