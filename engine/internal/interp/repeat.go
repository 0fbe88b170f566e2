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
// take time that is exponential in the length of a template.
func reusingLast(c *compiler, e *ir.DirectedCall, call expression) expression {
	child, isChild := exact(e.Node).(*ir.Var)
	isLexical := len(c.source.Forms) > 0 && c.source.Forms[0].Owner.Lexical
	if !isChild || !isLexical || len(e.Args) > 0 {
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
	return func(fp frame) Value {
		node := subject.get(fp).ParseNode()
		if last.node == node {
			return last.value
		}
		v := call(fp)
		if !hasIdentity(v) {
			*last = lastResult{node, v}
		}
		return v
	}
}
