package syntax

import (
	"fmt"
	"slices"
	"sync"
)

// A search is one run of the LR(0) automaton over a text. It shifts where it can
// and otherwise reduces, and takes back any step that leads nowhere. So it looks
// as far ahead as the grammar needs, and of several parses it finds the one that
// takes the longest matches and then the earliest alternatives.
type search struct {
	*tables
	source *Source
	text   []rune // the source's, up to where the search ends
	lexer  *lexer // nil if the terminals are code points
	judge  Judge
	banned map[match]bool // those whose conditions have failed in context

	*history
	dead map[configuration]bool // those from which no parse is reached
	// matched has the earliest alternative of an ordered rule that has matched from a place, and was taken back.
	matched  map[origin]*production
	shifted  int32 // the start of the furthest token ever shifted
	furthest token // the furthest token ever met
	work     int   // the steps that remain
}

// history is the steps that have not been taken back. Searches reuse its memory.
type history struct {
	steps    []step
	readings []reading
	nodes    []int32 // for each step, its node while a tree is built
}

var histories = sync.Pool{New: func() any { return new(history) }}

// A step is a shift or a reduction. It is also the entry that this puts on the
// stack, whose top is the last step.
type step struct {
	state      *state
	production *production // nil for a shift
	hash       uint64      // of the states on the stack
	below      int32       // the entry beneath it
	start, end int32
	reading    int32 // for a shift, the place of its token in readings
	tried      int32 // how many options have been tried from here: the shift, then each reduction
}

// A reading is how the input is read between one shift and the next.
type reading struct {
	token          // as it is being read
	usual    token // as the usual lexical goal reads it
	from     int32 // the shift that it follows
	attempts int32 // the other ways to read it that have been tried
}

type configuration struct {
	stack uint64
	at    int32
}

type origin struct {
	rule  *rule
	start int32
}

// A match is a production with the text that it matches.
type match struct {
	production *production
	start, end int32
}

// The budgets of one search.
const (
	maxSteps       = 2 << 20 // that stand at one time, and so nodes
	maxTokenLength = 1 << 18
	baseWork       = 1 << 20
	maxWork        = 64 << 20
	workPerChar    = 256
)

// run finds a parse of the text from a place, and leaves it in the history.
func (s *search) run(start *kernel, at int) bool {
	s.steps, s.readings, s.dead, s.matched, s.shifted = s.steps[:0], s.readings[:0], nil, nil, -1
	s.furthest, s.work = token{start: -1}, min(baseWork+workPerChar*(len(s.text)-at), maxWork)
	s.read(int32(at))
	s.steps = append(s.steps, step{state: s.resolve(start), below: -1, start: int32(at), end: int32(at)})
	for len(s.steps) > 0 {
		if s.work--; s.work < 0 || len(s.steps) > maxSteps {
			panic(overBudget("the text is too long, too deeply nested or too ambiguous"))
		}
		top, next := &s.steps[len(s.steps)-1], &s.readings[len(s.readings)-1]
		if top.tried == 0 {
			top.tried++
			if k := s.shift(top.state, next.kind); k != deadEnd {
				if next.kind == endKind {
					return true
				}
				s.push(k, next.token)
				continue
			}
		}
		if option := int(top.tried) - 1; option < len(top.state.reductions) {
			top.tried++
			s.reduce(top.state.reductions[option])
		} else {
			s.retreat()
		}
	}
	return false
}

// read starts the reading of what follows a place.
func (s *search) read(at int32) {
	next := s.tokenAt(at)
	if next.start > s.furthest.start {
		s.furthest = next
	}
	s.readings = append(s.readings, reading{token: next, usual: next, from: int32(len(s.steps))})
}

func (s *search) tokenAt(at int32) token {
	switch {
	case s.lexer != nil:
		return s.lexer.token(s.text, int(at))
	case int(at) == len(s.text):
		return token{kind: endKind, start: at, end: at}
	}
	return token{kind: s.charKind(s.text[at]), start: at, end: at + 1}
}

// push shifts a token, unless that is known to lead nowhere.
func (s *search) push(k *kernel, t token) {
	below := int32(len(s.steps) - 1)
	s.read(t.end)
	state := s.resolve(k)
	hash := mix(s.steps[below].hash, state.id)
	inserted := t.start == t.end
	if inserted && !s.mayInsert(state) || s.dead != nil && s.dead[configuration{hash, t.end}] {
		s.readings = s.readings[:len(s.readings)-1]
		return
	}
	if !inserted {
		s.shifted = max(s.shifted, t.start)
	}
	s.steps = append(s.steps, step{state: state, hash: hash, below: below, start: t.start, end: t.end, reading: int32(len(s.readings) - 2)})
}

func mix(stack, state uint64) uint64 {
	h := (stack ^ state) * 0x9E3779B97F4A7C15
	return h ^ h>>29
}

func (s *search) reduce(p *production) {
	below := int32(len(s.steps) - 1)
	start, end := s.readings[len(s.readings)-1].start, s.steps[below].end
	for range p.length {
		start, below = s.steps[below].start, s.steps[below].below
	}
	base := &s.steps[below]
	k := s.after(base.state, p.rule)
	state := k.only
	if state == nil {
		state = s.resolve(k)
	}
	s.steps = append(s.steps, step{state: state, production: p, hash: mix(base.hash, state.id), below: below, start: start, end: end})
	if p.checked && !s.admits(match{p, min(start, end), end}) {
		s.steps = s.steps[:len(s.steps)-1]
	}
}

// retreat takes back the last step, unless the input after it can be read another way.
func (s *search) retreat() {
	top := &s.steps[len(s.steps)-1]
	if top.production == nil {
		if s.lexer != nil && s.reread(&s.readings[len(s.readings)-1]) {
			top.tried = 0
			return
		}
		if s.dead == nil {
			s.dead = map[configuration]bool{}
		}
		s.dead[configuration{top.hash, top.end}] = true
		s.readings = s.readings[:len(s.readings)-1]
	} else if top.production.Ordered {
		if s.matched == nil {
			s.matched = map[origin]*production{}
		}
		s.matched[origin{top.production.rule, min(top.start, top.end)}] = top.production
	}
	s.steps = s.steps[:len(s.steps)-1]
}

// reread tries the next way to read a token that no production allows: under
// another lexical goal, or with a semicolon before it.
func (s *search) reread(r *reading) bool {
	for int(r.attempts) < len(s.lexer.contextual) {
		other := s.lexer.contextual[r.attempts]
		r.attempts++
		if !s.awaits(other, r) {
			continue
		}
		if k, end, found := other.scan(s.text, int(r.usual.start)); k != nil {
			r.token = newToken(s.text, k, int(r.usual.start), end, found, r.usual.afterBreak)
			return true
		}
	}
	r.attempts++
	if int(r.attempts) > len(s.lexer.contextual)+1 || !s.isOffending(r) {
		return false
	}
	at := s.steps[r.from].end
	r.token = token{kind: s.lexer.semicolon, start: at, end: at}
	return true
}

// awaits reports whether the token of a scanner may be next, before it is
// scanned. Without this test, each closing brace would be read as the start of the rest of a template.
func (s *search) awaits(other *scanner, r *reading) bool {
	if int(r.usual.start) == len(s.text) || other.firstEdge(s.text[r.usual.start]).next == nil {
		return false
	}
	mark := len(s.steps)
	top := &s.steps[mark-1]
	top.tried = 0
	defer func() { s.steps = s.steps[:mark] }()
	for ; s.work > 0; s.work-- {
		top = &s.steps[len(s.steps)-1]
		if top.tried == 0 && s.shift(top.state, other.anyKind) != deadEnd {
			return true
		}
		switch option := int(top.tried); {
		case option < len(top.state.reductions) && len(s.steps) <= maxSteps:
			top.tried++
			s.reduce(top.state.reductions[option])
		case len(s.steps) == mark:
			return false
		default:
			s.steps = s.steps[:len(s.steps)-1]
		}
	}
	return true // the search itself finds that the budget is spent
}

// resolve returns the state of a kernel before the input that is next.
func (s *search) resolve(k *kernel) *state {
	if k.only != nil {
		return k.only
	}
	next := &s.readings[len(s.readings)-1].usual
	var holding uint64
	for i, r := range k.restrictions {
		found := false
		for _, sequence := range r.sequences {
			if len(sequence) > 0 && sequence[0] != nil && !sequence[0].matches(next.kind) {
				continue
			}
			if _, found = s.follows(sequence, *next); found {
				break
			}
		}
		if found != r.negated {
			holding |= 1 << i
		}
	}
	return s.variant(k, holding)
}

// follows reports whether the input from a token on starts with a sequence, and where that ends.
func (s *search) follows(sequence []*terminal, next token) (end int32, ok bool) {
	end = next.start
	for i, term := range sequence {
		switch {
		case term == nil && next.afterBreak, term != nil && !term.matches(next.kind):
			return 0, false
		case term != nil:
			if end = next.end; i+1 < len(sequence) {
				next = s.tokenAt(end)
			}
		}
	}
	return end, true
}

// admits decides what the symbols of the production that was just reduced do not.
func (s *search) admits(m match) bool {
	p := m.production
	isExcluded := func(sequence []*terminal) bool {
		end, ok := s.follows(sequence, s.tokenAt(m.start))
		return ok && end == m.end
	}
	if earlier := s.matched[origin{p.rule, m.start}]; earlier != nil && earlier.id < p.id {
		return false
	}
	switch {
	case p.NotForGoal != "" && p.NotForGoal == s.source.goal, s.banned[m], slices.ContainsFunc(p.excluded, isExcluded):
		return false
	case p.Condition == nil || p.Contextual || s.judge == nil:
		return true
	}
	n, err := s.tree(&Source{Name: s.source.Name, Text: s.source.Text, tables: s.tables, goal: s.source.goal}, nil)
	return err == nil && s.judge(p.Condition, n)
}

// failure describes the furthest point that a search reached.
func (s *search) failure() *Error {
	const most = 40
	t := s.furthest
	e := &Error{Source: s.source, Offset: int(t.start), Message: "unexpected end of input"}
	if t.kind != endKind {
		e.Message = fmt.Sprintf("unexpected %q", string(s.text[t.start:min(t.end, t.start+most)]))
	}
	return e
}
