// Package grammar reads the productions of a specification, and finds the
// forms to which an algorithm or a step refers.
package grammar

import (
	"cmp"

	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// New returns a grammar with no productions.
func New() *ir.Grammar {
	return &ir.Grammar{ByName: map[string]*ir.Nonterminal{}, ByText: map[string]*ir.Form{}}
}

// Define adds the productions in the content of an emu-grammar. A nonterminal
// that is there already gains the forms that it lacks, which is how an annex
// or a proposal extends a production. The prose is the paragraphs next to it.
func Define(g *ir.Grammar, content source.Span, prose ...source.Span) {
	g.Passages = append(g.Passages, ir.Passage{Content: content, Prose: prose})
	for _, a := range parse(content) {
		owner := g.ByName[a.name]
		if owner == nil {
			owner = &ir.Nonterminal{Name: a.name, Lexical: len(a.colons) > 1, Index: len(g.Nonterminals)}
			g.ByName[a.name] = owner
			g.Nonterminals = append(g.Nonterminals, owner)
		}
		a.expand(func(symbols []symbol) {
			if key := spell(a.name, symbols); g.ByText[key] == nil {
				form := newForm(owner, a, symbols)
				form.Index = len(g.Forms)
				g.ByText[key], g.Forms, owner.Forms = form, append(g.Forms, form), append(owner.Forms, form)
			}
		})
	}
}

// Resolve returns the forms that the content of an emu-grammar refers to, in
// order and without repeats. It does not change the grammar. For a form that
// the grammar lacks it makes one that is not among its Owner's Forms, so that
// the children are known all the same.
func Resolve(g *ir.Grammar, content source.Span) []*ir.Form {
	var forms []*ir.Form
	seen, lacking := map[*ir.Form]bool{}, map[string]*ir.Form{}
	for _, a := range parse(content) {
		owner := g.ByName[a.name]
		if owner == nil {
			owner = &ir.Nonterminal{Name: a.name, Lexical: len(a.colons) > 1, Index: -1}
		}
		a.expand(func(symbols []symbol) {
			var room [128]byte
			key := appendSpelling(room[:0], a.name, symbols)
			form := cmp.Or(g.ByText[string(key)], lacking[string(key)])
			if form == nil {
				form = newForm(owner, a, symbols)
				lacking[string(key)] = form
			}
			if !seen[form] {
				forms, seen[form] = append(forms, form), true
			}
		})
	}
	return forms
}

func newForm(owner *ir.Nonterminal, a alternative, symbols []symbol) *ir.Form {
	form := &ir.Form{Owner: owner, Text: spell(a.name+" "+a.colons, symbols), Guarded: a.guarded, Span: a.span, Index: -1}
	for _, s := range symbols {
		if s.nonterminal {
			form.Children = append(form.Children, s.text)
		}
		if s.ordinal > 0 {
			form.Ordinals = append(form.Ordinals, s.ordinal)
		}
	}
	if len(form.Ordinals) < len(form.Children) {
		form.Ordinals = nil
	}
	return form
}

// spell writes the symbols of a form after its left-hand side.
func spell(left string, symbols []symbol) string {
	var room [128]byte
	return string(appendSpelling(room[:0], left, symbols))
}

func appendSpelling(text []byte, left string, symbols []symbol) []byte {
	text = append(text, left...)
	for _, s := range symbols {
		text = append(append(text, ' '), s.text...)
	}
	if len(symbols) == 0 {
		text = append(text, " [empty]"...)
	}
	return text
}
