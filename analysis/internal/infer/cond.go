package infer

import (
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// branch interprets a condition, and returns the states in which it holds and fails.
func (ev *evaluator) branch(cond ir.Expr) (holds, fails state) {
	ev.beginCondition()
	defer ev.endCondition()
	switch cond.(type) {
	case *ir.Is, *ir.Compare, *ir.Has, *ir.Primitive:
		ev.forgetOpaque(cond)
	}
	switch cond := cond.(type) {
	case *ir.Not:
		fails, holds = ev.branch(cond.X)
		return holds, fails
	case *ir.And:
		return ev.all(chain(nil, cond), false)
	case *ir.Or:
		fails, holds = ev.all(chain(nil, cond), true)
		return holds, fails
	case *ir.Is:
		return ev.is(cond)
	case *ir.Compare:
		return ev.compare(cond)
	case *ir.Has:
		return ev.has(cond)
	case *ir.Present:
		return ev.present(cond)
	case *ir.Matches:
		return ev.matches(cond)
	case *ir.Exists:
		list := ev.collection(&cond.Range)
		fails = ev.state
		holds = ev.member(&cond.Range, list)
		holds.dead = fails.dead
		return holds, fails
	case *ir.Opaque:
		ev.opaque(cond.Parts, true)
		holds = ev.state
		holds.unsure = true
		return holds, holds
	case *ir.Primitive:
		ev.primitive(cond)
		return ev.membership(cond)
	default:
		s := ev.value(cond)
		t := ev.typeOf(s)
		return ev.split(cond, s, types.Narrow(t, types.TrueType), t.Without(types.True))
	}
}

// chain appends the operands of a run of "and", or of "or".
func chain(operands []ir.Expr, e ir.Expr) []ir.Expr {
	var x, y ir.Expr
	var continues bool
	switch e := e.(type) {
	case *ir.And:
		x, y = e.X, e.Y
		_, continues = x.(*ir.And)
	case *ir.Or:
		x, y = e.X, e.Y
		_, continues = x.(*ir.Or)
	}
	if continues {
		return append(chain(operands, x), y)
	}
	return append(operands, x, y)
}

// all interprets "x and y and ..." or, if negated, "not x and not y and ...". Each
// operand is evaluated where those before it have held.
func (ev *evaluator) all(operands []ir.Expr, negated bool) (holds, fails state) {
	around := ev.under
	var few [4]state
	failed := few[:0]
	for _, x := range operands {
		if holds, fails = ev.branch(x); negated {
			holds, fails = fails, holds
		}
		ev.state, ev.under, failed = holds, ev.underSlab.add(Condition{x, ev.under}), append(failed, fails)
	}
	ev.under = around
	ev.merge(nil, failed...)
	return holds, ev.state
}

// split returns the states in which a value has each of two types.
func (mem *memory) split(cond ir.Expr, s *symbol, ifHolds, ifFails *types.Type) (holds, fails state) {
	return mem.fork(cond, func() { mem.refine(s, ifHolds) }, func() { mem.refine(s, ifFails) })
}

// fork returns the states that two refinements make of the current one.
func (mem *memory) fork(cond ir.Expr, ifHolds, ifFails func()) (holds, fails state) {
	before, by := mem.state, test{cond, mem.step}
	ifHolds()
	mem.creditSince(before.typings, by)
	holds, mem.state = mem.state, before
	ifFails()
	mem.creditSince(before.typings, by)
	return holds, mem.state
}

func (fr *frame) present(cond *ir.Present) (holds, fails state) {
	s := fr.aliases[cond.Var.Slot].symbol
	if s == nil {
		s = fr.alias(cond.Var)
	}
	t := fr.typeOf(s)
	switch {
	case t.Has(types.Absent):
		// This narrows in every mode: without it, optional parameters could not be used.
		return fr.fork(cond, func() { fr.narrow(s, t.Without(types.Absent)) }, func() { fr.narrow(s, types.AbsentType) })
	case s.declaredType.Has(types.Absent) && !t.Has(types.Unknown):
		fails = fr.state
		fails.dead = true
		return fr.state, fails
	case fr.fn.Kind == ir.Builtin && t.Has(types.Undefined):
		// An argument that is not passed to a built-in function is *undefined*.
		return fr.split(cond, s, t, types.Of(types.Undefined))
	default:
		return fr.state, fr.state
	}
}

func (ev *evaluator) matches(cond *ir.Matches) (holds, fails state) {
	s := ev.value(cond.X)
	fails = ev.state
	if t := ev.typeOf(s); !t.Has(types.Unknown) && types.Overlaps(t, ev.parseNodes) {
		ev.refine(s, types.Meet(t, ev.parseNodes))
	}
	ev.bindInputs(cond.Children, cond.Forms)
	if len(testedForms(cond)) > 0 {
		test := ev.unknown(cond)
		ev.link(s, isOfForms, test)
		fails.links = ev.linkSlab.with(fails.links, link{s, isOfOtherForms, test})
	}
	return ev.state, fails
}

func (ev *evaluator) has(cond *ir.Has) (holds, fails state) {
	s := ev.value(cond.X)
	name, named := soleName(ev.typeOf(ev.value(cond.Name)))
	want := ev.model.Object
	if cond.What == ir.RecordField {
		want = ev.anyRecord
	}
	t := ev.typeOf(s)
	if !types.Overlaps(t, types.Join(ev.model.Object, ev.anyRecord)) {
		s = ev.require(s, cond.X, want, "a test for a field or internal slot")
		t = ev.typeOf(s)
	}
	field := ev.model.Field(name)
	if named {
		record(ev.journal, FieldTest{Site: ev.at(cond.Name), Owner: ev.valueOf(s, cond.X), Name: name, What: cond.What})
	}
	if !named || field == nil {
		return ev.state, ev.state
	}
	having := t.Having(field)
	if t.Equal(types.UnknownType) && cond.What != ir.RecordField {
		having = ev.model.Object.Having(field)
	}
	return ev.split(cond, s, having, t.Lacking(field))
}
