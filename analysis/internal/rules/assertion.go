package rules

import (
	"strings"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

var assertion = &Rule{
	Name:     "assertion",
	Summary:  "An Assert that cannot hold.",
	problems: []infer.Problem{infer.FalseAssertion, infer.WeakAssertion},
	judge: func(r *report) bool {
		if r.Problem == infer.WeakAssertion {
			// Only a constant is surely passed as it is: anything else may be narrowed at the call.
			bad := types.Never
			for _, part := range r.Bad.Alternatives() {
				if part.HasName(types.Enum) || part.Has(types.Undefined|types.Null) && !r.Got.Has(types.Symbol) {
					bad = types.Join(bad, part)
				}
			}
			r.out.Severity = Warning
			r.offend(bad)
			r.say("This assertion fails if _%s_ is %s, which a caller may pass.", r.Param.Name, describe(bad))
			return !bad.IsNever()
		}
		r.out.Severity = Error
		r.say("This assertion cannot hold.")
		if r.expanded() {
			r.say("The assertion in this shorthand cannot hold.")
		}
		if tested := testedBy(r.Expr); r.Got != nil && tested != nil {
			r.Expr, r.cause = tested, &cause{value: r.trail.ID}
			r.out.Message = strings.TrimSuffix(r.out.Message, ".") + ": " + subject(tested) + " is " + describe(r.Got) + "."
			r.trace(r.Got)
		}
		return true
	},
}

// testedBy returns what a simple condition is about.
func testedBy(cond ir.Expr) ir.Expr {
	switch cond := cond.(type) {
	case *ir.Not:
		return testedBy(cond.X)
	case *ir.Is:
		return cond.X
	case *ir.Has:
		return cond.X
	default:
		return nil
	}
}
