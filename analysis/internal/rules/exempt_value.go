package rules

import (
	"cmp"
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// This file holds the exemptions that go by where a value comes from.

func isOldNumber(s *suspicion) bool {
	if !s.Func.Conventions.UntypedNumbers || s.bad == nil || s.want == nil {
		return false
	}
	return s.want.NumericKinds() != 0 && types.Fits(s.bad, types.NumericType)
}

func isCheckedAfterCapture(s *suspicion) bool {
	return s.site.InClosure && s.want != nil && s.FitsOnReturn(s.value, s.want)
}

func contains(e ir.Expr, matches func(ir.Expr) bool) (found bool) {
	ir.InspectExpr(e, func(e ir.Expr) bool {
		found = found || matches(e)
		return !found
	})
	return found
}

func testsSpelling(e ir.Expr) bool {
	test, ok := e.(*ir.Is)
	return ok && slices.ContainsFunc(test.Values, func(e ir.Expr) bool {
		v, ok := e.(*ir.Value)
		return ok && v.Type.Kind == ir.StringLiteral
	})
}

// narrowsNothing reports whether an expression is one of which types cannot tell when it holds.
func narrowsNothing(e ir.Expr) bool {
	switch e := e.(type) {
	case *ir.Opaque:
		return true
	case *ir.Primitive:
		return e.Result != nil && e.Result.Kind == ir.Boolean
	case *ir.Compare: // a range follows only an alias that is compared with a literal
		aliases := slices.DeleteFunc(slices.Clone(e.Operands), isLiteral)
		_, computed := e.Operands[0].(*ir.Arithmetic)
		return computed || len(aliases) > 1
	default:
		return false
	}
}

func isLiteral(e ir.Expr) bool {
	_, ok := e.(*ir.Value)
	return ok
}

func isChosenByWords(s *suspicion) bool {
	choice := s.value.Choice()
	unfollowed := func(e ir.Expr) bool { return narrowsNothing(e) || testsSpelling(e) }
	if !s.partly || !contains(choice, unfollowed) {
		return false
	}
	for cond := s.site.Under; cond != nil; cond = cond.Outer {
		if contains(cond.Expr, func(e ir.Expr) bool { return unfollowed(e) && s.drawsOn(choice, e) }) {
			return true
		}
	}
	return false
}

// drawsOn reports whether an expression shares an alias with another, itself or by the Let of one of its aliases.
func (p *pass) drawsOn(e, other ir.Expr) bool {
	for d := range each[*infer.Declaration](p) {
		if d.Let != nil && infer.ShareAlias(d.Var, e) && infer.ShareAlias(d.Let.Value, other) {
			return true
		}
	}
	return infer.ShareAlias(e, other)
}

func isAssertedToAgree(s *suspicion) bool {
	if !s.partly && !is[*infer.MaybeAbsent](s) {
		return false
	}
	about := cmp.Or(s.value.Choice(), s.value.Expr)
	for a := range each[*infer.Assertion](s.pass) {
		if _, either := a.Cond.(*ir.Or); either && a.Order < s.site.Order && contains(a.Cond, narrowsNothing) && infer.ShareAlias(a.Cond, about) {
			return true
		}
	}
	return false
}

// fromCallers reports whether the value is a parameter that has its type from the callers.
func (s *suspicion) fromCallers() bool {
	return s.Inferred && s.trail.Param != nil && s.trail.Param.Type == nil
}

// madeBy reports whether an expression of some sort made a value that is partly right.
func madeBy[E ir.Expr](s *suspicion) bool {
	_, ok := s.trail.Expr.(E)
	return ok && s.partly
}

func isPassedByCaller(s *suspicion) bool { return s.partly && s.fromCallers() }
func isHeld(s *suspicion) bool           { return s.partly && s.trail.Held }
func isSettledByState(s *suspicion) bool {
	read, isField := s.trail.Expr.(*ir.Field)
	if !isHeld(s) || !isField || s.trail.Record == nil {
		return false
	}
	for test := range each[*infer.Test](s.pass) {
		if test.Order < s.site.Order && testsSpelling(test.Cond) && mayComeFromOtherField(s.pass, test.Value.Expr, read) {
			return true
		}
	}
	return s.trail.Record.Mutable()
}

// mayComeFromOtherField reports whether an expression is another field of the Record
// that a step reads, or an alias that was declared as one.
func mayComeFromOtherField(p *pass, e ir.Expr, read *ir.Field) bool {
	isOther := func(e ir.Expr) bool {
		other, ok := e.(*ir.Field)
		return ok && other.Name != read.Name && infer.ShareAlias(other.X, read.X)
	}
	for d := range each[*infer.Declaration](p) {
		if v, ok := e.(*ir.Var); ok && d.Var.Slot == v.Slot && isOther(d.Value.Expr) {
			return true
		}
	}
	return isOther(e)
}
func isAnyResultOfNode(s *suspicion) bool { return madeBy[*ir.DirectedCall](s) && s.isAnyValue(s.bad) }
func isInitialValue(s *suspicion) bool    { return madeBy[*ir.Value](s) && s.trail.Looped }

func isComputedNumber(s *suspicion) bool {
	return madeBy[*ir.Arithmetic](s) && s.bad.NumericKinds() == types.NumberKind && s.want.NumericKinds()&types.NumberKind != 0
}

func isValidated(s *suspicion) bool {
	return s.partly && s.trail.Validated && s.bad.HasName(types.Enum) && s.bad.Bits() == 0
}

func isAnyValueFromCall(s *suspicion) bool {
	vouched := s.trail.Asserted || s.trail.Callee != nil && is[*infer.AssertedNormal](s)
	return s.partly && vouched && s.isAnyValue(s.value.Type)
}

func isListOfAnyValues(s *suspicion) bool {
	return s.partly && s.trail.Callee != nil && s.value.Type.Element() != nil && s.isAnyValue(s.value.Type.Element())
}
