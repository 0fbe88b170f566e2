package syntax

import (
	"encoding/binary"
	"slices"
	"sync"
	"sync/atomic"
	"unicode/utf8"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// A scanner finds the longest match of some lexical productions. It is a
// deterministic automaton whose states are made as texts reach them.
type scanner struct {
	tables *tables
	goal   string // the syntactic goal symbol
	start  *scanState
	states map[string]*scanState
	// anyKind stands for whatever it finds, if it seeks one terminal of the syntactic grammar.
	anyKind *kind
}

// A scanState is the set of derivations that are alive after some code points.
type scanState struct {
	frames []*frame
	ascii  [utf8.RuneSelf]atomic.Pointer[edge]
	others sync.Map // from *kind to *edge
}

// An edge says what a state means when a certain code point is next.
type edge struct {
	next     *scanState // nil if no derivation takes the code point
	accepted *kind      // of the text before the code point; nil if that is no match
	before   marks      // of that text
	taken    marks      // of the code point
}

// marks say what a text holds.
type marks uint8

const (
	hasLineBreak marks = 1 << iota
	// needsTree is for a text that may hold a production with early errors or
	// with a condition, which the scanner takes to hold.
	needsTree
)

// A frame is what remains of a derivation: the rest of a production, the
// left-recursive productions of a rule, or nothing but the outcome. Equal frames are one.
type frame struct {
	item
	loop    *rule
	outcome *outcome
	next    *frame
	id      int
}

// An outcome is the meaning of a match.
type outcome struct {
	// element is set if the match is an input element. Otherwise it only tells more of one with the same text.
	element, trivia bool
	terminal        *terminal
	form            *ir.Form
}

// A root is something that a scanner seeks.
type root struct {
	production *production
	outcome    outcome
}

func (t *tables) newScanner(goal string, roots []root) *scanner {
	s := &scanner{tables: t, goal: goal, states: map[string]*scanState{}}
	var frames []*frame
	for _, r := range roots {
		if s.allows(r.production) {
			frames = append(frames, t.frame(frame{item: item{production: r.production}, next: t.frame(frame{outcome: &r.outcome})}))
		}
	}
	s.start = s.state(frames)
	return s
}

func (s *scanner) allows(p *production) bool { return p.NotForGoal == "" || p.NotForGoal != s.goal }

// scan returns the longest match that is not empty, or a nil kind.
func (s *scanner) scan(text []rune, start int) (k *kind, end int, found marks) {
	var seen marks
	for at, state := start, s.start; state != nil; at++ {
		var e *edge
		c := rune(noChar)
		if at < len(text) {
			c = text[at]
		}
		if uint32(c) < utf8.RuneSelf {
			e = state.ascii[c].Load()
		}
		if e == nil {
			e = s.edge(state, c)
		}
		if seen |= e.before; e.accepted != nil && at > start {
			k, end, found = e.accepted, at, seen
		}
		seen |= e.taken
		state = e.next
	}
	return k, end, found
}

// firstEdge returns the edge by which a scan starts.
func (s *scanner) firstEdge(c rune) *edge {
	if uint32(c) < utf8.RuneSelf {
		if e := s.start.ascii[c].Load(); e != nil {
			return e
		}
	}
	return s.edge(s.start, c)
}

func (s *scanner) edge(from *scanState, c rune) *edge {
	if uint32(c) < utf8.RuneSelf {
		e := s.newEdge(from, c)
		from.ascii[c].Store(e)
		return e
	}
	k := endKind
	if c != noChar {
		k = s.tables.charKind(c)
	}
	known, _ := from.others.Load(k)
	e, ok := known.(*edge)
	if !ok {
		e = s.newEdge(from, c)
		from.others.Store(k, e)
	}
	return e
}

func (s *scanner) newEdge(from *scanState, c rune) *edge {
	t := s.tables
	t.mu.Lock()
	defer t.mu.Unlock()
	d := derivation{scanner: s, char: c, seen: map[*frame]bool{}}
	for _, f := range from.frames {
		d.follow(f)
	}
	e := &edge{accepted: t.tokenKind(d.outcomes), before: d.marks}
	if len(d.advanced) > 0 {
		e.next = s.state(d.advanced)
	}
	if n := t.grammar.ByName[lineTerminator]; n != nil {
		if class := t.class(t.rule(n, 0)); class != nil && class.has(c) {
			e.taken = hasLineBreak
		}
	}
	return e
}

func (s *scanner) state(frames []*frame) *scanState {
	slices.SortFunc(frames, func(a, b *frame) int { return a.id - b.id })
	frames = slices.Compact(frames)
	var key []byte
	for _, f := range frames {
		key = binary.AppendUvarint(key, uint64(f.id))
	}
	if s.states[string(key)] == nil {
		s.tables.countState()
		s.states[string(key)] = &scanState{frames: frames}
	}
	return s.states[string(key)]
}

func (t *tables) frame(f frame) *frame {
	shared := t.frames[f]
	if shared == nil {
		shared = new(f)
		shared.id = t.nextID()
		t.frames[f] = shared
	}
	return shared
}

// A derivation follows the frames of a state up to and over one code point.
type derivation struct {
	*scanner
	char     rune
	seen     map[*frame]bool
	advanced []*frame
	outcomes []*frame
	marks    marks
}

// maxFrames bounds the frames of one state, which only left recursion through several rules can exceed.
const maxFrames = 20_000

func (d *derivation) follow(f *frame) {
	if d.seen[f] {
		return
	}
	if d.seen[f] = true; len(d.seen) > maxFrames {
		panic(faultf("a production of a token is left-recursive through others"))
	}
	switch {
	case f.outcome != nil:
		d.outcomes = append(d.outcomes, f)
	case f.loop != nil:
		d.follow(f.next)
		for _, p := range f.loop.productions {
			if p.isLeftRecursive() && d.allows(p) {
				d.follow(d.rest(p, 1, f))
			}
		}
	case f.dot == len(f.production.symbols):
		if d.needsTree(f.production) {
			d.marks |= needsTree
		}
		d.follow(f.next)
	default:
		d.step(f.item.next(), f)
	}
}

// step follows the first symbol of a frame.
func (d *derivation) step(s symbol, f *frame) {
	rest := func() *frame { return d.rest(f.production, f.dot+1, f.next) }
	switch {
	case s.restriction != nil:
		if !s.restriction.looksAtOne() {
			panic(faultf("%s looks ahead by more than a code point within a token", f.production.Form.Text))
		}
		if s.restriction.admits(d.char) {
			d.follow(rest())
		}
	case s.terminal != nil:
		if s.terminal.chars.has(d.char) {
			d.advanced = append(d.advanced, rest())
		}
	case d.tables.class(s.rule) != nil:
		if s.rule.class.has(d.char) {
			d.advanced = append(d.advanced, rest())
		}
	default:
		d.enter(s.rule, rest())
	}
}

func (d *derivation) enter(r *rule, then *frame) {
	productions := d.tables.productions(r)
	if slices.ContainsFunc(productions, (*production).isLeftRecursive) {
		then = d.tables.frame(frame{loop: r, next: then})
	}
	for _, p := range productions {
		if !p.isLeftRecursive() && d.allows(p) {
			d.follow(d.rest(p, 0, then))
		}
	}
}

// rest returns the frame for what remains of a production. One that is over
// leaves none, so that right recursion needs no more states than a loop.
func (d *derivation) rest(p *production, dot int, then *frame) *frame {
	f := frame{item: item{p, dot}, next: then}
	if dot == len(p.symbols) && (!d.needsTree(p) || then.item == f.item) {
		return then
	}
	return d.tables.frame(f)
}

func (d *derivation) needsTree(p *production) bool {
	return p.Condition != nil || p.excluded != nil || d.tables.watched[p.Form]
}

func (p *production) isLeftRecursive() bool { return len(p.symbols) > 0 && p.symbols[0].rule == p.rule }

// tokenKind returns the kind of a text with some outcomes, or nil if it is no input element.
func (t *tables) tokenKind(outcomes []*frame) *kind {
	if !slices.ContainsFunc(outcomes, func(f *frame) bool { return f.outcome.element }) {
		return nil
	}
	slices.SortFunc(outcomes, func(a, b *frame) int { return a.id - b.id })
	k := &kind{id: fixedKinds + len(t.tokenKinds), char: noChar, is: make([]bool, len(t.tokens)), forms: make([]*ir.Form, len(t.tokens))}
	var key []byte
	for _, f := range outcomes {
		k.trivia = k.trivia || f.outcome.trivia
		if term := f.outcome.terminal; term != nil && !k.is[term.id] {
			k.is[term.id], k.forms[term.id] = true, f.outcome.form
			key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(term.id)), uint64(formNumber(f.outcome.form)))
		}
	}
	if k.trivia {
		key = []byte{0}
	}
	if t.tokenKinds[string(key)] == nil {
		k.notBefore = t.followers(k)
		t.tokenKinds[string(key)] = k
	}
	return t.tokenKinds[string(key)]
}

func formNumber(form *ir.Form) int {
	if form == nil {
		return 0
	}
	return form.Index + 1
}
