package rules

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
)

// This file holds what the rules share that compare a value with the type demanded of it.

// misfits reports whether some of a value may not meet a demand.
func (p *pass) misfits(d *infer.Demand) bool {
	if d.MetUnknown() {
		p.cannotTell(&d.Site)
	}
	return !d.Misfit.IsNever()
}

// suspectMisfit suspects a demand that is not met. explain gets the part of the value's type that the message should name.
func (p *pass) suspectMisfit(fact infer.Fact, d *infer.Demand, explain func(s *suspicion, bad *types.Type)) {
	got, bad := d.Value.Type, nameable(d.Value.Type, d.Misfit, d.Want)
	about := suspicion{fact: fact, value: d.Value, bad: d.Misfit, want: d.Want}
	switch lacksCompletion := d.Want.Bare().IsNever() && !got.HasCompletion() && !d.Value.Implicit; {
	case p.model.Unrelated(got, d.Want):
		bad, about.claim, about.byValue = d.Misfit, certain, true
	case bad.IsNever():
		if bad, about.claim = d.Misfit, noted; narrowsKind(bad) && describe(bad) != describe(d.Want) {
			about.claim = watched
		} else if bad.Has(types.NaN) && !got.Has(types.Unknown) {
			about.claim = propped
		}
	case !types.Overlaps(got, d.Want):
		about.claim, about.byValue = certain, true
	case lacksCompletion:
		about.claim, about.byValue, about.partly = possible, true, true
	default:
		about.claim, about.partly = possible, true
	}
	p.suspect(about, func(s *suspicion) {
		if name, inner, _ := conflict(got, d.Want); name != "" {
			s.offend(inner)
		}
		s.offend(bad)
		explain(s, bad)
	})
}

// isAnyValue reports whether a type says no more than "an ECMAScript language value".
func (d *document) isAnyValue(t *types.Type) bool {
	return types.Sub(d.model.LanguageValue.Without(types.Undefined|types.Null), t)
}

// narrowsKind reports whether what is unproved is a kind of Record, object or
// Parse Node, rather than a range or a spelling.
func narrowsKind(bad *types.Type) bool {
	return len(bad.Nodes()) > 0 || slices.ContainsFunc(bad.Shapes(), func(s *types.Shape) bool { return s.IsObject() || s.Kind() != nil })
}

// nameable returns the alternatives of bad that are cases in their own right,
// rather than something of which too little is known to tell.
func nameable(got, bad, want *types.Type) *types.Type {
	named := types.Never
	for _, part := range bad.Alternatives() {
		switch {
		case types.Interchangeable(part, want) && !isTextForNumber(part, want) && !isTextForNumber(want, part):
		case part.Element() != nil && want.Element() != nil:
			element := nameable(got.Element(), part.Element(), want.Element())
			if !element.IsNever() && isElementCase(got.Element(), element, want.Element()) {
				named = types.Join(named, types.ListOf(element))
			}
		case part.Normal() != nil && want.Normal() != nil:
			named = types.Join(named, types.NormalOf(nameable(got.Normal(), part.Normal(), want.Normal())))
		case part.NumericKinds()&want.NumericKinds() != 0:
			if isNumericCase(got, part, want) {
				named = types.Join(named, part)
			}
		case len(part.Shapes())+len(part.Nodes()) > 0 || part.Has(types.AnyNode):
			if conflicts(got, want) || missing(got, want) != "" || types.Overlaps(part, got.Apart(want).Without(types.Unknown)) {
				named = types.Join(named, part)
			}
		case !types.Overlaps(part, want):
			named = types.Join(named, part)
		}
	}
	return named
}

// isElementCase reports whether elements are wrong for more than a want of proof that they are of some kind.
func isElementCase(got, bad, want *types.Type) bool {
	recordsForOthers := hasRecords(bad) && !hasRecords(want)
	return len(bad.Shapes()) == 0 || recordsForOthers || !types.Overlaps(got, want) || missing(got, want) != ""
}

func hasRecords(t *types.Type) bool {
	return slices.ContainsFunc(t.Shapes(), func(s *types.Shape) bool { return !s.IsObject() })
}

// isTextForNumber reports whether one type has Strings and another numbers. A code
// unit may stand for either, but neither may for the other.
func isTextForNumber(text, number *types.Type) bool {
	return text.Has(types.AnyString) && number.NumericKinds() != 0
}

// isNumericCase reports whether a number of the right kind is wrong for a reason
// that some step spells out: an infinity, or one integer of a few.
func isNumericCase(got, part, want *types.Type) bool {
	if got.Has(types.NaN) && types.Sub(types.FiniteNumberType, got) {
		return false // all that is known is that it is a Number
	}
	if part.Has(types.Infinity | types.NegativeInfinity | types.NumberInfinity | types.NumberNegativeInfinity | types.NaN) {
		return true
	}
	if !types.Overlaps(got, want) && !part.Has(types.NegativeZero) {
		return true
	}
	few := func(t *types.Type) bool {
		q := t.Quantity(part.NumericKinds())
		return !q.Fractional && q.Max-q.Min <= 2
	}
	return part.IsSingleton() && !part.Has(types.NegativeZero) && few(got) && few(want)
}

// conflicts reports whether a Record is of the right sort, but has a field with a nameable misfit.
func conflicts(part, want *types.Type) bool {
	name, _, _ := conflict(part, want)
	return name != ""
}

// missing returns a field that the one Record of got lacks, and that the one of want has.
func missing(got, want *types.Type) string {
	if len(got.Shapes()) != 1 || len(want.Shapes()) != 1 || got.Has(types.Unknown) {
		return ""
	}
	return got.Shapes()[0].Missing(want.Shapes()[0])
}

// conflict returns the field that conflicts finds, with what it may hold and should.
func conflict(part, want *types.Type) (field string, bad, declared *types.Type) {
	for _, s := range part.Shapes() {
		for _, wanted := range want.Shapes() {
			// A thrown value, of which nothing is known, has Symbols too.
			if name, got, declared := s.Conflict(wanted); name != "" && (!got.Has(types.Symbol) || !got.Has(types.Null)) {
				if bad := nameable(got, types.Misfit(got, declared), declared); !bad.IsNever() {
					return name, bad, declared
				}
			}
		}
	}
	return "", nil, nil
}

// offend records the parts of a type that do not fit.
func (s *suspicion) offend(bad *types.Type) {
	s.out.Offending = sortedSet(append(s.out.Offending, coarsely(bad)...))
}

// coarsely names the parts of a type, in words that an unrelated edit leaves as they are.
func coarsely(t *types.Type) (parts []string) {
	for _, part := range t.Upcast().Alternatives() {
		switch {
		case part.Has(types.Unknown):
		case part.NumericKinds() != 0:
			parts = append(parts, kindsOf(part))
		case part.HasCompletion():
			parts = append(parts, "a Completion Record")
		case part.Element() != nil:
			parts = append(parts, "a List")
		case len(part.Shapes()) > 0 && part.Shapes()[0].IsObject():
			parts = append(parts, "an Object")
		default:
			parts = append(parts, part.String())
		}
	}
	return parts
}
