package rules

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// grade sets the severity of a value of type Got where Want is needed, and
// returns the part of Got that the message should name.
func (r *report) grade() *types.Type {
	bad := nameable(r.Got, r.Bad, r.Want)
	switch {
	case bad.IsNever():
		bad, r.out.Severity = r.Bad, Note
		r.out.Regression = narrowsKind(bad) && describe(bad) != describe(r.Want)
	case !types.Overlaps(r.Got, r.Want):
		r.out.Severity, r.cause = Error, &cause{value: r.trail.ID}
	case r.trail.Inferred:
		// The caller that passes it is at fault, if the steps ever see it.
		r.out.Severity = Note
	case r.Want.Bare().IsNever() && !r.Got.HasCompletion() && !r.Implicit:
		r.out.Severity, r.cause = Warning, &cause{value: r.trail.ID} // a Completion Record is wanted
	case r.merelyAllowed():
		r.out.Severity, r.out.Regression = Note, !r.discriminated()
	default:
		r.out.Severity = Warning
	}
	if name, inner, _ := conflict(r.Got, r.Want); name != "" {
		r.offend(inner)
	}
	r.offend(bad)
	return bad
}

// merelyAllowed reports whether no step is seen to give the value that does not
// fit. What a field or a List holds at some moment usually follows from rules
// that its declared type does not show, and so does the size of a computed Number.
func (r *report) merelyAllowed() bool {
	switch r.trail.Expr.(type) {
	case *ir.Arithmetic:
		return r.Bad.NumericKinds() == types.NumberKind && r.Want.NumericKinds()&types.NumberKind != 0
	case *ir.DirectedCall: // which production a node has is often settled by a test on another
		return r.isAnyValue(r.Bad)
	case *ir.Value:
		return r.trail.Looped // an initial value, which the loop is meant to replace
	default:
		return r.trail.Held || r.trail.Vetted && r.Bad.HasName(types.Enum) && r.Bad.Bits() == 0 || r.trail.Asserted && r.isAnyValue(r.Got) || r.trail.Callee != nil && r.Got.Element() != nil && r.isAnyValue(r.Got.Element())
	}
}

// discriminated reports whether the value is a field of something whose state a
// step has tested, which may well settle what the field holds.
func (r *report) discriminated() bool { return r.trail.Record != nil && r.trail.Record.Mutable() }

// isAnyValue reports whether a type says no more than "an ECMAScript language value".
func (r *report) isAnyValue(t *types.Type) bool {
	return types.Sub(r.analysis.Model().LanguageValue.Without(types.Undefined|types.Null), t)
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
		case infer.Interchangeable(part, want) && !isTextForNumber(part, want) && !isTextForNumber(want, part):
		case part.Element() != nil && want.Element() != nil:
			element := nameable(got.Element(), part.Element(), want.Element())
			if !element.IsNever() && (len(element.Shapes()) == 0 || hasRecords(element) && !hasRecords(want.Element()) || !types.Overlaps(got.Element(), want.Element()) || missing(got.Element(), want.Element()) != "") {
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
func (r *report) offend(bad *types.Type) {
	r.out.Offending = sortedSet(append(r.out.Offending, coarsely(bad)...))
}

// coarsely names the parts of a type, in words that an unrelated edit leaves as they are.
func coarsely(t *types.Type) (parts []string) {
	for _, part := range t.Upcast().Alternatives() {
		switch kinds := part.NumericKinds(); {
		case part.Has(types.Unknown):
		case kinds != 0:
			parts = append(parts, [...]string{types.MathKind: "a mathematical value", types.NumberKind: "a Number", types.BigIntKind: "a BigInt"}[kinds])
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
