package rules

import (
	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
)

var operandType = &Rule{
	Name:     "operand-type",
	Summary:  "Numbers, BigInts and mathematical values mixed; a String or List operation on something else.",
	problems: []infer.Problem{infer.Operand, infer.MixedOperands, infer.ElementType, infer.Element},
	judge: func(r *report) bool {
		if r.Problem == infer.MixedOperands {
			r.mixedOperands()
			return true
		}
		bad := r.grade()
		switch r.Problem {
		case infer.ElementType:
			r.say("The elements of %s are taken for %s, but each is %s.", subject(r.Expr), describe(r.Want), describe(bad))
		case infer.Element:
			r.say("%s, but an element of %s is %s.", r.is(bad), subject(r.With), describe(r.Want))
		default:
			r.say("%s, but “%s” needs %s.", r.is(bad), r.Name, needed(r.Want))
		}
		r.trace(bad)
		r.offerConversion(bad, r.Want)
		return true
	},
}

// needed describes the type of an operand without the stand-ins that custom allows.
func needed(want *types.Type) string {
	switch {
	case want.Has(types.CodeUnit) && want.Element() != nil && len(want.Shapes()) == 0 && want.NumericKinds() == 0:
		return "a String"
	case want.Element() != nil && want.Has(types.CodePoints) && want.Has(types.AnyString):
		return "a List"
	case want.Closure() != nil:
		return "an Abstract Closure"
	case types.Sub(types.NumericType, want):
		return "a number"
	case types.Sub(types.MathType, want):
		return "a mathematical value"
	default:
		return describe(want)
	}
}

func (r *report) mixedOperands() {
	r.out.Severity = Warning
	if r.Got.NumericKinds()&r.Want.NumericKinds() == 0 {
		r.out.Severity, r.cause = Error, &cause{value: r.trail.ID}
	} else if r.trail.Inferred {
		r.out.Severity = Note
	}
	r.offend(r.Bad)
	verb := " may be "
	if r.out.Severity == Error {
		verb = " is "
	}
	r.say("“%s” cannot mix kinds of number: %s%s%s, but %s is %s.", r.Name, subject(r.Expr), verb, kindsOf(r.Bad), subject(r.With), kindsOf(r.Want))
	r.trace(r.Bad)
	r.offerConversion(r.Bad, r.Want)
	own := r.Expr
	r.Expr = r.With
	r.offerConversion(r.Want, r.Bad)
	r.Expr = own
}

func kindsOf(t *types.Type) string {
	var kinds []string
	for i, words := range [...]string{"a mathematical value", "a Number", "a BigInt"} {
		if t.NumericKinds()&(1<<i) != 0 {
			kinds = append(kinds, words)
		}
	}
	return types.Enumerate(kinds, "or")
}
