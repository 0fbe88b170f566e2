package rules

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/internal/ir"
)

func init() { register("else-without-if", "An Else that does not follow an If.", checkElses) }

func checkElses(p *pass) {
	var visit func(ir.Block)
	visit = func(block ir.Block) {
		for i, in := range block {
			if stray, ok := in.(*ir.OpaqueStep); ok && stray.Else {
				checkElse(p, stray, block[:i])
			}
			exprs, blocks := ir.Parts(in)
			if closure, ok := exprs[0].(*ir.Closure); ok {
				visit(closure.Body)
			}
			for _, inner := range blocks {
				visit(inner)
			}
		}
	}
	visit(p.Body.Block)
}

// checkElse looks back for the If that an Else was meant for. Without one in sight, the text may just not show it.
func checkElse(p *pass, stray *ir.OpaqueStep, before ir.Block) {
	if followsUnread(p.Body, stray.Step) {
		return
	}
	for i, in := range slices.Backward(before) {
		if _, unread := in.(*ir.OpaqueStep); unread || in.Where().Step == stray.Step {
			return
		}
		if _, isIf := in.(*ir.If); isIf && !in.Where().Expanded {
			suspectElse(p, stray, before[i:])
			return
		}
	}
}

// followsUnread reports whether the step before another in its list has wording that is not understood, and so may be a test.
func followsUnread(body *ir.Body, step *ir.Step) bool {
	for _, earlier := range slices.Backward(body.Steps[:max(slices.Index(body.Steps, step), 0)]) {
		if earlier.Parent == step.Parent {
			return len(earlier.Opaque) > 0
		}
	}
	return false
}

// inElseOfUnread reports whether a step is in an Else whose If may be in wording that is not understood.
func inElseOfUnread(body *ir.Body, step *ir.Step) (found bool) {
	ir.InspectBlock(body.Block, func(in ir.Instr) {
		if stray, ok := in.(*ir.OpaqueStep); ok && stray.Else && followsUnread(body, stray.Step) {
			for up := step; up != nil; up = up.Parent {
				found = found || up == stray.Step
			}
		}
	})
	return found
}

// suspectElse gets the instructions from the If up to the Else.
func suspectElse(p *pass, stray *ir.OpaqueStep, since ir.Block) {
	test := since[0].Where().Step
	p.suspect(suspicion{fact: factOf(stray.Step, stray.Step.Span), claim: certain}, func(s *suspicion) {
		s.say("This “Else” has no “If”: that of step %s has one already.", test.Number)
		if between := since[len(since)-1].Where().Step; between != test {
			s.say("This “Else” has no “If”: step %s cuts it off from that of step %s.", between.Number, test.Number)
			s.remark(between.Span, "Is step %s meant to be indented under step %s?", between.Number, test.Number)
		}
		s.remark(test.Span, "Step %s is the last “If”.", test.Number)
		s.slip = &slip{func(other *suspicion) bool {
			ofBranches := is[*infer.Declaration](other) || is[*infer.MaybeAbsent](other) || is[*infer.End](other)
			return ofBranches && other.out.Step.Span.Start > test.Span.Start
		}}
	})
}
