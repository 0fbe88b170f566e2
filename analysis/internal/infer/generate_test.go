package infer_test

import (
	"fmt"
	"math/rand/v2"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// This file makes random programs of core IR_ES, with calls, recursion, loops,
// completions, aliasing and field writes.

func union(options ...*ir.Type) *ir.Type { return &ir.Type{Kind: ir.Union, Args: options} }

var (
	box       = &ir.Type{Kind: ir.RecordType, Name: "Box"}
	integer   = &ir.Type{Kind: ir.Integer}
	constants = []*ir.Type{{Kind: ir.Undefined}, {Kind: ir.True}, {Kind: ir.False}, {Kind: ir.Enum, Name: "a"}, {Kind: ir.Enum, Name: "b"}}
	anything  = union(append([]*ir.Type{box, integer}, constants...)...)
	testable  = append([]*ir.Type{box, box, integer, {Kind: ir.Boolean}, {Kind: ir.RecordType, Name: "Crate"}}, constants...)
	fields    = []string{"A", "B"}
)

// The slots of every function. Those of one sort mostly keep it, so that most runs get far.
const (
	firstBox, secondBox, firstAny, secondAny, counter = 0, 1, 2, 3, 4
	slots                                             = 8
)

type generator struct {
	*rand.Rand
	program *ir.Program
	fn      *ir.Func
	index   int
}

func pick[T any](g *generator, from ...T) T { return from[g.IntN(len(from))] }

func generate(seed uint64) *generator {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0)), program: &ir.Program{Operations: map[string]*ir.Func{}}}
	g.program.Completion = ir.CompletionFields{Type: "Type", Value: "Value", Target: "Target", NoTarget: "empty"}
	g.program.Kinds = []*ir.Kind{
		{Name: "Box", Fields: []ir.FieldDecl{{Name: "A", Type: anything}, {Name: "B", Type: anything}}},
		{Name: "Crate", Parent: "Box"},
	}
	for i := range 4 {
		fn := &ir.Func{Name: fmt.Sprint("F", i), Notation: ir.Steps, Result: anything}
		if fn.Title = fn.Name; g.IntN(3) == 0 {
			fn.Result = union(&ir.Type{Kind: ir.NormalCompletion, Args: []*ir.Type{anything}}, &ir.Type{Kind: ir.ThrowCompletion})
		}
		for slot, t := range []*ir.Type{box, box, anything, anything, integer} {
			fn.Params = append(fn.Params, ir.Param{Name: fmt.Sprint("v", slot), Type: t})
		}
		g.program.Funcs, g.program.Operations[fn.Name] = append(g.program.Funcs, fn), fn
	}
	for g.index, g.fn = range g.program.Funcs {
		body := &ir.Body{}
		for _, callee := range g.program.Funcs {
			if callee != g.program.Funcs[len(g.program.Funcs)-1] && (len(body.Calls) <= g.index || g.index == 1 && len(body.Calls) == 2) {
				body.Calls = append(body.Calls, callee.Name)
			}
		}
		for slot := range slots {
			body.Slots = append(body.Slots, fmt.Sprint("v", slot))
		}
		for slot := counter + 1; slot < slots; slot++ {
			body.Block = append(body.Block, &ir.Let{At: at(), Var: variable(slot), Value: variable(g.IntN(slot))})
		}
		body.Block = append(append(body.Block, g.block(1+2*g.index, 2)...), &ir.Return{At: at(), X: g.value(1)})
		g.fn.Compile = func(*ir.Edit) *ir.Body { return body }
	}
	return g
}

func at() ir.At { return ir.At{Step: &ir.Step{}} }

func variable(slot int) *ir.Var { return &ir.Var{Name: fmt.Sprintf("_v%d_", slot), Slot: slot} }

func (g *generator) block(most, depth int) (block ir.Block) {
	for range 1 + g.IntN(most) {
		block = append(block, g.instr(depth))
	}
	return block
}

func (g *generator) instr(depth int) ir.Instr {
	switch n := g.IntN(20); {
	case n < 5 && depth > 0:
		in := &ir.If{At: at(), Cond: g.cond(2), Then: g.block(3, depth-1)}
		switch g.IntN(5) {
		case 0:
			in.Then = append(in.Then, &ir.Return{At: at(), X: g.value(1)})
		case 1:
			if throws(g.fn) {
				in.Then = append(in.Then, &ir.Throw{At: at()})
			}
		case 2, 3:
			in.Else = g.block(2, depth-1)
		}
		return in
	case n < 6 && depth > 0:
		step := &ir.Set{At: at(), Target: variable(counter), Value: &ir.Arithmetic{Op: ir.Add, X: variable(counter), Y: literal(1)}}
		more := &ir.Compare{Operands: []ir.Expr{variable(counter), literal(4)}, Ops: []ir.CompareOp{ir.Less}}
		return &ir.Repeat{At: at(), Cond: more, Body: append(g.block(3, depth-1), step)}
	case n < 11:
		return &ir.Set{At: at(), Target: g.field(1), Value: g.value(2)}
	case n < 13:
		return &ir.Set{At: at(), Target: variable(pick(g, firstBox, secondBox)), Value: g.box(2)}
	case n < 14 && g.IntN(3) == 0:
		return &ir.Assert{At: at(), Cond: &ir.Not{X: g.cond(0)}}
	default:
		return &ir.Set{At: at(), Target: variable(pick(g, firstAny, secondAny, 5, 6, 7)), Value: g.value(2)}
	}
}

func literal(n int) ir.Expr {
	return &ir.Value{Type: &ir.Type{Kind: ir.Integer, Bounded: true, Min: float64(n), Max: float64(n)}}
}

func (g *generator) box(depth int) ir.Expr {
	switch n := g.IntN(16); {
	case n < 3 && depth > 1:
		record := &ir.Record{Kind: pick(g, "Box", "Crate")}
		for _, name := range fields {
			record.Fields = append(record.Fields, ir.FieldInit{Name: name, Value: g.value(depth - 1)})
		}
		return record
	case n == 3 && depth > 0:
		return g.value(depth - 1)
	default:
		return variable(pick(g, firstBox, secondBox))
	}
}

func (g *generator) field(depth int) ir.Expr {
	return &ir.Field{X: g.box(depth), Name: pick(g, fields...)}
}

func (g *generator) number(depth int) ir.Expr {
	switch n := g.IntN(12); {
	case n < 3 && depth > 0:
		return &ir.Arithmetic{Op: pick(g, ir.Add, ir.Subtract, ir.Multiply), X: g.number(depth - 1), Y: g.number(depth - 1)}
	case n == 3 && depth > 0:
		return g.value(0)
	case n < 8:
		return variable(counter)
	default:
		return literal(g.IntN(7) - 2)
	}
}

func (g *generator) value(depth int) ir.Expr {
	switch n := g.IntN(14); {
	case n < 3 && depth > 0 && (g.index > 0 || g.IntN(8) == 0):
		return g.call(depth)
	case n == 3 && depth > 0:
		return g.cond(depth - 1)
	case n < 6:
		return g.field(depth)
	case n < 8:
		return &ir.Value{Type: pick(g, constants...)}
	case n == 8:
		return g.number(depth)
	case n == 9:
		return g.box(depth)
	default:
		return variable(g.IntN(slots))
	}
}

// call mostly calls an earlier function, and sometimes makes a cycle.
func (g *generator) call(depth int) ir.Expr {
	callee := g.program.Funcs[g.IntN(max(g.index, 1))]
	if g.index == 1 && g.IntN(6) == 0 {
		callee = g.program.Funcs[1+g.IntN(2)]
	}
	call := &ir.Call{Name: callee.Name, Args: []ir.Expr{g.box(depth), g.box(0), g.value(depth - 1), g.value(0), g.number(0)}}
	if throws(callee) {
		return &ir.Unwrap{X: call, Asserted: !throws(g.fn)}
	}
	return call
}

func (g *generator) cond(depth int) ir.Expr {
	switch n := g.IntN(12); {
	case n == 0 && depth > 0:
		return &ir.And{X: g.cond(depth - 1), Y: g.cond(depth - 1)}
	case n == 1 && depth > 0:
		return &ir.Or{X: g.cond(depth - 1), Y: g.cond(depth - 1)}
	case n < 4 && depth > 0:
		return &ir.Not{X: g.cond(depth - 1)}
	case n == 4:
		return &ir.Compare{Operands: []ir.Expr{g.number(depth), g.number(0)}, Ops: []ir.CompareOp{ir.CompareOp(g.IntN(5))}}
	case n == 5:
		return &ir.Is{X: g.value(depth), Values: []ir.Expr{g.value(0)}}
	default:
		return &ir.Is{X: g.value(depth), Types: []*ir.Type{pick(g, testable...)}}
	}
}

// arguments makes a heap whose Records share and contain each other, and arguments in it.
func (g *generator) arguments() []*datum {
	records := make([]*datum, 3)
	for i := range records {
		records[i] = &datum{kind: ir.RecordType, name: pick(g, "Box", "Crate"), fields: map[string]*datum{}}
	}
	value := func() *datum {
		switch g.IntN(4) {
		case 0:
			return &datum{kind: ir.Integer, n: g.IntN(7) - 2}
		case 1:
			t := pick(g, constants...)
			return &datum{kind: t.Kind, name: t.Name}
		default:
			return pick(g, records...)
		}
	}
	for _, record := range records {
		for _, name := range fields {
			record.fields[name] = value()
		}
	}
	return []*datum{pick(g, records...), pick(g, records...), value(), value(), {kind: ir.Integer, n: g.IntN(7) - 2}}
}
