package phrase

import (
	"math/bits"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
)

// An outlook is a small summary of how a pattern can go on from some state, or of
// what a token can start. The parser goes to a state only if its outlook meets
// that of the next token. Two may meet that have nothing in common.
type outlook struct {
	words, categories remainders
}

// remainders is a set of numbers that tells them apart by their last seven bits.
type remainders struct{ low, high uint64 }

func (r *remainders) add(n int) {
	if n&64 == 0 {
		r.low |= 1 << (n & 63)
	} else {
		r.high |= 1 << (n & 63)
	}
}

func (r remainders) with(other remainders) remainders {
	return remainders{r.low | other.low, r.high | other.high}
}

func (r remainders) shared(other remainders) uint64 { return r.low&other.low | r.high&other.high }

// atEnd is the outlook of the end of a pattern. Every token's includes it.
var atEnd = outlook{words: remainders{low: 1}}

func (o *outlook) meets(other *outlook) bool {
	return o.words.shared(other.words)|o.categories.shared(other.categories) != 0
}

func (o *outlook) include(other *outlook) {
	o.words, o.categories = o.words.with(other.words), o.categories.with(other.categories)
}

// outlookOf returns the outlook of the first of some tokens, whose word is w.
func (g *Grammar) outlookOf(tokens []markup.Token, w word, lenient bool) outlook {
	o := atEnd
	o.words.add(int(w))
	if lenient {
		o.categories = remainders{^uint64(0), ^uint64(0)}
		return o
	}
	o.categories = g.startedByWord[w]
	for set := kindsOf(tokens); set != 0; set &= set - 1 {
		o.categories = o.categories.with(g.startedByKind[bits.TrailingZeros32(uint32(set))])
	}
	return o
}

// kindsOf returns the kinds of the first of some tokens.
func kindsOf(tokens []markup.Token) kindSet {
	t := &tokens[0]
	set := kinds(t.Kind)
	if t.Kind == markup.Word && t.Text[0] <= 'Z' {
		set |= capitalised
	}
	if t.Kind == markup.Word && len(tokens) > 1 && tokens[1].Text == "(" {
		set |= beforeParenthesis
	}
	return set
}

// findOutlooks works out which categories each token can start, and the outlook of every edge.
func (g *Grammar) findOutlooks() {
	g.startedByWord = make([]remainders, len(g.vocabulary)+1)
	for _, c := range g.categories {
		c.own.add(c.id)
		for i, set := range c.first.words {
			for ; set != 0; set &= set - 1 {
				g.startedByWord[64*i+bits.TrailingZeros64(set)].add(c.id)
			}
		}
		for set := c.first.kinds; set != 0; set &= set - 1 {
			g.startedByKind[bits.TrailingZeros32(uint32(set))].add(c.id)
		}
	}
	for _, c := range g.categories {
		c.start.survey()
		c.extend.survey()
	}
}

// survey gives a state and those after it their outlooks. It returns the first
// of them that does more than lead to another.
func (s *state) survey() *state {
	if s.ahead == (outlook{}) {
		s.surveyEdges()
	}
	if s.rule == 0 && len(s.words)+len(s.holes) == 0 && len(s.jumps) == 1 && s.jumps[0].mark == nil {
		return s.jumps[0].next
	}
	return s
}

func (s *state) surveyEdges() {
	if s.rule != 0 {
		s.ahead = atEnd
	}
	for i := range s.words {
		e := &s.words[i]
		s.spoken.add(int(e.word))
		e.next = e.next.survey()
	}
	for _, h := range s.holes {
		s.sought = s.sought.with(h.category.own)
		h.next = h.next.survey()
	}
	s.ahead.include(&outlook{s.spoken, s.sought})
	for i := range s.jumps {
		j := &s.jumps[i]
		j.next = j.next.survey()
		j.ahead = j.next.ahead
		s.ahead.include(&j.ahead)
	}
}
