package interp

import (
	"maps"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// An operation carries out an ir.Opcode on up to three values. Those left out are absent.
type operation func(m *Machine, a, b, c Value) Value

// A form compiles an ir.Opcode that has any number of operands, or decides which are evaluated.
type form func(c *compiler, args []ir.Expr) expression

var (
	operations = map[ir.Opcode]operation{}
	forms      = map[ir.Opcode]form{}
)

func init() { // the tables refer to the compiler, which refers to them
	for _, table := range []map[ir.Opcode]operation{
		sequenceOperations, textOperations, charSetOperations, integerOperations, recordOperations,
		builtinOperations, contextOperations, nodeOperations, syntaxOperations,
	} {
		maps.Copy(operations, table)
	}
	maps.Copy(forms, map[ir.Opcode]form{
		ir.OpDo: inTurn, ir.OpWhich: which, ir.OpChoose: choose,
		ir.OpConcat: concatenate, ir.OpIntrinsic: intrinsic, ir.OpRunBuiltin: runBuiltin,
		ir.OpUnion: variadic(union), ir.OpDescendants: searchFor(true), ir.OpOutermost: searchFor(false),
		ir.OpAssign: func(c *compiler, args []ir.Expr) expression { return assignment(c, args[0], args[1]) },
		ir.OpApproximate: func(c *compiler, args []ir.Expr) expression {
			x := approximate(c, args[0])
			return func(fp frame) Value { return Number(x(fp)) }
		},
	})
}

// Runs reports whether a machine can carry out an operation with no help from its host.
func Runs(code ir.Opcode) bool {
	return operations[code] != nil || forms[code] != nil || code == ir.OpEntry || code == ir.OpRunningContext
}

func operationTerm(c *compiler, e *ir.Op) *term {
	switch e.Code {
	case ir.OpEntry:
		return &term{shape: entryOf, of: c.operand(e.Args[0]), args: c.operands(e.Args[1:])}
	case ir.OpRunningContext:
		return &term{shape: runningContext}
	default:
		return computed(builtInOperation(c, e))
	}
}

func builtInOperation(c *compiler, e *ir.Op) expression {
	m := c.m
	if compile := forms[e.Code]; compile != nil {
		return compile(c, e.Args)
	}
	run := operations[e.Code]
	if run == nil {
		if formula := m.options.Formulas[e.Code]; formula != nil {
			return variadic(formula)(c, e.Args)
		}
		if host := m.options.Ops[e.Code]; host != nil {
			return variadic(func(m *Machine, args []Value) Value {
				v := host(m, args)
				m.regions.touch(ancient) // the host may keep anything
				return v
			})(c, e.Args)
		}
		return givingUp("“" + shortened(e.Span.Text()) + "” needs " + string(e.Code) + ", which this host lacks")
	}
	switch args := c.operands(e.Args); len(args) {
	case 0:
		return func(frame) Value { return run(m, Value{}, Value{}, Value{}) }
	case 1:
		a := args[0]
		return func(fp frame) Value { return run(m, a.get(fp), Value{}, Value{}) }
	case 2:
		a, b := args[0], args[1]
		return func(fp frame) Value { return run(m, a.get(fp), b.get(fp), Value{}) }
	default:
		return func(fp frame) Value { return run(m, args[0].get(fp), args[1].get(fp), args[2].get(fp)) }
	}
}

func variadic(run StandIn) form {
	return func(c *compiler, exprs []ir.Expr) expression {
		m, args := c.m, c.operands(exprs)
		return func(fp frame) Value {
			if v := run(m, m.evaluate(0, args, fp)); v.tag != KindAbsent {
				return v
			}
			return m.known.unused
		}
	}
}

func inTurn(c *compiler, exprs []ir.Expr) expression {
	unused, args := c.m.known.unused, c.operands(exprs)
	return func(fp frame) Value {
		v := unused
		for i := range args {
			v = args[i].get(fp)
		}
		return v
	}
}

func which(c *compiler, exprs []ir.Expr) expression {
	var tests []condition
	for _, e := range exprs {
		tests = append(tests, c.cond(e))
	}
	return func(fp frame) Value {
		for i, test := range tests {
			if test(fp) {
				return Integer(int64(i))
			}
		}
		return Integer(-1)
	}
}

func choose(c *compiler, exprs []ir.Expr) expression {
	args := c.operands(exprs)
	return func(fp frame) Value {
		i := args[0].get(fp).Int()
		if i < 0 || i+1 >= len(args) {
			panic(notRunnable("no row of the table, or no alternative, applies"))
		}
		return args[i+1].get(fp)
	}
}
