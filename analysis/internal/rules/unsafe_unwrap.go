package rules

import (
	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
)

func init() {
	register("unsafe-unwrap", "! on a call that can throw with these arguments.", checkAssertedNormal)
}

func checkAssertedNormal(p *pass) {
	for a := range each[*infer.AssertedNormal](p) {
		if a.UsersObject.Type != nil {
			p.suspect(suspicion{fact: a, claim: possible, value: a.UsersObject}, func(s *suspicion) { explainUserCode(s, a) })
			continue
		}
		about := suspicion{fact: a, claim: noted, value: a.Operand}
		throwsFor := types.Never
		if a.Operand.Type.Only(types.Abrupt) {
			about.claim = certain
		} else if len(a.Narrows) > 0 {
			arg := a.Narrows[0]
			about.value, about.bad, about.want = arg.Value, arg.Excluded, arg.To
			throwsFor = nameable(types.Join(arg.Excluded, arg.To), arg.Excluded, arg.To)
			if !throwsFor.IsNever() && len(throwsFor.Shapes()) == 0 {
				about.claim, about.partly = possible, true
			}
		}
		p.suspect(about, func(s *suspicion) { explainAsserted(s, a, throwsFor) })
	}
}

func explainAsserted(s *suspicion, a *infer.AssertedNormal, throwsFor *types.Type) {
	switch {
	case s.claim == certain:
		s.say("! asserts a normal completion, but %s is always an abrupt one here.", subject(a.Expr))
	case s.notable():
		s.say("! asserts that %s does not throw, but it does if %s is %s.", calleeName(a.Expr), subject(s.value.Expr), describe(throwsFor))
		s.offend(throwsFor)
		s.trace(throwsFor)
	default:
		s.say("! asserts a normal completion, but %s may be an abrupt one.", subject(a.Expr))
	}
	if callee := a.Operand.Callee(); callee != nil {
		s.traceCallee(callee, types.Of(a.Operand.Type.Bits()&types.Abrupt))
	}
	// A value that a program chooses is meant to throw. For any other, a missing test is as likely.
	if s.level == possible && s.isAnyValue(s.value.Declared()) {
		s.offerWord(a.Span, "!", "?")
	}
}

func explainUserCode(s *suspicion, a *infer.AssertedNormal) {
	s.say("! asserts that %s does not throw, but it always calls an internal method of %s, which may run user code.",
		calleeName(a.Expr), subject(s.value.Expr))
	s.offend(s.value.Type)
	s.trace(s.value.Type)
	s.offerWord(a.Span, "!", "?")
}
