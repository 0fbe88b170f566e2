package infer

import (
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// This file records tests, and reads one for the wrong marker as its author meant it.

// Markers returns the values of a type that stand for the lack of one: its enums,
// or else *undefined* and *null*.
func Markers(t *types.Type) *types.Type {
	enums := types.Never
	for _, n := range t.Names() {
		if n.Class == types.Enum {
			enums = types.Join(enums, types.Named(n.Class, n.Text))
		}
	}
	if enums.IsNever() {
		return types.Of(t.Bits() & (types.Undefined | types.Null))
	}
	return enums
}

// noteTest records a test. If it is for a marker that the value cannot be, it
// returns those that the value may be, so that the run goes on as if the test were for them.
func (fr *frame) noteTest(cond *ir.Is, s *symbol, c *comparand) (meant *types.Type) {
	if !fr.observing() || cond.Implied {
		return nil
	}
	_, unwrapped := s.expr.(*ir.Unwrap)
	fact := Test{Site: fr.at(cond), Cond: cond, Value: fr.valueOf(s, cond.X), For: c.declared, Unwrapped: unwrapped && !s.implicit}
	if len(cond.Types)+len(c.others) > 1 {
		for _, t := range cond.Types {
			fact.Options = append(fact.Options, fr.convert(t))
		}
		for _, other := range c.others {
			fact.Options = append(fact.Options, other.declaredType)
		}
	}
	if _, asserted := fr.instr.(*ir.Assert); !asserted && isWrongMarker(fact.Value, c.declared) {
		fact.TakenFor = Markers(fact.Value.Type)
	}
	record(fr.journal, fact)
	return fact.TakenFor
}

// isWrongMarker reports whether a value has markers among other things, and is tested for markers that it never is.
func isWrongMarker(v Value, tested *types.Type) bool {
	if !Markers(tested).Equal(tested) {
		return false
	}
	own, declared := Markers(v.Type), v.Declared()
	return !own.IsNever() && !own.Equal(v.Type) && !declared.Has(types.Unknown) && types.NeverEqual(declared, tested)
}

// absentAsUndefined notes a test of an optional parameter for *undefined*, which it
// cannot be. It returns the parameter, whose presence the test was meant to be of.
func (fr *frame) absentAsUndefined(cond *ir.Is) *ir.Var {
	v, ok := cond.X.(*ir.Var)
	if !ok || len(cond.Types)+len(cond.Values) != 1 {
		return nil
	}
	s := fr.aliases[v.Slot].symbol
	if s == nil || s.param == nil || !fr.typeOf(s).Has(types.Absent) || s.declaredType.Has(types.Undefined|types.Unknown) {
		return nil
	}
	tested := cond.Types
	if len(tested) == 0 {
		if literal, ok := cond.Values[0].(*ir.Value); ok {
			tested = []*ir.Type{literal.Type}
		}
	}
	if len(tested) == 0 || tested[0].Kind != ir.Undefined {
		return nil
	}
	record(fr.journal, UndefinedForAbsent{Site: fr.at(cond), Value: fr.valueOf(s, v)})
	return v
}
