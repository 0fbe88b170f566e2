package phrase

import (
	"slices"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// Past one of these limits, a sentence is opaque as a whole.
const (
	maxTokens = 600     // the longest sentences in use have about 250
	maxEffort = 100_000 // states visited; the hardest sentences in use take about 5,000
	maxDepth  = 400     // phrases within phrases, each category counted
)

// A Parser parses sentences. The nodes that it returns are valid until Reset.
type Parser struct {
	grammar *Grammar
	types   typeParser

	tokens   []markup.Token
	words    []word
	outlooks []outlook // of each token, and of the end
	// known holds the readings of each category at each token, once sought.
	known    []readings
	lenient  bool // opaque text is allowed
	effort   int
	depth    int
	searches [maxDepth]search
	parts    []Part    // those of the phrases under way
	pending  []reading // the readings of the categories under way
	readings []reading
	nodes    arena[Node]
	kept     arena[Part]
	memo     *Memo
	sketches []sketch
}

// A reading is the cheapest phrase from some token up to end.
type reading struct {
	node      *Node
	end, cost int32
	// tail has a bit for each category of which a phrase ends this one.
	tail uint64
}

// readings locates some of Parser.readings. from counts from 1; 0 is "not yet sought".
type readings struct{ from, count int32 }

// An arena hands out small slices of large ones, which it can use again.
type arena[T Node | Part] struct{ chunk []T }

func (a *arena[T]) take(n int) []T {
	if len(a.chunk)+n > cap(a.chunk) {
		a.chunk = make([]T, 0, max(2*cap(a.chunk), n, 256))
	}
	a.chunk = a.chunk[:len(a.chunk)+n]
	return a.chunk[len(a.chunk)-n : len(a.chunk) : len(a.chunk)]
}

// Reset prepares to parse steps of a program. The memo may be nil.
func (p *Parser) Reset(g *Grammar, prog *ir.Program, memo *Memo) {
	if memo != nil {
		memo.prepare(prog)
	}
	p.grammar, p.types, p.memo = g, typeParser{prog: prog}, memo
	p.nodes.chunk, p.kept.chunk = p.nodes.chunk[:0], p.kept.chunk[:0]
}

// Parse reads all of some tokens as a phrase of a category. As little of them as
// possible is left opaque.
func (p *Parser) Parse(category string, file *source.File, tokens []markup.Token) *Node {
	skeleton, recurs := p.skeleton(category, tokens)
	if recurs {
		if known := p.memo.lookUp(skeleton); known != nil {
			p.tokens, p.types.toks, p.types.file = tokens, tokens, file
			n, _ := p.redraw(known)
			return n
		}
	}
	for _, lenient := range [...]bool{false, true} {
		if n := p.longest(category, file, tokens, lenient); n != nil && len(n.Tokens) == len(tokens) {
			if recurs {
				p.remember(skeleton, n)
			}
			return n
		}
	}
	return p.node(Node{Rule: Opaque, Tokens: tokens})
}

// Prefix returns the longest phrase of a category with which some tokens start,
// with nothing opaque in it, or nil.
func (p *Parser) Prefix(category string, file *source.File, tokens []markup.Token) *Node {
	return p.longest(category, file, tokens, false)
}

func (p *Parser) longest(category string, file *source.File, tokens []markup.Token, lenient bool) *Node {
	if len(tokens) > maxTokens {
		return nil
	}
	p.tokens, p.types.toks, p.types.file = tokens, tokens, file
	p.lenient, p.effort, p.readings, p.words, p.outlooks = lenient, 0, p.readings[:0], p.words[:0], p.outlooks[:0]
	for i := range tokens {
		var w word
		if t := &tokens[i]; t.Kind <= markup.Numeral || t.Kind == markup.Starred {
			w = p.grammar.vocabulary[t.Text]
		}
		p.words, p.outlooks = append(p.words, w), append(p.outlooks, p.grammar.outlookOf(tokens[i:], w, lenient))
	}
	p.outlooks = append(p.outlooks, atEnd)
	size := len(tokens) * len(p.grammar.categories)
	p.known = slices.Grow(p.known[:0], size)[:size]
	clear(p.known)
	found := p.phrases(p.grammar.byName[category], 0)
	if len(found) == 0 || p.effort > maxEffort {
		return nil
	}
	return p.labelled(found[len(found)-1].node)
}

// labelled names the parts of the reading that has won.
func (p *Parser) labelled(n *Node) *Node {
	for i := range n.Parts {
		part := &n.Parts[i]
		if part.Node == nil {
			break
		}
		for _, label := range p.grammar.labels[n.Rule] {
			if label.hole == part.hole && !label.Mark {
				part.Label = label
				break
			}
		}
		p.labelled(part.Node)
	}
	return n
}

func (p *Parser) node(n Node) *Node {
	stored := &p.nodes.take(1)[0]
	*stored = n
	return stored
}

// A search is that for the phrases of one category at one token.
type search struct {
	start   int
	parts   int // where its parts start in Parser.parts
	pending int // where its readings start in Parser.pending
}

// phrases returns the readings of a category at a token, by their ends.
func (p *Parser) phrases(c *category, at int) []reading {
	if c.own.shared(p.outlooks[at].categories) == 0 {
		return nil
	}
	return p.recall(c, at)
}

// recall returns the readings of a category at a token that can start it, and seeks them the first time.
func (p *Parser) recall(c *category, at int) []reading {
	known := &p.known[at*len(p.grammar.categories)+c.id]
	if known.from == 0 && p.depth < maxDepth {
		known.from = 1 // a phrase that starts with itself finds nothing
		s := &p.searches[p.depth]
		*s = search{start: at, parts: len(p.parts), pending: len(p.pending)}
		p.depth++
		p.seek(c, s)
		p.depth--
		*known = readings{int32(len(p.readings) + 1), int32(len(p.pending) - s.pending)}
		p.readings, p.pending = append(p.readings, p.pending[s.pending:]...), p.pending[:s.pending]
	}
	if known.count == 0 {
		return nil
	}
	return p.readings[known.from-1:][:known.count]
}

func (p *Parser) seek(c *category, s *search) {
	if c.terminal != nil {
		c.terminal(p, s)
		return
	}
	if p.mayEnter(&c.start, s.start) {
		p.walk(&c.start, s, s.start, 0, 0)
	}
	for _, unit := range c.units {
		for _, r := range p.phrases(unit, s.start) {
			p.offer(s, r)
		}
	}
	if c.vague && p.lenient {
		p.offerOpaque(s)
	}
	// Extensions end later than what they extend, so they join the readings ahead.
	for i := s.pending; i < len(p.pending) && c.bit != 0; i++ {
		if r := p.pending[i]; r.tail&c.bit == 0 && int(r.end) < len(p.tokens) && p.mayEnter(&c.extend, int(r.end)) {
			p.parts = append(p.parts, Part{Node: r.node})
			p.walk(&c.extend, s, int(r.end), r.cost+1, 0)
			p.parts = p.parts[:s.parts]
		}
	}
}

func (p *Parser) mayEnter(to *state, at int) bool { return to.ahead.meets(&p.outlooks[at]) }

// walk follows every pattern from a state, with the tokens from at.
func (p *Parser) walk(from *state, s *search, at int, cost int32, tail uint64) {
	if p.effort++; p.effort > maxEffort {
		return
	}
	if from.rule != 0 && at > s.start {
		p.complete(from.rule-1, s, reading{end: int32(at), cost: cost, tail: tail})
	}
	parts, next := len(p.parts), &p.outlooks[at]
	if from.spoken.shared(next.words) != 0 && at < len(p.tokens) {
		if i, ok := from.find(p.words[at]); ok && p.mayEnter(from.words[i].next, at+1) {
			p.walk(from.words[i].next, s, at+1, cost, 0)
		}
	}
	for i := range from.jumps {
		j := &from.jumps[i]
		if !j.ahead.meets(next) {
			continue
		}
		if j.mark != nil {
			p.parts = append(p.parts, Part{Label: j.mark})
		}
		p.walk(j.next, s, at, cost, tail)
		p.parts = p.parts[:parts]
	}
	if from.sought.shared(next.categories) != 0 {
		p.fillHoles(from, s, at, cost)
	}
}

// fillHoles follows the patterns that go on from a state with a phrase.
func (p *Parser) fillHoles(from *state, s *search, at int, cost int32) {
	parts := len(p.parts)
	for _, h := range from.holes {
		for _, r := range p.phrases(h.category, at) {
			if p.mayEnter(h.next, int(r.end)) {
				p.parts = append(p.parts, Part{Node: r.node, hole: h})
				p.walk(h.next, s, int(r.end), cost+r.cost+1, r.tail|h.category.covers)
				p.parts = p.parts[:parts]
			}
		}
	}
}

// complete offers the phrase that a rule makes of the parts under way.
func (p *Parser) complete(rule int, s *search, r reading) {
	r.cost += int32(p.grammar.rules[rule].Cost)
	slot := p.offer(s, r)
	if slot == nil {
		return
	}
	parts := p.kept.take(len(p.parts) - s.parts)[:0]
	for _, marks := range [...]bool{false, true} {
		for _, part := range p.parts[s.parts:] {
			if (part.Node == nil) == marks {
				parts = append(parts, part)
			}
		}
	}
	slot.node = p.node(Node{Rule: rule, Tokens: p.tokens[s.start:r.end], Parts: parts})
}

// offer keeps a reading unless one as cheap has the same end. It returns the kept copy, or nil.
func (p *Parser) offer(s *search, r reading) *reading {
	i := len(p.pending)
	for i > s.pending && p.pending[i-1].end >= r.end {
		i--
	}
	switch {
	case i == len(p.pending):
		p.pending = append(p.pending, r)
	case p.pending[i].end != r.end:
		p.pending = slices.Insert(p.pending, i, r)
	case p.pending[i].cost <= r.cost:
		return nil
	default:
		p.pending[i] = r
	}
	return &p.pending[i]
}

// The cost of opaque text. Each stretch costs as much as a few tokens do, so that
// prose is not cut up at words that only look like those of some phrase.
const (
	opaqueCost      = 250
	opaqueTokenCost = 100
)

// offerOpaque offers each stretch of text that has balanced brackets and ends
// where a phrase may.
func (p *Parser) offerOpaque(s *search) {
	if continuesPhrase(&p.tokens[s.start]) {
		return
	}
	depth := 0
	for end := s.start + 1; end <= len(p.tokens); end++ {
		if depth += Nesting(&p.tokens[end-1]); depth < 0 {
			return
		}
		if depth > 0 || end < len(p.tokens) && !continuesPhrase(&p.tokens[end]) {
			continue
		}
		r := reading{end: int32(end), cost: int32(opaqueCost + opaqueTokenCost*(end-s.start))}
		if slot := p.offer(s, r); slot != nil {
			slot.node = p.node(Node{Rule: Opaque, Tokens: p.tokens[s.start:end]})
		}
	}
}

// continuesPhrase reports whether a token may follow a phrase within a larger one.
func continuesPhrase(t *markup.Token) bool {
	switch t.Text {
	case ",", ";", "and", "or", "to", "is", "then", markup.BulletSign:
		return true
	}
	return Nesting(t) < 0
}

// Nesting returns 1 for a token that opens a bracket, -1 for one that closes it, and else 0.
func Nesting(t *markup.Token) int {
	if t.Kind != markup.Sign {
		return 0
	}
	switch t.Text {
	case "(", "[", "{", "«", markup.SuperscriptStart:
		return 1
	case ")", "]", "}", "»", markup.SuperscriptEnd:
		return -1
	}
	return 0
}
