// Package phrase parses the English of a specification: the types that headers
// and tables state, and the sentences of steps.
//
// Sentences are parsed against a [Grammar] of small phrases that compose. The
// parser tries every reading at once, keeps the cheapest one for each stretch of
// text, and so takes polynomial time however ambiguous the phrases are.
package phrase

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A Rule is one way to write a phrase of some category.
//
// A pattern is a sequence of elements with blanks between them:
//
//	word          itself, whatever the case of its first letter
//	one|other     either word
//	'['           a sign that would otherwise have a meaning here
//	$category     a phrase of a category, or a terminal; see terminals
//	$category:x   the same, named x and not after its category
//	$category:x/y the same, with the role y. Without "/y", its role is x.
//	#x            nothing, but it marks the phrase with x
//	[ a | b ]     one of the sequences, or nothing
//	< a | b >     one of the sequences
//
// A pattern may start with its own category. It then never extends a phrase that
// ends in one of that category, since that inner phrase takes the extension: in
// "the length of _a_.[[B]]", the field is one of _a_.
type Rule struct {
	Category string
	Pattern  string
	// Cost is added to that of the phrase, which counts its parts. Of two
	// readings, the cheaper wins.
	Cost int
}

// A Label names a part of a pattern, or a mark.
type Label struct {
	Name string
	// Role means nothing to the parser. It is empty for a mark, and for a part that is named after its category.
	Role string
	Mark bool
	hole *holeEdge // nil for a mark, and for the part with which a pattern extends its own category
}

// A Grammar is a set of rules, prepared for parsing. It never changes.
type Grammar struct {
	rules      []Rule
	labels     [][]*Label // of each rule
	categories []*category
	byName     map[string]*category
	vocabulary map[string]word
	extensible int // the number of categories that have a bit
	// The categories that a token can start.
	startedByWord []remainders
	startedByKind [32]remainders
}

// A word stands for the text of a token that some pattern has. 0 is any other.
type word uint16

type category struct {
	id       int
	name     string
	terminal terminal
	own      remainders // the set of its id
	// start leads to its rules, and extend to the rest of those that start with itself.
	start, extend state
	// units are the categories whose phrases are also its own.
	units []*category
	// bit is its own in a set of categories, if it has rules that start with itself.
	bit uint64
	// covers is the set of itself, its units and theirs.
	covers uint64
	// vague is set if text that does not parse may stand for one of its phrases.
	vague bool
	first firsts
}

// A state is a place in the patterns of a category. Patterns share their prefixes.
type state struct {
	ahead outlook
	// spoken and sought sum up its own words, and the categories of its own holes.
	spoken, sought remainders

	words []wordEdge // sorted
	holes []*holeEdge
	jumps []jump
	rule  int // the rule that ends here, plus 1
}

type wordEdge struct {
	word word
	next *state
}

// Patterns share a holeEdge whatever they call it.
type holeEdge struct {
	category *category
	next     *state
}

// A jump reads nothing, and may leave a mark.
type jump struct {
	mark  *Label
	next  *state
	ahead outlook
}

// NewGrammar prepares some rules. Where a sentence does not parse, opaque text
// may stand for a phrase of one of the vague categories. It panics on a faulty
// pattern, which is a mistake in the program.
func NewGrammar(rules []Rule, vague ...string) *Grammar {
	g := &Grammar{rules: rules, labels: make([][]*Label, len(rules)), byName: map[string]*category{}, vocabulary: map[string]word{}}
	for _, r := range rules {
		if g.byName[r.Category] == nil {
			g.addCategory(r.Category, nil)
		}
	}
	for _, name := range vague {
		if g.byName[name] == nil {
			g.addCategory(name, nil)
		}
	}
	for i, r := range rules {
		g.addRule(i, r)
	}
	for _, c := range g.categories {
		c.covers, c.vague = c.covered(), slices.Contains(vague, c.name)
	}
	g.refuseCycles()
	g.findFirsts()
	g.findOutlooks()
	return g
}

// Labels returns the names of the parts and marks of a rule.
func (g *Grammar) Labels(rule int) []*Label { return g.labels[rule] }

func (g *Grammar) addCategory(name string, match terminal) {
	c := &category{id: len(g.categories), name: name, terminal: match}
	g.categories, g.byName[name] = append(g.categories, c), c
}

func (c *category) covered() (bits uint64) {
	for _, unit := range c.units {
		bits |= unit.covered()
	}
	return bits | c.bit
}

func (g *Grammar) addRule(index int, r Rule) {
	c := g.byName[r.Category]
	p := patternReader{Grammar: g, rule: r, elements: strings.Fields(r.Pattern)}
	from := &c.start
	switch first := p.elements[0]; {
	case len(p.elements) == 1 && first[0] == '$' && !strings.Contains(first, ":"):
		c.units = append(c.units, p.category(first[1:]))
		return
	case first == "$"+c.name || strings.HasPrefix(first, "$"+c.name+":"):
		_, label := readHole(first)
		p.labels = append(p.labels, label)
		from, p.elements = &c.extend, p.elements[1:]
		if c.bit == 0 {
			c.bit, g.extensible = 1<<g.extensible, g.extensible+1
		}
	}
	end := p.sequence(from)
	if len(p.elements) > 0 || end.rule != 0 {
		p.fail("is unbalanced or repeats another")
	}
	end.rule, g.labels[index] = index+1, p.labels
}

// A patternReader adds the elements of one pattern to the states.
type patternReader struct {
	*Grammar
	rule     Rule
	elements []string
	labels   []*Label
}

func readHole(element string) (category string, label *Label) {
	category, name, named := strings.Cut(element[1:], ":")
	if !named {
		return category, &Label{Name: category}
	}
	name, role, _ := strings.Cut(name, "/")
	return category, &Label{Name: name, Role: cmp.Or(role, name)}
}

func (p *patternReader) fail(problem string) {
	panic(fmt.Sprintf("phrase: the pattern %q %s", p.rule.Pattern, problem))
}

func (p *patternReader) category(name string) *category {
	if p.byName[name] == nil {
		i := slices.IndexFunc(terminals, func(t terminalDef) bool { return t.name == name })
		if i < 0 {
			p.fail("has no category " + name)
		}
		p.addCategory(name, terminals[i].match)
	}
	return p.byName[name]
}

// sequence reads elements up to the end of an alternative, and returns the state after them.
func (p *patternReader) sequence(s *state) *state {
	for len(p.elements) > 0 {
		element := p.elements[0]
		if element == "|" || element == "]" || element == ">" {
			break
		}
		p.elements = p.elements[1:]
		switch element[0] {
		case '[', '<':
			s = p.group(s, element == "[")
		case '$':
			s = p.afterHole(s, element)
		case '#':
			mark := &Label{Name: element[1:], Mark: true}
			s, p.labels = s.jumpTo(&state{}, mark), append(p.labels, mark)
		default:
			s = p.words(s, element)
		}
	}
	return s
}

func (p *patternReader) group(s *state, optional bool) *state {
	after := &state{}
	if optional {
		s.jumpTo(after, nil)
	}
	for {
		p.sequence(s).jumpTo(after, nil)
		if len(p.elements) == 0 {
			p.fail("is unbalanced")
		}
		separator := p.elements[0]
		if p.elements = p.elements[1:]; separator != "|" {
			return after
		}
	}
}

func (p *patternReader) words(s *state, element string) *state {
	if len(element) > 2 && element[0] == '\'' && element[len(element)-1] == '\'' {
		return s.afterWord(p.word(element[1 : len(element)-1]))
	}
	if !strings.Contains(element, "|") {
		return s.afterWord(p.word(element))
	}
	after := &state{}
	for text := range strings.SplitSeq(element, "|") {
		s.afterWord(p.word(text)).jumpTo(after, nil)
	}
	return after
}

// word enters a text in the vocabulary, with its first letter in either case.
func (g *Grammar) word(text string) word {
	w := g.vocabulary[text]
	if w == 0 {
		w = word(len(g.vocabulary) + 1)
		g.vocabulary[text] = w
		if c := text[0] | 0x20; 'a' <= c && c <= 'z' {
			g.vocabulary[string(rune(text[0]^0x20))+text[1:]] = w
		}
	}
	return w
}

func (s *state) find(w word) (int, bool) {
	low, high := 0, len(s.words)
	for low < high {
		if middle := (low + high) / 2; s.words[middle].word < w {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low, low < len(s.words) && s.words[low].word == w
}

func (s *state) afterWord(w word) *state {
	i, found := s.find(w)
	if !found {
		s.words = slices.Insert(s.words, i, wordEdge{w, &state{}})
	}
	return s.words[i].next
}

// afterHole takes an edge of the state that this pattern has not named otherwise, or else adds one.
func (p *patternReader) afterHole(s *state, element string) *state {
	name, label := readHole(element)
	c := p.category(name)
	i := slices.IndexFunc(s.holes, func(h *holeEdge) bool {
		namesOtherwise := func(l *Label) bool { return l.hole == h && (l.Name != label.Name || l.Role != label.Role) }
		return h.category == c && !slices.ContainsFunc(p.labels, namesOtherwise)
	})
	if i < 0 {
		i, s.holes = len(s.holes), append(s.holes, &holeEdge{c, &state{}})
	}
	label.hole, p.labels = s.holes[i], append(p.labels, label)
	return label.hole.next
}

func (s *state) jumpTo(next *state, mark *Label) *state {
	s.jumps = append(s.jumps, jump{mark: mark, next: next})
	return next
}
