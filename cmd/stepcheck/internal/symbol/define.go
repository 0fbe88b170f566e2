package symbol

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// Definitions returns where a name is defined, which may be in a library.
func (x Index) Definitions(m Mention) []source.Span {
	var found []source.Span
	switch m.Kind {
	case Alias:
		return x.aliasDefinitions(m)
	case Nonterminal:
		return x.productions(m.Name())
	case Field:
		for _, decl := range x.Declarations(m.Name()) {
			found = append(found, decl.Span)
		}
	}
	for _, fn := range x.Signatures(m.Kind, m.Name()) {
		found = append(found, nameIn(fn.Header, m.Name()))
	}
	found = slices.DeleteFunc(found, func(span source.Span) bool { return span.File == nil })
	if len(found) == 0 && m.Kind == Field && x.Program.FieldNames[m.Name()] {
		found = x.Mentions(m)
		return found[:min(1, len(found))] // only prose or a step introduces it
	}
	return slices.Compact(found)
}

// A Declaration is that of a field in one kind of Record or object.
type Declaration struct {
	ir.FieldDecl
	Owner string
}

// Declarations returns those of the fields with a name.
func (x Index) Declarations(field string) (found []Declaration) {
	for _, kind := range x.Program.Kinds {
		for _, decl := range kind.Fields {
			if decl.Name == field && decl.Span.File != nil {
				decl.Span = nameIn(decl.Span, field)
				found = append(found, Declaration{decl, kind.Name})
			}
		}
	}
	return stated(found, func(d Declaration) source.Span { return d.Span })
}

// nameIn narrows a span to the first place at which it has a name, if there is one.
func nameIn(span source.Span, name string) source.Span {
	for m := range scan(span) {
		if m.Name() == name {
			return m.Span
		}
	}
	return span
}

// productions returns the left-hand side of each production that defines a nonterminal.
func (x Index) productions(name string) (found []source.Span) {
	nonterminal := x.Program.Grammar.ByName[name]
	if nonterminal == nil {
		return nil
	}
	leftSide := regexp.MustCompile(`(?m)(?:^|>)[ \t]*(` + regexp.QuoteMeta(name) + `)(?:</ins>)?(?:\[[^\]\n]*\])?\s*:`)
	for _, form := range nonterminal.Forms {
		if form.Span.File == nil {
			continue
		}
		text := form.Span.File.Text[:form.Span.End]
		start := max(strings.LastIndex(text, "<emu-grammar"), 0)
		span := form.Span
		for _, at := range leftSide.FindAllStringSubmatchIndex(text[start:], -1) {
			span = span.Slice(int32(start+at[2]), int32(start+at[3]))
		}
		found = append(found, span)
	}
	return slices.Compact(found)
}

// CanRename says why a name cannot be changed, or returns nil.
func (x Index) CanRename(m Mention) error {
	definitions := x.Definitions(m)
	for _, span := range definitions {
		if span.File.Library != "" {
			return fmt.Errorf("%s is defined by %s, so it cannot be renamed here", m.Name(), span.File.Library)
		}
	}
	inLibrary := func(fn *ir.Func) bool { return fn.Library || fn.Amends }
	if slices.ContainsFunc(x.Signatures(m.Kind, m.Name()), inLibrary) {
		return fmt.Errorf("%s is defined by a library too, so it cannot be renamed here", m.Name())
	}
	return nil
}

// Rename returns the places to change, and what to write there. The new name
// may be given with its underscores, brackets or bars.
func (x Index) Rename(m Mention, given string) (places []source.Span, name string, err error) {
	if err := x.CanRename(m); err != nil {
		return nil, "", err
	}
	name = strings.Trim(strings.TrimSpace(given), "_[]|")
	length := nameLength(name)
	if m.Kind == Operation {
		length = wordLength(name)
	}
	switch {
	case name == "" || length < len(name) || '0' <= name[0] && name[0] <= '9':
		return nil, "", fmt.Errorf("%q is not a name: use letters and digits, with a letter first", given)
	case m.Kind == Nonterminal && (name[0] < 'A' || name[0] > 'Z'):
		return nil, "", errors.New("a nonterminal starts with a capital letter")
	case name != m.Name() && x.isTaken(m, name):
		return nil, "", fmt.Errorf("the name %s is taken", name)
	}
	return x.Mentions(m), name, nil
}

func (x Index) isTaken(m Mention, name string) bool {
	switch m.Kind {
	case Alias:
		return len(x.find(Alias, name, x.scope(m)...)) > 0
	case Nonterminal:
		return x.Program.Grammar.ByName[name] != nil
	case Field:
		return x.Program.FieldNames[name]
	default:
		return len(x.Signatures(m.Kind, name)) > 0
	}
}
