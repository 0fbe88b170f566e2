package infer

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// This file follows a value back through the algorithms that declare no result.
// Nothing is wrong in such an algorithm whatever it returns, so a bad value shows
// only where it is used, perhaps in a hundred places.

// A Source is a step that returns a value which it did not merely pass on.
type Source struct {
	Func *ir.Func
	Step *ir.Step
	Expr ir.Expr // that made the value
}

type sourceKey struct {
	callee *ir.Func
	bad    uint64
}

// Sources returns the steps from which a call gets results of a type.
func (a *Analysis) Sources(callee *ir.Func, bad *types.Type) []Source {
	key := sourceKey{callee, bad.Hash()}
	a.mu.Lock()
	sources, known := a.sources[key]
	a.mu.Unlock()
	if !known {
		sources = a.findSources(callee, bad)
		a.mu.Lock()
		a.sources[key] = sources
		a.mu.Unlock()
	}
	return sources
}

func (a *Analysis) findSources(callee *ir.Func, bad *types.Type) (sources []Source) {
	callees := []*ir.Func{callee}
	for i := 0; i < len(callees); i++ {
		for _, fn := range a.definitions(callees[i]) {
			if fn.group == nil {
				continue
			}
			if a.settle(fn.group); !types.Overlaps(fn.summary.result.Payload().Without(types.Unknown), bad) {
				continue
			}
			r := a.newRun(fn, fn.Body(), fn.params, forFacts)
			r.interpret()
			for result := range Each[*UndeclaredResult](r.log) {
				trail := result.Value.Trail(bad)
				source := Source{fn.Func, result.Step, trail.Expr}
				switch from := trail.Callee; {
				case !types.Overlaps(result.Value.Type.Payload().Without(types.Unknown), bad):
				case from != nil && a.function(from).leavesResultOpen():
					if !slices.Contains(callees, from) {
						callees = append(callees, from)
					}
				case !slices.ContainsFunc(sources, func(s Source) bool { return s.Step == result.Step }):
					sources = append(sources, source)
				}
			}
			r.release()
		}
	}
	return sources
}

// definitions returns the algorithms that a callee stands for.
func (a *Analysis) definitions(callee *ir.Func) []*function {
	if op := a.directed[callee.Name]; op != nil && op.Header == callee {
		return a.casesOf(op)
	}
	return []*function{a.function(callee)}
}
