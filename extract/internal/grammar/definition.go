package grammar

import (
	"html"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// A Compiler compiles the steps of a Func.
type Compiler = func(prog *ir.Program, fn *ir.Func, edit *ir.Edit) *ir.Body

// Complete lets a program's grammar be read in full, when that is first asked for.
func Complete(prog *ir.Program, compile Compiler) {
	prog.Grammar.Likenesses = sync.OnceValue(func() map[ir.Case]*ir.Form { return readLikenesses(prog) })
	prog.Grammar.Definitions = sync.OnceValue(func() []*ir.Definition {
		r := &reader{prog: prog, compile: compile, abbreviations: readAbbreviations(prog.Tables)}
		for range prog.Grammar.Nonterminals {
			r.definitions = append(r.definitions, new(ir.Definition))
		}
		for _, passage := range prog.Grammar.Passages {
			r.readPassage(passage)
		}
		return r.definitions
	})
}

// A reader reads a grammar in full.
type reader struct {
	prog          *ir.Program
	compile       Compiler
	abbreviations map[string]ir.Part
	definitions   []*ir.Definition
}

func (r *reader) readPassage(passage ir.Passage) {
	qualities := r.readProse(passage.Prose)
	stated := map[*ir.Definition][]*ir.Alternative{}
	replaced := map[*ir.Definition]bool{}
	for _, a := range parse(passage.Content) {
		d := r.definitions[r.prog.Grammar.ByName[a.name].Index]
		for _, name := range words(a.params) {
			if !slices.Contains(d.Params, name) {
				// A definition with other parameters leaves nothing of the earlier one.
				d.Params, replaced[d] = append(d.Params, name), true
			}
		}
		stated[d] = append(stated[d], r.alternatives(a, qualities)...)
	}
	for _, form := range r.deletedForms(passage.Content) {
		d := r.definitions[form.Owner.Index]
		d.Alternatives = slices.DeleteFunc(d.Alternatives, func(a *ir.Alternative) bool { return a.Form == form })
	}
	for d, alternatives := range stated {
		for _, a := range alternatives {
			if !slices.ContainsFunc(d.Alternatives, func(known *ir.Alternative) bool { return known.Form == a.Form }) {
				a.Guard = slices.Concat(a.Guard, qualities.Guard)
			}
		}
		if replaced[d] {
			d.Alternatives = nil
		}
		d.Alternatives = merge(d.Alternatives, alternatives)
	}
}

// merge joins what a passage states of a nonterminal with what was known. The
// passage's order and annotations hold, unless it applies only to some goals.
func merge(known, stated []*ir.Alternative) []*ir.Alternative {
	first, second := stated, known
	if len(stated) > 0 && stated[0].NotForGoal != "" {
		first, second = known, stated
	}
	given := map[*ir.Form]bool{}
	for _, a := range first {
		given[a.Form] = true
	}
	return append(first, slices.DeleteFunc(second, func(a *ir.Alternative) bool { return given[a.Form] })...)
}

var (
	insertions   = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?s)<ins\b.*?</ins>`) })
	deletionTags = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`</?del\b[^>]*>`) })
)

// deletedForms returns the forms that a passage had before its marked changes.
func (r *reader) deletedForms(content source.Span) []*ir.Form {
	if !strings.Contains(content.Text(), "<del") {
		return nil
	}
	before := deletionTags().ReplaceAllString(insertions().ReplaceAllString(content.Text(), ""), "")
	forms := Resolve(r.prog.Grammar, (&source.File{Text: before}).Span())
	return slices.DeleteFunc(forms, func(f *ir.Form) bool { return f.Index < 0 })
}

// alternatives returns one for each choice of the optional symbols.
func (r *reader) alternatives(a alternative, qualities ir.Alternative) (all []*ir.Alternative) {
	n := r.readNotation(a.text)
	expand(n.parts, func(p part) bool { return p.optional }, func(parts []part) {
		one := qualities
		one.Guard, one.Except = n.guard, n.except
		one.Symbols = slices.Grow(one.Symbols, len(parts))
		written := make([]symbol, 0, 16)
		for _, p := range parts {
			one.Symbols = append(one.Symbols, p.Part)
			if p.written != "" {
				written = append(written, symbol{text: p.written})
			}
		}
		if one.Form = r.prog.Grammar.ByText[spell(a.name, written)]; one.Form == nil {
			return
		}
		if n.condition != "" {
			one.Condition, one.Contextual = r.condition(one.Form, n.condition), strings.Contains(n.condition, "contain")
		}
		all = append(all, &one)
	})
	return all
}

// condition makes the steps that decide a "but only if".
func (r *reader) condition(form *ir.Form, text string) *ir.Func {
	steps := "\n1. If " + html.EscapeString(text) + ", return *true*.\n1. Return *false*.\n"
	file := &source.File{Name: form.Span.File.Name, Library: form.Span.File.Library, Text: steps}
	fn := &ir.Func{
		Name: "Condition", Title: "the condition of " + form.Text, Kind: ir.DirectedCase, Clause: &ir.Clause{Span: form.Span},
		Header: form.Span, Forms: []*ir.Form{form}, Notation: ir.Steps, Source: file.Span(),
	}
	if r.compile != nil {
		fn.Compile = func(edit *ir.Edit) *ir.Body { return r.compile(r.prog, fn, edit) }
	}
	return fn
}

// ProseAround returns the paragraphs that may qualify an emu-grammar.
func ProseAround(n *markup.Node) (prose []source.Span) {
	before := n.Prev
	if before.Is(markup.Subtitle) {
		before = before.Prev
	}
	// A paragraph that directly follows another passage speaks of that one.
	for ; before.Is(markup.Paragraph) && !before.Prev.Is(markup.Syntax); before = before.Prev {
		prose = append(prose, before.Inner)
	}
	if n.Next.Is(markup.Paragraph) {
		prose = append(prose, n.Next.Inner)
	}
	return prose
}

var qualifiers = sync.OnceValue(func() (q struct{ goal, enclosure, follower, spared *regexp.Regexp }) {
	q.goal = regexp.MustCompile(`not allowed when parsing source (?:text|code) using the goal symbol \|(\w+)\|`)
	q.enclosure = regexp.MustCompile(`as if each matching occurrence of \|(\w+)[^|]*\| was the sole \|(\w+)\| of an? \|(\w+)\|`)
	q.follower = regexp.MustCompile(`immediately following an? \|(\w+)\| must not be ([^.]*)`)
	q.spared = regexp.MustCompile(`none of these extensions change .* when parsing with the \[(\w+)\] parameter present`)
	return q
})

// readProse returns what some paragraphs say of each alternative next to them,
// and records what they say of a nonterminal. The Guard is for new alternatives alone.
func (r *reader) readProse(prose []source.Span) (qualities ir.Alternative) {
	for _, paragraph := range prose {
		text := markup.Text(paragraph)
		if strings.Contains(text, "only applies when parsing non-strict code") {
			qualities.NonStrict = true
		}
		if strings.Contains(text, "considered only if previous") {
			qualities.Ordered = true
		}
		if m := qualifiers().spared.FindStringSubmatch(text); m != nil {
			qualities.Guard = []ir.Argument{{Sign: '~', Name: m[1]}}
		}
		if m := qualifiers().goal.FindStringSubmatch(text); m != nil {
			qualities.NotForGoal = m[1]
		}
		if m := qualifiers().enclosure.FindStringSubmatch(text); m != nil {
			qualities.Enclosure = &ir.Enclosure{Child: m[1], Item: m[2], Container: m[3]}
		}
		if m := qualifiers().follower.FindStringSubmatch(text); m != nil && r.prog.Grammar.ByName[m[1]] != nil {
			d := r.definitions[r.prog.Grammar.ByName[m[1]].Index]
			for i, piece := range strings.Split(m[2], "|") {
				if i%2 == 1 {
					d.NotBefore = append(d.NotBefore, piece)
				}
			}
		}
	}
	return qualities
}
