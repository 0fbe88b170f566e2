package interp

import (
	"context"
	"unsafe"

	"github.com/stepcheck/stepcheck/engine/internal/syntax"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// A StandIn is Go code in the place of prose. A method's receiver, or the node of a
// syntax-directed operation, is its first argument. That of a built-in function gets the
// arguments of the call, and finds the rest in [Machine.Invocation].
type StandIn func(m *Machine, args []Value) Value

// Options are what a host gives to a Machine.
type Options struct {
	Parser *syntax.Parser
	// StandIns replace algorithms, by ir.Func.Title or else by ir.Func.Name.
	StandIns map[string]StandIn
	// Ops are the operations that depend on the host. Formulas are those that keep nothing of what they are given or make.
	Ops, Formulas map[ir.Opcode]StandIn
	Limits        Limits
	// Violation, if set, is told of each argument, result and field that is outside its declared type.
	Violation func(*RunError)
	// Observer, if set, is told of each step. The machine is then several times slower.
	Observer Observer
	// ExactCoverage makes each Rewind empty all caches, so that a run reaches all the steps that it depends on.
	ExactCoverage bool
	// Repeatable gives up remembering static semantics, so that an observer is told the same at every run of a program.
	Repeatable bool
	// Branches makes the coverage tell the outcomes of conditions and of "?" apart. See [Machine.TakeMarks].
	Branches bool
}

// A Machine is one agent: a heap, a stack of execution contexts, and the algorithms
// compiled for them. One goroutine at a time may use it.
type Machine struct {
	Heap
	at         siteID // the instruction under way
	thrownAt   siteID
	returnedAt siteID       // the instruction at which steps last returned
	current    *Call        // of a watched machine
	evaluating *syntax.Node // that of the innermost runtime semantics
	lastRead   Value        // see readSlowly
	escaping   Value        // the abrupt completion of a "?" within an expression
	stack      stack
	outermost  *segment // the first of the outermost evaluation
	contexts   contexts
	invocation Invocation
	tail       tailCalls
	memo       memo
	parsing    parsing

	prog     *ir.Program
	options  Options
	linker   linker
	known    knownNames
	branches branchSites
	coverage coverage
}

// knownNames are those that the notation gives a meaning.
type knownNames struct {
	unused, empty                            Value
	completionTypes                          [Continue>>completionShift + 1]Value
	realm, intrinsics, behaviour, evaluation field
	privateElements                          field
	completionType, value, target            field
}

// New returns a machine with no realm and no execution context.
func New(prog *ir.Program, options Options) *Machine {
	m := &Machine{prog: prog, options: options}
	m.layouts = layouts{records: map[string]*layout{}, object: &layout{exact: true}}
	m.linker, m.memo = newLinker(prog), newMemo()
	m.coverage.sites, m.coverage.ids = []Site{{}}, map[ir.Instr]siteID{}
	m.coverage.joint = map[siteID][2]siteID{}
	m.known = knownNames{
		unused: m.Enum("unused"), empty: m.Enum("empty"),
		realm: m.field("Realm"), intrinsics: m.field("Intrinsics"),
		behaviour: m.field("behaviour"), evaluation: m.field("code evaluation state"),
		privateElements: m.field(privateElements),
		completionType:  m.field(typeField), value: m.field(valueField), target: m.field(targetField),
	}
	for t, name := range completionNames {
		m.known.completionTypes[t>>completionShift] = m.Enum(name)
	}
	m.outermost = newSegment(largestSegment)
	m.stack = m.outermost.stack()
	m.budget.reset(options.Limits)
	return m
}

// Program returns the specification that the machine runs.
func (m *Machine) Program() *ir.Program { return m.prog }

// Run calls a function that uses the machine. The error is a *RunError, after which
// the machine is of use only to be rewound. Runs share a budget until a rewind.
func (m *Machine) Run(ctx context.Context, run func()) (err error) {
	defer m.catch(&err)
	m.budget.ctx = ctx
	run()
	return nil
}

// Checkpoint makes the present state the one to which Rewind goes back. It may be
// called once, while no evaluation is suspended.
func (m *Machine) Checkpoint() {
	m.checkpoint()
	m.contexts.checkpoint()
	m.memo.keepAll()
	m.Rewind()
}

// Rewind undoes all that happened since the checkpoint, and renews the budget.
// Records, objects and Lists that were made since then must not be used again.
func (m *Machine) Rewind() {
	m.contexts.rewind()
	m.rewind()
	m.emptyStacks()
	m.memo.rewind(m.options.ExactCoverage)
	m.at, m.thrownAt, m.escaping, m.invocation, m.tail = 0, 0, Value{}, Invocation{}, tailCalls{}
	m.current, m.parsing.next, m.parsing.checking = nil, syntaxContext{}, nil
	m.evaluating = nil
	if m.options.Repeatable {
		m.parsing.forgetRepeats()
	}
	m.budget.reset(m.options.Limits)
}

// SetLimits changes the limits, and renews the budget.
func (m *Machine) SetLimits(limits Limits) {
	m.options.Limits = limits
	m.budget.reset(limits)
}

// Spend charges the budget for the work of a stand-in.
func (m *Machine) Spend(steps int) { m.budget.spend(steps) }

// Close ends the evaluations that are suspended.
func (m *Machine) Close() {
	m.contexts.rewind()
	for _, co := range m.contexts.idle {
		co.stop()
	}
	m.contexts.idle = nil
}

// Site returns the instruction under way.
func (m *Machine) Site() Site { return m.coverage.sites[m.at] }

// LastThrow returns the instruction that last threw an exception.
func (m *Machine) LastThrow() Site { return m.coverage.sites[m.thrownAt] }

// Call calls an abstract operation.
func (m *Machine) Call(name string, args ...Value) Value {
	return m.operation(name).call(Value{}, args)
}

// CallMethod calls a concrete method, or an internal one such as "[[Get]]".
func (m *Machine) CallMethod(receiver Value, name string, args ...Value) Value {
	return m.methodOf(receiver, name, m.methodField(name)).call(receiver, args)
}

// CallDirected applies a syntax-directed operation.
func (m *Machine) CallDirected(name string, node *syntax.Node, args ...Value) Value {
	fn, node := m.directed(name).find(node)
	return fn.call(Node(node), args)
}

// RunCase runs an algorithm that is written for the form of a node, such as its early error rules.
func (m *Machine) RunCase(source *ir.Func, node *syntax.Node, args ...Value) Value {
	return m.caseFor(source, node.Form).call(Node(node), args)
}

// Apply calls an Abstract Closure.
func (m *Machine) Apply(callee Value, args ...Value) Value {
	return callee.closure().fn.call(callee, args)
}

// Closure returns an Abstract Closure that runs Go code. It can be the behaviour of a built-in function.
func (m *Machine) Closure(run StandIn) Value {
	return (&closure{fn: &function{m: m, entrance: enterStandIn, standIn: run}}).value()
}

// Behaviour returns an algorithm as a value. placeholder is the name that TypedArray
// or NativeError stands for in it, and may be empty.
func (m *Machine) Behaviour(source *ir.Func, placeholder string) Value {
	return (&closure{fn: m.function(source), placeholder: String(placeholder)}).value()
}

// A closure is an Abstract Closure, or an algorithm used as a value.
type closure struct {
	fn          *function
	captured    []Value
	placeholder Value
	origin      *syntax.Node // that was being evaluated when it was made
}

func (c *closure) value() Value { return Value{tag: KindClosure, ptr: unsafe.Pointer(c)} }

func (v Value) closure() *closure {
	if v.tag != KindClosure {
		panic(wrongValue{v, "an Abstract Closure"})
	}
	return (*closure)(v.ptr)
}
