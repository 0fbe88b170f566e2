package rules

import (
	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
)

func init() {
	register("missing-definition", "A syntax-directed operation applied to a production that does not define it.", checkDefinitions)
}

func checkDefinitions(p *pass) {
	for d := range each[*infer.Dispatch](p) {
		if node := d.Node.Type; len(node.Nodes()) == 0 || node.Has(types.Unknown) {
			p.cannotTell(&d.Site)
			continue
		}
		if len(d.Missing) == 0 || len(d.Operation.Cases) == 0 || !d.Reached {
			continue
		}
		about := suspicion{fact: d, claim: watched, unread: p.program.Incomplete}
		if d.Cases == 0 {
			about.claim = certain
		}
		p.suspect(about, func(s *suspicion) { explainMissing(s, d) })
	}
}

func explainMissing(s *suspicion, d *infer.Dispatch) {
	gaps := s.gaps(d)
	s.out.Offending = d.Missing
	s.say("%s is not defined for %s.", d.Expr.Name, gaps.String())
	s.remark(d.Operation.Header.Header, "%s is defined here.", d.Expr.Name)
	for _, form := range gaps.forms {
		s.remark(form.Span, "No case covers this production.")
	}
}
