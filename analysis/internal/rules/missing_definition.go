package rules

import (
	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
)

func init() {
	register("missing-definition", "A syntax-directed operation applied to a production that does not define it.", checkDefinitions)
}

// manyForms is the number of productions without a case from which an operation is taken to be for only some nodes.
const manyForms = 32

func checkDefinitions(p *pass) {
	for d := range each[*infer.Dispatch](p) {
		if len(d.Node.Type.Nodes()) == 0 {
			through := p.analysis.ThroughField(d)
			if through == nil {
				p.cannotTell(&d.Site)
				continue
			}
			d = through
		}
		if len(d.Operation.Cases) > 0 && d.Reached {
			checkDispatch(p, p.withGuarded(d))
		}
	}
}

func checkDispatch(p *pass, d *infer.Dispatch) {
	if len(d.Missing) == 0 {
		return
	}
	about := suspicion{fact: d, claim: watched, unread: p.program.Incomplete}
	if d.Cases == 0 && !d.Node.Type.Has(types.Unknown) {
		about.claim = certain
	}
	p.suspect(about, func(s *suspicion) { explainMissing(s, d) })
}

func explainMissing(s *suspicion, d *infer.Dispatch) {
	gaps := s.gaps(d)
	s.out.Offending = d.Missing
	if s.out.Sweeping = len(d.Missing) >= manyForms; s.level == watched && !s.out.Sweeping {
		s.out.Gaps = gaps.words
	}
	s.say("%s is not defined for %s.", d.Expr.Name, gaps.String())
	s.remark(d.Operation.Header.Header, "%s is defined here.", d.Expr.Name)
	for _, form := range gaps.forms {
		s.remark(form.Span, "No case covers this production.")
	}
}
