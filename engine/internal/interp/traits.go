package interp

import (
	"slices"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// traits are what the compiler must know of some steps beforehand.
type traits struct {
	size       int      // in instructions and expressions
	mentioned  []int    // ir slots, those of closures too
	assigned   []int    // ir slots
	calls      []string // operations
	abrupt     bool     // there is a "?" or a throw, outside closures
	applies    []string // syntax-directed operations
	opcodes    []ir.Opcode
	dispatches bool // it calls a method or a value
	closures   bool
}

func (m *Machine) traitsOf(source *ir.Func) *traits {
	t := m.linker.traits[source]
	if t == nil {
		t = &traits{}
		if body := source.Body(); body != nil {
			t = traitsOfBlock(body.Block)
		}
		m.linker.traits[source] = t
	}
	return t
}

func traitsOfBlock(block ir.Block) *traits {
	t := &traits{}
	t.block(block)
	return t
}

func (t *traits) block(block ir.Block) {
	for _, in := range block {
		t.size++
		switch in := in.(type) {
		case *ir.Let:
			t.assign(in.Var)
			t.exprs(in.Value)
		case *ir.Set:
			t.assign(in.Target)
			t.exprs(in.Value)
		case *ir.Perform:
			t.exprs(in.X)
		case *ir.If:
			t.exprs(in.Cond)
			t.block(in.Then)
			t.block(in.Else)
		case *ir.Repeat:
			t.exprs(in.Cond)
			t.block(in.Body)
		case *ir.ForEach:
			t.bind(&in.Range)
			t.exprs(rangeParts(&in.Range)...)
			t.block(in.Body)
		case *ir.Return:
			t.exprs(in.X)
		case *ir.Throw:
			t.abrupt = true
			t.exprs(in.X)
		case *ir.Assert:
			t.exprs(in.Cond)
		case *ir.Insert:
			t.exprs(in.List, in.X, in.Position)
		case *ir.Install:
			t.exprs(in.Object)
		}
	}
}

func (t *traits) uses(code ir.Opcode) bool { return slices.Contains(t.opcodes, code) }

func (t *traits) mention(slot int) {
	if !slices.Contains(t.mentioned, slot) {
		t.mentioned = append(t.mentioned, slot)
	}
}

func (t *traits) assign(target ir.Expr) {
	if v, ok := target.(*ir.Var); ok {
		t.assigned = append(t.assigned, v.Slot)
	}
	t.exprs(target)
}

func (t *traits) bind(r *ir.Range) {
	if r.Var != nil {
		t.assign(r.Var)
	}
}

func (t *traits) exprs(exprs ...ir.Expr) {
	for _, e := range exprs {
		inspect(e, t.note)
	}
}

func (t *traits) note(e ir.Expr) {
	t.size++
	switch e := e.(type) {
	case *ir.Var:
		t.mention(e.Slot)
	case *ir.Call:
		t.calls = append(t.calls, e.Name)
	case *ir.DirectedCall:
		t.applies = append(t.applies, e.Name)
	case *ir.MethodCall, *ir.Apply:
		t.dispatches = true
	case *ir.Unwrap:
		t.abrupt = t.abrupt || !e.Asserted
	case *ir.Closure:
		t.closures = true
		for _, slot := range traitsOfBlock(e.Body).mentioned {
			t.mention(slot)
		}
	case *ir.Matches:
		for _, child := range e.Children {
			t.mention(child.Slot)
		}
	case *ir.Select:
		t.bind(&e.Range)
	case *ir.Exists:
		t.bind(&e.Range)
	case *ir.Each:
		t.bind(&e.Range)
	case *ir.Op:
		t.opcodes = append(t.opcodes, e.Code)
		if e.Code == ir.OpAssign {
			t.assign(e.Args[0])
		}
	}
}

// exact returns what is evaluated for an expression.
func exact(e ir.Expr) ir.Expr {
	for {
		e, _ = ir.Written(e)
		meaning := ir.MeaningOf(e)
		if meaning == nil {
			return e
		}
		e = meaning
	}
}

// inspect visits all that is evaluated for an expression, but for the steps of closures.
func inspect(e ir.Expr, visit func(ir.Expr)) {
	if e == nil {
		return
	}
	e = exact(e)
	visit(e)
	for _, part := range parts(e) {
		inspect(part, visit)
	}
}

func parts(e ir.Expr) (inner []ir.Expr) {
	switch e := e.(type) {
	case *ir.Op:
		return e.Args
	case *ir.Each:
		return append(rangeParts(&e.Range), e.X)
	case *ir.Select:
		return rangeParts(&e.Range)
	case *ir.Exists:
		return rangeParts(&e.Range)
	}
	ir.InspectExpr(e, func(part ir.Expr) bool {
		if part != e {
			inner = append(inner, part)
		}
		return part == e
	})
	return inner
}

func rangeParts(r *ir.Range) []ir.Expr { return []ir.Expr{collectionOf(r), r.Such} }

func collectionOf(r *ir.Range) ir.Expr {
	if r.Over != nil {
		return r.Over
	}
	return r.In
}
