package interp

import (
	"slices"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// Limits on the operations whose steps are compiled into their callers.
const (
	maxInlinedSize  = 48
	maxInlinedDepth = 2
)

func call(c *compiler, e *ir.Call) expression {
	fn := c.m.operation(e.Name)
	if e.Name == parseText {
		return parseTextCall(c, fn, e)
	}
	if c.remembers(fn.source) && len(e.Args) == 1 {
		return rememberedCall(c, fn, c.operand(e.Args[0]))
	}
	if c.inlines(fn, e) {
		return inlined(c, fn, e)
	}
	args := c.arguments(fn, e.Args)
	return func(fp frame) Value { return fn.enter(fn, args, fp, Value{}) }
}

func (c *compiler) arguments(fn *function, exprs []ir.Expr) []operand {
	args := make([]operand, len(exprs))
	for i, e := range exprs {
		args[i] = c.argument(fn, i, e)
	}
	return args
}

// argument compiles one. A closure declares no result, so a parameter that wants
// a Completion Record is what shows that it gives one.
func (c *compiler) argument(fn *function, i int, e ir.Expr) operand {
	o := c.operand(e)
	if _, applies := exact(e).(*ir.Apply); applies && fn.source != nil && i < fn.params && isCompletion(fn.source.Params[i].Type) {
		return operand{eval: func(fp frame) Value { return o.eval(fp).asCompletion() }}
	}
	return o
}

func (c *compiler) inlines(fn *function, e *ir.Call) bool {
	if c.m.watched() || fn.standIn != nil || fn.source == c.source || len(e.Args) > fn.params || fn.source.Body() == nil {
		return false
	}
	t := c.m.traitsOf(fn.source)
	if t.closures || len(fn.source.Body().Inputs) > 0 || c.m.preparesTailCall(fn.source) {
		return false
	}
	if len(t.calls) == 0 {
		return t.size <= maxInlinedSize
	}
	return t.size <= maxInlinedSize/2 && c.inlining < maxInlinedDepth
}

// inlined compiles an operation's steps into the frame of its caller.
func inlined(c *compiler, fn *function, e *ir.Call) expression {
	m, body, used := c.m, fn.source.Body(), c.frame.used
	defer func() { c.frame.used = used }()
	inner := &compiler{m: m, source: fn.source, body: body, frame: c.frame, inlining: c.inlining + 1}
	var values []operand
	var targets []slot
	for i := range body.Slots {
		o := operand{eval: func(frame) Value { return Value{} }}
		if i < len(e.Args) {
			o = c.argument(fn, i, e.Args[i])
		}
		if o.eval == nil && !slices.Contains(m.traitsOf(fn.source).assigned, i) {
			inner.slots = append(inner.slots, o.slot) // the parameter is the caller's alias
			continue
		}
		inner.slots = append(inner.slots, c.frame.take())
		if i < fn.params {
			values, targets = append(values, o), append(targets, inner.slots[i])
		}
	}
	code := inner.returning(body.Block)
	wrap := NoCompletion
	if m.wraps(fn.source) {
		wrap = Normal
	}
	return func(fp frame) Value {
		for i := range values {
			*fp.at(targets[i]) = values[i].get(fp)
		}
		v := m.execute(code, fp)
		if v.tag < Normal {
			v.tag |= wrap
		}
		return v
	}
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
