// Package lower spells out what a document's conventions leave unsaid in its
// steps, so that whatever reads IR_ES sees one language.
package lower

import (
	"slices"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// Completions puts an [ir.Implicit] wherever the conventions of an algorithm convert
// between a value and a normal completion of it. The body must not yet be shared.
func Completions(program *ir.Program, fn *ir.Func, body *ir.Body) {
	l := lowering{program}
	switch {
	case fn.Conventions.ImplicitCompletions:
		rewrite(body, l.anyResult)
	case fn.Conventions.ImplicitPropagation:
		l.propagate(body)
	case fn.Conventions.ImplicitEvaluation:
		rewrite(body, l.evaluation)
	}
}

type lowering struct{ program *ir.Program }

func implicit(e ir.Expr) ir.Expr {
	if _, already := ir.Written(e); already || e == nil {
		return e
	}
	return &ir.Implicit{Src: ir.Src{Span: e.Place()}, X: e}
}

// anyResult lowers an expression of an edition in which every result is a Completion Record.
func (l lowering) anyResult(e ir.Expr) ir.Expr {
	switch e := e.(type) {
	case *ir.Call:
		completeArguments(e.Args, l.program.Operations[e.Name])
		return implicit(e)
	case *ir.MethodCall:
		if method := l.program.Methods[e.Name]; method != nil {
			completeArguments(e.Args, slices.Concat(method.Abstracts, method.Concretes)...)
		}
		return implicit(e)
	case *ir.DirectedCall, *ir.Apply:
		return implicit(e)
	case *ir.Record:
		if e.Kind == "Completion Record" {
			return implicit(e)
		}
	case *ir.Primitive:
		if l.evaluation(e); hasCompletion(e.Result) {
			return implicit(e)
		}
	case *ir.Unwrap:
		e.X = implicit(e.X)
	case *ir.Field:
		if names := l.program.Completion; e.Name == names.Type || e.Name == names.Value || e.Name == names.Target {
			e.X = implicit(e.X)
		}
	case *ir.Is:
		if slices.ContainsFunc(e.Types, hasCompletion) {
			e.X = implicit(e.X)
		}
	}
	return e
}

// evaluation lowers an expression of an edition in which only evaluating a node gives one unannounced.
func (l lowering) evaluation(e ir.Expr) ir.Expr {
	switch e := e.(type) {
	case *ir.DirectedCall:
		if op := l.program.Directed[e.Name]; op != nil && op.Header.Result == nil {
			return implicit(e)
		}
	case *ir.Primitive:
		for i, operand := range e.Operands {
			if operand.Want == nil {
				e.Operands[i].X = implicit(operand.X)
			}
		}
	}
	return e
}

// completeArguments lowers the arguments for which a callee, which may be nil, takes a Completion Record.
func completeArguments(args []ir.Expr, callees ...*ir.Func) {
	for _, callee := range callees {
		for i := 0; callee != nil && i < min(len(args), len(callee.Params)); i++ {
			if hasCompletion(callee.Params[i].Type) {
				args[i] = implicit(args[i])
			}
		}
	}
}

func hasCompletion(t *ir.Type) bool {
	switch {
	case t == nil:
		return false
	case t.Kind == ir.Union:
		return slices.ContainsFunc(t.Args, hasCompletion)
	default:
		return ir.NormalCompletion <= t.Kind && t.Kind <= ir.ContinueCompletion
	}
}
