package interp

import (
	"github.com/stepcheck/stepcheck/internal/ir"
)

// An Observer is told of all that a machine does. It may block, and may end the run with Machine.GiveUp.
// Calls of a suspended evaluation have been entered and not left, so they do not nest with the others.
type Observer interface {
	// Enter starts a call. Its arguments are bound, and the rest of its inputs are by its first step.
	Enter(*Call)
	// Step comes before each instruction.
	Step(ir.Instr)
	// Evaluated comes after each expression but the conditions of steps.
	Evaluated(ir.Expr, Value)
	Leave(call *Call, result Value)
}

// A Call is a run of an algorithm, or of a closure within one.
type Call struct {
	Machine *Machine
	Func    *ir.Func
	Closure *ir.Closure // nil for the algorithm itself
	// Subject is the receiver, the Parse Node or the closure, if there is one.
	Subject Value
	// Caller is the call that made this one or, for the first of an evaluation, that started it.
	Caller *Call
	// From is the instruction that made it.
	From Site
	// Notes is the observer's own, for what must last as long as the call does.
	Notes any

	values []Value
	slots  []int // the ir slot of each of the first values

	provisional []provisionalField
}

// Alias returns the value of a slot of the algorithm's ir.Body. It is the zero Value if there is none.
func (c *Call) Alias(slot int) Value {
	for i, s := range c.slots {
		if s == slot {
			return c.values[i]
		}
	}
	return Value{}
}

// watched reports whether every call must be one of its own, with a frame that outlasts it.
func (m *Machine) watched() bool { return m.options.Observer != nil || m.options.Violation != nil }

// watching returns the entrance of a function of a watched machine.
func watching(general *function, body *ir.Body) entrance {
	m := general.m
	slots := make([]int, len(body.Slots))
	for i := range slots {
		slots[i] = i
	}
	signature := &signature{}
	if general.closure != nil {
		slots = closureSlots(general.closure, traitsOfBlock(general.closure.Body))
	} else if m.options.Violation != nil {
		signature = signatureOf(m, general.source)
	}
	return func(fn *function, args []operand, caller frame, subject Value) Value {
		if len(args) > min(fn.params, len(slotOperands)) {
			panic(fn.tooMany(len(args)))
		}
		call := &Call{Machine: m, Func: fn.source, Closure: fn.closure, Subject: subject, slots: slots, values: m.allocateValues(fn.size + 1)}
		for i := range args {
			call.values[i] = args[i].get(caller)
		}
		signature.checkArguments(m, call.values)
		call.Caller, call.From, m.current = m.current, m.Site(), call
		observer := m.options.Observer
		if observer != nil {
			observer.Enter(call)
		}
		fp := frameOf(call.values)
		v := fn.run(inCallersFrame, slotOperands[:len(args)], fp, subject)
		call.checkProvisional()
		signature.checkResult(m, v)
		if observer != nil {
			observer.Leave(call, v)
		}
		m.current = call.Caller
		return v
	}
}
