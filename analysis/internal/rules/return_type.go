package rules

import (
	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
)

var returnType = &Rule{
	Name:     "return-type",
	Summary:  "A result outside the declared type, or steps that end with no Return.",
	problems: []infer.Problem{infer.Result, infer.AbruptResult, infer.NoResult},
	judge: func(r *report) bool {
		fn := r.out.Func
		promise := fn.Name + " is declared to return " + stated(fn.Result, r.Want)
		if fn.Result == nil {
			promise = "a built-in function returns an ECMAScript language value"
		}
		switch r.Problem {
		case infer.NoResult:
			r.out.Severity, r.out.AtEnd = Warning, true
			if r.Partial {
				r.out.Severity, r.out.Regression = Note, true
			}
			r.say("The steps may end here with no Return, but %s.", promise)
		case infer.AbruptResult:
			r.abruptResult(promise)
		default:
			bad := r.grade()
			r.say("%s, but %s.", r.is(bad), promise)
			r.trace(bad)
			r.offerConversion(bad, r.Want)
		}
		r.remark(fn.ResultSpan, "The header declares the result.")
		return true
	},
}

func (r *report) abruptResult(promise string) {
	r.out.Offending, r.cause = []string{"an abrupt completion"}, &cause{name: "abrupt result"}
	switch {
	case r.Want.Has(types.Abrupt) && !r.Got.Only(r.Bad.Bits()):
		r.out.Severity = Note // which abrupt completions evaluating a node can give is seldom stated
	case r.Expr == nil:
		r.out.Severity = Error
	default:
		r.out.Severity = Warning
	}
	if r.Expr == nil {
		r.say("This step throws, but %s.", promise)
		return
	}
	r.say("This step may return %s, but %s.", r.Bad.String(), promise)
	if r.Callee != nil {
		r.traceCallee(r.Callee, r.Bad)
	}
}
