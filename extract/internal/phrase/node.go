package phrase

import (
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// A Node is a parsed phrase.
type Node struct {
	// Rule is the index of its rule, or Terminal or Opaque.
	Rule   int
	Tokens []markup.Token
	// Parts holds what stands for the categories of the pattern, in order, then its marks.
	Parts []Part
	// Type is set for a terminal that is a type.
	Type *ir.Type
	// Expr is left to the compiler, for what it last made of the phrase.
	Expr ir.Expr
}

// The nodes that no rule makes.
const (
	Terminal = -1
	Opaque   = -2 // text that does not parse
)

// A Part is a phrase within another, or a mark, which has no Node.
type Part struct {
	*Node
	Label *Label
	hole  *holeEdge
}

// Marked reports whether the phrase has a mark.
func (n *Node) Marked(mark string) bool {
	for _, p := range n.Parts {
		if p.Node == nil && p.Label.Name == mark {
			return true
		}
	}
	return false
}

// Token returns the first token.
func (n *Node) Token() *markup.Token { return &n.Tokens[0] }

// Is reports whether the phrase is a single token of a kind.
func (n *Node) Is(kind markup.TokenKind) bool { return len(n.Tokens) == 1 && n.Tokens[0].Kind == kind }

// Words returns the names of some tokens, with spaces between them.
func Words(tokens []markup.Token) string {
	if len(tokens) == 1 {
		return tokens[0].Name()
	}
	words := make([]string, len(tokens))
	for i := range tokens {
		words[i] = tokens[i].Name()
	}
	return strings.Join(words, " ")
}
