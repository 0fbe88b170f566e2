package insight

import (
	"iter"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/observed"
)

// Claims yields each expression whose type is known, with a test that says
// why a value is outside that type, or returns "" if it is within.
func (a *Algorithm) Claims() iter.Seq2[ir.Expr, func(observed.Value) string] {
	return func(yield func(ir.Expr, func(observed.Value) string) bool) {
		for e, t := range a.trace.Types {
			if !t.Has(types.Unknown) && !yield(e, t.Excludes) {
				return
			}
		}
	}
}

// Unreached returns the instructions that were inferred never to run.
func (a *Algorithm) Unreached() (unreached []ir.Instr) {
	for in, aliases := range a.trace.Before {
		if aliases == nil {
			unreached = append(unreached, in)
		}
	}
	return unreached
}
