package model

import (
	"maps"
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
	paragraph    markup.Passage
	list         *markup.Node // that comes next, if any
	unit         *unit
	clause       *clause
}

var definitions = phrase.NewWording[struct {
	Plural  bool
	Meaning markup.Passage
}](
	"[ , which ] < is $remainder:meaning | are #plural $remainder:meaning | have #plural $remainder >",
	", $choice:meaning",
	"choice = one of $remainder",
)

func (l *linker) terms(u *unit) []term {
	terms := make([]term, 0, len(u.definitions))
	var around source.Span
	var paragraph markup.Passage
	var sentences []markup.Passage
	for _, n := range u.definitions {
		name := n.Text()
		if name == "" || name[0] == '%' || strings.HasSuffix(name, "prototype object") || n.Parent.Inner.File != n.Inner.File {
			continue
		}
		if near := surroundings(n); near != around {
			around, paragraph = near, markup.Read(near)
			sentences = slices.Collect(paragraph.Sentences())
		}
		for len(sentences) > 0 && sentences[0].Span().End <= n.Inner.Start {
			sentences = sentences[1:]
		}
		t := term{name: name, span: n.Inner, paragraph: paragraph, unit: u, clause: u.enclosing(n)}
		if len(sentences) > 0 {
			t.before, t.rest = sentences[0].Around(n.Inner)
		}
		if n.Next.Is(markup.Bullets) {
			t.list = n.Next
		} else if n.Parent.Next.Is(markup.Bullets) {
			t.list = n.Parent.Next
		}
		said, _ := definitions.Match(&l.parser, t.rest)
		if t.meaning = said.Meaning; said.Plural || strings.HasSuffix(name, " Records") {
			t.name = singular(name)
		}
		terms = append(terms, t)
	}
	return terms
}

// surroundings returns the block that holds a dfn or, of a very long one, the part near it.
func surroundings(n *markup.Node) source.Span {
	const reach = 4 << 10 // bytes
	block := n.Parent.Inner
	if block.End-block.Start > 2*reach {
		block.Start, block.End = max(block.Start, n.Inner.Start-reach/4), min(block.End, n.Inner.End+reach/2)
	}
	return block
}

// nameType enters a named type. One of several words is also entered in lower
// case, since editions differ in which words they capitalise.
func (l *linker) nameType(name string, t *ir.Type) {
	l.prog.Types[name] = t
	if strings.Contains(name, " ") {
		l.prog.Types[strings.ToLower(name)] = t
		phrase.AddPrefixes(l.prog.TypePrefixes, name)
	}
}

// readNamedTypes reads each term that is defined as a type: "A property key is
// either a String or a Symbol". The second round is for those that use a term
// which is defined after them.
func (l *linker) readNamedTypes(terms []term) {
	l.nameType(completionRecord, phrase.TypeOfCompletions())
	terms = slices.DeleteFunc(terms, func(t term) bool { return l.kinds.named(t.name) != nil || t.name == completionRecord })
	own := map[string]term{}
	for _, t := range terms {
		if !t.unit.prelude {
			own[t.name] = t
		}
	}
	assumed := map[string]bool{}
	for range 2 {
		terms = slices.DeleteFunc(terms, func(t term) bool {
			typ := l.typeOfTerm(t)
			switch {
			case typ == nil:
				return false
			case t.unit.prelude && l.prog.Types[t.name] != nil && !assumed[t.name]:
				return true
			case !t.unit.prelude && assumed[t.name] && (isLoose(typ) || hasUnknown(typ)):
				return false // the prelude says more than is understood of this
			}
			assumed[t.name] = t.unit.prelude
			if defined := own[t.name]; !t.unit.prelude {
				l.nameType(t.name, restingOn(ir.Described, typ))
			} else if defined.confirms(t.meaning) {
				l.nameType(t.name, placed(restingOn(ir.Described, typ), defined.span))
			} else {
				l.nameType(t.name, restingOn(ir.Assumed, l.fitted(typ, always)))
			}
			return !hasUnknown(typ)
		})
	}
	maps.DeleteFunc(assumed, func(_ string, still bool) bool { return !still })
	l.followRenamedTerms(slices.Sorted(maps.Keys(assumed)), terms)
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
