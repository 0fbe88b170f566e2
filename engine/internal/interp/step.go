package interp

import (
	"fmt"

	"github.com/stepcheck/stepcheck/internal/ir"
)

func (c *compiler) block(block ir.Block) {
	for _, in := range block {
		c.site, c.escapes = c.m.coverage.id(Site{c.source, in}), false
		if observer := c.m.options.Observer; observer != nil {
			c.emit(instruction{action: perform, term: computed(func(frame) Value { observer.Step(in); return Value{} })})
		}
		used := c.frame.used
		c.step(in)
		c.frame.used = used
	}
}

// emit adds an instruction, and returns its place.
func (c *compiler) emit(in instruction) int {
	in.site = c.site
	in.action = in.directAction()
	if c.escapes {
		in, c.escapes = c.m.catchingEscapes(in), false
	}
	c.code = append(c.code, in)
	return len(c.code) - 1
}

func (c *compiler) emitStatement(run statement) {
	c.emit(instruction{action: carryOut, term: computed(expression(run))})
}

// land makes some jumps go to the next instruction.
func (c *compiler) land(jumps ...int) {
	for _, at := range jumps {
		c.code[at].jump = int32(len(c.code))
	}
}

func (c *compiler) step(in ir.Instr) {
	switch in := in.(type) {
	case *ir.Let:
		c.set(in.Var, in.Value)
	case *ir.Set:
		c.set(in.Target, in.Value)
	case *ir.Perform:
		c.perform(in.X)
	case *ir.If:
		c.conditional(in)
	case *ir.Repeat:
		c.repeat(in)
	case *ir.ForEach:
		c.emitStatement(forEach(c, in))
	case *ir.Return:
		c.leave(in)
	case *ir.Throw:
		m, x, site := c.m, c.operand(in.X), c.site
		c.emitStatement(func(fp frame) Value {
			v := present(x.get(fp))
			m.thrownAt = site
			return v.Complete(Throw)
		})
	case *ir.Assert:
		c.assert(in.Cond)
	case *ir.Unreachable:
		c.emitStatement(func(frame) Value { panic(misstep("the step is reached")) })
	case *ir.Insert:
		c.emitStatement(insert(c, in))
	case *ir.Install:
		c.emitStatement(install(c, in))
	case *ir.OpaqueStep:
		if !in.Remark {
			c.emit(instruction{action: perform, term: computed(notUnderstood(in.Span.Text()))})
		}
	default:
		c.emit(instruction{action: perform, term: computed(givingUp(fmt.Sprintf("%T cannot be run", in)))})
	}
}

// propagated returns X of "? X", or nil for any other expression.
func propagated(e ir.Expr) ir.Expr {
	if unwrap, ok := exact(e).(*ir.Unwrap); ok && !unwrap.Asserted {
		return unwrap.X
	}
	return nil
}

func (c *compiler) perform(e ir.Expr) {
	op, _ := exact(e).(*ir.Op)
	switch {
	case op != nil && op.Code == ir.OpDo && len(op.Args) == 0:
		if last := len(c.code) - 1; last < 0 || !sameStep(c.m.coverage.sites[c.code[last].site], c.m.coverage.sites[c.site]) {
			c.emit(instruction{action: pass})
		}
	case op != nil && op.Code == ir.OpAssign:
		c.set(op.Args[0], op.Args[1])
	case c.lowers(e) || propagated(e) != nil:
		c.into(e, c.frame.take())
	default:
		c.emit(instruction{action: perform, term: c.term(e)})
	}
}

func sameStep(a, b Site) bool { return a.Step() != nil && a.Step() == b.Step() }

func (c *compiler) set(target, value ir.Expr) {
	if alias, ok := exact(target).(*ir.Var); ok {
		c.into(value, c.slots[alias.Slot])
	} else if f, ok := exact(target).(*ir.Field); ok && !c.m.watched() {
		c.setField(f, value)
	} else {
		c.emit(instruction{action: perform, term: computed(assignment(c, target, value))})
	}
}

func (c *compiler) conditional(in *ir.If) {
	site := c.site
	otherwise := c.branch(in.Cond, false)
	c.block(in.Then)
	if len(in.Else) > 0 {
		c.site = site
		done := c.emit(instruction{action: jump})
		c.land(otherwise...)
		c.block(in.Else)
		otherwise = []int{done}
	}
	c.land(otherwise...)
}

func (c *compiler) repeat(in *ir.Repeat) {
	site, start := c.site, len(c.code)
	var done []int
	if in.Cond != nil {
		done = c.branch(in.Cond, false)
	} else {
		c.emit(instruction{action: pass})
	}
	c.block(in.Body)
	c.site = site
	c.emit(instruction{action: loop, jump: int32(start)})
	c.land(done...)
}

func (c *compiler) leave(in *ir.Return) {
	if in.X == nil {
		c.emit(instruction{action: returnValue, simple: simpleOf(Undefined)})
		return
	}
	x := in.X
	if inner := propagated(x); inner != nil && (c.inClosure || c.m.wraps(c.source)) {
		if call, ok := exact(inner).(*ir.Call); ok && c.m.preparesTailCall(c.source) {
			c.emit(instruction{action: returnResult, term: computed(tailCall(c, call))})
			return
		}
		if c.m.options.Branches {
			c.emit(instruction{action: returnResult, term: c.completionOf(x)})
			return
		}
		x = inner // what it unwraps would be wrapped again
	}
	if v, ok := c.constant(x); ok && v.ptr == nil {
		c.emit(instruction{action: returnValue, simple: simpleOf(v)})
	} else if c.lowers(x) {
		c.emit(instruction{action: returnSlot, slot: c.inSlot(x)})
	} else {
		c.emit(instruction{action: returnResult, term: c.term(x)})
	}
}

// wraps reports whether an algorithm's result is always a Completion Record.
func (m *Machine) wraps(source *ir.Func) bool {
	return m.function(source).wrap == Normal || source.Result == nil && m.traitsOf(source).abrupt
}

// assert compiles those parts of an assertion that are not in prose.
func (c *compiler) assert(e ir.Expr) {
	if both, ok := exact(e).(*ir.And); ok {
		c.assert(both.X)
		c.assert(both.Y)
		return
	}
	if !checkable(e, true) {
		c.m.coverage.passed = append(c.m.coverage.passed, c.m.coverage.sites[c.site])
		c.emit(instruction{action: pass})
		return
	}
	var holds []int
	if x := c.assertedUnused(e); x != nil {
		holds = []int{c.emit(instruction{action: branchOnType, slot: c.inSlot(x), test: &test{fits: placeholder(c.m)}, when: true})}
	} else {
		holds = c.branch(asserted{e}, true)
	}
	c.emit(instruction{action: fail})
	c.land(holds...)
}

// assertedUnused returns X of "X is ~unused~", or nil for any other condition.
func (c *compiler) assertedUnused(e ir.Expr) ir.Expr {
	is, ok := exact(e).(*ir.Is)
	if !ok {
		return nil
	}
	if set := optionsOf(c, is, true); set.onlyValue() && set.simple[0].is(c.m.known.unused) {
		return is.X
	}
	return nil
}

// placeholder tests an assertion that a value is ~unused~. No step reads such a value, so
// ~empty~, the other word for none, is a wrong type and no reason to stop the run.
func placeholder(m *Machine) typeTest {
	return func(v Value) bool {
		if v == m.known.empty && m.options.Violation != nil {
			violate(m, m.at, "the step asserts ~unused~, but has ~empty~")
		}
		return v == m.known.unused || v == m.known.empty
	}
}

// An escape is the panic by which a "?" within an expression leaves it.
type escape struct{}

// catchingEscapes turns an instruction into one that returns the abrupt completion of a "?" within it.
func (m *Machine) catchingEscapes(in instruction) instruction {
	code := []instruction{in, {action: end, site: in.site}}
	return instruction{action: carryOut, site: in.site, term: computed(func(fp frame) (v Value) {
		frames := m.stack
		defer func() {
			if m.escaping.tag != KindAbsent {
				_ = recover()
				v, m.escaping, m.stack = m.escaping, Value{}, frames
			}
		}()
		return m.execute(code, fp)
	})}
}

func givingUp(reason string) expression {
	return func(frame) Value { panic(notRunnable(reason)) }
}

func notUnderstood(words string) expression {
	return givingUp("this wording is not understood: “" + shortened(words) + "”")
}
