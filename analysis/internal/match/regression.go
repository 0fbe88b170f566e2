package match

import (
	"slices"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// regressed reports whether a change is what leaves a step unproved. old is the note's counterpart in the base, or nil.
func (c *comparison) regressed(old, s *Site) bool {
	if old != nil {
		isClosed := func(gap string) bool { return !slices.Contains(s.Gaps, gap) }
		return len(old.Gaps) > 0 && len(s.Gaps) > len(old.Gaps) && !slices.ContainsFunc(old.Gaps, isClosed)
	}
	if s.Sweeping && !c.unchanged(s) {
		return false
	}
	return (s.Regression || s.Propped && c.onlyLostTests(s.Func)) && c.provedBefore(s)
}

// onlyLostTests reports whether an algorithm of the head is that of the base with some steps taken out, a test among them.
func (c *comparison) onlyLostTests(head *ir.Func) bool {
	base := c.funcs.toBase[head]
	if base == nil || tests(head) >= tests(base) {
		return false
	}
	return !slices.ContainsFunc(head.Body().Steps, func(step *ir.Step) bool {
		old := c.otherStep(head, step)
		return old == nil || c.wordings.of(old).exact != c.wordings.of(step).exact
	})
}

func tests(fn *ir.Func) (n int) {
	ir.InspectBlock(fn.Body().Block, func(in ir.Instr) {
		if _, ok := in.(*ir.If); ok {
			n++
		}
	})
	return n
}
