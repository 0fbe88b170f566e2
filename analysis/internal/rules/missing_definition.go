package rules

import (
	"slices"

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
	forms := d.Missing
	if s.out.Offending = forms; len(forms) > maxParts {
		forms = append(forms[:maxParts-1:maxParts-1], "others")
	}
	s.say("%s is not defined for %s.", d.Expr.Name, types.Enumerate(forms, "or"))
	s.remark(d.Operation.Header.Header, "%s is defined here.", d.Expr.Name)
	for _, node := range d.Node.Type.Nodes() {
		if n := s.program.Grammar.ByName[node.Name]; n != nil {
			for _, form := range n.Forms {
				if slices.Contains(d.Missing, form.Text) {
					s.remark(form.Span, "This production has no case, and is no chain production.")
				}
			}
		}
	}
}
