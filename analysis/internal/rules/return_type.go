package rules

import (
	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

func init() {
	register("return-type", "A result outside the declared type, or steps that end with no Return.", checkResults)
}

func checkResults(p *pass) {
	checkClosureResults(p)
	for result := range each[*infer.Result](p) {
		if p.misfits(&result.Demand) {
			p.suspectMisfit(result, &result.Demand, func(s *suspicion, bad *types.Type) {
				s.say("%s, but %s.", s.is(bad), promise(s))
				s.trace(bad)
				s.offerConversion(result.Value.Expr, bad, result.Want)
				s.remark(p.Func.ResultSpan, "The header declares the result.")
				s.habit = append([]string{"result"}, s.out.Offending...)
			})
		}
	}
	for result := range each[*infer.AbruptResult](p) {
		if result.Reached {
			suspectAbrupt(p, result)
		}
	}
	for end := range each[*infer.End](p) {
		if p.Func.Notation == ir.Steps && !end.AfterElision {
			p.suspect(suspicion{fact: end, claim: possible, want: end.Want, unread: endsUnread(p.Body.Block)}, func(s *suspicion) {
				s.out.AtEnd = true
				s.say("The steps may end here with no Return, but %s.", promise(s))
				s.remark(p.Func.ResultSpan, "The header declares the result.")
			})
		}
	}
}

// endsUnread reports whether the last step has wording that is not understood, and so may return.
func endsUnread(block ir.Block) bool {
	return len(block) == 0 || len(block[len(block)-1].Where().Step.Opaque) > 0
}

// promise says what the algorithm should return.
func promise(s *suspicion) string {
	if s.Func.Result == nil {
		return "a built-in function returns an ECMAScript language value"
	}
	if is[*infer.Result](s) {
		return s.Func.Name + " is declared to return " + s.wanted(s.Func.Result)
	}
	return s.Func.Name + " is declared to return " + stated(s.Func.Result, s.want)
}

func suspectAbrupt(p *pass, result *infer.AbruptResult) {
	about := suspicion{fact: result, claim: possible, value: result.Value, bad: result.Misfit, want: result.Want, byName: "abrupt result"}
	throws := result.Value.Expr == nil
	if throws {
		about.claim = certain
	}
	p.suspect(about, func(s *suspicion) {
		if s.say("This step may return %s, but %s.", result.Misfit.String(), promise(s)); throws {
			s.say("This step throws, but %s.", promise(s))
		}
		if callee := result.Value.Callee(); callee != nil {
			s.traceCallee(callee, result.Misfit)
		}
		s.remark(p.Func.ResultSpan, "The header declares the result.")
		s.out.Offending = []string{"an abrupt completion"}
		s.habit = append([]string{"result"}, s.out.Offending...)
	})
}
