package infer

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
)

// A summary is all that a caller needs to know of an algorithm. It holds no
// position, so it serves every version in which the algorithm means the same.
type summary struct {
	outcomes []outcome // none if it never returns
	result   *types.Type
	effects
	// implicit is set if its normal completions are given as their values.
	implicit bool
	// requires holds the types that opening assertions demand of the parameters, or is nil.
	requires []*types.Type
	// ruledOut holds, for each parameter, what some Assert rules out on some path; or is nil.
	ruledOut []*types.Type
	// examines has a bit for each parameter that it treats as a Completion Record.
	examines uint64
	hash     uint64
}

// An outcome is one way in which an algorithm ends: a guard from a part of its
// result to the types that its parameters then have.
type outcome struct {
	result *types.Type
	params []*types.Type // nil says nothing
	// The rest describes the returned value, which is inside a normal
	// completion if wrapped is set.
	wrapped bool
	fresh   bool       // the algorithm allocated it
	returns paramRef   // the parameter, or field of one, that it is
	holds   []paramRef // its fields that hold parameters
}

// A paramRef refers to a parameter, and perhaps a field. param is -1 for none.
type paramRef struct {
	param int
	field *types.Field
}

const infiniteNumbers = types.NumberInfinity | types.NumberNegativeInfinity

// maxOutcomes bounds a summary; further outcomes are merged with others.
const maxOutcomes = 20

// addOutcome adds an outcome, merged with another where that loses little.
func addOutcome(outcomes []outcome, o outcome) []outcome {
	i := slices.IndexFunc(outcomes, o.resembles)
	if i < 0 && len(outcomes) >= maxOutcomes {
		i = slices.IndexFunc(outcomes, func(p outcome) bool { return p.result.Flatten().Families() == o.result.Flatten().Families() })
		if i < 0 {
			i = slices.IndexFunc(outcomes, func(p outcome) bool { return p.abrupt() == o.abrupt() })
		}
	}
	if i < 0 {
		return append(outcomes, o)
	}
	p := &outcomes[i]
	p.result, p.fresh = types.Join(p.result, o.result), p.fresh && o.fresh
	if p.returns != o.returns || p.wrapped != o.wrapped {
		p.returns = paramRef{param: -1}
	}
	p.holds = without(p.holds, func(e paramRef) bool { return p.wrapped != o.wrapped || !slices.Contains(o.holds, e) })
	for j := range p.params {
		p.params[j] = types.Join(p.params[j], o.params[j])
	}
	return outcomes
}

func (o outcome) abrupt() bool { return o.result.Only(types.Abrupt) }

func (o outcome) resembles(p outcome) bool {
	if o.abrupt() || p.abrupt() {
		return o.abrupt() && p.abrupt() && o.returns == p.returns
	}
	a, b := o.result.Flatten(), p.result.Flatten()
	const telling = types.True | types.False | types.Infinity | types.NegativeInfinity | infiniteNumbers
	sameSort := a.Families() == b.Families() && a.Bits()&telling == b.Bits()&telling
	sameEnums := !a.HasName(types.Enum) || slices.Equal(a.Names(), b.Names())
	if o.returns != p.returns || o.wrapped != p.wrapped || !sameSort || !sameEnums {
		return false
	}
	// Outcomes that differ in two parameters relate them, as a test for the same type does.
	differences := 0
	for i, t := range o.params {
		if !types.Overlaps(t, p.params[i]) {
			differences++
		}
	}
	return differences < 2
}

// summarise returns the summary of a finished run.
func (r *run) summarise(requires []*types.Type) *summary {
	s := &summary{outcomes: slices.Clone(r.exit.outcomes), effects: r.effects, requires: requires, ruledOut: r.ruledOut}
	s.implicit = r.fn.result == nil || r.fn.implicit
	for i, p := range r.parameters {
		if p.examined && i < 64 {
			s.examines |= 1 << i
		}
	}
	for i := range s.outcomes {
		o := &s.outcomes[i]
		if s.implicit {
			o.result, o.wrapped = o.result.Flatten(), false
		}
		o.params = slices.Clone(o.params)
		for j, t := range o.params {
			if t.Equal(r.parameters[j].base) || t.Only(types.Unknown) {
				o.params[j] = nil
			} else if s.grows&(1<<j) != 0 {
				o.params[j] = escaped(t)
			}
		}
	}
	return s.sealed()
}

// contract returns the summary that a header alone gives.
func contract(result *types.Type, implicit bool) *summary {
	s := &summary{effects: effects{unseen: true}, implicit: implicit || result == nil}
	switch {
	case result == nil:
		result = types.UnknownType
	case implicit:
		result = result.Flatten()
	}
	s.outcomes = []outcome{{result: result, returns: paramRef{param: -1}}}
	return s.sealed()
}

func (s *summary) sealed() *summary {
	s.result = types.Never
	h := types.Mix(types.Mix(s.examines, s.grows), s.testsUnread)
	flag := func(b bool) {
		if h = types.Mix(h, 0); b {
			h = types.Mix(h, 1)
		}
	}
	mixRef := func(e paramRef) {
		if h = types.Mix(h, uint64(e.param+1)); e.field != nil {
			h = types.Mix(h, types.HashText(e.field.Name))
		}
	}
	mixTypes := func(each ...*types.Type) {
		for _, t := range each {
			if h = types.Mix(h, 0); t != nil {
				h = types.Mix(h, t.Hash())
			}
		}
	}
	for _, o := range s.outcomes {
		s.result = types.Join(s.result, o.result)
		mixTypes(o.result)
		mixTypes(o.params...)
		mixRef(o.returns)
		for _, e := range o.holds {
			mixRef(e)
		}
		flag(o.wrapped)
		flag(o.fresh)
	}
	for _, w := range s.writes {
		mixRef(paramRef{field: w.Field})
		mixTypes(w.Owner, w.Value)
	}
	mixTypes(s.requires...)
	flag(s.unseen)
	s.hash = h
	return s
}

// widened returns a summary without guards that includes an earlier one, for a
// cycle of calls that is slow to settle.
func (s *summary) widened(old *summary) *summary {
	out := &summary{implicit: s.implicit, requires: s.requires, examines: s.examines | old.examines}
	out.effects = effects{writes: slices.Clone(old.writes), unseen: old.unseen, grows: old.grows | s.grows}
	out.testsUnread = old.testsUnread | s.testsUnread
	out.include(&s.effects)
	if result := types.Widen(old.result, s.result); !result.IsNever() {
		out.outcomes = []outcome{{result: result, returns: paramRef{param: -1}}}
	}
	return out.sealed()
}
