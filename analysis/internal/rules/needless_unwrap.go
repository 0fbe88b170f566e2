package rules

import (
	"strings"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

var needlessUnwrap = &Rule{
	Name:     "needless-unwrap",
	Summary:  "? or ! on what is no Completion Record.",
	problems: []infer.Problem{infer.NeedlessUnwrap},
	judge: func(r *report) bool {
		unwrap, ok := r.Expr.(*ir.Unwrap)
		if !ok {
			return false
		}
		mark, verb := "?", "is"
		if unwrap.Asserted {
			mark = "!"
		}
		if r.out.Severity = Error; r.Got.HasCompletion() || r.Got.Has(types.Unknown) {
			r.out.Severity, verb = Warning, "may be"
		}
		if r.expanded() {
			r.say("This shorthand needs a Completion Record, but %s %s %s.", subject(unwrap.X), verb, describe(r.Bad))
		} else {
			r.say("%s needs a Completion Record, but %s %s %s.", mark, subject(unwrap.X), verb, describe(r.Bad))
		}
		r.trace(r.Bad)
		if text := r.Span.Text(); strings.HasPrefix(text, mark) {
			r.offer(r.Span, strings.TrimSpace(text[1:]))
		}
		return true
	},
}
