// Package markup parses ecmarkup: a document into its clauses, tables and other
// blocks, and the text of a block into steps and tokens. It reads a document as
// it will be once merged, without what is deleted, and keeps every position.
package markup

import (
	"iter"

	"github.com/stepcheck/stepcheck/internal/source"
)

// Element is the role of a Node.
type Element uint8

// The elements that give a document its structure. Any other tag is part of
// the text that holds it.
const (
	Root      Element = iota + 1
	Clause            // emu-clause, emu-annex, emu-intro
	Heading           // h1
	Subtitle          // h2
	Paragraph         // p
	Bullets           // ul, ol
	Bullet            // li
	Glossary          // dl
	Entry             // dt
	Meaning           // dd
	Algorithm         // emu-alg
	Syntax            // emu-grammar
	Formula           // emu-eqn
	Table             // emu-table
	Caption           // emu-caption
	Row               // tr
	Cell              // td, th
	Aside             // emu-note, emu-example, emu-figure: not normative
	Defined           // dfn
	Verbatim          // pre
	Biblio            // emu-biblio
	imported          // emu-import, which gives way to the blocks of its file
	deletion          // del, which is dropped with all that it holds
)

func elementOf(tag string) Element {
	switch tag {
	case "emu-clause", "emu-annex", "emu-intro":
		return Clause
	case "h1":
		return Heading
	case "h2":
		return Subtitle
	case "p":
		return Paragraph
	case "ul", "ol":
		return Bullets
	case "li":
		return Bullet
	case "dl":
		return Glossary
	case "dt":
		return Entry
	case "dd":
		return Meaning
	case "emu-alg":
		return Algorithm
	case "emu-grammar":
		return Syntax
	case "emu-eqn":
		return Formula
	case "emu-table":
		return Table
	case "emu-caption":
		return Caption
	case "tr":
		return Row
	case "td", "th":
		return Cell
	case "emu-note", "emu-example", "emu-figure":
		return Aside
	case "dfn":
		return Defined
	case "pre":
		return Verbatim
	case "emu-biblio":
		return Biblio
	case "emu-import":
		return imported
	case "del":
		return deletion
	}
	return 0
}

// A Node is an element of a document as it will be once merged: what <del>
// holds is not there, and imports are in place.
type Node struct {
	Element Element
	Inner   source.Span // its content

	Parent, First, Prev, Next *Node

	tag, attrs string
	start, end int32 // with its tags
	last       *Node
}

// Outer returns the span of the element with its tags.
func (n *Node) Outer() source.Span {
	return source.Span{File: n.Inner.File, Start: n.start, End: n.end}
}

// Attr returns the value of an attribute, or "".
func (n *Node) Attr(name string) string {
	value, _ := attribute(n.attrs, name)
	return value
}

// HasAttr reports whether the element has an attribute.
func (n *Node) HasAttr(name string) bool {
	_, ok := attribute(n.attrs, name)
	return ok
}

// Is reports whether there is a node, and it is of an element.
func (n *Node) Is(e Element) bool { return n != nil && n.Element == e }

// IsHeading reports whether a row has nothing but th cells.
func (n *Node) IsHeading() bool {
	for cell := range n.Children(Cell) {
		if cell.tag != "th" {
			return false
		}
	}
	return true
}

// Text returns the content as plain text; none for a nil Node.
func (n *Node) Text() string {
	if n == nil {
		return ""
	}
	return Text(n.Inner)
}

// Child returns the first child of an element, or nil.
func (n *Node) Child(e Element) *Node {
	for c := n.First; c != nil; c = c.Next {
		if c.Element == e {
			return c
		}
	}
	return nil
}

// Children yields the children of an element.
func (n *Node) Children(e Element) iter.Seq[*Node] {
	return func(yield func(*Node) bool) {
		for c := n.First; c != nil; c = c.Next {
			if c.Element == e && !yield(c) {
				return
			}
		}
	}
}

// Walk visits what n holds in document order, and does not enter a node for
// which visit returns false.
func (n *Node) Walk(visit func(*Node) bool) {
	for c := n.First; c != nil; c = c.Next {
		if visit(c) {
			c.Walk(visit)
		}
	}
}

func (n *Node) appendChild(c *Node) {
	c.Prev = n.last
	if n.last == nil {
		n.First = c
	} else {
		n.last.Next = c
	}
	n.last = c
}
