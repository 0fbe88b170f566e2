package rules

import (
	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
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
		if isDelegation(p, a) {
			p.suspect(suspicion{fact: a, claim: possible, value: a.Operand}, func(s *suspicion) { explainDelegation(s, a) })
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

// isDelegation reports whether a method hands its own arguments, as they came, to another definition
// of itself that is declared to throw. It then knows no more than its callers, to which it may throw.
func isDelegation(p *pass, a *infer.AssertedNormal) bool {
	call, ok := a.Operand.Expr.(*ir.MethodCall)
	callee := a.Operand.Callee()
	if !ok || call.Name != p.Func.Name || callee == nil || callee.Kind != ir.ConcreteMethod || callee.Compile == nil {
		return false
	}
	for i, arg := range call.Args {
		if !isAlias(arg, i) || p.mentioned().sets[i] > 0 {
			return false
		}
	}
	_, returned := a.Instr.(*ir.Return)
	return returned && p.model.Convert(callee.Result).Has(types.Throw) && p.model.Convert(p.Func.Result).Has(types.Throw)
}

func explainDelegation(s *suspicion, a *infer.AssertedNormal) {
	s.say("! asserts that %s does not throw, but it is declared to, and gets the very arguments of this method.", calleeName(a.Expr))
	s.offend(a.Operand.Type)
	s.traceCallee(a.Operand.Callee(), types.Of(types.Throw))
	s.offerWord(a.Span, "!", "?")
}
