package syntax

import (
	"fmt"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// A builder makes the nodes of one tree, in one allocation.
type builder struct {
	*search
	owner   *Source
	nodes   []Node
	links   []*Node
	firstID int32
	made    int32
}

// tree builds the node of the last step. It calls visit, unless that is nil, for
// each node that may make code strict, or has a condition that depends on its context.
func (s *search) tree(owner *Source, visit func(*production, *Node)) (*Node, *Error) {
	last := len(s.steps) - 1
	first := int(s.steps[last].below) + 1
	count := 0
	for i := first; i <= last; i++ {
		if p := s.steps[i].production; p != nil {
			count += 1 + p.tokens
		}
	}
	s.work -= count
	b := builder{search: s, owner: owner, nodes: make([]Node, count), links: make([]*Node, count-1)}
	b.firstID = owner.nodes.Add(int32(count)) - int32(count)
	if len(s.nodes) <= last {
		s.nodes = make([]int32, cap(s.steps))
	}
	var n *Node
	for i := first; i <= last; i++ {
		p := s.steps[i].production
		if p == nil {
			continue
		}
		s.nodes[i] = b.made
		n = b.node(p.Form, &s.steps[i])
		n.Params = p.rule.params
		if err := b.adopt(n, p, int32(i-1)); err != nil {
			return nil, err
		}
		if p.NonStrict {
			n.derived.Store(&derived{nonStrict: true})
		}
		if p.Enclosure != nil {
			s.enclose(n, p.Enclosure)
		}
		if p.link {
			n.chainEnd = n.children[0].ChainEnd()
		}
		if (p.Contextual || p.affectsStrictness) && visit != nil {
			visit(p, n)
		}
	}
	return n, nil
}

func (b *builder) node(form *ir.Form, at *step) *Node {
	n := &b.nodes[b.made]
	n.Form, n.Source, n.Start, n.End, n.ID = form, b.owner, min(at.start, at.end), at.end, b.firstID+b.made
	b.made++
	return n
}

// adopt gives a node its children, from the step of its last symbol downwards.
func (b *builder) adopt(n *Node, p *production, at int32) *Error {
	count := len(p.children)
	n.children, b.links = b.links[:count:count], b.links[count:]
	place := p.length - 1
	for i := count - 1; i >= 0; i-- {
		for ; place > p.children[i].place; place-- {
			at = b.steps[at].below
		}
		var child *Node
		if term := p.children[i].token; term == nil {
			child = &b.nodes[b.search.nodes[at]]
		} else if child = b.token(term, &b.steps[at]); child == nil {
			return &Error{Source: b.source, Offset: int(b.steps[at].start), Message: "invalid " + term.nonterminal.Name}
		}
		child.Parent, n.children[i] = n, child
	}
	return nil
}

// token makes the node of a token. It returns nil if the text fails a condition that the scanner took to hold.
func (b *builder) token(term *terminal, at *step) *Node {
	t := &b.readings[at.reading].token
	n := b.node(t.kind.forms[term.id], at)
	if t.end-t.start > maxTokenLength {
		panic(overBudget("a token is too long"))
	}
	if !t.needsTree {
		return n
	}
	whole, err := b.parse(b.owner, b.start(term.nonterminal, 0, nil), nil, n.Start, n.End, b.judge)
	if err != nil {
		return nil
	}
	n.Form, n.children = whole.Form, reparent(whole.children, n)
	return n
}

func reparent(children []*Node, parent *Node) []*Node {
	for _, child := range children {
		child.Parent = parent
	}
	return children
}

// tokenChildren builds the subtree of a token. Having no way to return an error,
// it panics with one that wraps ErrBudget or ErrGrammar if the grammar is too ambiguous to do so.
func (n *Node) tokenChildren() []*Node {
	if d := n.derived.Load(); d != nil && d.children != nil {
		return d.children
	}
	whole, err := n.parseToken()
	if err != nil {
		panic(err)
	}
	children := reparent(whole.children, n)
	return n.extend(func(d *derived) {
		if d.children == nil {
			d.children = children
		}
	}).children
}

func (n *Node) parseToken() (whole *Node, err error) {
	defer catch(&err)
	t := n.Source.tables
	whole, failure := t.parse(n.Source, t.start(n.Form.Owner, 0, n.Form), nil, n.Start, n.End, nil)
	if failure != nil {
		return nil, fmt.Errorf("%w: a token is not an instance of %s", ErrGrammar, n.Form.Text)
	}
	return whole, nil
}
