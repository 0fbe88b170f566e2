package match

import (
	"github.com/stepcheck/stepcheck/internal/ir"
)

// A wording is the text of a step, in the forms in which it is compared.
type wording struct {
	exact, shape string
	length       int // in words
	bag          bag
}

// wordings caches the wording of steps.
type wordings map[*ir.Step]*wording

func (ws wordings) of(step *ir.Step) *wording {
	if step == nil {
		return &wording{}
	}
	if ws[step] == nil {
		w := split(step.Span.Text())
		ws[step] = &wording{w.String(), w.shape().String(), len(w), w.bag()}
	}
	return ws[step]
}

// align finds which step of one version of an algorithm is which of another.
func (ws wordings) align(base, head *ir.Func) *pairing[*ir.Step] {
	before, after := base.Body().Steps, head.Body().Steps
	p := newPairing(before, after)
	if base.Digest == head.Digest && len(before) == len(after) {
		for i := range before {
			p.link(before[i], after[i])
		}
		return p
	}

	// Steps that are unchanged but for their aliases, in order. Where a step has
	// twins, its aliases and the step that holds it tell which is which.
	inSequence(p, func(base, head *ir.Step) float64 {
		b, h := ws.of(base), ws.of(head)
		if b.shape != h.shape {
			return 0
		}
		score := 1.0
		if b.exact == h.exact {
			score += 2
		}
		if ws.of(base.Parent).shape == ws.of(head.Parent).shape {
			score += 0.5
		}
		return score
	})
	// Each step that is left lies in the gap after so many of those.
	gaps := map[*ir.Step]int{}
	for _, steps := range [][]*ir.Step{before, after} {
		gap := 0
		for _, step := range steps {
			if has(p.toHead, step) || has(p.toBase, step) {
				gap++
			}
			gaps[step] = gap
		}
	}

	// Steps that moved.
	inOrder(p, func(s *ir.Step) string { return ws.of(s).exact })
	// Steps that were reworded, which takes less proof if they stayed in place.
	inSequence(p, func(base, head *ir.Step) float64 {
		score := likeness(ws.of(base).bag, ws.of(head).bag)
		if gaps[base] == gaps[head] {
			score += 0.35
		}
		if score < 0.75 {
			return 0
		}
		return score
	})
	inOrder(p, func(s *ir.Step) string { return ws.of(s).shape })
	return p
}

// carriesOn reports whether other is step with a small change at most, which
// took no phrase out of it.
func (ws wordings) carriesOn(step, other *ir.Step) bool {
	const shortestPhrase = 4 // words, as in F(_x_)
	if other == nil {
		return false
	}
	a, b := ws.of(step), ws.of(other)
	return likeness(a.bag, b.bag) >= 0.7 && a.length-b.length < shortestPhrase
}
