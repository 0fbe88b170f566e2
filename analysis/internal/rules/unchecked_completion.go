package rules

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

func init() {
	register("unchecked-completion", "A Completion Record used as a value, or dropped.", checkCompletions)
}

func checkCompletions(p *pass) {
	for c := range each[*infer.Completion](p) {
		switch {
		case c.Handling != infer.Kept:
			suspectCompletion(p, c, c.Value, c.Handling)
		case !c.Value.Examined():
			suspectCompletion(p, c, c.Value, infer.Dropped)
		}
	}
	for d := range each[*infer.Declaration](p) {
		if !d.Marked || !d.Value.Type.Has(types.Throw) || d.Value.Type.Normal() == nil {
			continue
		}
		if m := p.mentioned(); m.reads[d.Var.Slot]+m.sets[d.Var.Slot] == 0 {
			alias := d.Value
			alias.Expr = d.Var
			suspectCompletion(p, d, alias, infer.Dropped)
		}
	}
}

func suspectCompletion(p *pass, fact infer.Fact, v infer.Value, how infer.Handling) {
	about := suspicion{fact: fact, claim: certain, value: v, bad: v.Type.Completions(), byValue: true}
	if v.Implicit || !v.Type.Bare().IsNever() {
		about.claim = possible
	}
	// The fault is in the step that calls, however many steps then use the result.
	about.atCall = how == infer.UsedAsValue && v.Trail(about.bad).Unmarked
	p.suspect(about, func(s *suspicion) { explainCompletion(s, how) })
}

func explainCompletion(s *suspicion, how infer.Handling) {
	call, what, advice := s.value.Expr, "is a Completion Record", ""
	if s.atCall {
		call = s.trail.Expr
	}
	if s.claim == possible {
		what = "may be " + describe(s.bad)
	}
	if calleeName(call) != "" {
		advice = " Write ? to pass on an abrupt completion, or ! to assert that there is none."
	}
	switch s.out.Offending = []string{"a Completion Record"}; how {
	case infer.Returned:
		s.say("%s %s, and returning it as it is would put it inside a normal completion. Write “Return ?”.", subject(call), what)
		s.habit = append([]string{"result"}, s.out.Offending...)
	case infer.UsedAsValue:
		s.say("%s %s, but is used as a value.%s", subject(call), what, advice)
	default:
		s.say("%s %s that no step looks at.%s", subject(call), what, advice)
	}
	if use := s.site.Step; use != s.out.Step {
		s.remark(use.Span, "Step %s uses %s as a value.", use.Number, subject(s.value.Expr))
	}
	s.trace(s.bad)
	mark := "? "
	if !s.value.Type.Has(types.Abrupt) && how != infer.Returned {
		mark = "! "
	}
	eitherMark := mark == "? " && how != infer.Returned && s.advising && isAssertedElsewhere(s, call, how)
	if !eitherMark && (calleeName(call) != "" || how == infer.Returned) {
		s.offer(call.Place(), mark+strings.TrimPrefix(strings.TrimPrefix(call.Place().Text(), "the result of "), "the "))
	}
}

// isAssertedElsewhere reports whether some step has ! before the same call; or, for a call
// that is made only for its effect, before any call of that operation. Then ! is as likely as ?.
func isAssertedElsewhere(s *suspicion, call ir.Expr, how infer.Handling) bool {
	marked := "! " + call.Place().Text()
	if name := Called(call); name != "" && how == infer.Dropped {
		marked = "! " + name + "("
	}
	return slices.ContainsFunc(s.program.Funcs, func(fn *ir.Func) bool { return strings.Contains(fn.Source.Text(), marked) })
}
