package infer

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// This file finds the tests that cannot hold.

// markers returns the values of a type that stand for the lack of one: its enums,
// or else *undefined* and *null*.
func markers(t *types.Type) *types.Type {
	enums := types.Never
	for _, n := range t.Names() {
		if n.Class == types.Enum {
			enums = types.Join(enums, types.Named(n.Class, n.Text))
		}
	}
	if enums.IsNever() {
		return types.Of(t.Bits() & (types.Undefined | types.Null))
	}
	return enums
}

// checkPossible notes a test for something that the text's own types rule out.
// If the test is for the wrong marker, it returns those that the value may be, so
// that the analysis can go on as if the test were for them.
func (r *run) checkPossible(cond *ir.Is, s *symbol, wanted *types.Type, others []*symbol) (meant *types.Type) {
	if !r.observing || cond.Implied {
		return nil
	}
	wide := types.Join(s.wide, r.typeOf(s)).Without(types.Absent)
	if r.isUnwrapped(s) && wanted.HasCompletion() && wanted.Bare().IsNever() && wide.Has(types.Unknown) {
		r.note(Mismatch{Problem: Unwrapped, Expr: cond.X, Span: cond.Span, Got: wide, Want: wanted, Bad: wide}, s)
		return nil
	}
	if wide.Has(types.Unknown) {
		r.checkEnum(cond, s, wide, wanted)
		return nil
	}
	impossible := func(t *types.Type) bool {
		spelt := len(t.Nodes()) > 0 && wide.Has(types.AnyString|types.CodePoints) || // text may be said to be a |Name|
			(len(wide.Nodes()) > 0 || wide.Has(types.CodePoints)) && t.HasName(types.StringLiteral)
		return !spelt && !types.Overlaps(wide.Upcast(), t.Upcast()) && !Interchangeable(wide, t)
	}
	if wide.IsNever() {
		return nil
	}
	if impossible(wanted) {
		m := Mismatch{Problem: Impossible, Expr: cond.X, Span: cond.Span, Got: wide, Want: wanted, Bad: wide}
		_, asserted := r.instr.(*ir.Assert)
		if t := r.typeOf(s); !asserted && markers(wanted).Equal(wanted) && !markers(t).IsNever() && !markers(t).Equal(t) {
			m.Problem, m.Bad, meant = WrongMarker, markers(t), markers(t)
		}
		r.note(m, s)
		return meant
	}
	if len(cond.Types)+len(others) < 2 {
		return nil
	}
	options := make([]*types.Type, 0, len(cond.Types)+len(others))
	for _, t := range cond.Types {
		options = append(options, r.convert(t))
	}
	for _, other := range others {
		options = append(options, other.wide)
	}
	if i := slices.IndexFunc(options, impossible); i >= 0 {
		r.note(Mismatch{Problem: ImpossibleOption, Expr: cond.X, Span: cond.Span, Got: wide, Want: options[i], Bad: wide}, s)
	}
	return nil
}

// absentAsUndefined notes a test of an optional parameter for *undefined*, which it
// cannot be. It returns the parameter, whose presence the test was meant to be of.
func (r *run) absentAsUndefined(cond *ir.Is) *ir.Var {
	v, ok := cond.X.(*ir.Var)
	if !ok || len(cond.Types)+len(cond.Values) != 1 {
		return nil
	}
	s := r.aliases[v.Slot].symbol
	if s == nil || s.param == nil || !r.typeOf(s).Has(types.Absent) || s.wide.Has(types.Undefined|types.Unknown) {
		return nil
	}
	tested := cond.Types
	if len(tested) == 0 {
		if literal, ok := cond.Values[0].(*ir.Value); ok {
			tested = []*ir.Type{literal.Type}
		}
	}
	if len(tested) == 0 || tested[0].Kind != ir.Undefined {
		return nil
	}
	r.note(Mismatch{Problem: AbsentAsUndefined, Expr: v, Span: cond.Span, Got: s.wide.Without(types.Absent), Want: types.Of(types.Undefined)}, s)
	return v
}

// isUnwrapped reports whether a value comes from a "?" or a "!", and so is no
// Completion Record, however little else is known of it.
func (r *run) isUnwrapped(s *symbol) bool {
	_, unwrapped := s.expr.(*ir.Unwrap)
	return unwrapped && !s.implicit && !r.fn.Conventions.ImplicitCompletions && !r.fn.Conventions.ImplicitEvaluation
}

// checkEnum notes a test of a partly unknown value for an enum that neither the
// known part has nor the algorithm mentions elsewhere.
func (r *run) checkEnum(cond *ir.Is, s *symbol, wide, wanted *types.Type) {
	if !wanted.IsSingleton() || !wanted.HasName(types.Enum) || types.Sub(wanted, wide) || r.instr.Where().Expanded {
		return
	}
	if strings.Count(r.fn.Source.Text(), "~"+wanted.Names()[0].Text+"~") == 1 {
		r.note(Mismatch{Problem: Unexpected, Expr: cond.X, Span: cond.Span, Got: wide, Want: wanted, Bad: wide}, s)
	}
}

// Interchangeable reports whether the specification's custom lets some values of
// one type stand for those of another: a code unit for a String of one, a code
// point for its number, source text for a List of code points.
func Interchangeable(a, b *types.Type) bool {
	one := func(a, b *types.Type) bool {
		text := b.Has(types.AnyString) || b.HasName(types.StringLiteral)
		character := a.Has(types.CodeUnit | types.CodePoint)
		return character && (text || b.Has(types.CodeUnit|types.CodePoint|types.CodePoints) || b.NumericKinds()&types.MathKind != 0) ||
			a.Has(types.CodePoints) && (b.Element() != nil || len(b.Nodes()) > 0) ||
			a.HasName(types.Atom) && (b.HasName(types.Atom) || b.Has(types.CodeUnit|types.CodePoint|types.CodePoints|types.AnyNode) || len(b.Nodes()) > 0) ||
			a.HasName(types.Operation) && b.Closure() != nil
	}
	return one(a, b) || one(b, a)
}
