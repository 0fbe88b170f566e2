// Package syntax parses source text by the grammar of a specification.
//
// Nonterminals are specialised by their parameters into rules (rule.go). Tokens
// come from a deterministic automaton over the lexical rules (scanner.go,
// lexer.go). One backtracking LR(0) parser (automaton.go, search.go) serves the
// syntactic grammar, whose terminals are tokens, and every other, whose terminals
// are code points. States are made when a text first reaches them.
package syntax

import (
	"math"
	"sync"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// A Parser parses by one grammar. It builds its tables as they are needed, and
// goroutines may share it.
type Parser struct {
	tables func() (*tables, error)
}

// A Judge runs the condition of a production that says "but only if". The Func
// has the node as its production, as a case of a syntax-directed operation
// does, and returns a Boolean. Without a Judge, every condition holds.
type Judge func(condition *ir.Func, n *Node) bool

// New returns the parser of a program's grammar.
func New(prog *ir.Program) *Parser {
	return &Parser{tables: sync.OnceValues(func() (*tables, error) { return newTables(prog) })}
}

// Params returns the set of the named grammar parameters, less those that the grammar lacks.
func (p *Parser) Params(names ...string) (set Params) {
	t, _ := p.tables() // Parse reports the error
	for _, name := range names {
		set |= t.params[name]
	}
	return set
}

// Parse parses all of a text as a goal symbol, syntactic or lexical. It does not
// look for early errors. The error is an *Error, or wraps ErrBudget or ErrGrammar.
func (p *Parser) Parse(src *Source, goal string, params Params, judge Judge) (_ *Node, err error) {
	t, err := p.tables()
	if err != nil {
		return nil, err
	}
	defer catch(&err)
	if len(src.Text) > math.MaxInt32/2 {
		panic(overBudget("the text is too long"))
	}
	src.tables, src.goal = t, goal
	nonterminal := t.nonterminal(goal)
	l, start := t.lexerFor(nonterminal, src), 0
	if l != nil {
		_, start, _ = l.opening.scan(src.Text, 0)
	}
	n, failure := t.parse(src, t.start(nonterminal, params, nil), l, int32(start), int32(len(src.Text)), judge)
	if failure != nil {
		return nil, failure
	}
	src.parsed = true
	return n, nil
}

// lexerFor returns nil for a goal whose terminals are code points.
func (t *tables) lexerFor(goal *ir.Nonterminal, src *Source) *lexer {
	if goal.Lexical {
		return nil
	}
	return t.lexer(src.goal)
}

// maxRounds bounds how often a text is parsed again because conditions failed in context.
const maxRounds = 64

// parse parses a part of a source. A condition that depends on its context is
// taken to hold until there is a tree; if it then fails, the search starts again without that match.
func (t *tables) parse(src *Source, start *kernel, l *lexer, from, to int32, judge Judge) (*Node, *Error) {
	h, _ := histories.Get().(*history)
	defer h.release()
	s := search{tables: t, source: src, text: src.Text[:to], lexer: l, judge: judge, history: h}
	for range maxRounds {
		if !s.run(start, int(from)) {
			return nil, s.failure()
		}
		var noted []instance
		root, err := s.tree(src, func(p *production, n *Node) { noted = append(noted, instance{p, n}) })
		if err != nil {
			return nil, err
		}
		if judge != nil && !s.confirm(noted) {
			continue
		}
		for _, i := range noted {
			if i.production.affectsStrictness && !src.parsed {
				src.noteStrictness(i.node)
			}
		}
		return root, nil
	}
	panic(overBudget("the conditions of productions keep failing"))
}

// An instance is a node with its production.
type instance struct {
	production *production
	node       *Node
}

// confirm reports whether all conditions that depend on context hold, and bans the matches of those that do not.
func (s *search) confirm(instances []instance) bool {
	confirmed := true
	for _, a := range instances {
		if a.production.Contextual && !s.judge(a.production.Condition, a.node) {
			if s.banned == nil {
				s.banned = map[match]bool{}
			}
			s.banned[match{a.production, a.node.Start, a.node.End}], confirmed = true, false
		}
	}
	return confirmed
}

// release leaves the memory of a history to the next search, unless there is much of it.
func (h *history) release() {
	const most = 1 << 17
	if cap(h.steps) <= most {
		histories.Put(h)
	}
}
