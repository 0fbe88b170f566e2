package syntax

import (
	"sync/atomic"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// A Node is a Parse Node. Chain productions have theirs too. Nothing that can be
// seen of a Node changes, so goroutines may share a tree.
type Node struct {
	Form *ir.Form
	// Parent is nil for the root. The root of a covered tree has the node that covers it.
	Parent *Node
	Source *Source
	// Start and End bound the code points of Source that it matches.
	Start, End int32
	// ID is dense within Source, for tables that remember something of each node.
	ID int32
	// Params has those parameters of its nonterminal that are set.
	Params Params

	children []*Node // empty for a token, whose subtree is built on demand
	chainEnd *Node   // nil if that is the node itself
	derived  atomic.Pointer[derived]
}

// derived holds what few nodes have. It is replaced, never changed.
type derived struct {
	children  []*Node // of a token
	covers    []cover
	nonStrict bool
}

// NewNode returns an instance of a form that has no children, and matches no text.
func NewNode(form *ir.Form) *Node {
	n := &Node{Form: form, Source: new(Source)}
	n.Source.nodes.Store(1)
	return n
}

// Within returns an instance of a form that has the node as its one child. It is no part of the tree.
func (n *Node) Within(form *ir.Form) *Node {
	return &Node{
		Form: form, Parent: n.Parent, Source: n.Source, Start: n.Start, End: n.End, ID: n.Source.nodes.Add(1) - 1,
		Params: n.Params, children: []*Node{n},
	}
}

// Params is a set of grammar parameters.
type Params uint32

// Child returns the instance of Form.Children[i].
func (n *Node) Child(i int) *Node {
	if i < len(n.children) {
		return n.children[i]
	}
	return n.tokenChild(i)
}

// ChainEnd returns the node, or what it leads to through chain productions that no algorithm or rule mentions.
func (n *Node) ChainEnd() *Node {
	if n.chainEnd != nil {
		return n.chainEnd
	}
	return n
}

// Children returns the instances of Form.Children. The caller must not change them.
func (n *Node) Children() []*Node {
	if len(n.children) == len(n.Form.Children) {
		return n.children
	}
	return n.tokenChildren()
}

//go:noinline
func (n *Node) tokenChild(i int) *Node { return n.Children()[i] }

// IsToken reports whether the node is the root of a lexical subtree within a
// syntactic one. All that lies below it depends on its Form and Text alone.
func (n *Node) IsToken() bool {
	return n.Form.Owner.Lexical && n.Parent != nil && !n.Parent.Form.Owner.Lexical
}

// Text returns the source text that the node matches. The caller must not change it.
func (n *Node) Text() []rune { return n.Source.Text[n.Start:n.End:n.End] }

// HasEarlyErrorsWithin reports whether some descendant may have early error
// rules. It is false for most tokens, whose subtrees then need not be built.
func (n *Node) HasEarlyErrorsWithin() bool { return len(n.children) > 0 }

// NeedsNonStrictCode reports whether the node was matched by a production that applies only there.
func (n *Node) NeedsNonStrictCode() bool {
	d := n.derived.Load()
	return d != nil && d.nonStrict
}

// extend replaces what is derived from a node by a changed copy, and returns that.
func (n *Node) extend(change func(*derived)) *derived {
	for {
		old, extended := n.derived.Load(), new(derived)
		if old != nil {
			*extended = *old
		}
		change(extended)
		if n.derived.CompareAndSwap(old, extended) {
			return extended
		}
	}
}
