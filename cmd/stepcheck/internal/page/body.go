package page

import (
	"cmp"
	"strconv"

	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/display"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/outcome"
	"github.com/stepcheck/stepcheck/internal/source"
	"github.com/stepcheck/stepcheck/internal/web"
)

// A body is an algorithm whose steps have their places.
type body struct {
	fn    *ir.Func
	steps []*place
	home  *place // the section of its own that an algorithm of a library has
}

// A step is one of an algorithm. A sentence or a cell may stand for several, and then this is the first.
type step struct {
	*ir.Step
	fn *ir.Func
}

// String names a step as findings do.
func (s *step) String() string {
	if s.Number == "" {
		return titleOf(s.fn)
	}
	return titleOf(s.fn) + ", step " + s.Number
}

// algorithm returns nil for nil.
func (s *step) algorithm() *ir.Func {
	if s == nil {
		return nil
	}
	return s.fn
}

// algorithm returns nil unless the place is a step.
func (pl *place) algorithm() *ir.Func {
	if pl == nil {
		return nil
	}
	return pl.step.algorithm()
}

func titleOf(fn *ir.Func) string { return cmp.Or(fn.Title, fn.Name) }

// placeSteps finds the steps of an algorithm in the text, and gives each its id: "sec-name:4.b", or
// "sec-name:2:4.b" in the second algorithm of a clause.
func (p *page) placeSteps(fn *ir.Func) {
	if fn.Body() == nil {
		return
	}
	b, prefix := &body{fn: fn}, ""
	for i, s := range fn.Body().Steps {
		pl := p.places.at(s.Span).block()
		if pl == nil || pl.parent == nil {
			continue
		}
		if prefix == "" {
			prefix = pl.section.nextPrefix()
		}
		if pl.step == nil {
			pl.step, pl.id = &step{s, fn}, p.ids.take(prefix+cmp.Or(s.Number, strconv.Itoa(i+1)))
		}
		b.steps = append(b.steps, pl)
		p.markUnchecked(pl, s.Opaque)
	}
	if p.bodies[fn] = b; len(b.steps) > 0 && !fn.Library {
		for _, name := range fn.Body().Calls {
			p.callers[name] = append(p.callers[name], b)
		}
	}
}

func (p *page) markUnchecked(pl *place, phrases []source.Span) {
	for _, phrase := range phrases {
		p.mark(pl, phrase, "unchecked")
	}
	if len(phrases) > 0 && len(pl.tags) == 0 {
		pl.tags = append(pl.tags, tag{"unchecked", "not checked"})
	}
}

// mark gives a class to the words of a place that are within a span.
func (p *page) mark(pl *place, phrase source.Span, class string) {
	pl.node.Walk(func(n *display.Node) bool {
		if n.Kind.IsLeaf() && n.Span.File == phrase.File && n.Span.Start < phrase.End && phrase.Start < n.Span.End {
			p.phrases[n] = class
		}
		return n == pl.node || n.Kind != display.Steps
	})
}

// definition returns the place that defines an algorithm, or nil. One of a library gets a section for that.
func (p *page) definition(fn *ir.Func) *place {
	if !fn.Library {
		return p.places.at(fn.Header).block()
	}
	if b := p.bodies[fn]; b != nil {
		return b.home
	}
	blocks := append([]*display.Node{headingOf(fn)}, web.Blocks(fn)...)
	clause := &display.Node{Kind: display.Clause, ID: "library-" + fn.Name, Children: blocks}
	s := &section{node: clause, depth: 1, role: omitted}
	if file := fn.Header.File; file != nil {
		s.library = file.Library
	}
	p.sections = append(p.sections, s)
	p.enter(s)
	p.bodies[fn] = &body{fn: fn}
	p.placeSteps(fn)
	p.bodies[fn].home = s.place
	return s.place
}

func headingOf(fn *ir.Func) *display.Node {
	if fn.Basis != ir.Indexed && fn.Header.File != nil && fn.Title == fn.Name {
		return extract.Typeset(display.Heading, fn.Header)
	}
	heading := web.Words(titleOf(fn))
	heading.Kind = display.Heading
	return heading
}

// cited returns the place of a line, or nil. The line may be in an algorithm of a library.
func (p *page) cited(at outcome.Place) *place {
	if at.Library == "" {
		return p.places.onLine(at)
	}
	holds := func(span source.Span) bool {
		file := span.File
		return file != nil && file.Library == at.Library && file.Name == at.File &&
			file.Position(span.Start).Line <= at.Line && at.Line <= file.Position(span.End).Line
	}
	for _, fn := range p.prog.Funcs {
		if fn.Library && (holds(fn.Header) || holds(fn.Source)) {
			home := p.definition(fn)
			return cmp.Or(p.places.onLine(at), home)
		}
	}
	return nil
}
