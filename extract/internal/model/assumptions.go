package model

// This file fits what the prelude assumes to the document. Where the document's
// own prose says the same, the assumption is confirmed. Where the document says
// otherwise, or no longer has the names, it gives way.

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// confirms reports whether some prose has every name and literal of a type of
// the prelude, and no literal for absence that the type lacks.
func confirms(prose, assumed markup.Passage) bool {
	if prose.IsEmpty() {
		return false
	}
	for _, t := range assumed.Tokens {
		plain := t.Kind == markup.Sign || t.Kind == markup.Word && !isCapitalised(t.Text) && t.Text != "function"
		if !plain && !mentions(prose, t) {
			return false
		}
	}
	return !slices.ContainsFunc(prose.Tokens, func(t markup.Token) bool { return standsForAbsence(t) && !mentions(assumed, t) })
}

// confirms reports whether a type of the prelude is borne out by the paragraph that
// defines a term, or by a sentence about the term in the clauses around that.
func (t term) confirms(assumed markup.Passage) bool {
	found := confirms(t.paragraph, assumed)
	if t.clause == nil || t.clause.parent == nil {
		return found
	}
	t.clause.parent.node.Walk(func(n *markup.Node) bool {
		if !found && (n.Is(markup.Paragraph) || n.Is(markup.Meaning)) && strings.Contains(n.Inner.Text(), t.name) {
			for sentence := range n.Passage().Sentences() {
				found = found || sentence.Contains(t.name) && confirms(sentence, assumed)
			}
		}
		return !found && !n.Is(markup.Aside)
	})
	return found
}

func mentions(prose markup.Passage, word markup.Token) bool {
	return slices.ContainsFunc(prose.Tokens, func(t markup.Token) bool { return strings.EqualFold(singular(t.Text), singular(word.Text)) })
}

func standsForAbsence(t markup.Token) bool {
	return t.Kind == markup.Enum || t.Text == "*null*" || t.Text == "*undefined*"
}

// dropAssumedFields removes the fields that the prelude gives a kind and the
// document does not. They stay only where the document speaks of them, and has
// no list of its own.
func (l *linker) dropAssumedFields(k *kind) {
	listed := k.listed && slices.ContainsFunc(k.fields, func(f *field) bool { return f.basis != ir.Assumed })
	before := len(k.fields)
	k.fields = slices.DeleteFunc(k.fields, func(f *field) bool {
		return f.basis == ir.Assumed && (listed || k.stated && !f.essential && !l.mentioned[f.name])
	})
	k.Open = k.Open || !listed && !k.Object && len(k.fields) < before // they may have other names here
}

// fitted returns a type of the prelude without the enums and the fields that the
// document never mentions. If they may have other names there, unknown takes their place.
func (l *linker) fitted(t *ir.Type, mayBeRenamed func() bool) *ir.Type {
	switch {
	case t == nil:
		return nil
	case slices.ContainsFunc(t.Fields, func(f ir.FieldDecl) bool { return f.Name != "" && !l.mentioned[f.Name] }):
		return &ir.Type{Kind: t.Kind, Loose: true, Span: t.Span}
	case l.isUnusedEnum(t):
		return &ir.Type{Kind: ir.Unknown}
	}
	copied := *t
	copied.Args, copied.Fields = nil, slices.Clone(t.Fields)
	for _, arg := range t.Args {
		if t.Kind != ir.Union || !l.isUnusedEnum(arg) || mayBeRenamed() {
			copied.Args = append(copied.Args, l.fitted(arg, always))
		}
	}
	for i, f := range t.Fields {
		copied.Fields[i].Type = l.fitted(f.Type, always)
	}
	switch {
	case t.Kind != ir.Union || len(copied.Args) > 1:
		return &copied
	case len(copied.Args) == 1:
		return copied.Args[0]
	}
	return &ir.Type{Kind: ir.Unknown}
}

func always() bool { return true }

func (l *linker) isUnusedEnum(t *ir.Type) bool { return t.Kind == ir.Enum && !l.says("~"+t.Name+"~") }

// holdsEnums reports whether a step sets a field to an enum, or tests it for one.
func (l *linker) holdsEnums(f *field) bool {
	return slices.ContainsFunc([]string{"]] to ~", "]] is ~", "]] is not ~"}, func(words string) bool { return l.says("[[" + f.name + words) })
}

// says reports whether the source of any text but the prelude has some words.
func (l *linker) says(words string) bool {
	found, known := l.said[words]
	if !known {
		found = slices.ContainsFunc(l.units[1:], func(u *unit) bool {
			return slices.ContainsFunc(u.Tree.Files, func(f *source.File) bool { return strings.Contains(f.Text, words) })
		})
		l.said[words] = found
	}
	return found
}
