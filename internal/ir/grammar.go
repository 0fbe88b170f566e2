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
