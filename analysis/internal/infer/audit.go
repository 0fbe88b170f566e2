package infer

import (
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// An audit collects the checks of one step that passed only because a type is unknown.
type audit struct {
	step    *ir.Step
	assumed []Problem
}

func (r *run) audit(p Problem, checked *types.Type) {
	if a := r.audited; a != nil && a.step == r.step && checked.Only(types.Unknown) {
		a.assumed = append(a.assumed, p)
	}
}

// Assumed returns the problems that a step is not known to have only because
// nothing is known of some value in it, or of what is asked of that value.
func (a *Analysis) Assumed(f *ir.Func, step *ir.Step) []Problem {
	fn := a.function(f)
	params := a.inferredParams(fn)
	if params == nil {
		params = fn.params
	}
	r := a.newRun(fn, fn.Body(), params)
	r.audited = &audit{step: step}
	r.interpret()
	return r.audited.assumed
}
