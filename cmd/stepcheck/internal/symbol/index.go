package symbol

import (
	"slices"
	"strings"
	"unicode"

	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// An Index answers for one version of a specification.
type Index struct {
	Program *ir.Program
	Files   []*source.File // its own, not its libraries'
}

// At returns the name that is written at an offset, or that ends there.
func (x Index) At(file *source.File, offset int32) (found Mention, ok bool) {
	for m := range scan(file.Span()) {
		if m.Span.Start > offset+int32(len("[[")) {
			break
		}
		if m.Span.End+int32(len("]]")) < offset {
			continue
		}
		if written := m.Written(); written.Start <= offset && offset <= written.End {
			if m, named := x.resolve(m); named {
				found, ok = m, true
			}
		}
	}
	return found, ok
}

// resolve tells whether a word names an operation or a method.
func (x Index) resolve(m Mention) (Mention, bool) {
	if m.Kind != word {
		return m, true
	}
	name := m.Name()
	isMethod := x.Program.Methods[name] != nil
	isOperation := x.Program.Operations[name] != nil || x.Program.Directed[name] != nil
	if !isMethod && !isOperation {
		return m, false
	}
	heading := x.headingOf(m)
	switch {
	case strings.HasSuffix(m.before(), "."), heading != nil && heading.Kind == ir.ConcreteMethod:
		m.Kind = Method
		return m, isMethod && x.isUse(m)
	case heading != nil && heading.Kind == ir.Builtin:
		return m, false
	case isOperation:
		m.Kind = Operation
	default:
		m.Kind = Method
	}
	return m, heading != nil || x.isUse(m)
}

// headingOf returns the algorithm of that name in whose heading a word stands, or nil.
func (x Index) headingOf(m Mention) *ir.Func {
	for _, fn := range x.Program.Funcs {
		if fn.Header.Contains(m.Span) && fn.Name == m.Name() {
			return fn
		}
	}
	return nil
}

// isUse tells the name of an algorithm from the same word in a sentence: "Set(_O_, ...)" from "Set _x_ to".
func (x Index) isUse(m Mention) bool {
	name, before, after := m.Name(), m.before(), strings.TrimPrefix(m.after(), "</ins>")
	switch {
	case strings.HasSuffix(before, "%"):
		return false
	case strings.HasPrefix(after, "("), strings.HasSuffix(before, `aoid="`), strings.HasSuffix(before, "Semantics: "):
		return true
	case strings.HasSuffix(before, "operation "), strings.HasPrefix(after, " abstract operation"):
		return true
	case x.Program.Directed[name] != nil && (m.inSteps || strings.HasPrefix(after, " of ")):
		return true
	case m.Kind == Method && strings.HasPrefix(after, " ("): // in a table of methods
		return true
	}
	return isCoined(name) && x.Program.Types[name] == nil && !strings.HasPrefix(after, " Record")
}

// isCoined reports whether a name has a capital after its first letter, as no word of the language does.
func isCoined(name string) bool { return strings.IndexFunc(name[1:], unicode.IsUpper) >= 0 }

// Mentions returns every place in the specification's own files that names what m does, in order.
func (x Index) Mentions(m Mention) []source.Span {
	var spans []source.Span
	if m.Kind == Alias {
		spans = x.scope(m)
	} else {
		for _, file := range x.Files {
			spans = append(spans, file.Span())
		}
	}
	return x.find(m.Kind, m.Name(), spans...)
}

func (x Index) find(kind Kind, name string, within ...source.Span) (found []source.Span) {
	for _, span := range within {
		if !strings.Contains(span.Text(), name) {
			continue
		}
		for m := range scan(span) {
			if m.Name() != name {
				continue
			}
			if m, ok := x.resolve(m); ok && m.Kind == kind {
				found = append(found, m.Span)
			}
		}
	}
	return found
}

// FuncAt returns the algorithm whose steps or heading hold a place, or nil.
func (x Index) FuncAt(at source.Span) *ir.Func {
	for _, fn := range x.Program.Funcs {
		if fn.Source.Contains(at) || fn.Header.Contains(at) {
			return fn
		}
	}
	return nil
}

// Clauses returns the clauses of a file in order, so each before those that it holds.
func (x Index) Clauses(file *source.File) []*ir.Clause {
	seen := map[*ir.Clause]bool{}
	var clauses []*ir.Clause
	add := func(c *ir.Clause) {
		for ; c != nil && c.Span.File == file && !seen[c]; c = c.Parent {
			seen[c], clauses = true, append(clauses, c)
		}
	}
	for _, c := range x.Program.Clauses {
		add(c)
	}
	for _, fn := range x.Program.Funcs { // whose clause may have no id
		add(fn.Clause)
	}
	slices.SortFunc(clauses, func(a, b *ir.Clause) int { return int(a.Span.Start - b.Span.Start) })
	return clauses
}

// Signatures returns the headers of an operation, a method or an internal method.
func (x Index) Signatures(kind Kind, name string) []*ir.Func {
	if kind == Field {
		kind, name = Method, "[["+name+"]]"
	}
	switch p := x.Program; {
	case kind == Method && p.Methods[name] != nil:
		return stated(slices.Concat(p.Methods[name].Abstracts, p.Methods[name].Concretes), func(fn *ir.Func) source.Span { return fn.Header })
	case kind == Operation && p.Operations[name] != nil:
		return []*ir.Func{p.Operations[name]}
	case kind == Operation && p.Directed[name] != nil:
		return []*ir.Func{p.Directed[name].Header}
	}
	return nil
}

// prelude is the library in which stepcheck states what ECMA-262 leaves to prose.
const prelude = "stepcheck"

// stated leaves out the prelude's definitions, unless there are no others.
func stated[T any](definitions []T, place func(T) source.Span) []T {
	assumed := func(d T) bool { return place(d).File == nil || place(d).File.Library == prelude }
	if others := slices.DeleteFunc(slices.Clone(definitions), assumed); len(others) > 0 {
		return others
	}
	return definitions
}
