package types

import (
	"cmp"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// A Nonterminal is a type of Parse Node. The specification takes a node for its
// only child where a production has nothing else, so the type includes every
// nonterminal that such productions lead to.
type Nonterminal struct {
	Name     string
	index    int
	includes traits
	all      []*Nonterminal
	model    *Model
}

// nonterminals returns the type of each nonterminal of a grammar.
func (m *Model) nonterminals(g *ir.Grammar) map[string]*Type {
	byName := map[string]*Type{}
	if g == nil {
		return byName
	}
	all := make([]*Nonterminal, len(g.Nonterminals))
	for i, n := range g.Nonterminals {
		all[i] = &Nonterminal{Name: strings.Clone(n.Name), index: i, includes: make(traits, len(all)/64+1), all: all, model: m}
		byName[all[i].Name] = seal(Type{nodes: all[i : i+1 : i+1]})
	}
	units := make([][]int, len(all))
	for i, n := range g.Nonterminals {
		for _, form := range n.Forms {
			if child, ok := byName[form.Chain()]; ok && !strings.Contains(form.Text, "`") {
				units[i] = append(units[i], child.nodes[0].index)
			}
		}
	}
	var include func(into *Nonterminal, i int)
	include = func(into *Nonterminal, i int) {
		if !into.includes.has(i) {
			into.includes[i/64] |= 1 << (i % 64)
			for _, child := range units[i] {
				include(into, child)
			}
		}
	}
	for i, n := range all {
		include(n, i)
	}
	return byName
}

func (t *Type) hasNode(n *Nonterminal) bool {
	return t.Has(AnyNode) || slices.ContainsFunc(t.nodes, func(m *Nonterminal) bool { return m.includes.has(n.index) })
}

// maximalNodes sorts nonterminals and drops those that another includes.
func maximalNodes(nodes []*Nonterminal) []*Nonterminal {
	slices.SortFunc(nodes, func(a, b *Nonterminal) int { return cmp.Compare(a.index, b.index) })
	nodes = slices.Compact(nodes)
	var kept []*Nonterminal
	for _, n := range nodes {
		above := func(m *Nonterminal) bool {
			return m != n && m.includes.has(n.index) && (m.index < n.index || !n.includes.has(m.index))
		}
		if !slices.ContainsFunc(nodes, above) {
			kept = append(kept, n)
		}
	}
	return kept
}

func meetNodes(a, b *Type) []*Nonterminal {
	switch {
	case a.Has(AnyNode):
		return b.nodes
	case b.Has(AnyNode):
		return a.nodes
	}
	var common []*Nonterminal
	for _, n := range a.nodes {
		for _, m := range b.nodes {
			switch {
			case n.includes.has(m.index):
				common = append(common, m)
			case m.includes.has(n.index):
				common = append(common, n)
			default:
				for i := range n.includes.and(m.includes).all() {
					common = append(common, n.all[i])
				}
			}
		}
	}
	return maximalNodes(common)
}
