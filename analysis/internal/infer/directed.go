package infer

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// This file applies syntax-directed operations to Parse Nodes.

func (ev *evaluator) directedCall(e *ir.DirectedCall, implicit bool) *symbol {
	node := ev.value(e.Node)
	c, op := new(ev.site(e, e.Args, implicit)), ev.directed[e.Name]
	if op == nil {
		return ev.calls().undefinedCall(c, e.Name)
	}
	return ev.calls().callDirected(c, ev.calls().receive(node, e.Node, ev.parseNodes, e.Name), op, e)
}

func (cl caller) callDirected(c *site, node *symbol, op *directed, e *ir.DirectedCall) *symbol {
	header, cases := cl.function(op.Header), cl.casesFor(op, node, e)
	// In old editions each case lists its own parameters.
	ownParams := header.result == nil && slices.ContainsFunc(op.Cases, func(f *ir.Func) bool { return len(f.Params) == len(c.args) })
	if least, most := header.arity(); ownParams && (len(c.args) < least || len(c.args) > most) {
		cl.unchecked(c)
	} else if cl.noteCall(c, header) {
		cl.checkArguments(c, header, header.contract())
		if cases == nil && header.untyped {
			cl.notePasses(c, cl.casesOf(op)...)
		} else {
			cl.notePasses(c, cases...)
		}
	} else {
		cl.unchecked(c)
	}
	for _, arg := range c.args {
		cl.grow(arg, types.UnknownType)
	}
	contract := header.contract()
	implicit := contract.implicit
	if !header.inferable() || len(cases) == 0 {
		return cl.dispatched(c, header, contract.result, implicit)
	}
	if len(c.args) > 0 || implicit || contract.result.HasCompletion() || cl.refinement != Guards {
		return cl.dispatched(c, header, cl.joinedResult(cases), implicit)
	}
	// A static property of a node is the same each time, so a test of it holds for later uses.
	s := cl.linked(node, op.property)
	if s == nil {
		s = cl.dispatched(c, header, cl.joinedResult(cases), implicit)
		if cl.typeOf(s).Element() == nil {
			cl.link(node, op.property, s)
		}
	}
	return s
}

// casesFor returns the cases that a call may reach, and records the forms that have none.
func (cl caller) casesFor(op *directed, node *symbol, e *ir.DirectedCall) []*function {
	fact := Dispatch{Site: cl.at(e), Expr: e, Node: cl.valueOf(node, e.Node), Operation: op.Directed}
	if len(fact.Node.Type.Nodes()) == 0 {
		record(cl.journal, fact)
		if cl.function(op.Header).leavesResultOpen() && len(op.Cases) > 0 && !cl.casesAgree(op) && cl.lenient(anyNodeGivesUnknown) {
			return nil
		}
		return cl.casesOf(op)
	}
	all := cl.coverageAfterTests(op, node)
	fact.cover(all)
	record(cl.journal, fact)
	return all.cases
}

// casesAgree reports whether every case of an operation gives a number of one kind, a String or a List.
func (cl caller) casesAgree(op *directed) bool {
	cases := cl.casesOf(op)
	if slices.ContainsFunc(cases, func(fn *function) bool { return fn.group == cl.fn.group }) {
		return false // their results are not yet known
	}
	return soleSort(cl.joinedResult(cases).Without(types.Unknown)) != nil
}
