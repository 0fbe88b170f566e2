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

// These stand among the kinds for the words that are written so.
const (
	capitalised kindSet = 1 << (31 - iota)
	beforeParenthesis
)

func kinds(each ...markup.TokenKind) (set kindSet) {
	for _, k := range each {
		set |= 1 << k
	}
	return set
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
		first := firsts{kinds: t.kinds}
		for _, text := range t.words {
			first.add(g.word(text))
		}
		if c := g.byName[t.name]; c != nil && c.terminal != nil {
			c.first = first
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
