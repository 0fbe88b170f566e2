package interp

import (
	"unsafe"

	"github.com/stepcheck/stepcheck/internal/ir"
)

func call(c *compiler, e *ir.Call) *term {
	fn := c.m.operation(e.Name)
	if e.Name == parseText {
		return computed(parseTextCall(c, fn, e))
	}
	if c.remembers(fn.source) && len(e.Args) == 1 {
		return &term{shape: recalled, fn: fn, of: c.operand(e.Args[0]), key: c.m.memo.keyFor(0, Value{ptr: unsafe.Pointer(fn)})}
	}
	if c.inlines(e) {
		return computed(inlinedExpression(c, e))
	}
	args := c.arguments(fn, e.Args)
	if kept := c.m.keeps(fn); kept != nil && len(args) == fn.params {
		return computed(kept.call(fn, args))
	}
	return &term{shape: operationCall, fn: fn, args: args}
}

func (c *compiler) arguments(fn *function, exprs []ir.Expr) []operand {
	args := make([]operand, len(exprs))
	for i, e := range exprs {
		args[i] = c.argument(fn, i, e)
	}
	return args
}

func (c *compiler) argument(fn *function, i int, e ir.Expr) operand {
	o := c.operand(e)
	if givesCompletion(fn, i, e) {
		return operand{term: computed(func(fp frame) Value { return o.get(fp).asCompletion() })}
	}
	return o
}

// givesCompletion reports whether an argument is the result of a closure, for a parameter that
// wants a Completion Record. A closure declares no result, so only this shows that it gives one.
func givesCompletion(fn *function, i int, e ir.Expr) bool {
	_, applies := exact(e).(*ir.Apply)
	return applies && fn.source != nil && i < fn.params && IsCompletion(fn.source.Params[i].Type)
}

func callOfMethod(c *compiler, e *ir.MethodCall) *term {
	return &term{shape: methodCall, of: c.operand(e.Receiver), args: c.operands(e.Args), field: c.m.methodField(e.Name), value: String(e.Name)}
}

func apply(c *compiler, e *ir.Apply) expression {
	callee, args := c.operand(e.Callee), c.operands(e.Args)
	return func(fp frame) Value {
		v := callee.get(fp)
		fn := v.closure().fn
		return fn.enter(args, fp, v)
	}
}
