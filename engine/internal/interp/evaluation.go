package interp

import (
	"container/list"
	"fmt"
	"iter"
)

// An evaluation is the code evaluation state of a context. It has a coroutine from when it is first resumed until it ends.
type evaluation struct {
	steps         Value
	suspended     bool
	abandoned     bool
	born, started age
	start         *list.Element // its place in contexts.started
	coroutine     *coroutine
	peers         *list.List // those of its kind that have started and not ended; nil if they are not bounded
	place         *list.Element
	nested        bool // see peers
	startDepth    int
	depth         int // the budget's, when it was last resumed
}

// A coroutine runs one evaluation after another, so that its stack has to grow only once.
type coroutine struct {
	evaluation *evaluation // nil while it is idle
	first      *segment
	resume     func() (struct{}, bool)
	stop       func()
	yield      func(struct{}) bool
}

const (
	coroutineBytes = 16 << 10 // about what a stack takes
	// maxPeers bounds the suspended evaluations of one Abstract Closure. Go cannot collect a coroutine, and the
	// steps leave one behind at each call of a function with parameters: that of the iterator over its arguments.
	maxPeers = 1024
	maxIdle  = maxPeers
)

// stopped is the panic that unwinds an evaluation that will never be resumed.
type stopped struct{}

func (c *contexts) takeCoroutine(m *Machine) *coroutine {
	if last := len(c.idle) - 1; last >= 0 {
		co := c.idle[last]
		c.idle = c.idle[:last]
		return co
	}
	co := &coroutine{first: newSegment(firstSegment)}
	co.resume, co.stop = iter.Pull(func(yield func(struct{}) bool) {
		co.yield = yield
		for more := true; more; more = yield(struct{}{}) {
			m.stack = co.first.stack()
			co.evaluation.run(m)
			co.evaluation = nil
		}
	})
	return co
}

func (c *contexts) release(e *evaluation) {
	c.started.Remove(e.start)
	if e.peers != nil {
		e.peers.Remove(e.place)
	}
	if len(c.idle) < maxIdle && e.coroutine.evaluation == nil {
		c.idle, e.coroutine.first.next = append(c.idle, e.coroutine), nil
	} else {
		e.coroutine.stop()
	}
	e.coroutine = nil
}

// peers are the evaluations of one Abstract Closure that have started and not ended.
type peers struct {
	waiting list.List // the one that has waited longest comes first
	// nested are those that were each started by a deeper call than the one before. The calls may still be under way.
	nested []*evaluation
}

// join counts an evaluation among its peers, if its body is a closure. To make
// room, it abandons the one that has waited longest and is not nested.
func (c *contexts) join(e *evaluation, depth int) {
	captured := e.steps.closure().captured
	if len(captured) == 0 || captured[0].tag != KindClosure {
		return
	}
	body := captured[0].closure().fn
	if c.peers[body] == nil {
		if c.peers == nil {
			c.peers = map[*function]*peers{}
		}
		c.peers[body] = &peers{}
	}
	p := c.peers[body]
	for last := len(p.nested) - 1; last >= 0 && p.nested[last].startDepth <= depth; last-- {
		p.nested[last].nested, p.nested = false, p.nested[:last]
	}
	for tries := p.waiting.Len(); tries > 0 && p.waiting.Len() >= maxPeers+len(p.nested); tries-- {
		if oldest, _ := p.waiting.Front().Value.(*evaluation); oldest.suspended && !oldest.nested {
			oldest.abandon(c)
		} else {
			p.waiting.MoveToBack(oldest.place)
		}
	}
	e.peers, e.place, e.nested, e.startDepth = &p.waiting, p.waiting.PushBack(e), true, depth
	p.nested = append(p.nested, e)
}

// proceed runs an evaluation until it is suspended again, or ends.
func (e *evaluation) proceed(m *Machine) {
	c := &m.contexts
	if e.abandoned {
		panic(overBudget(fmt.Sprintf("more than %d evaluations of one Abstract Closure are suspended at once", maxPeers)))
	}
	if e.peers != nil {
		e.peers.MoveToBack(e.place)
	}
	if e.coroutine == nil {
		m.budget.allocate(coroutineBytes)
		c.join(e, m.budget.depth)
		e.coroutine = c.takeCoroutine(m)
		e.coroutine.evaluation = e
		e.started, e.start = m.regions.now, c.started.PushBack(e)
	}
	outer, depth, frames := c.running, m.budget.depth, m.stack
	c.running, e.suspended, e.depth, m.tail = e, false, depth, tailCalls{}
	if m.regions.takeTurn(e); !e.suspended {
		c.release(e)
	}
	c.running, m.budget.depth, m.stack = outer, depth, frames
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
	calls, frames := e.depth-m.budget.depth, m.stack
	e.suspended = true
	if e.coroutine.yield(struct{}{}); e.abandoned {
		panic(stopped{})
	}
	m.budget.depth -= calls
	m.stack = frames
}

// abandonSince abandons the evaluations that started from some age on.
func (c *contexts) abandonSince(first age) {
	for c.started.Len() > 0 {
		last, _ := c.started.Back().Value.(*evaluation)
		if last.started < first {
			return
		}
		last.abandon(c)
	}
}

// abandon unwinds an evaluation. One that is not suspended has been ended by a fault, and so has its coroutine.
func (e *evaluation) abandon(c *contexts) {
	if e.abandoned = true; e.suspended {
		e.coroutine.resume()
	}
	c.release(e)
}
