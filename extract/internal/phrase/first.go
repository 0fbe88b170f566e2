package phrase

import "github.com/stepcheck/stepcheck/extract/internal/markup"

// firsts holds the tokens with which the phrases of a category can start, so
// that the parser need not look for one anywhere else.
type firsts struct {
	words [maxWords / 64]uint64
	kinds kindSet // any token of these
}

// maxWords bounds the vocabulary.
const maxWords = 2048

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
