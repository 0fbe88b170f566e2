package infer

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// This file applies a callee's summary to the arguments of one call.

// resultOf applies a summary at a call, and returns the call's value.
func (cl caller) resultOf(c *site, fn *function, s *summary) *symbol {
	cl.applyEffects(&s.effects)
	for i, arg := range c.args {
		if i < 64 && s.grows&(1<<i) != 0 {
			cl.grow(arg, types.UnknownType)
		}
	}
	outcomes := cl.feasible(c, fn, s.outcomes)
	switch {
	case len(outcomes) > 0:
	case len(s.outcomes) == 0 && fn.group == cl.fn.group && !fn.group.settled:
		cl.dead = true // the cycle has not yet shown that the callee returns
		return cl.unknown(c.expr)
	default:
		outcomes = fn.contract().outcomes
	}
	implicit := s.implicit || c.implicit
	results, all := cl.typeLists.take(len(outcomes)), types.Never
	for i, o := range outcomes {
		if results[i] = cl.instantiate(c, o); implicit {
			results[i] = results[i].Flatten()
		}
		all = types.Join(all, results[i])
	}
	result := cl.resultSymbol(c, outcomes, all, implicit)
	if result.age > cl.statement && result.expr == c.expr {
		result.callee, result.declaredType = fn.Func, fn.declaredResult(all, implicit)
	}
	cl.guard(c, result, outcomes, results)
	for i, arg := range c.args {
		if arg != result && cl.testsUnseen(fn, s, i) && types.Overlaps(cl.typeOf(arg), cl.model.LanguageValue) {
			cl.forget(arg)
		}
	}
	return result
}

// feasible returns the outcomes that the arguments allow.
func (cl caller) feasible(c *site, fn *function, outcomes []outcome) []outcome {
	if cl.refinement != Guards {
		return outcomes
	}
	return cl.outcomeLists.without(outcomes, func(o outcome) bool {
		for i, t := range o.params {
			switch {
			case t == nil || i >= len(fn.Params) || fn.Params[i].Rest:
			case i >= len(c.args):
				if !t.Has(types.Absent | types.Unknown) {
					return true
				}
			case c.args[i].implicit && t.HasCompletion():
			case !types.Overlaps(cl.typeOf(c.args[i]), t):
				return true
			}
		}
		return false
	})
}

// instantiate returns the result of an outcome for the arguments of a call.
func (cl caller) instantiate(c *site, o outcome) *types.Type {
	if cl.refinement != Guards || o.returns.param < 0 && len(o.holds) == 0 {
		return o.result
	}
	value := o.result
	if o.wrapped {
		value = contents(value, false)
	}
	if e := o.returns; e.param >= 0 && e.param < len(c.args) {
		arg := cl.typeOf(c.args[e.param])
		if e.field != nil {
			arg = arg.Field(e.field)
		}
		if arg.Has(types.Unknown) && e.field == nil && o.params[e.param] == nil {
			value = arg
		} else if arg.Has(types.Unknown) && e.field == nil && types.Sub(cl.model.LanguageValue, value) {
			value = types.Meet(arg.Without(types.Unknown), value).With(types.Unknown)
		} else if both := types.Meet(arg, value); !both.IsNever() {
			value = both
		}
	}
	for _, e := range o.holds {
		if e.param < len(c.args) {
			if t := value.Where(e.field, escaped(cl.typeOf(c.args[e.param]))); !t.IsNever() {
				value = t
			}
		}
	}
	if o.wrapped {
		return types.NormalOf(value)
	}
	return value
}

// resultSymbol returns the symbol of a call's value: that of an argument if
// every outcome returns it, and otherwise a new one, linked to the arguments
// that it holds.
func (cl caller) resultSymbol(c *site, outcomes []outcome, t *types.Type, implicit bool) *symbol {
	returns := cl.outcomeLists.without(outcomes, func(o outcome) bool { return o.abrupt() && o.returns.param < 0 })
	same, holds := cl.argumentsIn(c, returns)
	fresh, wrapped := len(returns) > 0, len(returns) > 0 && returns[0].wrapped
	for _, o := range returns {
		fresh = fresh && o.fresh
	}
	if same != nil && !wrapped && len(returns) == len(outcomes) && (same.implicit || !implicit) {
		return same
	}
	s := cl.newSymbol(t, c.expr)
	s.implicit, s.fresh, s.local = implicit, fresh, fresh
	if implicit {
		return s
	}
	value := s
	if wrapped && (same != nil || len(holds) > 0) {
		if value = same; same == nil {
			value = cl.newSymbol(contents(t, false), c.expr)
			value.fresh, value.local, value.within = fresh, fresh, s
		}
		cl.link(s, normalValue, value)
	}
	for _, h := range holds {
		if same == nil && cl.typeOf(c.args[h.param]).Element() == nil {
			cl.link(value, h.field, c.args[h.param])
		}
	}
	return s
}

// argumentsIn returns the argument, or field of one, that all of some outcomes
// return, if there is one; and the fields of the result that hold arguments in all of them.
func (cl caller) argumentsIn(c *site, returns []outcome) (same *symbol, holds []paramRef) {
	if len(returns) == 0 || cl.refinement != Guards {
		return nil, nil
	}
	ref, holds, wrapped := returns[0].returns, returns[0].holds, returns[0].wrapped
	for _, o := range returns {
		if o.returns != ref || o.wrapped != wrapped {
			ref.param = -1
		}
		holds = without(holds, func(h paramRef) bool {
			return o.wrapped != wrapped || h.param >= len(c.args) || !slices.Contains(o.holds, h)
		})
	}
	if ref.param >= 0 && ref.param < len(c.args) {
		if same = c.args[ref.param]; ref.field != nil {
			same = cl.readKnown(same, ref.field, c.expr)
		}
	}
	return same, holds
}

// guard ties the result of a call to its arguments, with a case for each outcome.
func (cl caller) guard(c *site, result *symbol, outcomes []outcome, results []*types.Type) {
	if cl.refinement != Guards {
		return
	}
	var columns []int
	for i, arg := range c.args {
		if _, literal := arg.expr.(*ir.Value); literal && c.exprs[i] == arg.expr {
			continue
		}
		t := cl.typeOf(arg)
		if slices.ContainsFunc(outcomes, func(o outcome) bool {
			return i < len(o.params) && o.params[i] != nil && !types.Sub(t, o.params[i]) && (!arg.implicit || !o.params[i].HasCompletion())
		}) {
			columns = append(columns, i)
		}
	}
	if len(columns) == 0 {
		return
	}
	f := cl.forkSlab.add(fork{cl.symbolLists.take(len(columns) + 1)[:len(columns)], cl.cases.take(len(outcomes))})
	for j, i := range columns {
		f.subjects[j] = c.args[i]
	}
	if !slices.Contains(f.subjects, result) {
		f.subjects = append(f.subjects, result)
	}
	for k, o := range outcomes {
		row := cl.typeLists.take(len(f.subjects))
		row[len(row)-1] = results[k]
		for j, i := range columns {
			if row[j] = nil; i < len(o.params) && o.params[i] != nil {
				row[j] = o.params[i]
			}
		}
		f.cases[k].types = row
	}
	cl.endingNoPath(func() { cl.assume(f) })
}
