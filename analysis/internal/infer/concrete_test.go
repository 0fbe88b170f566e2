package infer_test

import (
	"fmt"
	"slices"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// This file is the concrete semantics of core IR_ES. A run gets stuck at the
// first type error or failed assertion.

// A datum is a concrete value.
type datum struct {
	kind   ir.TypeKind // Undefined, True, False, Integer, Enum, RecordType or a completion
	n      int
	name   string // of an enum, or of a Record's kind
	fields map[string]*datum
	value  *datum // of a normal completion
}

type stuck struct{}

// returned unwinds a call.
type returned struct{ value *datum }

type machine struct {
	program *ir.Program
	fuel    int
	// visit sees the aliases before each instruction.
	visit func(fn *ir.Func, in ir.Instr, env []*datum)
}

type frame struct {
	*machine
	fn  *ir.Func
	env []*datum
}

// run calls a function, and returns nil if it gets stuck.
func (m *machine) run(fn *ir.Func, args []*datum) *datum {
	defer func() {
		if p := recover(); p != nil && p != (stuck{}) {
			panic(p)
		}
	}()
	return m.call(fn, args)
}

func require(holds bool) {
	if !holds {
		panic(stuck{})
	}
}

func (m *machine) call(fn *ir.Func, args []*datum) (result *datum) {
	f := frame{m, fn, make([]*datum, len(fn.Body().Slots))}
	for i, arg := range args {
		require(m.is(arg, fn.Params[i].Type))
		f.env[i] = arg
	}
	defer func() {
		p := recover()
		r, ok := p.(returned)
		if p == nil {
			return // the test is ending
		} else if !ok {
			panic(p)
		}
		if result = r.value; throws(fn) && result.kind != ir.ThrowCompletion {
			result = &datum{kind: ir.NormalCompletion, value: result}
		}
		require(m.is(result, fn.Result))
	}()
	f.block(fn.Body().Block)
	panic(stuck{})
}

func throws(fn *ir.Func) bool {
	return slices.ContainsFunc(fn.Result.Args, func(t *ir.Type) bool { return t.Kind == ir.ThrowCompletion })
}

func (m *machine) is(d *datum, t *ir.Type) bool {
	switch t.Kind {
	case ir.Union:
		return slices.ContainsFunc(t.Args, func(option *ir.Type) bool { return m.is(d, option) })
	case ir.Boolean:
		return d.kind == ir.True || d.kind == ir.False
	case ir.Integer:
		return d.kind == ir.Integer && (!t.Bounded || t.Min <= float64(d.n) && float64(d.n) <= t.Max)
	case ir.NormalCompletion:
		return d.kind == t.Kind && m.is(d.value, t.Args[0])
	case ir.RecordType:
		return d.kind == t.Kind && (d.name == t.Name || m.kind(d.name).Parent == t.Name)
	default:
		return d.kind == t.Kind && d.name == t.Name
	}
}

func (m *machine) kind(name string) *ir.Kind {
	return m.program.Kinds[slices.IndexFunc(m.program.Kinds, func(k *ir.Kind) bool { return k.Name == name })]
}

func (f *frame) block(block ir.Block) {
	for _, in := range block {
		f.fuel--
		require(f.fuel > 0)
		f.visit(f.fn, in, f.env)
		switch in := in.(type) {
		case *ir.Let:
			f.env[in.Var.Slot] = f.eval(in.Value)
		case *ir.Set:
			f.assign(in)
		case *ir.If:
			if f.holds(in.Cond) {
				f.block(in.Then)
			} else {
				f.block(in.Else)
			}
		case *ir.Repeat:
			for f.holds(in.Cond) {
				f.block(in.Body)
			}
		case *ir.Assert:
			require(f.holds(in.Cond))
		case *ir.Return:
			panic(returned{f.eval(in.X)})
		case *ir.Throw:
			panic(returned{&datum{kind: ir.ThrowCompletion}})
		default:
			panic(fmt.Sprintf("%T is not core IR_ES", in))
		}
	}
}

func (f *frame) assign(in *ir.Set) {
	switch target := in.Target.(type) {
	case *ir.Var:
		f.env[target.Slot] = f.eval(in.Value)
	case *ir.Field:
		record := f.eval(target.X)
		require(record.kind == ir.RecordType)
		record.fields[target.Name] = f.eval(in.Value)
	}
}

func (f *frame) integer(e ir.Expr) int {
	d := f.eval(e)
	require(d.kind == ir.Integer)
	return d.n
}

func (f *frame) eval(e ir.Expr) *datum {
	switch e := e.(type) {
	case *ir.Value:
		return &datum{kind: e.Type.Kind, n: int(e.Type.Min), name: e.Type.Name}
	case *ir.Var:
		require(f.env[e.Slot] != nil)
		return f.env[e.Slot]
	case *ir.Field:
		record := f.eval(e.X)
		require(record.kind == ir.RecordType)
		return record.fields[e.Name]
	case *ir.Record:
		record := &datum{kind: ir.RecordType, name: e.Kind, fields: map[string]*datum{}}
		for _, init := range e.Fields {
			record.fields[init.Name] = f.eval(init.Value)
		}
		return record
	case *ir.Arithmetic:
		x, y := f.integer(e.X), f.integer(e.Y)
		n := map[ir.ArithmeticOp]int{ir.Add: x + y, ir.Subtract: x - y, ir.Multiply: x * y}[e.Op]
		require(-1e6 < n && n < 1e6)
		return &datum{kind: ir.Integer, n: n}
	case *ir.Call:
		var args []*datum
		for _, x := range e.Args {
			args = append(args, f.eval(x))
		}
		return f.call(f.program.Operations[e.Name], args)
	case *ir.Unwrap:
		completion := f.eval(e.X)
		if completion.kind == ir.ThrowCompletion {
			require(!e.Asserted)
			panic(returned{completion})
		}
		return completion.value
	default:
		if f.holds(e) {
			return &datum{kind: ir.True}
		}
		return &datum{kind: ir.False}
	}
}

func (f *frame) holds(cond ir.Expr) bool {
	switch cond := cond.(type) {
	case *ir.Not:
		return !f.holds(cond.X)
	case *ir.And:
		return f.holds(cond.X) && f.holds(cond.Y)
	case *ir.Or:
		return f.holds(cond.X) || f.holds(cond.Y)
	case *ir.Is:
		d := f.eval(cond.X)
		if len(cond.Values) == 0 {
			return f.is(d, cond.Types[0])
		}
		other := f.eval(cond.Values[0])
		return d == other || d.kind != ir.RecordType && d.kind == other.kind && d.n == other.n && d.name == other.name
	case *ir.Compare:
		x, y := f.integer(cond.Operands[0]), f.integer(cond.Operands[1])
		return [...]bool{ir.Equal: x == y, ir.Less: x < y, ir.LessOrEqual: x <= y, ir.Greater: x > y, ir.GreaterOrEqual: x >= y}[cond.Ops[0]]
	default:
		panic(fmt.Sprintf("%T is not core IR_ES", cond))
	}
}
