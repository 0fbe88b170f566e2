package interp

import (
	"container/list"
	"slices"
	"unsafe"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// contexts are the execution context stack, and the evaluations that are suspended.
type contexts struct {
	stack    []Value
	saved    []Value
	running  *evaluation          // nil for the outermost
	started  list.List            // of the evaluations that have not ended, in the order in which they started
	peers    map[*function]*peers // by the closure that is their body
	idle     []*coroutine
	received Value
}

func (c *contexts) checkpoint() { c.saved = slices.Clone(c.stack) }

func (c *contexts) rewind() {
	c.abandonSince(ancient)
	*c = contexts{stack: append(c.stack[:0], c.saved...), saved: c.saved, idle: c.idle}
}

// RunningContext returns the running execution context.
func (m *Machine) RunningContext() Value {
	if n := len(m.contexts.stack); n > 0 {
		return m.contexts.stack[n-1]
	}
	panic(misstep("the execution context stack is empty"))
}

// PushContext makes a Record the running execution context.
func (m *Machine) PushContext(context Value) {
	if context.tag != KindRecord {
		panic(wrongValue{context, "an execution context"})
	}
	m.contexts.stack = append(m.contexts.stack, context)
}

// RemoveContext takes a context off the stack.
func (m *Machine) RemoveContext(context Value) {
	for i, other := range slices.Backward(m.contexts.stack) {
		if other == context {
			m.contexts.stack = slices.Delete(m.contexts.stack, i, i+1)
			return
		}
	}
	panic(wrongValue{context, "a context that is on the stack"})
}

var contextOperations = map[ir.Opcode]operation{
	ir.OpContextStack: func(m *Machine, _, _, _ Value) Value {
		return (&List{items: slices.Clip(m.contexts.stack), born: m.regions.now}).Value() // not young, so a change copies it
	},
	ir.OpPushContext: func(m *Machine, context, _, _ Value) Value {
		m.PushContext(context)
		return m.known.unused
	},
	ir.OpRemoveContext: func(m *Machine, context, _, _ Value) Value {
		m.RemoveContext(context)
		return m.known.unused
	},
	ir.OpSetEvaluation: func(m *Machine, context, steps, _ Value) Value {
		e := &evaluation{steps: steps, suspended: true, born: m.regions.now}
		m.set(context.Record(), m.known.evaluation, Value{tag: kindInternal, ptr: unsafe.Pointer(e)})
		return m.known.unused
	},
	ir.OpResume:   resume,
	ir.OpReceived: func(m *Machine, _, _, _ Value) Value { return m.contexts.received },
	ir.OpTailCall: func(m *Machine, _, _, _ Value) Value {
		m.tail.prepared = true
		return m.known.unused
	},
}

func resume(m *Machine, context, passed, _ Value) Value {
	if passed.tag == KindAbsent {
		passed = m.known.unused
	}
	m.contexts.received = passed.asCompletion()
	at, invocation, tail, current, evaluating := m.at, m.invocation, m.tail, m.current, m.evaluating
	if state := context.Record().get(m.known.evaluation); state.tag == kindInternal && (*evaluation)(state.ptr).suspended {
		(*evaluation)(state.ptr).proceed(m)
	} else {
		m.contexts.running.suspend(m)
	}
	m.at, m.invocation, m.tail, m.current, m.evaluating = at, invocation, tail, current, evaluating
	return m.known.unused
}
