package match

import (
	"slices"

	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/parallel"
	"github.com/stepcheck/stepcheck/internal/source"
)

// A phrase is one that did not compile.
type phrase struct {
	span source.Span
	fn   *ir.Func
	step *ir.Step
}

// Opaque returns the phrases that did not compile, in the order of the text.
func (v *Version) Opaque() []source.Span {
	phrases := v.phrases(func(f *ir.Func) bool { return v.unread[f] == nil })
	for f, extents := range v.unread {
		for _, e := range extents {
			phrases = append(phrases, &phrase{span: f.Source.Slice(f.Source.Start+e.start, f.Source.Start+e.end)})
		}
	}
	return v.spans(phrases)
}

// An extent is a place within the steps of an algorithm, in any version that has the same steps.
type extent struct{ start, end int32 }

// unreadExtents returns where the phrases are that did not compile, or nil if one is outside the algorithm's steps.
func unreadExtents(f *ir.Func) (extents []extent) {
	for _, step := range f.Body().Steps {
		for _, span := range step.Opaque {
			if !f.Source.Contains(span) {
				return nil
			}
			extents = append(extents, extent{span.Start - f.Source.Start, span.End - f.Source.Start})
		}
	}
	return extents
}

func (v *Version) phrases(wanted func(*ir.Func) bool) []*phrase {
	var phrases []*phrase
	tallies := v.Tallies(nil)
	funcs := slices.DeleteFunc(slices.Clone(v.funcs), func(f *ir.Func) bool { return tallies[f].phrases == 0 || !wanted(f) })
	parallel.Each(len(funcs), func(i int) { funcs[i].Body() })
	for _, f := range funcs {
		for _, step := range f.Body().Steps {
			for _, span := range step.Opaque {
				if !Own(span) {
					span = step.Span // it comes from a library's shorthand
				}
				if Own(span) {
					phrases = append(phrases, &phrase{span, f, step})
				}
			}
		}
	}
	return phrases
}

func (v *Version) spans(phrases []*phrase) []source.Span {
	spans := make([]source.Span, len(phrases))
	for i, p := range phrases {
		spans[i] = p.span
	}
	slices.SortFunc(spans, v.order)
	return slices.Compact(spans)
}

// newOpaque returns the phrases that did not compile in the head, less those
// that the base has too, wherever it has them.
func (c *comparison) newOpaque() []source.Span {
	before, after := c.base.Tallies(nil), c.head.Tallies(c.base)
	changed := func(base, head *ir.Func) bool {
		return base == nil || head == nil || base.Digest != head.Digest || before[base] != after[head]
	}
	p := newPairing(
		c.base.phrases(func(f *ir.Func) bool { return changed(f, c.funcs.toHead[f]) }),
		c.head.phrases(func(f *ir.Func) bool { return changed(c.funcs.toBase[f], f) }))

	type key struct {
		step *ir.Step
		text string
	}
	skeleton := func(p *phrase) string { return split(p.span.Text()).skeleton().String() }
	inOrder(p, func(p *phrase) key { return key{c.commonStep(p.fn, p.step), skeleton(p)} })
	inOrder(p, skeleton)
	return c.head.spans(p.head)
}
