package rules

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
)

func init() {
	register("impossible-condition", "A test between types that cannot overlap.", checkConditions)
}

func checkConditions(p *pass) {
	for test := range each[*infer.Test](p) {
		checkTest(p, test)
	}
	for test := range each[*infer.UndefinedForAbsent](p) {
		about := suspicion{fact: test, claim: certain, value: test.Value, want: types.Of(types.Undefined)}
		p.suspect(about, func(s *suspicion) {
			explainNever(s)
			s.say("%s is never *undefined*: an optional parameter that is not passed is “not present”.", subject(s.value.Expr))
			s.offerWord(test.Span, "is *undefined*", "is not present")
			s.offerWord(test.Span, "is not *undefined*", "is present")
		})
	}
	for test := range each[*infer.Equality](p) {
		if isExactValue(test.Value.Expr) && test.Value.Type.IsSingleton() && test.Literal.IsSingleton() && !test.Instr.Where().Expanded {
			suspectLiterals(p, test, test.Value)
		}
		// An enum stands for the case that such a number would.
		declared, number := test.Value.Declared(), test.Literal
		if declared.HasName(types.Enum) && declared.NumericKinds()&number.NumericKinds() != 0 && !types.Overlaps(declared.Upcast(), number) {
			p.suspect(suspicion{fact: test, claim: certain, value: test.Value, bad: declared, want: number}, explainNever)
		}
	}
}

// checkTest goes by the type that the text declares for the value, since a step may
// well test again for what an earlier one has ruled out.
func checkTest(p *pass, test *infer.Test) {
	declared := test.Value.Declared()
	about := suspicion{fact: test, claim: certain, value: test.Value, bad: declared, want: test.For}
	switch {
	case comparesLiterals(test):
		suspectLiterals(p, test, test.Value)
	case fieldMeant(p, test) != "":
		suspectRecordForField(p, test)
	case declared.Has(types.Unknown):
		checkTestOfUnknown(p, test, about)
	case declared.IsNever():
	case test.TakenFor != nil:
		about.bad = test.TakenFor
		p.suspect(about, func(s *suspicion) {
			if explainNever(s); test.TakenFor.IsSingleton() && !mayBeNewEnum(test.For, test.TakenFor) {
				s.offerWord(test.Span, describe(test.For), describe(test.TakenFor))
			}
		})
	case types.NeverEqual(declared, test.For):
		p.suspect(about, explainNever)
	default:
		if i := slices.IndexFunc(test.Options, func(t *types.Type) bool { return types.NeverEqual(declared, t) }); i >= 0 {
			// A list of cases may be wider than it need be, but not by a number of another kind.
			about.claim, about.want = noted, test.Options[i]
			if has, tested := declared.NumericKinds(), about.want.NumericKinds(); has != 0 && tested != 0 && has&tested == 0 {
				about.claim = possible
			}
			p.suspect(about, explainNever)
		}
	}
}

// mayBeNewEnum reports whether what a step tests for may be an enum that a declaration has yet to list, and no slip for another value.
func mayBeNewEnum(tested, other *types.Type) bool {
	return tested.HasName(types.Enum) && (!other.HasName(types.Enum) || Compare(tested.Names()[0].Text, other.Names()[0].Text) < Misspelt)
}

func checkTestOfUnknown(p *pass, test *infer.Test, about suspicion) {
	tested := test.For
	forCompletion := tested.HasCompletion() && tested.Bare().IsNever()
	forNewEnum := tested.IsSingleton() && tested.HasName(types.Enum) && !types.Sub(tested, about.bad)
	switch {
	case forCompletion && test.Unwrapped:
		about.byValue = true
		p.suspect(about, func(s *suspicion) {
			explainNever(s)
			s.say("%s is never %s: ? or ! has taken it out of its Completion Record.", subject(s.value.Expr), describe(tested))
		})
	case forNewEnum && !test.Instr.Where().Expanded && enumMentions(p.Body, tested.Names()[0].Text) == 1:
		about.claim = watched
		p.suspect(about, func(s *suspicion) {
			explainNever(s)
			s.say("Nothing is seen to make %s %s.", subject(s.value.Expr), describe(tested))
		})
	}
}

func explainNever(s *suspicion) {
	declared := s.value.Declared()
	s.offend(s.want)
	s.say("%s is never %s: it is %s.", subject(s.value.Expr), describe(s.want), describe(declared))
	if s.traceOrigin(declared, declared); s.claim == watched {
		s.traceTest()
	}
}
