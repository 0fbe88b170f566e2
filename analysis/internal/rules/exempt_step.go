package rules

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// This file holds the exemptions that go by the step, and by the paths that lead to it.

func isTestInAssertion(s *suspicion) bool {
	_, asserted := s.site.Instr.(*ir.Assert)
	return asserted && (is[*infer.Test](s) || is[*infer.Equality](s) || is[*infer.UndefinedForAbsent](s))
}

func assertsTypeOfOptional(s *suspicion) bool {
	use, absent := s.fact.(*infer.MaybeAbsent)
	assert, asserted := s.site.Instr.(*ir.Assert)
	if !absent || !asserted || use.DeclaredBy != nil || use.Under == nil {
		return false
	}
	test, ok := assert.Cond.(*ir.Is)
	return ok && test.X == use.Value.Expr
}

func isAbsentOnUnsurePath(s *suspicion) bool {
	use, ok := s.fact.(*infer.MaybeAbsent)
	return ok && use.Unsure
}

func isRetested(s *suspicion) bool {
	use, ok := s.fact.(*infer.MaybeAbsent)
	return ok && use.DeclaredBy != nil && use.Retested
}

func isUnderTest(s *suspicion) bool {
	d, ok := s.fact.(*infer.Dispatch)
	if !ok || d.Cases > 0 {
		return false
	}
	mayBeAboutNode := func(e ir.Expr) bool {
		_, directed := e.(*ir.DirectedCall)
		return directed || narrowsNothing(e)
	}
	for cond := d.Under; cond != nil; cond = cond.Outer {
		if infer.ShareAlias(cond.Expr, d.Expr.Node) || contains(cond.Expr, mayBeAboutNode) {
			return true
		}
	}
	return s.Func.Conventions.ImplicitCompletions
}

func isOtherAbruptCompletion(s *suspicion) bool {
	return is[*infer.AbruptResult](s) && s.want.Has(types.Abrupt) && !s.value.Type.Only(s.bad.Bits())
}

// lastInstrs returns the last two instructions of an algorithm that is suspected of ending with no Return, or nil.
func (s *suspicion) lastInstrs() (before, last ir.Instr) {
	if is[*infer.End](s) {
		for _, in := range s.Body.Block {
			before, last = last, in
		}
	}
	return before, last
}

func endsAfterCases(s *suspicion) bool {
	before, last := s.lastInstrs()
	test, ok := last.(*ir.If)
	if !ok {
		return false
	}
	earlier, ok := before.(*ir.If)
	return s.fact.(*infer.End).Unsure || ok && len(test.Else) == 0 && infer.ShareAlias(earlier.Cond, test.Cond)
}

func endsAfterSearch(s *suspicion) bool {
	switch _, last := s.lastInstrs(); last.(type) {
	case *ir.ForEach, *ir.Repeat:
		return mayReturn(last)
	default:
		return false
	}
}

// mayReturn reports whether an instruction, or one within it, may be a Return.
func mayReturn(in ir.Instr) bool {
	switch in := in.(type) {
	case *ir.Return:
		return true
	case *ir.OpaqueStep:
		return in.MayExit || slices.ContainsFunc(in.Body, mayReturn)
	default:
		_, blocks := ir.Parts(in)
		return slices.ContainsFunc(blocks[0], mayReturn) || slices.ContainsFunc(blocks[1], mayReturn)
	}
}

func endsBeforeProse(s *suspicion) bool {
	end, ok := s.fact.(*infer.End)
	return ok && s.Func.Kind == ir.Builtin && s.Func.Continued && !end.ReturnsElsewhere
}

func endsInOldEdition(s *suspicion) bool {
	return is[*infer.End](s) && s.Func.Conventions.ImplicitCompletions
}

func dropsImplicitCompletion(s *suspicion) bool {
	c, ok := s.fact.(*infer.Completion)
	usedOrReturned := ok && (c.Handling == infer.UsedAsValue || c.Handling == infer.Returned)
	return s.value.Implicit && s.bad != nil && (ok || is[*infer.Declaration](s)) && !usedOrReturned
}

func redeclaresParameter(s *suspicion) bool {
	d, ok := s.fact.(*infer.Declaration)
	return ok && d.Param != nil && s.program.Partial
}

func isRestated(s *suspicion) bool { return s.out.Step.Restated }

func isUnwrapOfShorthand(s *suspicion) bool {
	return s.expanded() && is[*infer.AbruptResult](s) && s.value.Expr != nil
}

func isUnprovedResultOfShorthand(s *suspicion) bool {
	return s.expanded() && is[*infer.Result](s) && (s.claim == watched || s.trail.Held)
}

func testsForCovered(s *suspicion) bool {
	if !is[*infer.Test](s) || len(s.bad.Nodes()) == 0 {
		return false
	}
	return slices.ContainsFunc(s.want.Nodes(), func(tested *types.Nonterminal) bool {
		return !slices.ContainsFunc(s.program.Grammar.Nonterminals, func(n *ir.Nonterminal) bool {
			return slices.ContainsFunc(n.Forms, func(f *ir.Form) bool { return slices.Contains(f.Children, tested.Name) })
		})
	})
}
