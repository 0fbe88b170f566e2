package rules

import (
	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

func init() { register("assertion", "An Assert that cannot hold.", checkAssertions) }

func checkAssertions(p *pass) {
	for a := range each[*infer.BrokenAssertion](p) {
		p.suspect(suspicion{fact: a, claim: possible}, func(s *suspicion) { explainBroken(s, a) })
	}
	for a := range each[*infer.Assertion](p) {
		switch {
		case a.Fails:
			suspectFalseAssertion(p, a)
		case p.Inferred && a.Reached:
			for _, param := range a.Narrows {
				checkAssertedParam(p, a, param)
			}
		}
		if a.MayFail && !a.Fails {
			noteUnproved(p, a)
		}
	}
}

// noteUnproved notes an assertion that a run can test, so that a witness may settle it.
func noteUnproved(p *pass, a *infer.Assertion) {
	if a.Step != nil && len(a.Step.Opaque) == 0 && !a.Instr.Where().Expanded {
		p.suspect(suspicion{fact: a, claim: noted}, func(s *suspicion) { s.say("This assertion is not proved.") })
	}
}

func suspectFalseAssertion(p *pass, a *infer.Assertion) {
	about := a.Subject
	about.Expr = testedBy(a.Cond)
	named := about.Type != nil && about.Expr != nil
	p.suspect(suspicion{fact: a, claim: certain, value: about, bad: about.Type, byValue: named}, func(s *suspicion) {
		what := "This assertion"
		if s.expanded() {
			what = "The assertion in this shorthand"
		}
		if s.say("%s cannot hold.", what); named {
			s.say("%s cannot hold: %s is %s.", what, subject(about.Expr), describe(about.Type))
			s.trace(about.Type)
		}
	})
}

// checkAssertedParam looks for a constant that a caller passes for a parameter with no
// declared type. Only a constant is surely passed as it is: anything else may be narrowed at the call.
func checkAssertedParam(p *pass, a *infer.Assertion, n infer.Narrowed) {
	param, constants := n.Value.Param(), types.Never
	for _, part := range n.Excluded.Alternatives() {
		if part.HasName(types.Enum) || part.Has(types.Undefined|types.Null) && !n.Value.Type.Has(types.Symbol) {
			constants = types.Join(constants, part)
		}
	}
	if param.Type == nil && !constants.IsNever() {
		p.suspect(suspicion{fact: a, claim: possible, value: n.Value, bad: n.Excluded}, func(s *suspicion) {
			s.offend(constants)
			s.say("This assertion fails if _%s_ is %s, which a caller may pass.", param.Name, describe(constants))
		})
	}
}

func explainBroken(s *suspicion, a *infer.BrokenAssertion) {
	param, constant := a.Callee.Params[a.Index].Name, describe(a.Constant)
	s.offend(a.Constant)
	if a.Callee.Library {
		s.say("This call passes %s for _%s_, for which the assertion in step %s of %s fails.", constant, param, a.Assert.Number, a.Callee.Name)
		s.remark(a.Assert.Span, "The assertion is here.")
		return
	}
	s.say("This assertion fails when %s passes %s for _%s_.", a.Caller.Title, constant, param)
	ir.InspectExprs(a.Caller.Body().Block, func(e ir.Expr) {
		if args := arguments(e); Called(e) == a.Callee.Name && a.Index < len(args) && s.mentionsValue(args[a.Index], a.Constant) {
			s.remark(args[a.Index].Place(), "%s passes it here.", a.Caller.Name)
		}
	})
}

// testedBy returns what a simple condition is about.
func testedBy(cond ir.Expr) ir.Expr {
	switch cond := cond.(type) {
	case *ir.Not:
		return testedBy(cond.X)
	case *ir.Is:
		return cond.X
	case *ir.Has:
		return cond.X
	default:
		return nil
	}
}
