// Package page writes a specification as one page of HTML that needs no other
// file: its text, the types of its aliases, and what a command has found in it.
package page

import (
	"context"
	"embed"
	"io"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/display"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/web"
)

//go:embed assets
var assets embed.FS

// A page is one that is being put together.
type page struct {
	prog   *ir.Program
	result *analysis.Result
	title  string
	kind   string // of report: "Check", "Changes" or "Tests"

	sections []*section // those of the document in order, then those of libraries
	places   index
	ids      idSet
	bodies   map[*ir.Func]*body
	callers  map[string][]*body       // by the name that they call
	phrases  map[*display.Node]string // the class of each leaf in a marked phrase
	types    table

	overview overview
	cards    []*card   // those that the sidebar lists
	coverage *coverage // nil unless tests were run
	// isExcerpt is set if only some sections are shown.
	isExcerpt bool
}

// newPage lays out a specification, which may be nil. It analyses it unless it is given the result of that.
func newPage(ctx context.Context, kind string, spec *extract.Spec, result *analysis.Result) (*page, error) {
	p := &page{
		prog: &ir.Program{}, result: result, kind: kind, places: newIndex(), ids: newIDSet(),
		bodies: map[*ir.Func]*body{}, callers: map[string][]*body{}, phrases: map[*display.Node]string{},
	}
	if spec == nil {
		return p, nil
	}
	if result == nil {
		var err error
		if p.result, err = analysis.Check(ctx, spec, analysis.Options{}); err != nil {
			return nil, err
		}
	}
	p.prog = spec.Program()
	document := p.prog.Text()
	p.title = document.Text
	p.sections = sectionsOf(document)
	for _, s := range p.sections {
		p.enter(s)
	}
	for _, fn := range p.prog.Funcs {
		if !fn.Library {
			p.placeSteps(fn)
		}
	}
	return p, nil
}

func (p *page) write(to io.Writer) error {
	p.gatherContext()
	var w web.Writer
	p.writeFrame(&w)
	document := web.Page{
		Title: p.name() + " · stepcheck",
		Style: web.Join(assets, "assets/frame.css", "assets/page.css"),
		Script: web.Link(assets, "assets/place.js", "assets/tip.js", "assets/reach.js", "assets/explain.js", "assets/sidebar.js",
			"assets/search.js", "assets/keys.js"),
		Body: w.HTML(),
	}
	return document.Write(to)
}
