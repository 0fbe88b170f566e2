package interp

import (
	"github.com/stepcheck/stepcheck/internal/ir"
)

// The commonest expressions and tests are lowered to instructions on slots, which need no closure.

// lowers reports whether an expression is one of them. An Observer is told of every expression, so then none is.
func (c *compiler) lowers(e ir.Expr) bool {
	if c.m.options.Observer != nil {
		return false
	}
	switch e := exact(e).(type) {
	case *ir.Var:
		return c.unbound(e) == nil
	case *ir.Field, *ir.Conditional:
		return true
	case *ir.Unwrap:
		return !e.Asserted
	case *ir.Call:
		return c.inlines(e)
	default:
		return false
	}
}

// into emits instructions that leave the value of an expression in a slot.
func (c *compiler) into(e ir.Expr, to slot) {
	if v, ok := c.constant(e); ok && v.ptr == nil && c.m.options.Observer == nil {
		c.emit(instruction{action: storeValue, slot: to, simple: simpleOf(v)})
		return
	}
	if inner := propagated(e); inner != nil {
		if c.lowers(inner) && !c.m.options.Branches {
			c.into(inner, to)
			c.emit(instruction{action: unwrapSlot, slot: to})
		} else {
			c.emit(instruction{action: storeUnwrapped, slot: to, term: c.completionOf(e)})
		}
		return
	}
	if !c.lowers(e) {
		c.emit(instruction{action: store, slot: to, term: c.term(e)})
		return
	}
	switch e := exact(e).(type) {
	case *ir.Var:
		c.emit(instruction{action: storeSlot, slot: to, from: c.slots[e.Slot]})
	case *ir.Field:
		c.emit(instruction{action: storeField, slot: to, from: c.inSlot(e.X), field: c.m.field(e.Name)})
	case *ir.Call:
		inline(c, e, to)
	case *ir.Conditional:
		otherwise := c.branch(e.Cond, false)
		c.into(e.Then, to)
		done := c.emit(instruction{action: jump})
		c.land(otherwise...)
		c.into(e.Else, to)
		c.land(done)
	}
}

func (c *compiler) setField(target *ir.Field, value ir.Expr) {
	in := instruction{action: setField, field: c.m.field(target.Name)}
	read, isField := exact(value).(*ir.Field)
	if v, ok := c.constant(value); ok && v.ptr == nil {
		in.action, in.simple = setToValue, simpleOf(v)
	} else if isField && read.Name == target.Name && slotOf(target.X) >= 0 {
		in.action, in.from = copyField, c.inSlot(read.X)
	} else {
		in.from = c.inSlot(value)
	}
	in.slot = c.inSlot(target.X)
	c.emit(in)
}

// inSlot returns a slot with the value of an expression. It lasts for the step.
func (c *compiler) inSlot(e ir.Expr) slot {
	if v, ok := exact(e).(*ir.Var); ok && c.lowers(e) {
		return c.slots[v.Slot]
	}
	temporary := c.frame.take()
	c.into(e, temporary)
	return temporary
}

// branch emits jumps that are taken if a condition has some result, and returns their places.
func (c *compiler) branch(marked ir.Expr, when bool) []int {
	used := c.frame.used
	defer func() { c.frame.used = used }()
	test, isAsserted := unmarked(marked)
	switch e := test.(type) {
	case *ir.Not:
		return c.branch(markedIf(isAsserted, e.X), !when)
	case *ir.And:
		return c.branchOnBoth(markedIf(isAsserted, e.X), markedIf(isAsserted, e.Y), false, when)
	case *ir.Or:
		return c.branchOnBoth(markedIf(isAsserted, e.X), markedIf(isAsserted, e.Y), true, when)
	}
	if c.m.options.Branches && !isAsserted {
		return c.notingOutcome(test, when)
	}
	return c.branchOnTest(marked, when)
}

// branchOnTest is branch for a condition that joins no others.
func (c *compiler) branchOnTest(marked ir.Expr, when bool) []int {
	switch e, isAsserted := unmarked(marked); e := e.(type) {
	case *ir.Is:
		if set := optionsOf(c, e, isAsserted); len(set.values) == 0 {
			return c.branchOnOptions(e.X, set, when)
		}
	case *ir.Has:
		if name, ok := c.constant(e.Name); ok {
			return []int{c.emit(instruction{action: branchOnHas, slot: c.inSlot(e.X), field: c.m.fieldNamed(name), when: when})}
		}
	}
	holds := c.cond(marked)
	if !c.escapes {
		return []int{c.emit(instruction{action: branch, test: &test{holds: holds}, when: when})}
	}
	result := c.frame.take() // the test leaves its result for the jump, since only a statement can return
	c.emit(instruction{action: store, slot: result, term: computed(func(fp frame) Value { return Boolean(holds(fp)) })})
	return []int{c.emit(instruction{action: branchOnValue, slot: result, simple: simpleOf(True), when: when})}
}

// branchOnBoth is branch for two conditions, of which the first decides if its result is decisive.
func (c *compiler) branchOnBoth(x, y ir.Expr, decisive, when bool) []int {
	decided := c.branch(x, decisive)
	jumps := c.branch(y, when)
	if decisive == when {
		return append(jumps, decided...)
	}
	c.land(decided...)
	return jumps
}

func (c *compiler) branchOnOptions(x ir.Expr, set options, when bool) []int {
	if read, ok := exact(x).(*ir.Field); ok && set.onlyValue() && c.lowers(x) {
		holder, f := c.inSlot(read.X), c.m.field(read.Name)
		return []int{c.emit(instruction{action: branchOnField, slot: holder, field: f, simple: set.simple[0], when: when})}
	}
	start, subject := len(c.code), c.inSlot(x)
	var tests []instruction
	if set.kinds != 0 || len(set.simple)+len(set.types) == 0 {
		tests = append(tests, instruction{action: branchOnKind, simple: simple{bits: set.kinds}})
	}
	for _, value := range set.simple {
		tests = append(tests, instruction{action: branchOnValue, simple: value})
	}
	for _, fits := range set.types {
		tests = append(tests, instruction{action: branchOnType, test: &test{fits: fits}})
	}
	var jumps []int
	for i, test := range tests {
		test.slot, test.when = subject, when || i < len(tests)-1
		jumps = append(jumps, c.emit(test))
	}
	if last := len(jumps) - 1; !when {
		c.land(jumps[:last]...)
		jumps = jumps[last:]
	}
	if set.onlyValue() {
		jumps = append(jumps, c.shortCut(start)...)
	}
	return jumps
}

// shortCut lets an inlined operation that returns a constant to the last
// instruction, a branch, go where that would. It returns the jumps that are taken.
func (c *compiler) shortCut(start int) (jumps []int) {
	last := len(c.code) - 1
	test := c.code[last]
	for i := start; i < last; i++ {
		in := &c.code[i]
		if in.action != returnValue || int(in.exit) != last || in.result != test.slot {
			continue
		}
		in.action, in.jump = jump, int32(len(c.code))
		if test.simple.is(in.wrapped(in.simple.value())) == test.when {
			jumps = append(jumps, i)
		}
	}
	return jumps
}
