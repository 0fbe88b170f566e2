package infer

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// Callers returns the analysed algorithms that call or mention a name.
func (a *Analysis) Callers(name string) (callers []*ir.Func) {
	for _, fn := range a.analysed {
		if slices.Contains(fn.outline.calls, name) {
			callers = append(callers, fn.Func)
		}
	}
	return callers
}

// Retyped returns the facts that an algorithm would have if a parameter had another type.
// It returns nil for one that has no steps or was not analysed.
func (a *Analysis) Retyped(f *ir.Func, param int, t *types.Type) *Facts {
	fn := a.function(f)
	if fn.group == nil {
		return nil
	}
	params := slices.Clone(fn.params)
	if t != nil {
		params[param] = t.With(params[param].Bits() & types.Absent)
	}
	r := a.newRun(fn, fn.Body(), params, forFacts)
	r.interpret()
	return r.log
}
