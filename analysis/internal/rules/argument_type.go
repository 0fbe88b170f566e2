package rules

import (
	"github.com/stepcheck/stepcheck/analysis/internal/infer"
)

var argumentType = &Rule{
	Name:     "argument-type",
	Summary:  "An argument outside its parameter's type.",
	problems: []infer.Problem{infer.Argument, infer.Receiver},
	judge: func(r *report) bool {
		bad := r.grade()
		if r.Problem == infer.Receiver {
			r.say("%s, but %s applies to %s.", r.is(bad), r.Name, describe(r.Want))
			r.trace(bad)
			return true
		}
		r.say("%s, but %s expects %s for _%s_.", r.is(bad), r.Callee.Name, stated(r.Param.Type, r.Want), r.Param.Name)
		r.trace(bad)
		r.remark(r.Param.Span, "%s declares _%s_.", r.Callee.Name, r.Param.Name)
		r.offerConversion(bad, r.Want)
		return true
	},
}
