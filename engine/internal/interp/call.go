package interp

import (
	"github.com/stepcheck/stepcheck/internal/ir"
)

func call(c *compiler, e *ir.Call) expression {
	fn := c.m.operation(e.Name)
	if e.Name == parseText {
		return parseTextCall(c, fn, e)
	}
	if c.remembers(fn.source) && len(e.Args) == 1 {
		return rememberedCall(c, fn, c.operand(e.Args[0]))
	}
	if c.inlines(e) {
		return inlinedExpression(c, e)
	}
	args := c.arguments(fn, e.Args)
	if kept := c.m.keeps(fn); kept != nil && len(args) == fn.params {
		return kept.call(fn, args)
	}
	return func(fp frame) Value { return fn.enter(fn, args, fp, Value{}) }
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
		return operand{eval: func(fp frame) Value { return o.eval(fp).asCompletion() }}
	}
	return o
}

// givesCompletion reports whether an argument is the result of a closure, for a parameter that
// wants a Completion Record. A closure declares no result, so only this shows that it gives one.
func givesCompletion(fn *function, i int, e ir.Expr) bool {
	_, applies := exact(e).(*ir.Apply)
	return applies && fn.source != nil && i < fn.params && IsCompletion(fn.source.Params[i].Type)
}

func methodCall(c *compiler, e *ir.MethodCall) expression {
	m, receiver, args, f := c.m, c.operand(e.Receiver), c.operands(e.Args), c.m.methodField(e.Name)
	return func(fp frame) Value {
		of := receiver.get(fp)
		fn := of.Record().layout.method(f)
		if fn == nil {
			fn = m.methodOf(of, e.Name, f)
		}
		return fn.enter(fn, args, fp, of)
	}
}

func apply(c *compiler, e *ir.Apply) expression {
	callee, args := c.operand(e.Callee), c.operands(e.Args)
	return func(fp frame) Value {
		v := callee.get(fp)
		fn := v.closure().fn
		return fn.enter(fn, args, fp, v)
	}
}
