package ir

import (
	"strings"

	"github.com/stepcheck/stepcheck/internal/source"
)

// A Grammar holds every nonterminal that the documents define.
type Grammar struct {
	Nonterminals []*Nonterminal
	ByName       map[string]*Nonterminal
	// ByText has each form under its Text, less the colons.
	ByText map[string]*Form
	// Forms has every form of every nonterminal, each at its Index.
	Forms []*Form

	// Passages are the places that define productions, in order.
	Passages []Passage
	// Definitions reads the passages in full, once, and returns the definition of
	// each nonterminal at its Index. Only a parser needs them.
	Definitions func() []*Definition
	// Likenesses returns, for each case that prose borrows from another production,
	// the form that lends it. The two forms have their children in the same places.
	Likenesses func() map[Case]*Form
}

// A Case names the steps of a syntax-directed operation for one form.
type Case struct {
	Operation string
	Form      *Form
}

// A Passage is the content of an emu-grammar that defines productions.
type Passage struct {
	Content source.Span
	Prose   []source.Span // the paragraphs next to it, which may qualify it
}

// A Nonterminal is the left-hand side of productions.
type Nonterminal struct {
	Name    string
	Lexical bool // defined with :: or :::
	Forms   []*Form
	Index   int // its place in Grammar.Nonterminals; -1 if it is only referred to
}

// A Form is one alternative of a production with each optional symbol decided:
// `A : B? C` has the forms `A : B C` and `A : C`.
type Form struct {
	Owner    *Nonterminal
	Text     string   // "Block : `{` StatementList `}`", without annotations
	Children []string // the nonterminals on the right-hand side, in order
	// Ordinals has, for each child, its place from 1 among its namesakes in the
	// alternative as it is defined, absent ones included. It is nil if there are no namesakes.
	Ordinals []int
	// Guarded is set if it applies only with some grammar parameter set or unset.
	Guarded bool
	// Forbidden is set if an early error rule rejects whatever matches it.
	Forbidden bool
	Span      source.Span
	Index     int // its place in Grammar.Forms; -1 if it is only referred to
}

// Chain returns the sole nonterminal of a chain production, or "".
func (f *Form) Chain() string {
	if len(f.Children) == 1 {
		return f.Children[0]
	}
	return ""
}

// HasTerminal reports whether a terminal, given without backticks, is on the right-hand side.
func (f *Form) HasTerminal(text string) bool {
	return strings.Contains(f.Text+" ", " `"+text+"` ")
}

// Child returns the place in Children of a nonterminal, or -1. The ordinal
// chooses among namesakes, as Ordinals counts them; 0 chooses the first present.
func (f *Form) Child(name string, ordinal int) int {
	for i, child := range f.Children {
		if child == name && (ordinal == 0 || f.Ordinals == nil && ordinal == 1 || f.Ordinals != nil && f.Ordinals[i] == ordinal) {
			return i
		}
	}
	return -1
}
