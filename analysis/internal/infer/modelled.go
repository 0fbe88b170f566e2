package infer

import (
	"slices"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// unmodelledSteps counts the steps that compile, but have a phrase that is only recognised.
func unmodelledSteps(body *ir.Body) int {
	found := map[*ir.Step]bool{}
	var visit func(ir.Block)
	visit = func(block ir.Block) {
		for _, in := range block {
			exprs, blocks := ir.Parts(in)
			for _, e := range exprs {
				ir.InspectExpr(e, func(e ir.Expr) bool {
					if closure, ok := e.(*ir.Closure); ok {
						visit(closure.Body)
					}
					if step := in.Where().Step; step != nil && len(step.Opaque) == 0 && onlyRecognised(e) {
						found[step] = true
					}
					return true
				})
			}
			for _, inner := range blocks {
				visit(inner)
			}
		}
	}
	visit(body.Block)
	return len(found)
}

// onlyRecognised reports whether a phrase gives a value of unknown type, is a test
// from which nothing is learnt, or is performed for an effect that types do not show.
func onlyRecognised(e ir.Expr) bool {
	unknown := func(t *ir.Type) bool { return t == nil || t.Kind == ir.Unknown }
	switch e := e.(type) {
	case *ir.Value:
		return unknown(e.Type)
	case *ir.Primitive:
		return unknown(e.Result) || e.Result.Kind == ir.Boolean
	case *ir.Is:
		return slices.ContainsFunc(e.Types, unknown)
	default:
		return false
	}
}
