package interp

import (
	"iter"
	"slices"
	"unsafe"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// contexts are the execution context stack, and the evaluations that are suspended.
type contexts struct {
	stack    []Value
	saved    []Value
	running  *evaluation // nil for the outermost
	started  map[*evaluation]bool
	received Value
}

// An evaluation is the code evaluation state of a context: a coroutine, from when it is first resumed.
type evaluation struct {
	steps     Value
	suspended bool
	resume    func() (struct{}, bool)
	stop      func()
	yield     func(struct{}) bool
	depth     int // the budget's, when it was last resumed
}

// stopped is the panic that unwinds an evaluation that will never be resumed.
type stopped struct{}

// evaluationBytes is about what the stack of a coroutine takes.
const evaluationBytes = 32 << 10

func (c *contexts) checkpoint() { c.saved = slices.Clone(c.stack) }

func (c *contexts) rewind() {
	for e := range c.started {
		e.stop()
	}
	*c = contexts{stack: append(c.stack[:0], c.saved...), saved: c.saved}
}

// RunningContext returns the running execution context.
func (m *Machine) RunningContext() Value {
	if n := len(m.contexts.stack); n > 0 {
		return m.contexts.stack[n-1]
	}
	panic(misstep("the execution context stack is empty"))
}

// Contexts returns the execution context stack, with the running one last. The caller must not change it.
func (m *Machine) Contexts() []Value { return m.contexts.stack }

// PushContext makes a Record the running execution context.
func (m *Machine) PushContext(context Value) {
	if context.tag != KindRecord {
		panic(wrongValue{context, "an execution context"})
	}
	m.contexts.stack = append(m.contexts.stack, context)
}

// RemoveContext takes a context off the stack.
func (m *Machine) RemoveContext(context Value) {
	stack := m.contexts.stack
	for i := len(stack) - 1; i >= 0; i-- {
		if stack[i] == context {
			m.contexts.stack = append(stack[:i], stack[i+1:]...)
			return
		}
	}
	panic(wrongValue{context, "a context that is on the stack"})
}

var contextOperations = map[ir.Opcode]operation{
	ir.OpRunningContext: func(m *Machine, _, _, _ Value) Value { return m.RunningContext() },
	ir.OpContextStack: func(m *Machine, _, _, _ Value) Value {
		l := m.newList(0)
		l.items, l.young = slices.Clip(m.contexts.stack), false
		return l.Value()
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
		e := &evaluation{steps: steps, suspended: true}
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

// proceed runs an evaluation until it is suspended again, or ends.
func (e *evaluation) proceed(m *Machine) {
	c := &m.contexts
	if e.resume == nil {
		m.budget.allocate(evaluationBytes)
		e.resume, e.stop = iter.Pull(func(yield func(struct{}) bool) { e.run(m, yield) })
		if c.started == nil {
			c.started = map[*evaluation]bool{}
		}
		c.started[e] = true
	}
	outer, depth := c.running, m.budget.depth
	c.running, e.suspended, e.depth, m.tail = e, false, depth, tailCalls{}
	if _, e.suspended = e.resume(); !e.suspended {
		delete(c.started, e)
	}
	c.running, m.budget.depth = outer, depth
}

func (e *evaluation) run(m *Machine, yield func(struct{}) bool) {
	defer func() {
		if e.yield == nil {
			_ = recover()
		}
	}()
	e.yield = yield
	m.contexts.received = m.Apply(e.steps).asCompletion()
}

// suspend goes back to what last resumed the evaluation, and returns when it is resumed again.
func (e *evaluation) suspend(m *Machine) {
	if e == nil {
		panic(misstep("the context that the step resumes is not suspended"))
	}
	calls := e.depth - m.budget.depth
	if !e.yield(struct{}{}) {
		e.yield = nil
		panic(stopped{})
	}
	m.budget.depth -= calls
}
