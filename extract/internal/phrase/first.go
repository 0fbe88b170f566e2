package phrase

import "github.com/stepcheck/stepcheck/extract/internal/markup"

// firsts holds the tokens with which the phrases of a category can start, so
// that the parser need not look for one anywhere else.
type firsts struct {
	words [maxWords / 64]uint64
	kinds kindSet // any token of these
}

// maxWords bounds the vocabulary.
const maxWords = 3072

// A kindSet has a bit for each kind of token.
type kindSet uint32

func kinds(each ...markup.TokenKind) (set kindSet) {
	for _, k := range each {
		set |= 1 << k
	}
	return set
}

func (c *category) mayStart(w word, kind markup.TokenKind) bool {
	return c.first.kinds&(1<<kind) != 0 || c.first.words[w/64]&(1<<(w%64)) != 0
}

func (f *firsts) add(w word) { f.words[w/64] |= 1 << (w % 64) }

func (f *firsts) include(other *firsts) {
	f.kinds |= other.kinds
	for i, bits := range other.words {
		f.words[i] |= bits
	}
}

// findFirsts works out the firsts of every category.
func (g *Grammar) findFirsts() {
	for _, t := range terminals {
		c := g.byName[t.name]
		c.first.kinds = t.kinds
		for _, text := range t.words {
			c.first.add(g.word(text))
		}
	}
	for changed := true; changed; {
		changed = false
		for _, c := range g.categories {
			before := c.first
			c.first.collect(&c.start)
			for _, unit := range c.units {
				c.first.include(&unit.first)
			}
			changed = changed || c.first != before
		}
	}
	seen := map[*state]outlook{}
	for _, c := range g.categories {
		c.start.survey(seen)
		c.extend.survey(seen)
	}
}

// An outlook is a small summary of the tokens with which a pattern can go on from
// some state. It may have some with which it cannot.
type outlook struct {
	words [2]uint64 // by their remainders
	kinds kindSet
}

// These stand among the kinds for the end of a pattern, and for opaque text.
const (
	ends kindSet = 1 << (31 - iota)
	opaque
)

func outlookOf(w word, kind markup.TokenKind, lenient bool) outlook {
	o := outlook{kinds: ends | 1<<kind}
	o.words[w/64%2] = 1 << (w % 64)
	if lenient {
		o.kinds |= opaque
	}
	return o
}

func (o *outlook) meets(other *outlook) bool {
	return o.kinds&other.kinds != 0 || o.words[0]&other.words[0]|o.words[1]&other.words[1] != 0
}

// survey returns the outlook of a state, and gives the jumps after it theirs.
func (s *state) survey(seen map[*state]outlook) (o outlook) {
	if s.rule != 0 {
		o.kinds = ends
	}
	for _, e := range s.words {
		o.words[e.word/64%2] |= 1 << (e.word % 64)
		e.next.survey(seen)
	}
	for _, h := range s.holes {
		o.kinds |= h.category.first.kinds | opaque
		for i, bits := range h.category.first.words {
			o.words[i%2] |= bits
		}
		h.next.survey(seen)
	}
	for i := range s.jumps {
		j := &s.jumps[i]
		ahead, known := seen[j.next]
		if !known {
			ahead = j.next.survey(seen)
			seen[j.next] = ahead
		}
		j.ahead = ahead
		o = outlook{[2]uint64{o.words[0] | ahead.words[0], o.words[1] | ahead.words[1]}, o.kinds | ahead.kinds}
	}
	return o
}

func (f *firsts) collect(s *state) {
	for _, e := range s.words {
		f.add(e.word)
	}
	for _, h := range s.holes {
		f.include(&h.category.first)
	}
	for _, j := range s.jumps {
		f.collect(j.next)
	}
}

// refuseCycles panics if a category can start with itself other than by a rule
// that plainly does. The parser would miss such phrases.
func (g *Grammar) refuseCycles() {
	const entered, done = 1, 2
	progress := make([]uint8, len(g.categories))
	var enter func(c *category)
	var leading func(s *state)
	enter = func(c *category) {
		switch progress[c.id] {
		case entered:
			panic("phrase: the category " + c.name + " starts with itself")
		case done:
			return
		}
		progress[c.id] = entered
		leading(&c.start)
		for _, unit := range c.units {
			enter(unit)
		}
		progress[c.id] = done
	}
	leading = func(s *state) {
		for _, h := range s.holes {
			enter(h.category)
		}
		for _, j := range s.jumps {
			leading(j.next)
		}
	}
	for _, c := range g.categories {
		enter(c)
	}
}
