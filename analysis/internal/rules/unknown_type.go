package rules

import (
	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/internal/ir"
)

const unknownType = "unknown-type"

// The rule is about headers, of which some have no steps, so it is no pass over facts.
func init() { register(unknownType, "A misspelt type in a header.", func(*pass) {}) }

// misspeltTypes returns a diagnostic for each type of a header that is a slip for one that is known.
func misspeltTypes(a *infer.Analysis) (all []Diagnostic) {
	seen := map[ir.Misspelling]bool{} // the cases of a syntax-directed operation share a header
	check := func(fn *ir.Func) {
		for _, m := range fn.Misspelt {
			if fn.Library || seen[m] {
				continue
			}
			seen[m] = true
			d := Diagnostic{Rule: unknownType, Severity: Warning, Func: fn, Span: m.Span, Offending: []string{m.Written}}
			d.Message = "No type is called “" + m.Written + "”, so nothing is checked against it. Is it “" + m.Meant + "”?"
			if edit, ok := rewording(m.Span, m.Written, m.Meant); ok {
				d.Fix = &edit
			}
			all = append(all, d)
		}
	}
	for _, op := range a.Program().Directed {
		if op.Header != nil {
			check(op.Header)
		}
	}
	for _, fn := range a.Program().Funcs {
		check(fn)
	}
	return all
}
