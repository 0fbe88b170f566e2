package match

import (
	"slices"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// A site that was carried over from an earlier version has a copy of its step,
// and its algorithm has not been compiled. This file keeps it so where it can.

// linkUnchanged pairs the sites of each algorithm whose text and diagnostics are the same in both versions.
func (c *comparison) linkUnchanged(p *pairing[*Site]) {
	byFunc := func(s *Site) *ir.Func { return s.Func }
	before := group(p.base, byFunc)
	for head, sites := range group(p.head, byFunc) {
		if base := c.funcs.toBase[head]; base != nil && base.Digest == head.Digest && slices.EqualFunc(before[base], sites, identical) {
			for i, s := range sites {
				p.link(before[base][i], s)
			}
		}
	}
	p.prune()
}

// identical reports whether two sites of the same text say the same at the same place.
func identical(a, b *Site) bool {
	samePlace := a.Span.Start-a.Func.Source.Start == b.Span.Start-b.Func.Source.Start
	return samePlace && a.Rule == b.Rule && a.Severity == b.Severity && a.Message == b.Message
}

// compiled returns the step of an algorithm's body of which a step may be a copy.
func compiled(f *ir.Func, step *ir.Step) *ir.Step {
	if step == nil {
		return nil
	}
	for _, own := range f.Body().Steps {
		if own.Span == step.Span && own.Number == step.Number {
			return own
		}
	}
	return step
}
