package model

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/extract/internal/phrase"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// A term is a dfn with the sentence that defines it.
type term struct {
	name         string // in the singular
	span         source.Span
	before, rest markup.Passage // the sentence on each side of it
	meaning      markup.Passage // what follows "is" or "are"
	unit         *unit
	clause       *clause
}

var definitions = phrase.NewWording[struct {
	Plural  bool
	Meaning markup.Passage
}]("[ , which ] < is $remainder:meaning | are #plural $remainder:meaning | have #plural $remainder >")

func (l *linker) terms(u *unit) []term {
	terms := make([]term, 0, len(u.definitions))
	var around *markup.Node
	var sentences []markup.Passage
	for _, n := range u.definitions {
		name := n.Text()
		if name == "" || name[0] == '%' || strings.HasSuffix(name, "prototype object") || n.Parent.Inner.File != n.Inner.File {
			continue
		}
		if n.Parent != around {
			around, sentences = n.Parent, slices.Collect(n.Parent.Passage().Sentences())
		}
		for len(sentences) > 0 && sentences[0].Span().End <= n.Inner.Start {
			sentences = sentences[1:]
		}
		t := term{name: name, span: n.Inner, unit: u, clause: u.enclosing(n)}
		if len(sentences) > 0 {
			t.before, t.rest = sentences[0].Around(n.Inner)
		}
		said, _ := definitions.Match(&l.parser, t.rest)
		if t.meaning = said.Meaning; said.Plural || strings.HasSuffix(name, " Records") {
			t.name = singular(name)
		}
		terms = append(terms, t)
	}
	return terms
}

// nameType enters a named type. One of several words is also entered in lower
// case, since editions differ in which words they capitalise.
func (l *linker) nameType(name string, t *ir.Type) {
	l.prog.Types[name] = t
	if strings.Contains(name, " ") {
		l.prog.Types[strings.ToLower(name)] = t
	}
}

// readNamedTypes reads each term that is defined as a type: "A property key is
// either a String or a Symbol". The second round is for those that use a term
// which is defined after them.
func (l *linker) readNamedTypes(terms []term) {
	l.nameType(completionRecord, phrase.TypeOfCompletions())
	assumed := map[string]bool{}
	for range 2 {
		terms = slices.DeleteFunc(terms, func(t term) bool {
			if l.kinds.named(t.name) != nil || t.name == completionRecord {
				return true
			}
			typ := l.typeOfTerm(t)
			if typ == nil {
				return false
			}
			switch {
			case t.unit.prelude && l.prog.Types[t.name] != nil && !assumed[t.name]:
				return true
			case !t.unit.prelude && assumed[t.name] && (isLoose(typ) || hasUnknown(typ)):
				return false // the prelude says more than is understood of this
			}
			assumed[t.name] = t.unit.prelude
			l.nameType(t.name, restingOn(t.unit.basis(ir.Described), typ))
			return !hasUnknown(typ)
		})
	}
}

// maxTypeSize bounds the parts of a named type, which could otherwise double
// with each definition.
const maxTypeSize = 500

func size(t *ir.Type) int {
	n := 1
	for _, arg := range t.Args {
		n += size(arg)
	}
	for _, f := range t.Fields {
		if f.Type != nil {
			n += size(f.Type)
		}
	}
	return n
}

func isLoose(t *ir.Type) bool { return t.Loose || slices.ContainsFunc(t.Args, isLoose) }

// typeOfTerm returns the type that a sentence gives a term, or nil.
func (l *linker) typeOfTerm(t term) *ir.Type {
	if t.meaning.IsEmpty() || t.before.EndsWith("the", "The") || phrase.TypeIsBuiltIn(t.name) {
		return nil // "The X is ..." names a value
	}
	if t.meaning.Contains("opaque value") {
		return &ir.Type{Kind: ir.Atom, Name: t.name}
	}
	typ := l.describedType(t.meaning)
	if typ != nil && size(typ) > maxTypeSize {
		return &ir.Type{Kind: ir.Unknown}
	}
	if typ != nil && typ.Kind != ir.Union && typ.Kind != ir.ClosureType && t.meaning.Contains("that", "which", "used") {
		loose := *typ // what it is used for tells it from others of the type
		loose.Loose = true
		return &loose
	}
	return typ
}

// withoutUnusedEnums fits a type of the prelude to an edition, by dropping the
// enums that the edition never mentions.
func (l *linker) withoutUnusedEnums(t *ir.Type) *ir.Type {
	if t.Kind != ir.Union {
		return t
	}
	fitted := *t
	fitted.Args = slices.DeleteFunc(slices.Clone(t.Args), func(arg *ir.Type) bool {
		return arg.Kind == ir.Enum && !l.mentionsEnum(arg.Name)
	})
	if len(fitted.Args) < len(t.Args) && slices.ContainsFunc(fitted.Args, func(arg *ir.Type) bool { return arg.Kind == ir.Enum }) {
		fitted.Args = append(fitted.Args, &ir.Type{Kind: ir.Unknown}) // one of a set of enums has another name here
	}
	switch len(fitted.Args) {
	case 0:
		return nil
	case 1:
		return fitted.Args[0]
	}
	return &fitted
}

func (l *linker) mentionsEnum(name string) bool {
	found, known := l.enums[name]
	if !known {
		found = slices.ContainsFunc(l.units[1:], func(u *unit) bool {
			return slices.ContainsFunc(u.Tree.Files, func(f *source.File) bool { return strings.Contains(f.Text, "~"+name+"~") })
		})
		l.enums[name] = found
	}
	return found
}
