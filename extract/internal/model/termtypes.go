package model

// This file reads the type that a sentence gives a term.

import (
	"slices"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/extract/internal/phrase"
	"github.com/stepcheck/stepcheck/internal/ir"
)

var representedTypes = phrase.NewWording[struct{ Type markup.Passage }](
	"$plain that|which is [ $plain ] represented as $remainder:type")

// typeOfTerm returns the type that a sentence gives a term, or nil.
func (l *linker) typeOfTerm(t term) *ir.Type {
	if t.meaning.IsEmpty() || t.before.EndsWith("the", "The") || phrase.TypeIsBuiltIn(t.name) {
		return nil // "The X is ..." names a value
	}
	if t.meaning.Contains("opaque value") {
		return &ir.Type{Kind: ir.Atom, Name: t.name}
	}
	if t.meaning.Contains("represented") {
		if said, ok := representedTypes.Match(&l.parser, t.meaning); ok {
			t.meaning = said.Type
		}
	}
	typ := l.typeOfRows(t)
	if typ == nil {
		typ = l.typeOfList(t)
	}
	if typ == nil {
		typ = l.describedType(t.meaning)
	}
	switch {
	case typ == nil:
		return nil
	case size(typ) > maxTypeSize:
		return &ir.Type{Kind: ir.Unknown}
	case typ.Kind != ir.Union && typ.Kind != ir.ClosureType && t.meaning.Contains("that", "which", "used"):
		loose := *typ // what it is used for tells it from others of the type
		loose.Loose = true
		return &loose
	}
	return typ
}

var listIntroductions = phrase.NewWording[struct{}]("< either | one|any of > [ $plain ] :")

// typeOfList reads "is one of these:" and the list of alternatives after it, or returns nil.
func (l *linker) typeOfList(t term) *ir.Type {
	if t.list == nil {
		return nil
	}
	if _, ok := listIntroductions.Match(&l.parser, t.meaning); !ok {
		return nil
	}
	union, understood := &ir.Type{Kind: ir.Union, Span: t.list.Inner}, false
	for item := range t.list.Children(markup.Bullet) {
		words := item.Passage()
		for words.EndsWith(",", ";", "or") {
			words = words.Slice(0, len(words.Tokens)-1)
		}
		switch alternative := l.describedType(words); {
		case words.IsEmpty():
		case alternative == nil:
			union.Args = append(union.Args, &ir.Type{Kind: ir.Unknown})
		case alternative.Kind == ir.Union:
			union.Args, understood = append(union.Args, alternative.Args...), true
		default:
			union.Args, understood = append(union.Args, alternative), true
		}
	}
	if !understood {
		return nil
	}
	return union
}

var rowSelections = phrase.NewWording[struct{ General, Column, Table, Value markup.Passage }](
	"$plain:general < for which the [ corresponding ] | whose > $title:column [ value ] [ in $ref:table ] is $token:value" +
		" [ , and a|an $remainder ]")

// typeOfRows reads "is a unit whose Category in <a table> is ~date~": those values of
// another term that stand in some rows. It returns nil for other words.
func (l *linker) typeOfRows(t term) *ir.Type {
	if !t.meaning.Contains("whose", "for which") {
		return nil
	}
	said, ok := rowSelections.Match(&l.parser, t.meaning)
	if !ok {
		return nil
	}
	for ref := range t.paragraph.Each(markup.Reference) {
		if said.Table.IsEmpty() {
			said.Table = ref
		}
	}
	general, rows := l.statedType(said.General), l.prog.Tables[said.Table.Name()]
	if rows == nil || general == nil || general.Kind != ir.Union {
		return nil
	}
	column := (&table{Table: rows}).column(phrase.Words(said.Column.Tokens))
	some := &ir.Type{Kind: ir.Union, Span: t.meaning.Span()}
	for _, row := range rows.Rows {
		if column < 0 || column >= len(row) || markup.Text(row[column]) != said.Value.Text() {
			continue
		}
		value := l.statedType(markup.Read(row[0]))
		i := slices.IndexFunc(general.Args, func(arg *ir.Type) bool { return arg.String() == value.String() })
		if i < 0 {
			return nil
		}
		selected := *general.Args[i]
		selected.Selected = true
		some.Args = append(some.Args, &selected)
	}
	if some.Args == nil {
		return nil
	}
	return some
}
