package rules

import (
	"github.com/stepcheck/stepcheck/analysis/internal/infer"
)

var unknownOperation = &Rule{
	Name:     "unknown-operation",
	Summary:  "A call of something that nothing defines.",
	problems: []infer.Problem{infer.NoOperation},
	judge: func(r *report) bool {
		r.out.Severity, r.cause = Error, &cause{name: r.Name}
		r.say("Nothing defines %s.", r.Name)
		if meant := r.closest(r.Name, r.Names); meant != "" {
			r.out.Message += " Is it " + meant + "?"
			r.offerWord(r.Span, r.Name, meant)
		}
		return true
	},
}
