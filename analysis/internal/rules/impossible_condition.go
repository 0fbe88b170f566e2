package rules

import (
	"github.com/stepcheck/stepcheck/analysis/internal/infer"
)

var impossibleCondition = &Rule{
	Name:     "impossible-condition",
	Summary:  "A test between types that cannot overlap.",
	problems: []infer.Problem{infer.Impossible, infer.WrongMarker, infer.ImpossibleOption, infer.AbsentAsUndefined, infer.Unwrapped, infer.Unexpected},
	judge: func(r *report) bool {
		r.out.Severity = Error
		r.offend(r.Want)
		r.say("%s is never %s: it is %s.", subject(r.Expr), describe(r.Want), describe(r.Got))
		if r.Problem == infer.WrongMarker && r.Bad.IsSingleton() {
			r.offerWord(r.Span, describe(r.Want), describe(r.Bad))
		}
		if r.Problem == infer.ImpossibleOption {
			// A list of cases may be wider than it need be, but not by a number of another kind.
			if r.out.Severity = Note; r.Got.NumericKinds() != 0 && r.Want.NumericKinds() != 0 && r.Got.NumericKinds()&r.Want.NumericKinds() == 0 {
				r.out.Severity = Warning
			}
		}
		if r.Problem == infer.Unexpected {
			r.out.Severity, r.out.Regression = Note, true
			r.say("Nothing is seen to make %s %s.", subject(r.Expr), describe(r.Want))
		}
		if r.Problem == infer.AbsentAsUndefined {
			r.say("%s is never *undefined*: an optional parameter that is not passed is “not present”.", subject(r.Expr))
			r.offerWord(r.Span, "is *undefined*", "is not present")
			r.offerWord(r.Span, "is not *undefined*", "is present")
		}
		if r.Problem == infer.Unwrapped {
			r.say("%s is never %s: ? or ! has taken it out of its Completion Record.", subject(r.Expr), describe(r.Want))
			r.cause = &cause{value: r.trail.ID}
		}
		r.trace(r.Got)
		return true
	},
}
