package infer

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
)

// A read is an answer that a run took from its own cycle, and that may yet change.
type read struct {
	of   []*function
	hash uint64
}

// summaryOf returns what is known so far of a callee.
func (cl caller) summaryOf(fn *function) *summary {
	if fn.group == nil || fn.Compile == nil {
		return fn.contract()
	}
	if fn.group != cl.fn.group {
		cl.settle(fn.group)
	} else if !fn.group.settled {
		cl.reads = append(cl.reads, read{[]*function{fn}, fn.summary.hash})
	}
	return fn.summary
}

// joinedResult returns what any of several callees may return.
func (cl caller) joinedResult(fns []*function) *types.Type {
	open := false
	for _, fn := range fns {
		if fn.group == cl.fn.group {
			open = !fn.group.settled
		} else if fn.group != nil {
			cl.settle(fn.group)
		}
	}
	all := cl.results(fns)
	if open {
		cl.reads = append(cl.reads, read{fns, answer(fns, all)})
	}
	return all
}

func (a *Analysis) results(fns []*function) *types.Type {
	all, last := types.Never, types.Never
	for _, fn := range fns {
		s := fn.summary
		if fn.group == nil || fn.Compile == nil {
			s = a.prepared(fn).contract()
		}
		if s.result != last {
			all, last = types.Join(all, s.result), s.result
		}
	}
	return all
}

func answer(fns []*function, joined *types.Type) uint64 {
	if len(fns) == 1 && fns[0].summary != nil {
		return fns[0].summary.hash
	}
	return joined.Hash()
}

// outdated reports whether a read would now have another answer.
func (a *Analysis) outdated(rd read) bool { return answer(rd.of, a.results(rd.of)) != rd.hash }

// view returns the summary of a callee for the arguments of one call, where its
// general summary is too coarse: for the names of slots, and for parameters with
// no declared type. A view is taken only of a settled cycle below the caller's,
// so it depends on nothing but its arguments.
func (cl caller) view(fn *function, general *summary, c *site) *summary {
	if fn.Compile == nil || fn.group == nil || fn.group == cl.fn.group || cl.refinement != Guards {
		return general
	}
	var params []*types.Type
	for i, arg := range c.args {
		if i >= len(fn.Params) || fn.Params[i].Rest {
			break
		}
		t := cl.typeOf(arg)
		if !namesSlots(t) && (cl.goal == forArguments || !fn.dependsOn(i, t)) {
			continue
		}
		if params == nil {
			params = slices.Clone(fn.params)
		}
		params[i] = t.Upcast()
	}
	if params == nil {
		if !cl.omitsSlots(fn, c) {
			return general
		}
		params = slices.Clone(fn.params)
	}
	return cl.summaryFor(fn, params, len(c.args))
}

// summaryFor returns the summary of an algorithm for some types of parameters, of which so many are passed.
func (a *Analysis) summaryFor(fn *function, params []*types.Type, passed int) *summary {
	key := uint64(0)
	for i := range params {
		if i < len(fn.Params) && fn.Params[i].Optional {
			if params[i] = params[i].Without(types.Absent); i >= passed {
				params[i] = types.AbsentType
			}
		}
		key = types.Mix(key, params[i].Hash())
	}
	fn.mu.Lock()
	s := fn.views[key]
	fn.mu.Unlock()
	if s != nil {
		return s
	}
	r := a.newRun(fn, fn.Body(), params, forArguments)
	s = r.interpret()
	r.release()
	fn.mu.Lock()
	defer fn.mu.Unlock()
	if fn.views == nil {
		fn.views = map[uint64]*summary{}
	}
	fn.views[key] = s
	return s
}

// dependsOn reports whether an argument of some type may tell more of the result than the general summary does.
func (fn *function) dependsOn(i int, t *types.Type) bool {
	informative := !t.Has(types.Unknown) || len(t.Shapes()) > 0
	return fn.Params[i].Type == nil && informative || fn.selectsByEnum(t) || fn.passesOn(i, t) || fn.defaultsTo(i, t)
}

// namesSlots reports whether a type is of particular slot names, or a List of them.
func namesSlots(t *types.Type) bool {
	if element := t.Element(); element != nil {
		t = element
	}
	return t.HasName(types.FieldName)
}

// omitsSlots reports whether a call passes no slot names where it could.
func (cl caller) omitsSlots(fn *function, c *site) bool {
	for i, t := range fn.params[:len(fn.Params)] {
		if element := t.Element(); element != nil && element.Has(types.AnyFieldName) && i >= len(c.args) {
			return true
		}
	}
	return false
}

// selectsByEnum reports whether an argument is one enum, passed to an algorithm
// whose result may be of many sorts.
func (fn *function) selectsByEnum(t *types.Type) bool {
	return t.IsSingleton() && t.HasName(types.Enum) && fn.inferable()
}

// passesOn reports whether an argument is a Completion Record whose value the
// algorithm may return, in a way that its general summary does not show.
func (fn *function) passesOn(i int, t *types.Type) bool {
	isCompletion := fn.params[i].Normal() != nil && t.Normal() != nil && t.Bare().IsNever()
	return isCompletion && fn.inferable() && !fn.makesCompletions() && types.Fits(t, fn.params[i])
}

// defaultsTo reports whether an argument is surely not *undefined*, where both the
// parameter and the result may be: the result may be that argument.
func (fn *function) defaultsTo(i int, t *types.Type) bool {
	optional := fn.params[i].Has(types.Undefined) && !fn.params[i].Has(types.Symbol)
	if !optional || t.Has(types.Undefined|types.Unknown) || fn.result == nil {
		return false
	}
	return fn.result.Payload().Has(types.Undefined) && types.Fits(t, fn.params[i])
}
