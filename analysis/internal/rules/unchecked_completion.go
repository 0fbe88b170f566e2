package rules

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
)

var uncheckedCompletion = &Rule{
	Name:     "unchecked-completion",
	Summary:  "A Completion Record used as a value, or dropped.",
	problems: []infer.Problem{infer.UsedCompletion, infer.DroppedCompletion, infer.ReturnedCompletion},
	judge: func(r *report) bool {
		r.out.Severity, r.out.Offending = Error, []string{"a Completion Record"}
		r.cause = &cause{value: r.trail.ID}
		what := "is a Completion Record"
		if r.Implicit || !r.Got.Bare().IsNever() {
			r.out.Severity, what = Warning, "may be "+describe(r.Bad)
		}
		call, use := r.Expr, r.Step
		if r.Problem == infer.UsedCompletion && r.trail.Raw {
			// The fault is in the step that calls, however many steps then use the result.
			call, r.out.Step, r.out.Span = r.trail.Expr, r.trail.Step, r.trail.Expr.Place()
		}
		switch {
		case r.Problem == infer.DroppedCompletion:
			if r.Implicit {
				r.out.Severity = Note // editions with implicit completions drop them freely
			}
			if calleeName(call) == "" {
				r.say("%s %s that no step looks at.", subject(call), what)
				break
			}
			r.say("%s %s that no step looks at. Write ? to pass on an abrupt completion, or ! to assert that there is none.", subject(call), what)
		case r.Problem == infer.ReturnedCompletion:
			r.say("%s %s, and returning it as it is would put it inside a normal completion. Write “Return ?”.", subject(call), what)
		case call != r.Expr || calleeName(call) != "":
			r.say("%s %s, but is used as a value. Write ? to pass on an abrupt completion, or ! to assert that there is none.", subject(call), what)
		default:
			r.say("%s %s, but is used as a value.", subject(call), what)
		}
		if use != r.out.Step {
			r.remark(use.Span, "Step %s uses %s as a value.", use.Number, subject(r.Expr))
		}
		r.trace(r.Bad)
		marks := []string{"? ", "! "}
		if !r.Got.Has(types.Abrupt) && r.Problem != infer.ReturnedCompletion {
			slices.Reverse(marks)
		}
		if calleeName(call) != "" || r.Problem == infer.ReturnedCompletion {
			r.offer(call.Place(), marks[0]+strings.TrimPrefix(strings.TrimPrefix(call.Place().Text(), "the result of "), "the "))
		}
		return true
	},
}
