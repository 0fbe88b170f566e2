package interp

import (
	"fmt"

	"github.com/stepcheck/stepcheck/engine/internal/syntax"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// A function is an algorithm or a closure, compiled for one machine.
type function struct {
	entrance entrance // nil for most that are compiled
	m        *Machine
	code     []instruction
	// Of the slots, the parameters come first, then the other aliases, and then what the steps need for a while.
	params, aliases, size int
	// wrap is Normal if a result that is no Completion Record is put into one.
	wrap      CompletionType
	binds     binding
	hasRegion bool
	subject   slot         // of the receiver, or of this production
	children  []childInput // of a case
	captures  []slot       // of a closure

	rest    int      // the place of the rest parameter, or -1
	source  *ir.Func // for a closure, the algorithm that holds it
	closure *ir.Closure
	standIn StandIn
}

// binding says what a function does with its subject.
type binding uint8

const (
	bindsNothing binding = iota
	bindsReceiver
	bindsNode
	bindsCaptures
)

// A childInput binds a child of the production.
type childInput struct {
	slot  slot
	index int // in the form; -1 until a form is chosen
	name  childName
}

// An entrance makes the call of a function that does more than run its instructions in a frame on the stack.
type entrance func(fn *function, args []operand, caller frame, subject Value) Value

// enter calls the function. The arguments are evaluated in the caller's frame.
// The subject is the receiver, the Parse Node or the closure.
func (fn *function) enter(args []operand, caller frame, subject Value) Value {
	return fn.run(viaEntrance, args, caller, subject)
}

// A route says where a call gets its frame.
type route uint8

const (
	viaEntrance route = iota // or else on the stack
	onStack
	inCallersFrame // an entrance has made one, which holds the arguments
)

// enterOnStack is the entrance that does nothing more.
func enterOnStack(fn *function, args []operand, caller frame, subject Value) Value {
	return fn.run(onStack, args, caller, subject)
}

func (fn *function) runInNextSegment(args []operand, caller frame, subject Value) Value {
	m, outer := fn.m, fn.m.stack
	m.stack = outer.further(fn.size)
	v := fn.run(onStack, args, caller, subject)
	m.stack = outer
	return v
}

// run fills a frame and runs the steps in it.
func (fn *function) run(how route, args []operand, caller frame, subject Value) Value {
	if fn.entrance != nil && how == viaEntrance {
		return fn.entrance(fn, args, caller, subject)
	}
	if len(args) > fn.params {
		panic(fn.tooMany(len(args)))
	}
	m, fp := fn.m, caller
	free := m.stack.free
	if how != inCallersFrame {
		if len(free) <= fn.size {
			return fn.runInNextSegment(args, caller, subject)
		}
		fp, m.stack.free = frameOf(free), free[fn.size:]
		for i := range args {
			*fp.at(slot(i) * slotSize) = args[i].get(caller)
		}
		for i := len(args); i < fn.aliases; i++ {
			fp.at(slot(i) * slotSize).tag = KindAbsent
		}
	}
	switch fn.binds {
	case bindsNothing:
	case bindsReceiver:
		*fp.at(fn.subject) = subject
	case bindsNode:
		*fp.at(fn.subject) = subject
		node := (*syntax.Node)(subject.ptr)
		for i := range fn.children {
			*fp.at(fn.children[i].slot) = Node(node.Child(fn.children[i].index))
		}
	case bindsCaptures:
		for i, v := range (*closure)(subject.ptr).captured {
			*fp.at(fn.captures[i]) = v
		}
	}
	m.budget.depth--
	if m.budget.fuel--; m.budget.fuel|int64(m.budget.depth) < 0 {
		m.budget.check()
	}
	var v Value
	if fn.hasRegion {
		v = m.executeInRegion(fn.code, fp)
	} else {
		v = m.execute(fn.code, fp)
	}
	m.budget.depth++
	m.stack.free = free
	return v.wrapped(fn.wrap)
}

func (fn *function) tooMany(args int) misstep {
	return misstep(fmt.Sprintf("%s has %d parameters, but is given %d arguments", fn.name(), fn.params, args))
}

func (fn *function) name() string {
	if fn.closure != nil || fn.source == nil {
		return "the Abstract Closure"
	}
	return fn.source.Name
}

// slotOperands are the first slots of a frame, so that a slice of values can be a caller's frame.
var slotOperands = func() (operands [64]operand) {
	for i := range operands {
		operands[i].slot = slot(i) * slotSize
	}
	return operands
}()

// call calls the function with arguments that are already evaluated.
func (fn *function) call(subject Value, args []Value) Value {
	if len(args) > len(slotOperands) {
		panic(fn.tooMany(len(args)))
	}
	return fn.enter(slotOperands[:len(args)], frameOf(args), subject)
}

// evaluate returns the values of some operands, after room for others.
func (m *Machine) evaluate(room int, args []operand, fp frame) []Value {
	values := m.newValues(room + len(args))
	for i := range args {
		values[room+i] = args[i].get(fp)
	}
	return values
}

func enterStandIn(fn *function, args []operand, caller frame, subject Value) Value {
	m := fn.m
	var values []Value
	if subject.tag == KindAbsent || subject.tag == KindClosure {
		values = m.evaluate(0, args, caller)
	} else {
		values = m.evaluate(1, args, caller)
		values[0] = subject
	}
	return fn.runStandIn(values)
}

func (fn *function) runStandIn(args []Value) Value {
	m := fn.m
	m.budget.depth--
	if m.budget.fuel--; m.budget.fuel|int64(m.budget.depth) < 0 {
		m.budget.check()
	}
	v := fn.standIn(m, args)
	m.regions.touch(ancient) // the host may keep anything
	m.budget.depth++
	if v.tag == KindAbsent {
		v = m.known.unused
	}
	return v.wrapped(fn.wrap)
}

// enterFirst is the entrance of a function that has not been compiled.
func enterFirst(fn *function, args []operand, caller frame, subject Value) Value {
	fn.prepare()
	return fn.enter(args, caller, subject)
}

// prepare compiles the function, unless that is done.
func (fn *function) prepare() {
	if fn.code != nil || fn.standIn != nil {
		return
	}
	body := fn.source.Body()
	if body == nil {
		panic(notRunnable(fn.source.Title + " has no steps"))
	}
	compileAlgorithm(fn, body)
}
