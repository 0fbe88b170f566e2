package page

import (
	"maps"
	"slices"

	"github.com/stepcheck/stepcheck/internal/display"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/web"
)

// refer has a place be on the page, if only folded away. It returns the place, which may be nil.
func refer(pl *place) *place {
	if pl != nil && pl.section.role == omitted {
		pl.section.role = referred
	}
	return pl
}

func (s *section) isUnfolded() bool { return s.role != omitted && s.role != referred }

// gatherContext brings onto the page what its unfolded sections call, refer to and are called by,
// and gives an id to all that a link will lead to.
func (p *page) gatherContext() {
	for _, s := range slices.Clone(p.sections) {
		if s.isUnfolded() {
			p.eachPhrase(s, p.referFrom)
		}
	}
	definitions := p.definitions()
	for _, d := range definitions {
		if d.place.section.isUnfolded() {
			for _, caller := range p.callers[d.fn.Name] {
				refer(caller.steps[0])
			}
		}
	}
	for _, d := range definitions {
		if p.shows(d.place.section) {
			d.place.lists += p.methodsOf(d.fn) + p.callersOf(d.fn)
		}
	}
	for _, id := range slices.Sorted(maps.Keys(p.places.byID)) {
		p.link(p.places.byID[id])
	}
	for _, s := range p.sections {
		if p.shows(s) {
			p.eachPhrase(s, func(n *display.Node, in *step) { p.linked(n, in) })
		}
	}
}

func (p *page) referFrom(n *display.Node, in *step) {
	if fn := web.Callee(p.prog, in.algorithm(), n); fn != nil {
		refer(p.definition(fn))
	} else if n.Kind == display.Reference {
		refer(p.referent(n.ID))
	} else if n.Kind == display.Nonterminal {
		if pl := refer(p.production(n.Text)); pl != nil && pl.id == "" {
			pl.id = p.ids.take("prod-" + n.Text)
		}
	}
}

// A definition is the place that tells what calls an algorithm.
type definition struct {
	fn    *ir.Func
	place *place
}

// definitions returns those of all that can be called by name, and has a place already.
func (p *page) definitions() (all []definition) {
	var funcs []*ir.Func
	for _, name := range slices.Sorted(maps.Keys(p.prog.Operations)) {
		funcs = append(funcs, p.prog.Operations[name])
	}
	for _, name := range slices.Sorted(maps.Keys(p.prog.Directed)) {
		funcs = append(funcs, p.prog.Directed[name].Header)
	}
	for _, name := range slices.Sorted(maps.Keys(p.prog.Methods)) {
		funcs = slices.Concat(funcs, p.prog.Methods[name].Abstracts, p.prog.Methods[name].Concretes)
	}
	for _, fn := range funcs {
		if fn.Library && p.bodies[fn] == nil {
			continue
		}
		pl := p.definition(fn)
		if pl != nil && pl.node.Kind == display.Heading {
			pl = pl.section.place
		}
		if pl != nil {
			all = append(all, definition{fn, pl})
		}
	}
	return all
}

// callersOf lists the algorithms that call one, each with a link to its first step that does.
func (p *page) callersOf(fn *ir.Func) web.HTML {
	var entries []entry
	for _, caller := range p.callers[fn.Name] {
		first := max(slices.IndexFunc(caller.steps, func(pl *place) bool { return names(pl.node, fn.Name) }), 0)
		entries = append(entries, entry{titleOf(caller.fn), p.link(caller.steps[first])})
	}
	return foldedList("Called by "+count(len(entries), "algorithm"), entries)
}

// names reports whether the words of a step, without its substeps, have a name.
func names(step *display.Node, name string) (found bool) {
	step.Walk(func(n *display.Node) bool {
		found = found || n.Text == name && n.Kind.IsLeaf()
		return !found && n.Kind != display.Steps
	})
	return found
}

// methodsOf lists the definitions of a method, at its signature.
func (p *page) methodsOf(fn *ir.Func) web.HTML {
	method := p.prog.Methods[fn.Name]
	if method == nil || !slices.Contains(method.Abstracts, fn) {
		return ""
	}
	var entries []entry
	for _, concrete := range method.Concretes {
		e := entry{text: titleOf(concrete)}
		if !concrete.Library {
			e.link = p.link(p.definition(concrete))
		}
		entries = append(entries, e)
	}
	return foldedList(count(len(entries), "definition"), entries)
}

// An entry is a line of a list, in ecmarkup's notation. It may have no link.
type entry struct{ text, link string }

func (e entry) write(w *web.Writer) {
	if e.link == "" {
		w.Write(web.Notation(e.text))
	} else {
		w.Wrap("a", web.Notation(e.text), "href", e.link)
	}
}

func foldedList(summary string, entries []entry) web.HTML {
	if len(entries) == 0 {
		return ""
	}
	var w web.Writer
	w.Open("details", "class", "uses")
	w.Element("summary", summary)
	w.Open("ul")
	for _, e := range entries {
		w.Open("li")
		e.write(&w)
		w.Close("li")
	}
	w.Close("ul", "details")
	return w.HTML()
}
