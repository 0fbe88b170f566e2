package infer

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// This file applies a callee's summary to the arguments of one call.

// resultOf applies a summary at a call, and returns the call's value.
func (r *run) resultOf(c *site, fn *function, s *summary) *symbol {
	r.suffer(&s.effects)
	for i, arg := range c.args {
		if i < 64 && s.grows&(1<<i) != 0 {
			r.grow(arg, types.UnknownType)
		}
	}
	outcomes := r.feasible(c, fn, s.outcomes)
	switch {
	case len(outcomes) > 0:
	case len(s.outcomes) == 0 && fn.group == r.fn.group && !fn.group.settled:
		r.dead = true // the cycle has not yet shown that the callee returns
		return r.unknown(c.expr)
	default:
		outcomes = fn.contract().outcomes
	}
	implicit := s.implicit || r.fn.Conventions.ImplicitCompletions
	results, all := make([]*types.Type, len(outcomes)), types.Never
	for i, o := range outcomes {
		if results[i] = r.instantiate(c, o); implicit {
			results[i] = results[i].Flatten()
		}
		all = types.Join(all, results[i])
	}
	result := r.resultSymbol(c, outcomes, all, implicit)
	if result.age > r.statement && result.expr == c.expr {
		result.callee, result.wide = fn.Func, fn.wideResult(all, implicit)
	}
	r.guard(c, result, outcomes, results)
	for i, arg := range c.args {
		if arg != result && r.testsUnseen(fn, s, i) && types.Overlaps(r.typeOf(arg), r.model.LanguageValue) {
			r.blur(arg)
		}
	}
	return result
}

// feasible returns the outcomes that the arguments allow.
func (r *run) feasible(c *site, fn *function, outcomes []outcome) []outcome {
	if r.refinement != Guards {
		return outcomes
	}
	return without(outcomes, func(o outcome) bool {
		for i, t := range o.params {
			switch {
			case t == nil || i >= len(fn.Params) || fn.Params[i].Rest:
			case i >= len(c.args):
				if !t.Has(types.Absent | types.Unknown) {
					return true
				}
			case c.args[i].implicit && t.HasCompletion():
			case !types.Overlaps(r.typeOf(c.args[i]), t):
				return true
			}
		}
		return false
	})
}

// instantiate returns the result of an outcome for the arguments of a call.
func (r *run) instantiate(c *site, o outcome) *types.Type {
	if r.refinement != Guards || o.echo.param < 0 && len(o.holds) == 0 {
		return o.result
	}
	value := o.result
	if o.wrapped {
		value = contents(value, false)
	}
	if e := o.echo; e.param >= 0 && e.param < len(c.args) {
		arg := r.typeOf(c.args[e.param])
		if e.field != nil {
			arg = arg.Field(e.field)
		}
		if arg.Has(types.Unknown) && e.field == nil && o.params[e.param] == nil {
			value = arg
		} else if arg.Has(types.Unknown) && e.field == nil && types.Sub(r.model.LanguageValue, value) {
			value = types.Meet(arg.Without(types.Unknown), value).With(types.Unknown)
		} else if both := types.Meet(arg, value); !both.IsNever() {
			value = both
		}
	}
	for _, e := range o.holds {
		if e.param < len(c.args) {
			if t := value.Where(e.field, escaped(r.typeOf(c.args[e.param]))); !t.IsNever() {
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
func (r *run) resultSymbol(c *site, outcomes []outcome, t *types.Type, implicit bool) *symbol {
	returns := without(outcomes, func(o outcome) bool { return o.abrupt() && o.echo.param < 0 })
	var same *symbol
	var holds []echo
	fresh, wrapped := len(returns) > 0, len(returns) > 0 && returns[0].wrapped
	if len(returns) > 0 && r.refinement == Guards {
		e := returns[0].echo
		holds = returns[0].holds
		for _, o := range returns {
			if o.echo != e || o.wrapped != wrapped {
				e.param = -1
			}
			holds = without(holds, func(h echo) bool {
				return o.wrapped != wrapped || h.param >= len(c.args) || !slices.Contains(o.holds, h)
			})
		}
		if e.param >= 0 && e.param < len(c.args) {
			if same = c.args[e.param]; e.field != nil {
				same = r.readKnown(same, e.field, c.expr)
			}
		}
	}
	for _, o := range returns {
		fresh = fresh && o.fresh
	}
	if same != nil && !wrapped && len(returns) == len(outcomes) && (same.implicit || !implicit) {
		return same
	}
	s := r.newSymbol(t, c.expr)
	s.implicit, s.fresh, s.local = implicit, fresh, fresh
	if implicit {
		return s
	}
	value := s
	if wrapped && (same != nil || len(holds) > 0) {
		if value = same; same == nil {
			value = r.newSymbol(contents(t, false), c.expr)
			value.fresh, value.local, value.within = fresh, fresh, s
		}
		r.link(s, normalValue, value)
	}
	for _, h := range holds {
		if same == nil && r.typeOf(c.args[h.param]).Element() == nil {
			r.link(value, h.field, c.args[h.param])
		}
	}
	return s
}

// guard ties the result of a call to its arguments, with a case for each outcome.
func (r *run) guard(c *site, result *symbol, outcomes []outcome, results []*types.Type) {
	if r.refinement != Guards {
		return
	}
	var columns []int
	for i, arg := range c.args {
		if _, literal := arg.expr.(*ir.Value); literal && c.exprs[i] == arg.expr {
			continue
		}
		t := r.typeOf(arg)
		if slices.ContainsFunc(outcomes, func(o outcome) bool {
			return i < len(o.params) && o.params[i] != nil && !types.Sub(t, o.params[i]) && (!arg.implicit || !o.params[i].HasCompletion())
		}) {
			columns = append(columns, i)
		}
	}
	if len(columns) == 0 {
		return
	}
	f := &fork{subjects: make([]*symbol, len(columns), len(columns)+1), cases: make([]forkCase, len(outcomes))}
	for j, i := range columns {
		f.subjects[j] = c.args[i]
	}
	if !slices.Contains(f.subjects, result) {
		f.subjects = append(f.subjects, result)
	}
	for k, o := range outcomes {
		row := make([]*types.Type, len(f.subjects))
		row[len(row)-1] = results[k]
		for j, i := range columns {
			if row[j] = nil; i < len(o.params) && o.params[i] != nil {
				row[j] = o.params[i]
			}
		}
		f.cases[k].types = row
	}
	dead := r.dead
	r.assume(f)
	r.dead = dead
}
