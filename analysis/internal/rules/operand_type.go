package rules

import (
	"strings"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
)

func init() {
	register("operand-type", "Numbers, BigInts and mathematical values mixed; a String or List operation on something else.", checkOperands)
}

func checkOperands(p *pass) {
	for o := range each[*infer.Operand](p) {
		if p.misfits(&o.Demand) {
			p.suspectMisfit(o, &o.Demand, func(s *suspicion, bad *types.Type) {
				s.say("%s, but %s needs %s.", s.is(bad), notation(o), needed(o.Want))
				explainOperand(s, bad)
			})
		}
	}
	for e := range each[*infer.Element](p) {
		if p.misfits(&e.Demand) {
			p.suspectMisfit(e, &e.Demand, func(s *suspicion, bad *types.Type) {
				s.say("%s, but an element of %s is %s.", s.is(bad), subject(e.List), s.wanted(nil))
				explainOperand(s, bad)
			})
		}
	}
	for e := range each[*infer.Elements](p) {
		p.suspectMisfit(e, &e.Demand, func(s *suspicion, bad *types.Type) {
			s.say("This step takes each element of %s for %s, but each is %s.", subject(e.Value.Expr), describe(e.Want), describe(bad))
			explainOperand(s, bad)
		})
	}
	for mixed := range each[*infer.MixedKinds](p) {
		suspectMixed(p, mixed)
	}
}

// notation names what needs an operand: by its words if the step has them, and otherwise by what it is.
func notation(o *infer.Operand) string {
	isDescription := o.Of == "indexing" || strings.HasPrefix(o.Of, "a ") || strings.HasPrefix(o.Of, "an ")
	if isDescription && o.Phrase == nil {
		return o.Of
	}
	return "“" + o.Of + "”"
}

func explainOperand(s *suspicion, bad *types.Type) {
	s.trace(bad)
	s.offerConversion(s.value.Expr, bad, s.want)
}

func suspectMixed(p *pass, m *infer.MixedKinds) {
	about, verb := suspicion{fact: m, claim: possible, value: m.Value, bad: m.Misfit, want: m.Want, partly: true}, "may be"
	if m.Value.Type.NumericKinds()&m.Want.NumericKinds() == 0 {
		about.claim, about.partly, about.byValue, verb = certain, false, true, "is"
	}
	p.suspect(about, func(s *suspicion) {
		s.offend(m.Misfit)
		s.say("“%s” cannot mix kinds of number: %s %s %s, but %s is %s.",
			m.Operator, subject(m.Value.Expr), verb, kindsOf(m.Misfit), subject(m.Other), kindsOf(m.Want))
		explainOperand(s, m.Misfit)
		s.offerConversion(m.Other, m.Want, m.Misfit)
	})
}

// needed describes the type of an operand without the stand-ins that custom allows.
func needed(want *types.Type) string {
	switch {
	case want.Has(types.CodeUnit) && want.Element() != nil && len(want.Shapes()) == 0 && want.NumericKinds() == 0:
		return "a String"
	case want.Element() != nil && want.Has(types.CodePoints) && want.Has(types.AnyString):
		return "a List"
	case want.Closure() != nil:
		return "an Abstract Closure"
	case types.Sub(types.NumericType, want):
		return "a number"
	case types.Sub(types.MathType, want):
		return "a mathematical value"
	default:
		return describe(want)
	}
}

func kindsOf(t *types.Type) string {
	var kinds []string
	for i, words := range [...]string{"a mathematical value", "a Number", "a BigInt"} {
		if t.NumericKinds()&(1<<i) != 0 {
			kinds = append(kinds, words)
		}
	}
	return types.Enumerate(kinds, "or")
}
