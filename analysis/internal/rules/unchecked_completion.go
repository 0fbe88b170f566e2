package rules

import (
	"strings"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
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
	// Where a completion that may be abrupt is dropped, ! is as likely to be meant as ?.
	if eitherMark := how == infer.Dropped && mark == "? "; !eitherMark && (calleeName(call) != "" || how == infer.Returned) {
		s.offer(call.Place(), mark+strings.TrimPrefix(strings.TrimPrefix(call.Place().Text(), "the result of "), "the "))
	}
}
