package interp

import (
	"github.com/stepcheck/stepcheck/engine/internal/syntax"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// A repeatKey stands for all the places in one body that ask the same of one child.
type repeatKey struct {
	body      *ir.Body
	operation string
	slot      int
}

// A lastResult is what those places were last told.
type lastResult struct {
	node  *syntax.Node
	value Value
}

// reusingLast lets the static semantics of a lexical production ask twice about a child for
// the price of once. "If the TV of X is *undefined* ... Return the TV of X" would otherwise
// take time that is exponential in the length of a template. Early error rules may do so too, and
// may even share a List, since they change nothing and run once for a node.
func reusingLast(c *compiler, e *ir.DirectedCall, call *term) *term {
	child, isChild := exact(e.Node).(*ir.Var)
	isLexical, isRule := len(c.source.Forms) > 0 && c.source.Forms[0].Owner.Lexical, c.source.Kind == ir.EarlyErrors
	if !isChild || !isLexical && !isRule || len(e.Args) > 0 {
		return call
	}
	p, key := &c.m.parsing, repeatKey{c.body, e.Name, child.Slot}
	if p.repeats == nil {
		p.repeats = map[repeatKey]*lastResult{}
	}
	if p.repeats[key] == nil {
		p.repeats[key] = new(lastResult)
	}
	last, subject := p.repeats[key], c.operand(child)
	return computed(func(fp frame) Value {
		node := subject.get(fp).ParseNode()
		if last.node == node {
			return last.value
		}
		v := call.get(fp)
		if isRule || !hasIdentity(v) {
			*last = lastResult{node, v}
			c.m.regions.hold(ancient, v)
		}
		return v
	})
}

func (p *parsing) forgetRepeats() {
	for _, last := range p.repeats {
		*last = lastResult{}
	}
}

// mayExtendFirst reports whether a list-concatenation can reuse its first List: static semantics
// have just made that, and these steps return at once. The names of n statements would otherwise take n² of memory.
func (c *compiler) mayExtendFirst(e *ir.Concat) bool {
	if len(e.Lists) != 2 || c.inClosure || c.source.Kind != ir.DirectedCase || len(c.source.Params) > 0 {
		return false
	}
	isNew := func(x ir.Expr) bool {
		call, ok := exact(x).(*ir.DirectedCall)
		return ok && len(call.Args) == 0 && c.m.directed(call.Name).static
	}
	first, isAlias := exact(e.Lists[0]).(*ir.Var)
	if !isAlias {
		return isNew(e.Lists[0])
	}
	made := false
	for _, in := range c.body.Block {
		switch in := in.(type) {
		case *ir.Let:
			if !isNew(in.Value) {
				return false
			}
			made = made || in.Var.Slot == first.Slot
		case *ir.Return:
			return made && exact(in.X) == ir.Expr(e)
		default:
			return false
		}
	}
	return false
}

func extendingFirst(m *Machine, first, second operand) expression {
	return func(fp frame) Value {
		v := first.get(fp)
		if v.tag != KindList {
			v = m.NewList(m.Items(v)...)
		}
		more := m.Items(second.get(fp))
		m.Splice(v.List(), len(v.List().items), len(v.List().items), more...)
		return v
	}
}
