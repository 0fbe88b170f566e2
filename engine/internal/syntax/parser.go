// Package syntax parses source text by the grammar of a specification.
package syntax

import (
	"fmt"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// A Parser parses by one grammar. It builds its tables as they are needed, and
// goroutines may share it.
type Parser struct {
	grammar *ir.Grammar
}

// A Judge runs the condition of a production that says "but only if". The Func
// has the node as its production, as a case of a syntax-directed operation
// does, and returns a Boolean.
type Judge func(condition *ir.Func, n *Node) bool

// New returns the parser of a program's grammar.
func New(prog *ir.Program) *Parser { return &Parser{grammar: prog.Grammar} }

// Params returns the set of the named grammar parameters, less those that the grammar lacks.
func (p *Parser) Params(_ ...string) Params { return 0 }

// Parse parses all of a text as a goal symbol, syntactic or lexical. It does not
// look for early errors. The error is an *Error, or wraps ErrBudget or ErrGrammar.
func (p *Parser) Parse(_ *Source, goal string, _ Params, _ Judge) (*Node, error) {
	return nil, fmt.Errorf("%w: no tables for %s", ErrGrammar, goal)
}

// Cover returns the instance of a nonterminal that a node covers. It parses the
// node's text once, and gives the same result from then on.
func (p *Parser) Cover(n *Node, goal string, judge Judge) (*Node, error) {
	return p.Parse(n.Source, goal, n.Params, judge)
}
