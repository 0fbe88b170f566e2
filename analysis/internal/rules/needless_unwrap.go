package rules

import (
	"strings"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
)

func init() { register("needless-unwrap", "? or ! on what is no Completion Record.", checkUnwraps) }

func checkUnwraps(p *pass) {
	for u := range each[*infer.Unwrap](p) {
		got := u.Operand.Type
		bare := got.Bare().Without(types.Unknown)
		if bare.IsNever() || u.Operand.Implicit {
			continue
		}
		claim, verb := certain, "is"
		if got.HasCompletion() || got.Has(types.Unknown) {
			claim, verb = possible, "may be"
		}
		p.suspect(suspicion{fact: u, claim: claim, value: u.Operand, bad: bare}, func(s *suspicion) {
			mark := "?"
			if u.Expr.Asserted {
				mark = "!"
			}
			if text := u.Span.Text(); strings.HasPrefix(text, mark) && !LacksNormalCompletion(s.model, u.Operand.Callee()) {
				s.offer(u.Span, strings.TrimSpace(text[1:]))
			}
			if s.expanded() {
				mark = "This shorthand"
			}
			s.say("%s needs a Completion Record, but %s %s %s.", mark, subject(u.Expr.X), verb, describe(bare))
			s.trace(bare)
		})
	}
}
