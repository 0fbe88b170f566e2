package debug

import (
	"cmp"
	"fmt"
	"html"
	"path"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/display"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
	"github.com/stepcheck/stepcheck/internal/web"
)

// A catalog numbers the algorithms, for the page to name them by.
type catalog struct {
	prog  *ir.Program
	funcs []*ir.Func
	ids   map[*ir.Func]int
}

func newCatalog(prog *ir.Program) *catalog {
	c := &catalog{prog: prog, ids: map[*ir.Func]int{}}
	for _, fn := range prog.Funcs {
		if fn.Notation != ir.SignatureOnly {
			c.id(fn)
		}
	}
	return c
}

// hasEnvironments reports whether the language keeps its variables as ECMAScript does.
func (c *catalog) hasEnvironments() bool {
	return slices.ContainsFunc(c.prog.Kinds, func(k *ir.Kind) bool { return k.Name == "Declarative Environment Record" })
}

// id returns the number of an algorithm. One that the host has derived from another gets it when it is first seen to run.
func (c *catalog) id(fn *ir.Func) int {
	id, ok := c.ids[fn]
	if !ok {
		id = len(c.funcs)
		c.ids[fn], c.funcs = id, append(c.funcs, fn)
	}
	return id
}

// A stepRef names a step by its algorithm's number and its place in ir.Body.Steps.
type stepRef struct {
	Algorithm int `json:"algorithm"`
	Step      int `json:"step"`
}

// body returns that of an algorithm, or nil if there is none such.
func (c *catalog) body(id int) *ir.Body {
	if id < 0 || id >= len(c.funcs) {
		return nil
	}
	return c.funcs[id].Body()
}

// step returns nil if there is none such.
func (c *catalog) step(ref stepRef) *ir.Step {
	if body := c.body(ref.Algorithm); body != nil && 0 <= ref.Step && ref.Step < len(body.Steps) {
		return body.Steps[ref.Step]
	}
	return nil
}

// stops returns the places of the steps at which a run can be held. One such as "Else," has no instruction of its own.
func stops(body *ir.Body) []int {
	runs := map[*ir.Step]bool{}
	ir.InspectBlock(body.Block, func(in ir.Instr) { runs[in.Where().Step] = true })
	places := []int{}
	for i, step := range body.Steps {
		if runs[step] {
			places = append(places, i)
		}
	}
	return places
}

func fileName(f *source.File) string { return path.Join(f.Library, f.Name) }

// stepAt returns the step on a line.
func (c *catalog) stepAt(file string, line int) (stepRef, bool) {
	holdsLine := func(s source.Span) bool {
		return s.File != nil && fileName(s.File) == file && s.File.Position(s.Start).Line <= line && line <= s.File.Position(s.End).Line
	}
	for id, fn := range c.funcs {
		if !holdsLine(fn.Source) && len(fn.Patches) == 0 || fn.Body() == nil || fn.Kind == ir.Shorthand {
			continue
		}
		for _, i := range stops(fn.Body()) {
			if holdsLine(fn.Body().Steps[i].Span) {
				return stepRef{id, i}, true
			}
		}
	}
	return stepRef{}, false
}

// An algorithmView is an algorithm as the page shows it.
type algorithmView struct {
	Heading web.HTML `json:"heading"`
	Grammar web.HTML `json:"grammar"` // the productions of a case
	Place   string   `json:"place"`
	Steps   web.HTML `json:"steps"`
	Stops   []int    `json:"stops"`
	Numbers []string `json:"numbers"` // of all the steps
}

func (c *catalog) view(id int) (algorithmView, bool) {
	body := c.body(id)
	if body == nil {
		return algorithmView{}, false
	}
	fn := c.funcs[id]
	v := algorithmView{Heading: heading(fn), Grammar: productions(fn.Forms...), Steps: web.Algorithm(c.prog, fn), Stops: stops(body)}
	for _, step := range body.Steps {
		v.Numbers = append(v.Numbers, step.Number)
	}
	if file := fn.Source.File; file != nil {
		v.Place = fmt.Sprintf("%s:%d", fileName(file), file.Position(fn.Source.Start).Line)
	}
	return v, true
}

func productions(forms ...*ir.Form) web.HTML {
	var text strings.Builder
	for _, form := range forms {
		text.WriteString("<emu-grammar>" + html.EscapeString(form.Text) + "</emu-grammar>")
	}
	var w web.Writer
	w.Set(extract.Typeset(display.Document, (&source.File{Text: text.String()}).Span()).Children, web.Unmarked{})
	return w.HTML()
}

func heading(fn *ir.Func) web.HTML {
	var w web.Writer
	w.Element("b", fn.Name)
	for i, p := range fn.Params {
		if i == 0 {
			w.Text(" ( ")
		} else {
			w.Text(", ")
		}
		if p.Rest {
			w.Text("...")
		}
		w.Element("var", p.Name)
	}
	if len(fn.Params) > 0 {
		w.Text(" )")
	}
	if owner := qualifier(fn); owner != "" && len(fn.Forms) == 0 {
		w.Element("small", " "+owner)
	}
	return w.HTML()
}

// qualifier returns what tells an algorithm from its namesakes: "of ordinary object".
func qualifier(fn *ir.Func) string {
	rest, _ := strings.CutPrefix(fn.Title, fn.Name)
	return strings.ReplaceAll(strings.TrimSpace(rest), "`", "")
}

// A match is an algorithm that a search has found.
type match struct {
	Algorithm int    `json:"algorithm"`
	Name      string `json:"name"`
	Qualifier string `json:"qualifier"`
}

const maxMatches = 200

// search returns the algorithms that have every word of a query in their title, productions or clause's id, the likeliest first.
func (c *catalog) search(query string) []match {
	words := strings.Fields(strings.ToLower(query))
	matches, ranks := []match{}, map[int]int{}
	for id, fn := range c.funcs {
		text := searchText(fn)
		if len(words) == 0 || fn.Kind == ir.Shorthand || slices.ContainsFunc(words, func(w string) bool { return !strings.Contains(text, w) }) {
			continue
		}
		matches, ranks[id] = append(matches, match{id, fn.Name, qualifier(fn)}), rank(strings.ToLower(fn.Name), words[0])
	}
	slices.SortStableFunc(matches, func(a, b match) int {
		return cmp.Or(ranks[a.Algorithm]-ranks[b.Algorithm], len(a.Name)-len(b.Name))
	})
	return matches[:min(len(matches), maxMatches)]
}

func searchText(fn *ir.Func) string {
	parts := []string{fn.Title}
	for _, form := range fn.Forms {
		parts = append(parts, form.Text)
	}
	if fn.Clause != nil {
		parts = append(parts, fn.Clause.ID)
	}
	return strings.ToLower(strings.Join(parts, " "))
}

func rank(name, word string) int {
	switch {
	case name == word:
		return 0
	case strings.HasPrefix(name, word), strings.HasSuffix(name, "."+word):
		return 1
	case strings.Contains(name, word):
		return 2
	default:
		return 3
	}
}
