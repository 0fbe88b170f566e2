package interp

import (
	"slices"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// Limits on the operations whose steps are compiled into their callers. Sizes are those of traits.
const (
	maxInlinedLeaf  = 64 // of one that calls no other
	maxInlinedSize  = 32
	maxInlinedDepth = 3
	// An algorithm that does little but call another takes in a larger one.
	maxWrapperSize = 10
	maxWrappedSize = 160
)

func (c *compiler) inlines(e *ir.Call) bool {
	fn := c.m.operation(e.Name)
	if c.m.watched() || fn.standIn != nil || fn.source == c.source || c.remembers(fn.source) || len(e.Args) > fn.params {
		return false
	}
	t, body := c.m.traitsOf(fn.source), fn.source.Body()
	switch {
	case body == nil || t.closures || len(body.Inputs) > 0 || c.m.preparesTailCall(fn.source) || c.m.keeps(fn) != nil:
		return false
	case len(t.calls) == 0 && t.size <= maxInlinedLeaf:
		return true
	case c.inlining == 0 && c.m.traitsOf(c.source).size <= maxWrapperSize:
		return t.size <= maxWrappedSize
	default:
		return t.size <= maxInlinedSize && c.inlining < maxInlinedDepth
	}
}

// inline emits an operation's steps in the frame of its caller. They leave their result in a slot.
func inline(c *compiler, e *ir.Call, result slot) {
	fn, used := c.m.operation(e.Name), c.frame.used
	inner := &compiler{m: c.m, source: fn.source, body: fn.source.Body(), frame: c.frame, inlining: c.inlining + 1}
	inner.slots = inlinedSlots(c, fn, e.Args)
	start := len(c.code)
	inner.code = c.code
	if len(inner.body.Block) == 0 {
		inner.code = append(inner.code, instruction{action: pass})
	}
	inner.block(inner.body.Block)
	inner.code = append(inner.code, instruction{action: returnValue, simple: simpleOf(c.m.known.unused)})
	c.code, c.frame.used = inner.code, used
	c.code[start].site = c.m.coverage.calledFrom(c.code[start].site, c.site)
	wraps := c.m.wraps(fn.source)
	for i := start; i < len(c.code); i++ {
		if in := &c.code[i]; in.exit == 0 {
			in.exit, in.result, in.wraps = int32(len(c.code)), result, wraps
		}
	}
}

// threadReturns lets inlined steps whose result is returned at once return it themselves.
func threadReturns(code []instruction) {
	for i := len(code) - 1; i >= 0; i-- {
		in := &code[i]
		if in.exit == 0 || in.action == jump {
			continue
		}
		if next := &code[in.exit]; next.action == returnSlot && next.slot == in.result {
			in.exit, in.result, in.wraps = next.exit, next.result, in.wraps || next.wraps
		}
	}
}

// inlinedSlots gives an operation its slots, and emits the instructions that pass the arguments.
func inlinedSlots(c *compiler, fn *function, args []ir.Expr) (slots []slot) {
	assigned := c.m.traitsOf(fn.source).assigned
	for i := range fn.source.Body().Slots {
		if i < len(args) && !slices.Contains(assigned, i) && !givesCompletion(fn, i, args[i]) {
			slots = append(slots, c.inSlot(args[i])) // which may be the caller's own alias
			continue
		}
		own := c.frame.take()
		switch slots = append(slots, own); {
		case i < len(args) && givesCompletion(fn, i, args[i]):
			c.emit(instruction{action: store, slot: own, term: c.argument(fn, i, args[i]).term})
		case i < len(args):
			c.into(args[i], own)
		case i < fn.params:
			c.emit(instruction{action: storeValue, slot: own})
		}
	}
	return slots
}

// inlinedExpression is inline for a call within an expression.
func inlinedExpression(c *compiler, e *ir.Call) expression {
	outer, escapes, used := c.code, c.escapes, c.frame.used
	c.code, c.escapes = nil, false
	result := c.inSlot(e)
	c.emit(instruction{action: end})
	m, code := c.m, c.code
	c.code, c.escapes, c.frame.used = outer, escapes, used
	for _, arg := range e.Args {
		inspect(arg, func(part ir.Expr) { c.escapes = c.escapes || propagated(part) != nil })
	}
	return func(fp frame) Value {
		if abrupt := m.execute(code, fp); abrupt.tag != KindAbsent { // from a "?" in an argument
			m.escaping = abrupt
			panic(escape{})
		}
		return *fp.at(result)
	}
}
