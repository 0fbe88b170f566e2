package rules

import (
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

func isChosenBySpelling(s *suspicion) (found bool) {
	choice := s.value.Choice()
	if choice == nil || s.want == nil || is[*infer.Access](s) || !types.Overlaps(s.value.Type, s.want) {
		return false
	}
	isString := func(e ir.Expr) bool { v, ok := e.(*ir.Value); return ok && v.Type.Kind == ir.StringLiteral }
	for cond := s.site.Under; cond != nil; cond = cond.Outer {
		ir.InspectExpr(cond.Expr, func(e ir.Expr) bool {
			test, ok := e.(*ir.Is)
			found = found || ok && slices.ContainsFunc(test.Values, isString) && infer.ShareAlias(choice, test)
			return !found
		})
	}
	return found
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
	return isHeld(s) && s.trail.Record != nil && s.trail.Record.Mutable()
}
func isVouchedFor(s *suspicion) bool      { return isHeld(s) && is[*infer.AssertedNormal](s) }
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
