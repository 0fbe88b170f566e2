package infer

import (
	"cmp"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// This file runs a callee for one question: can it return normally, given some arguments,
// without coming to a step of some sort? Such a step ends its path.

// A probe says which steps end a path. The zero value is no probe.
type probe struct {
	atFalseAssertion bool
	atMethodOf       *symbol // a call of an internal method of this object
}

func (s *summary) returnsNormally() bool { return !s.result.Only(types.Abrupt) }

// isBelow reports whether a callee's steps can be run now, with a result that depends on the arguments alone.
func (fr *frame) isBelow(fn *function) bool {
	return fn.Compile != nil && fn.group != nil && fn.group != fr.fn.group && fr.refinement == Guards
}

// noteAssertedParams notes what an Assert, which leads to a later state, rules out of the parameters.
func (fr *frame) noteAssertedParams(later state) {
	for i, s := range fr.parameters {
		if before, after := fr.typeOf(s), later.typeOf(s); before != after && fr.outer == nil {
			if fr.ruledOut == nil {
				fr.ruledOut = slices.Repeat([]*types.Type{types.Never}, len(fr.parameters))
			}
			fr.ruledOut[i] = types.Join(fr.ruledOut[i], types.Misfit(before, after))
		}
	}
}

// A givenBy is a constantCall with its caller.
type givenBy struct {
	constantCall
	caller *function
}

func (g givenBy) equal(other givenBy) bool {
	same := func(a, b *types.Type) bool { return a == b || a != nil && b != nil && a.Equal(b) }
	return g.caller.identity == other.caller.identity && slices.EqualFunc(g.args, other.args, same)
}

// noteConstants looks for a literal argument that some Assert of the callee rules out.
func (cl caller) noteConstants(c *site, fn *function, s *summary) {
	if s.ruledOut == nil || !cl.observing() || cl.dead || len(c.args) > len(fn.Params) {
		return
	}
	call, suspect := constantCall{args: make([]*types.Type, len(c.args))}, false
	for i, arg := range c.args {
		if _, literal := c.exprs[i].(*ir.Value); literal && cl.typeOf(arg).IsSingleton() && fn.Params[i].Type != nil {
			call.args[i] = cl.typeOf(arg)
			suspect = suspect || types.Sub(call.args[i], s.ruledOut[i])
		}
	}
	switch {
	case !suspect:
	case !fn.Library:
		call.callee = strings.Clone(fn.Name)
		cl.leads.constants = append(cl.leads.constants, call)
	case cl.isBelow(fn):
		if broken := cl.brokenBy(fn, givenBy{call, cl.fn}); broken != nil {
			broken.Site = cl.at(c.expr)
			record(cl.journal, *broken)
		}
	}
}

// brokenBy returns the Assert at which a call fails, if it has no other way to return normally.
func (a *Analysis) brokenBy(fn *function, call givenBy) *BrokenAssertion {
	params := slices.Clone(fn.params)
	for i := range fn.Params {
		switch {
		case i < len(call.args):
			params[i] = cmp.Or(call.args[i], params[i].Without(types.Absent))
		case fn.Params[i].Optional:
			params[i] = types.AbsentType
		}
	}
	r := a.newRun(fn, fn.Body(), params, forFacts)
	if r.probe.atFalseAssertion = true; r.interpret().returnsNormally() {
		r.release()
		return nil
	}
	for assertion := range Each[*Assertion](r.log) {
		if !assertion.Fails || assertion.InClosure {
			continue
		}
		for _, slot := range aliasesIn(assertion.Cond) {
			if slot < len(call.args) && call.args[slot] != nil {
				return &BrokenAssertion{
					Site: assertion.Site, Assert: assertion.Step, Callee: fn.Func, Caller: call.caller.Func, Index: slot, Constant: call.args[slot],
				}
			}
		}
	}
	return nil
}

// brokenAssertions returns those of an algorithm's assertions that its callers break.
func (a *Analysis) brokenAssertions(fn *function) (all []*BrokenAssertion) {
	for _, call := range fn.given {
		if broken := a.brokenBy(fn, call); broken != nil {
			all = append(all, broken)
		}
	}
	return all
}

// telltales are the values for which conversions are wont to throw.
var telltales = [...]*types.Type{types.Of(types.Undefined), types.Of(types.Null), types.Of(types.Symbol), types.BigIntType}

// throwsFor returns the part of an argument's type for which an operation is seen always to throw.
func (a *Analysis) throwsFor(fn *function, i, passed int, t *types.Type) *types.Type {
	all := types.Never
	for _, part := range telltales {
		if types.Sub(part, t) && types.Sub(part, fn.params[i]) {
			params := slices.Clone(fn.params)
			params[i] = part
			if s := a.summaryFor(fn, params, passed); !s.returnsNormally() && s.result.Has(types.Throw) {
				all = types.Join(all, part)
			}
		}
	}
	return all
}

// traceThrow looks into the steps of an operation under "!" for an argument that makes it throw, or run user code.
func (fr *frame) traceThrow(call *ir.Call, fact *AssertedNormal) {
	fn := fr.operation(call.Name)
	if fn == nil || !fr.isBelow(fn) || len(call.Args) > len(fn.Params) {
		return
	}
	for i, x := range call.Args {
		v, ok := x.(*ir.Var)
		if !ok || fr.aliases[v.Slot].symbol == nil || fn.Params[i].Rest {
			continue
		}
		arg := fr.aliases[v.Slot].symbol
		t := fr.typeOf(arg)
		if fr.isUsersObject(arg) && fr.runsUserCode(fn, i) {
			fact.UsersObject = fr.valueOf(arg, x)
		}
		if bad := fr.throwsFor(fn, i, len(call.Args), t); !bad.IsNever() && !t.Has(types.Unknown) {
			fact.Narrows = append(fact.Narrows, Narrowed{Value: fr.valueOf(arg, x), To: types.Minus(t, bad), Excluded: bad})
		}
	}
}

// isUsersObject reports whether a value is an argument of a built-in function that is known
// to be an object, and of no kind but a callable one.
func (fr *frame) isUsersObject(s *symbol) bool {
	t := fr.typeOf(s)
	if fr.fn.Kind != ir.Builtin || s.param == nil || t.Families() != fr.model.Object.Families() || t.Mutable() {
		return false
	}
	isSlot := func(name string) bool { return !fr.model.Field(name).Method }
	return !slices.ContainsFunc(t.Shapes(), func(shape *types.Shape) bool { return slices.ContainsFunc(shape.FieldNames(), isSlot) })
}

// runsUserCode reports whether an operation cannot return normally without calling an internal method of an object that it is passed.
func (a *Analysis) runsUserCode(fn *function, i int) bool {
	fn.mu.Lock()
	runs, known := fn.dispatches[i]
	fn.mu.Unlock()
	if known {
		return runs
	}
	if params := slices.Clone(fn.params); types.Overlaps(params[i], a.model.Object) {
		params[i] = types.Meet(params[i], a.model.Object)
		r := a.newRun(fn, fn.Body(), params, forArguments)
		r.probe.atMethodOf = r.parameters[i]
		runs = !r.interpret().returnsNormally() && fn.summary.returnsNormally()
		r.release()
	}
	fn.mu.Lock()
	defer fn.mu.Unlock()
	if fn.dispatches == nil {
		fn.dispatches = map[int]bool{}
	}
	fn.dispatches[i] = runs
	return runs
}

// handsOnProbed reports whether a call surely runs an internal method of the object that a probe follows.
func (cl caller) handsOnProbed(c *site, fn *function) bool {
	i := slices.Index(c.args, cl.probe.atMethodOf)
	return i >= 0 && i < len(fn.Params) && cl.isBelow(fn) && cl.runsUserCode(fn, i)
}
