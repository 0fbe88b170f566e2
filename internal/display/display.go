// Package display holds a specification as a reader sees it: a tree of clauses,
// steps and words, with what is deleted still in place. It holds no markup, so
// whatever a document says can only be shown as text.
package display

import "github.com/stepcheck/stepcheck/internal/source"

// Kind says how a Node is set.
type Kind uint8

// The leaves, which have Text.
const (
	Word        Kind = iota // or a sign, or a numeral
	Alias                   // _name_
	Value                   // *true*, *"text"*
	Enum                    // ~name~
	Nonterminal             // |Name|
	Code                    // `text`
	Field                   // [[Name]], with its brackets
	Intrinsic               // %Name%, with its signs
	Verbatim                // the content of a pre
	Break

	// The phrases.

	Reference // ID is its target; it has no children if the target is to name it
	Subscript
	Superscript
	Emphasis
	Strong
	Monospace
	Variable // a var element
	Term     // a dfn
	Grammar  // its children are Productions and Alternatives
	Production
	Alternative

	// The blocks.

	Document // Text is its title
	Clause   // Text is its number, if it has one
	Heading
	Subheading
	Paragraph
	Formula
	Steps
	Step // Text is its label, "iv"; its last child may be Steps
	Bullets
	Numbered
	Item
	Glossary
	Entry
	Meaning
	Note
	Figure // Text is its number, if it has one: "Table 4"
	Caption
	Table
	Row
	HeadCell
	Cell
)

// IsLeaf reports whether nodes of the kind have text, and no children.
func (k Kind) IsLeaf() bool { return k <= Break }

// IsBlock reports whether nodes of the kind stand on lines of their own.
func (k Kind) IsBlock() bool { return k >= Document }

// An Edit says whether text is being put in or taken out.
type Edit uint8

// The edits.
const (
	Kept Edit = iota
	Inserted
	Deleted
)

// A Node is a word, a phrase or a block.
type Node struct {
	Kind Kind
	// Marked is what the document's own <ins> and <del> say of it.
	Marked Edit
	// Changed is what a comparison with another version says of it.
	Changed Edit
	// Spaced is set if a blank comes before it.
	Spaced bool
	// Called is set for a word or a field that "(" follows.
	Called bool
	// Columns and Rows are how many of each a cell takes beyond its first.
	Columns, Rows uint8

	Text     string
	ID       string
	Span     source.Span
	Children []*Node
}

// Walk visits a node and then, unless visit returns false, all that it holds.
func (n *Node) Walk(visit func(*Node) bool) {
	if visit(n) {
		for _, child := range n.Children {
			child.Walk(visit)
		}
	}
}

// Child returns the first child of a kind, or nil.
func (n *Node) Child(kind Kind) *Node {
	for _, child := range n.Children {
		if child.Kind == kind {
			return child
		}
	}
	return nil
}

// Plain returns the words of a node, without those that are deleted. It is empty for nil.
func (n *Node) Plain() string {
	if n == nil {
		return ""
	}
	var text []byte
	n.Walk(func(part *Node) bool {
		if part.Kind.IsLeaf() && part.Marked != Deleted && part.Changed != Deleted {
			if part.Spaced && len(text) > 0 {
				text = append(text, ' ')
			}
			text = append(text, part.Text...)
		}
		return true
	})
	return string(text)
}

// BlockAt returns the innermost block that holds the start of a span, or nil.
func (n *Node) BlockAt(at source.Span) *Node {
	if !n.Kind.IsBlock() || n.Span.File != at.File || at.Start < n.Span.Start || at.Start >= n.Span.End {
		return nil
	}
	for _, child := range n.Children {
		if inner := child.BlockAt(at); inner != nil {
			return inner
		}
	}
	return n
}
