package rules

import (
	"github.com/stepcheck/stepcheck/analysis/internal/infer"
)

var impossibleCondition = &Rule{
	Name:     "impossible-condition",
	Summary:  "A test between types that cannot overlap.",
	problems: []infer.Problem{infer.Impossible},
	judge: func(r *report) bool {
		r.out.Severity = Error
		r.offend(r.Want)
		r.say("%s is never %s: it is %s.", subject(r.Expr), describe(r.Want), describe(r.Got))
		r.trace(r.Got)
		return true
	},
}
