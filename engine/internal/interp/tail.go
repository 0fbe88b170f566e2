package interp

import (
	"slices"
	"unsafe"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// callMethod is the internal method whose result is that of a tail call within it.
const callMethod = "[[Call]]"

// tailCalls keeps calls in tail position from growing the stack.
//
// Such a call is put off: it travels up as if it had been thrown, through steps that
// would pass its result on, and is made once its caller's [[Call]] has ended.
type tailCalls struct {
	prepared bool // the next call is in tail position
	// contexts is the height of the stack while the context of the innermost [[Call]] runs.
	contexts int
	// depth is that of a [[Call]] which a call that was put off has made directly.
	depth int
}

// minTailDepth is the depth from which calls are put off. Up to there, the steps run as they are written.
const minTailDepth = 1000

const tailCallTag = kindTailCall | Throw

type putOff struct {
	fn   *function
	args []Value
}

// preparesTailCall reports whether an algorithm calls one that prepares a tail call.
func (m *Machine) preparesTailCall(source *ir.Func) bool {
	return slices.ContainsFunc(m.traitsOf(source).calls, func(name string) bool {
		callee := m.prog.Operations[name]
		return callee != nil && len(callee.Params) == 0 && m.traitsOf(callee).uses(ir.OpTailCall)
	})
}

func tailCall(c *compiler, e *ir.Call) expression {
	m, fn := c.m, c.m.operation(e.Name)
	args := c.arguments(fn, e.Args)
	return func(fp frame) Value {
		prepared := m.tail.prepared
		m.tail.prepared = false
		if prepared && m.tail.contexts == len(m.contexts.stack) && m.budget.limits.Depth-m.budget.depth >= minTailDepth {
			return Value{tag: tailCallTag, ptr: unsafe.Pointer(&putOff{fn, m.evaluate(0, args, fp)})}
		}
		return fn.enter(args, fp, Value{})
	}
}

// endingTailCalls returns the entrance of a [[Call]], which makes the calls that were put off.
func endingTailCalls(call *function) entrance {
	enter := call.entrance
	if enter == nil {
		enter = enterOnStack
	}
	return func(fn *function, args []operand, caller frame, subject Value) Value {
		m := fn.m
		outer := m.tail
		m.tail = tailCalls{contexts: len(m.contexts.stack) + 1}
		v := enter(fn, args, caller, subject)
		for v.tag == tailCallTag && outer.depth != m.budget.depth {
			m.tail = tailCalls{depth: m.budget.depth - 1}
			next := (*putOff)(v.ptr)
			v = next.fn.call(Value{}, next.args)
		}
		m.tail = outer
		return v
	}
}
