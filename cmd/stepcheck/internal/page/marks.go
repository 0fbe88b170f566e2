package page

import (
	"cmp"
	"strings"

	"github.com/stepcheck/stepcheck/internal/display"
	"github.com/stepcheck/stepcheck/internal/web"
)

// marks is what the page adds to the text of one section.
type marks struct {
	*page
	looks map[*display.Node]web.Look
}

func (p *page) marksOf(s *section) marks {
	m := marks{p, map[*display.Node]web.Look{}}
	var typed aliasTypes
	p.eachPhrase(s, func(n *display.Node, in *step) {
		if n.Kind == display.Alias && in != nil && n.Changed != display.Deleted && n.Marked != display.Deleted {
			if typed.fn != in.fn {
				typed = p.aliasTypesOf(in.fn)
			}
			m.looks[n] = web.Look{Attrs: web.Attrs{"tabindex", "0", "data-type", typed.describe(n, in)}}
		} else if look, ok := p.linked(n, in); ok {
			m.looks[n] = look
		}
	})
	return m
}

// eachPhrase visits the leaves and references of a section, each with the step that it is in, or nil.
func (p *page) eachPhrase(s *section, visit func(n *display.Node, in *step)) {
	var walk func(n *display.Node, in *step)
	walk = func(n *display.Node, in *step) {
		if n.Kind.IsLeaf() || n.Kind == display.Reference {
			visit(n, in)
		} else if pl := p.places.byNode[n]; pl != nil && pl.step != nil {
			in = pl.step
		} else if n.Kind == display.Step {
			in = nil
		}
		for _, child := range n.Children {
			walk(child, in)
		}
	}
	walk(s.node, nil)
}

// linked returns the look of a word that names an operation, a nonterminal or a part of the document.
func (p *page) linked(n *display.Node, in *step) (look web.Look, ok bool) {
	switch n.Kind {
	case display.Reference:
		target := p.referent(n.ID)
		return web.Look{Link: p.link(target), Text: p.nameOf(target, n.ID)}, true
	case display.Nonterminal:
		look.Link = p.link(p.production(n.Text))
	default:
		fn := web.Callee(p.prog, in.algorithm(), n)
		if fn != nil && !fn.Header.Contains(n.Span) && (!fn.Library || p.bodies[fn] != nil) {
			look = web.Look{Class: "op", Link: p.link(p.definition(fn))}
		}
	}
	return look, look.Link != ""
}

// referent returns the place that has an id, or had it, or nil.
func (p *page) referent(id string) *place {
	if clause := p.prog.Clauses[id]; clause != nil && p.places.byID[id] == nil {
		id = clause.ID
	}
	return p.places.byID[id]
}

// nameOf returns what a reference calls its target.
func (p *page) nameOf(target *place, id string) string {
	switch {
	case target == nil:
		return web.ReferenceName(p.prog, id)
	case target.step != nil:
		return target.step.Number
	case target.node.Kind == display.Clause:
		return cmp.Or(target.node.Text, target.section.name())
	case target.node.Kind == display.Term:
		return target.node.Plain()
	default:
		return cmp.Or(target.node.Text, target.section.node.Text, id)
	}
}

// production returns the place that defines a nonterminal, or nil.
func (p *page) production(name string) *place {
	nonterminal := p.prog.Grammar.ByName[name]
	if nonterminal == nil || len(nonterminal.Forms) == 0 {
		return nil
	}
	pl := p.places.at(nonterminal.Forms[0].Span)
	if pl == nil || pl.node.Kind != display.Grammar && pl.node.Kind != display.Production {
		return nil
	}
	for _, line := range pl.node.Children { // the form may be on a line of its own
		if line.Kind == display.Production && line.Children[0].Text == name && p.places.byNode[line] != nil {
			return p.places.byNode[line]
		}
	}
	return pl
}

func (m marks) Look(n *display.Node) web.Look {
	if n.Kind.IsLeaf() || n.Kind == display.Reference {
		return m.looks[n]
	}
	pl := m.places.byNode[n]
	if pl == nil {
		return web.Look{}
	}
	look := web.Look{ID: pl.id}
	var (
		classes []string
		badges  web.Writer
	)
	for _, t := range pl.tags {
		badges.Write(" ")
		badges.Element("span", t.text, "class", "tag "+t.class)
	}
	if pl.step != nil {
		look.Link, classes = m.link(pl), append(classes, "step")
		if reach := m.coverage.writeBadge(&badges, pl.step); reach != "" {
			classes = append(classes, reach)
		}
	}
	look.Class, look.Badge = strings.Join(classes, " "), badges.HTML()
	return look
}

func (m marks) Phrase(leaf *display.Node) string { return m.phrases[leaf] }

func (m marks) After(block *display.Node) web.HTML {
	pl := m.places.byNode[block]
	if pl == nil {
		return ""
	}
	var w web.Writer
	m.writeCards(&w, pl.cards)
	return w.HTML() + pl.lists
}
