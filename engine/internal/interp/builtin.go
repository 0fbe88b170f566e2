package interp

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// An Invocation is what the steps of a built-in function are given.
type Invocation struct {
	This, NewTarget Value
	Arguments       []Value
	behaviour       *closure
}

// Invocation returns that of the innermost built-in function.
func (m *Machine) Invocation() Invocation { return m.invocation }

// privateElements is the slot that, by the prose on objects, they all have. It starts as an empty List.
const privateElements = "PrivateElements"

var builtinOperations = map[ir.Opcode]operation{
	ir.OpStepsIn: func(m *Machine, clause, _, _ Value) Value { return m.Behaviour(stepsIn(m, clause), "") },
	ir.OpParameterCountIn: func(m *Machine, clause, _, _ Value) Value {
		params := stepsIn(m, clause).Params
		if i := slices.IndexFunc(params, func(p ir.Param) bool { return p.Optional || p.Rest }); i >= 0 {
			params = params[:i]
		}
		return Integer(int64(len(params)))
	},
	ir.OpNewBuiltin: newBuiltin,
	ir.OpOrigin: func(_ *Machine, x, _, _ Value) Value {
		if x.closure().origin == nil {
			panic(wrongValue{x, "a closure that a syntax-directed operation made"})
		}
		return Node(x.closure().origin)
	},
	ir.OpArguments: func(m *Machine, _, _, _ Value) Value { return m.NewList(m.invocation.Arguments...) },
	ir.OpPlaceholder: func(m *Machine, _, _, _ Value) Value {
		if b := m.invocation.behaviour; b != nil && b.placeholder.bits > 0 {
			return b.placeholder
		}
		panic(notRunnable("these steps stand for no particular constructor"))
	},
}

func newBuiltin(m *Machine, behaviour, slots, _ Value) Value {
	f := m.newObject(m.withSlots(builtinLayout(m), slots))
	m.set(f.Record(), m.known.behaviour, Value{tag: kindInternal, ptr: behaviour.closure().value().ptr})
	if f.Record().layout.offset(m.known.privateElements) >= 0 {
		m.set(f.Record(), m.known.privateElements, m.NewList())
	}
	return f
}

func stepsIn(m *Machine, clause Value) *ir.Func {
	source := m.linker.steps[clause.key()]
	if source == nil {
		id := clause.GoString()
		i := slices.IndexFunc(m.prog.Funcs, func(f *ir.Func) bool { return f.Notation == ir.Steps && m.within(f, id) })
		if i < 0 {
			panic(notRunnable("the clause " + id + " has no steps"))
		}
		source = m.prog.Funcs[i]
		m.linker.steps[clause.key()] = source
	}
	return source
}

// builtinLayout returns that of an object with the ordinary internal methods and the [[Call]] of built-in functions.
// The headings of their clauses tell which definitions those are.
func builtinLayout(m *Machine) *layout {
	if m.layouts.builtin != nil {
		return m.layouts.builtin
	}
	l := m.layouts.object.withSlot(m.known.behaviour)
	if m.prog.FieldNames[privateElements] {
		l = l.withSlot(m.known.privateElements)
	}
	for _, source := range m.prog.Funcs {
		if source.Kind != ir.InternalMethod || source.Notation == ir.SignatureOnly || source.Clause == nil || source.Clause.Parent == nil {
			continue
		}
		title := strings.ToLower(source.Clause.Parent.Title)
		if strings.HasPrefix(title, "ordinary object") || strings.HasPrefix(title, "built-in function") && source.Name == callMethod {
			l = l.after(change{field: m.methodField(source.Name), method: m.function(source)})
		}
	}
	m.layouts.builtin = l
	return l
}

func runBuiltin(c *compiler, exprs []ir.Expr) expression {
	m, args, async := c.m, c.operands(exprs), c.m.field("Async")
	return func(fp frame) Value {
		f := args[0].get(fp)
		behaviour := f.Record().get(m.known.behaviour)
		if behaviour.tag != kindInternal {
			panic(wrongValue{f, "a built-in function"})
		}
		outer := m.invocation
		m.invocation = Invocation{
			This: args[1].get(fp), Arguments: args[2].get(fp).List().items, NewTarget: args[3].get(fp), behaviour: (*closure)(behaviour.ptr),
		}
		v := invoke(m, m.invocation.behaviour, m.invocation.Arguments)
		if m.options.Violation != nil && m.invocation.behaviour.fn.standIn == nil {
			checkBuiltinResult(m, v)
		}
		m.invocation = outer
		if !v.IsAbrupt() && f.Record().get(async) == True { // its steps end as the body of an async function does
			return v.Complete(Return)
		}
		return v.asCompletion()
	}
}

// invoke calls a behaviour with any number of arguments.
func invoke(m *Machine, behaviour *closure, args []Value) Value {
	fn := behaviour.fn
	if fn.standIn != nil {
		return fn.runStandIn(args)
	}
	if len(args) < fn.params || fn.rest >= 0 {
		args = fitted(m, fn, args)
	}
	return fn.call(behaviour.value(), args[:fn.params])
}

// fitted returns a value for each parameter. Those after a rest parameter take the last arguments.
func fitted(m *Machine, fn *function, given []Value) []Value {
	args := m.newValues(fn.params)
	for i := range args {
		args[i] = Undefined
	}
	if fn.rest < 0 {
		copy(args, given)
		return args
	}
	given = given[copy(args[:fn.rest], given):]
	rest := max(0, len(given)-len(args[fn.rest+1:]))
	args[fn.rest] = m.NewList(given[:rest]...)
	copy(args[fn.rest+1:], given[rest:])
	return args
}
