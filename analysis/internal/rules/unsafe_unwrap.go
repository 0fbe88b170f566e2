package rules

import (
	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
)

var unsafeUnwrap = &Rule{
	Name:     "unsafe-unwrap",
	Summary:  "! on a call that can throw with these arguments.",
	problems: []infer.Problem{infer.UnsafeUnwrap},
	judge: func(r *report) bool {
		call, name := r.Expr, subject(r.Expr)
		r.say("! asserts a normal completion, but %s may be an abrupt one.", name)
		if r.Got.Only(types.Abrupt) {
			r.out.Severity = Error
			r.say("! asserts a normal completion, but %s is always an abrupt one here.", name)
		} else if r.Bad != nil {
			if bad := nameable(types.Join(r.Bad, r.Want), r.Bad, r.Want); !bad.IsNever() && len(bad.Shapes()) == 0 && !r.merelyAllowed() {
				r.out.Severity, r.Expr = Warning, r.With
				if r.trail.Callee != nil && r.isAnyValue(types.Join(r.Bad, r.Want)) {
					r.out.Severity, r.out.Regression = Note, true // the author may know more of that call
				}
				r.say("! asserts that %s does not throw, but it does if %s is %s.", calleeName(call), subject(r.With), describe(bad))
				r.offend(bad)
				r.trace(bad)
				r.Expr = call
			}
		}
		if r.Callee != nil {
			r.traceCallee(r.Callee, types.Of(r.Got.Bits()&types.Abrupt))
		}
		if r.out.Severity == Warning {
			r.offerWord(r.Span, "!", "?")
		}
		return true
	},
}
