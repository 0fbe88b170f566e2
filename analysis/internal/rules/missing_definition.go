package rules

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
)

var missingDefinition = &Rule{
	Name:     "missing-definition",
	Summary:  "A syntax-directed operation applied to a production that does not define it.",
	problems: []infer.Problem{infer.Undefined},
	judge: func(r *report) bool {
		forms := r.Names
		r.out.Offending, r.out.Regression = forms, true
		if r.Count == 0 {
			r.out.Severity = Error
		}
		if len(forms) > maxParts {
			forms = append(forms[:maxParts-1:maxParts-1], "others")
		}
		r.say("%s is not defined for %s.", r.Name, types.Enumerate(forms, "or"))
		r.remark(r.Callee.Header, "%s is defined here.", r.Name)
		for _, n := range r.Got.Nodes() {
			r.causedByForms(n.Name)
		}
		return true
	},
}

// causedByForms adds the productions of a nonterminal that lack a case to the causes.
func (r *report) causedByForms(name string) {
	if n := r.analysis.Program().Grammar.ByName[name]; n != nil {
		for _, form := range n.Forms {
			if slices.Contains(r.Names, form.Text) {
				r.remark(form.Span, "This production has no case, and is no chain production.")
			}
		}
	}
}
