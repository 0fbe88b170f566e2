package interp

import "math"

// Most calls leave nothing behind of the Records and Lists that they make. The arenas then get
// that memory back as the call returns, and the next call finds it in the processor's cache.
//
// A call's region is all that is made while it runs. Something in it outlasts the call only if it is
// the result, is stored in something older, is on the stack of contexts, or is given to the host.

// An age is the number of regions that had begun when a Record, a List or an evaluation was made.
type age uint32

const (
	ancient   age = 0
	untouched age = math.MaxUint32
)

// regions is what a heap knows of those that are under way.
type regions struct {
	now age
	// oldest is the age of the oldest thing that has been given a younger one since the
	// innermost region began, and oldestOfTurn the same since the evaluation was last resumed.
	oldest, oldestOfTurn age
	// turn changes when the running evaluation has been suspended, after which its regions hold what others made too.
	turn, turns uint64
}

// touch notes that something of some age may now hold something younger.
func (r *regions) touch(holder age) {
	if holder < r.oldest {
		r.oldest, r.oldestOfTurn = holder, min(holder, r.oldestOfTurn)
	}
}

// hold notes that something of some age now holds a value.
func (r *regions) hold(holder age, v Value) {
	if holder < r.oldest && inArenas>>v.Kind()&1 != 0 {
		r.holdSlowly(holder, v)
	}
}

//go:noinline
func (r *regions) holdSlowly(holder age, v Value) {
	if ageOf(v) > holder {
		r.touch(holder)
	}
}

// inArenas are the kinds that may lie in an arena, or lead to what does.
const inArenas = withFields | 1<<KindList | 1<<KindClosure | 1<<kindInternal | 1<<kindTailCall

// ageOf errs towards youth.
func ageOf(v Value) age {
	switch kind := v.Kind(); {
	case withFields>>kind&1 != 0:
		return (*Record)(v.ptr).born
	case kind == KindList:
		return (*List)(v.ptr).born
	case inArenas>>kind&1 != 0:
		return untouched
	default:
		return ancient
	}
}

// executeInRegion is execute for the steps of a call. It takes back their region if nothing in it outlasts them.
func (m *Machine) executeInRegion(code []instruction, fp frame) Value {
	stack := m.contexts.stack
	if !m.checkpointed || m.regions.now == untouched-1 || len(stack) == 0 {
		return m.execute(code, fp)
	}
	m.regions.now++
	start, outer, turn := m.regions.now, m.regions.oldest, m.regions.turn
	before, running := m.level(), stack[len(stack)-1].ptr
	m.regions.oldest = untouched
	v := m.execute(code, fp)
	if m.regions.turn != turn {
		return v
	}
	enclosed := m.regions.oldest >= start && len(m.contexts.stack) == len(stack) && m.contexts.stack[len(stack)-1].ptr == running
	if enclosed && m.values.used-before.values >= leastTakenBack && ageOf(v) < start {
		m.release(&before)
		m.contexts.abandonSince(start)
	}
	m.regions.oldest = min(m.regions.oldest, outer)
	return v
}

// leastTakenBack is the size, in values, of the smallest region that is worth it. The next region out takes the rest.
const leastTakenBack = 16

// takeTurn lets an evaluation run until it is suspended or ends.
func (r *regions) takeTurn(e *evaluation) {
	outer := *r
	r.turns++
	r.oldest, r.oldestOfTurn, r.turn = untouched, untouched, r.turns
	e.coroutine.resume()
	touched := min(r.oldestOfTurn, e.born) // the evaluation's frames hold what it made
	r.oldest, r.oldestOfTurn, r.turn = outer.oldest, outer.oldestOfTurn, outer.turn
	r.touch(touched)
}
