package interp

import "iter"

// An evaluation is the code evaluation state of a context. It has a coroutine from when it is first resumed until it ends.
type evaluation struct {
	steps     Value
	suspended bool
	abandoned bool
	coroutine *coroutine
	depth     int // the budget's, when it was last resumed
}

// A coroutine runs one evaluation after another, so that its stack has to grow only once.
type coroutine struct {
	evaluation *evaluation // nil while it is idle
	resume     func() (struct{}, bool)
	stop       func()
	yield      func(struct{}) bool
}

const (
	coroutineBytes = 32 << 10 // about what a stack takes
	maxIdle        = 16
)

// stopped is the panic that unwinds an evaluation that will never be resumed.
type stopped struct{}

func (c *contexts) takeCoroutine(m *Machine) *coroutine {
	if last := len(c.idle) - 1; last >= 0 {
		co := c.idle[last]
		c.idle = c.idle[:last]
		return co
	}
	co := &coroutine{}
	co.resume, co.stop = iter.Pull(func(yield func(struct{}) bool) {
		co.yield = yield
		for more := true; more; more = yield(struct{}{}) {
			co.evaluation.run(m)
			co.evaluation = nil
		}
	})
	return co
}

func (c *contexts) release(e *evaluation) {
	delete(c.started, e)
	if len(c.idle) < maxIdle && e.coroutine.evaluation == nil {
		c.idle = append(c.idle, e.coroutine)
	} else {
		e.coroutine.stop()
	}
	e.coroutine = nil
}

// proceed runs an evaluation until it is suspended again, or ends.
func (e *evaluation) proceed(m *Machine) {
	c := &m.contexts
	if e.coroutine == nil {
		m.budget.allocate(coroutineBytes)
		e.coroutine = c.takeCoroutine(m)
		e.coroutine.evaluation = e
		if c.started == nil {
			c.started = map[*evaluation]bool{}
		}
		c.started[e] = true
	}
	outer, depth := c.running, m.budget.depth
	c.running, e.suspended, e.depth, m.tail = e, false, depth, tailCalls{}
	if e.coroutine.resume(); !e.suspended {
		c.release(e)
	}
	c.running, m.budget.depth = outer, depth
}

func (e *evaluation) run(m *Machine) {
	defer func() {
		if e.abandoned {
			_ = recover()
		}
	}()
	m.contexts.received = m.Apply(e.steps).asCompletion()
}

// suspend goes back to what last resumed the evaluation, and returns when it is resumed again.
func (e *evaluation) suspend(m *Machine) {
	if e == nil {
		panic(misstep("the context that the step resumes is not suspended"))
	}
	calls := e.depth - m.budget.depth
	e.suspended = true
	if e.coroutine.yield(struct{}{}); e.abandoned {
		panic(stopped{})
	}
	m.budget.depth -= calls
}

// abandon unwinds an evaluation. One that is not suspended has been ended by a fault, and so has its coroutine.
func (e *evaluation) abandon(c *contexts) {
	if e.abandoned = true; e.suspended {
		e.coroutine.resume()
	}
	c.release(e)
}
