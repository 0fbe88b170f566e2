// Package grammar reads the productions of a specification, and finds the
// forms to which an algorithm or a step refers.
package grammar

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// New returns a grammar with no productions.
func New() *ir.Grammar {
	return &ir.Grammar{ByName: map[string]*ir.Nonterminal{}}
}

// Define adds the productions in the content of an emu-grammar. A nonterminal
// that is there already gains the forms that it lacks, which is how an annex
// or a proposal extends a production.
func Define(g *ir.Grammar, content source.Span) {
	for _, a := range parse(content) {
		owner := g.ByName[a.name]
		if owner == nil {
			owner = &ir.Nonterminal{Name: a.name, Lexical: len(a.colons) > 1}
			g.ByName[a.name] = owner
			g.Nonterminals = append(g.Nonterminals, owner)
		}
		a.expand(func(symbols []symbol) {
			if find(owner, symbols) == nil {
				owner.Forms = append(owner.Forms, newForm(owner, a, symbols))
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
	for _, a := range parse(content) {
		owner := g.ByName[a.name]
		if owner == nil {
			owner = &ir.Nonterminal{Name: a.name, Lexical: len(a.colons) > 1}
		}
		a.expand(func(symbols []symbol) {
			form := find(owner, symbols)
			if form == nil {
				form = newForm(owner, a, symbols)
			}
			if !slices.Contains(forms, form) {
				forms = append(forms, form)
			}
		})
	}
	return forms
}

const emptyForm = "[empty]"

func newForm(owner *ir.Nonterminal, a alternative, symbols []symbol) *ir.Form {
	form := &ir.Form{Owner: owner, Text: format(a, symbols), Guarded: a.guarded, Span: a.span}
	for _, s := range symbols {
		if s.nonterminal {
			form.Children = append(form.Children, s.text)
		}
	}
	return form
}

func format(a alternative, symbols []symbol) string {
	words := make([]string, 0, 16)
	words = append(words, a.name, a.colons)
	for _, s := range symbols {
		words = append(words, s.text)
	}
	if len(symbols) == 0 {
		words = append(words, emptyForm)
	}
	return strings.Join(words, " ")
}

// find looks for a form by its right-hand side.
func find(owner *ir.Nonterminal, symbols []symbol) *ir.Form {
	for _, form := range owner.Forms {
		if spells(strings.TrimLeft(form.Text[len(owner.Name)+1:], ":"), symbols) {
			return form
		}
	}
	return nil
}

// spells reports whether text is the symbols, each after a space.
func spells(text string, symbols []symbol) bool {
	if len(symbols) == 0 {
		return text[1:] == emptyForm
	}
	for _, s := range symbols {
		if text == "" || text[0] != ' ' || !strings.HasPrefix(text[1:], s.text) {
			return false
		}
		text = text[1+len(s.text):]
	}
	return text == ""
}
