package syntax

import (
	"slices"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// A cover is the outcome of parsing a node's text again.
type cover struct {
	goal string
	node *Node
	err  error
}

// Cover returns the instance of a nonterminal that a node covers. It parses the
// node's text at most once, and gives the same result from then on. Where the two
// productions have the same symbols, the result shares the children of the node.
func (p *Parser) Cover(n *Node, goal string, judge Judge) (*Node, error) {
	if c := n.derived.Load().cover(goal); c != nil {
		return c.node, c.err
	}
	node, err := n.Source.tables.cover(n, goal, judge)
	c := n.extend(func(d *derived) {
		if d.cover(goal) == nil {
			d.covers = append(slices.Clip(d.covers), cover{goal, node, err})
		}
	}).cover(goal)
	return c.node, c.err
}

// CoveredOrSelf returns the first instance that Cover has found for the node, or else the node.
func (n *Node) CoveredOrSelf() *Node {
	if d := n.derived.Load(); d != nil {
		for _, c := range d.covers {
			if c.node != nil {
				return c.node
			}
		}
	}
	return n
}

func (d *derived) cover(goal string) *cover {
	if d != nil {
		for i := range d.covers {
			if d.covers[i].goal == goal {
				return &d.covers[i]
			}
		}
	}
	return nil
}

func (t *tables) cover(n *Node, goal string, judge Judge) (_ *Node, err error) {
	defer catch(&err)
	nonterminal := t.nonterminal(goal)
	if p := t.copyOf(copyKey{n.Form, n.Params, nonterminal}); p != nil {
		return &Node{
			Form: p.Form, Parent: n, Source: n.Source, Start: n.Start, End: n.End, ID: n.Source.nodes.Add(1) - 1,
			Params: p.rule.params, children: n.children,
		}, nil
	}
	covered, failure := t.parse(n.Source, t.start(nonterminal, n.Params, nil), t.lexerFor(nonterminal, n.Source), n.Start, n.End, judge)
	if failure != nil {
		return nil, failure
	}
	covered.Parent = n
	return covered, nil
}

type copyKey struct {
	form   *ir.Form
	params Params
	goal   *ir.Nonterminal
}

// copyOf returns the production of a goal that has the symbols of a form, or nil.
func (t *tables) copyOf(key copyKey) *production {
	t.mu.Lock()
	defer t.mu.Unlock()
	found, known := t.copies[key]
	if known || key.goal.Lexical {
		return found
	}
	for _, original := range t.productions(t.rule(key.form.Owner, key.params)) {
		for _, p := range t.productions(t.rule(key.goal, key.params)) {
			if original.Form == key.form && !p.checked && slices.Equal(p.symbols, original.symbols) {
				found = p
			}
		}
	}
	t.copies[key] = found
	return found
}
