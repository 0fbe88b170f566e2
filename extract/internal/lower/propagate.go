package lower

import (
	"slices"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// propagate puts a "?" before each call that may throw, unless the text has "?",
// "!" or Completion there.
func (l lowering) propagate(body *ir.Body) {
	added := map[ir.Expr]ir.Expr{}
	written := func(e ir.Expr) ir.Expr {
		if call := added[e]; call != nil {
			return call
		}
		return e
	}
	rewrite(body, func(e ir.Expr) ir.Expr {
		if unwrap, ok := e.(*ir.Unwrap); ok {
			unwrap.X = written(unwrap.X)
		}
		if call, ok := e.(*ir.Call); ok && call.Name == "Completion" && len(call.Args) == 1 {
			call.Args[0] = written(call.Args[0])
			return e
		}
		if !slices.ContainsFunc(l.callees(e), func(fn *ir.Func) bool { return fn != nil && isUnionWithCompletion(fn.Result) }) {
			return e
		}
		unwrap := &ir.Unwrap{Src: ir.Src{Span: e.Place()}, X: e}
		added[unwrap] = e
		return unwrap
	})
}

// callees returns the signatures of what an expression calls. Some may be nil.
func (l lowering) callees(e ir.Expr) []*ir.Func {
	switch e := e.(type) {
	case *ir.Call:
		return []*ir.Func{l.program.Operations[e.Name]}
	case *ir.MethodCall:
		if method := l.program.Methods[e.Name]; method != nil {
			return slices.Concat(method.Abstracts, method.Concretes)
		}
	case *ir.DirectedCall:
		if op := l.program.Directed[e.Name]; op != nil {
			return []*ir.Func{op.Header}
		}
	}
	return nil
}

// isUnionWithCompletion tells a result that may be abrupt from that of an operation which only makes a Completion Record.
func isUnionWithCompletion(t *ir.Type) bool { return hasCompletion(t) && t.Kind == ir.Union }
