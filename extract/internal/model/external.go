package model

import (
	"strings"
	"sync"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// readExternalOperations gives a signature to each operation of another standard
// that a document introduces with a dfn, and calls.
func (l *linker) readExternalOperations() {
	for _, u := range l.units[1:] {
		called := sync.OnceValue(u.calledNames)
		for _, n := range u.definitions {
			mayBeBorrowed := u.Partial || n.HasAttr("aoid") || strings.Contains(n.Inner.Text(), "<a ")
			if name := n.Text(); mayBeBorrowed && !l.isTaken(name) && called()[name] {
				s := signature{name: name, span: n.Inner, params: anyArguments()}
				fn := s.newFunc(ir.Operation, u.enclosing(n))
				fn.Library, fn.Basis = u.library, ir.Described
				if fn.Clause == nil {
					fn.Clause = &ir.Clause{Span: n.Inner}
				}
				l.prog.Operations[name], l.prog.Funcs = fn, append(l.prog.Funcs, fn)
			}
		}
	}
}

// isTaken reports whether a term cannot be the name of a further operation.
func (l *linker) isTaken(name string) bool {
	p := l.prog
	return !isOperationName(strings.ReplaceAll(name, "_", "")) ||
		p.Operations[name] != nil || p.Directed[name] != nil || p.Methods[name] != nil || p.Types[name] != nil
}

// calledNames returns the words that stand before a parenthesis in the document's steps.
func (u *unit) calledNames() map[string]bool {
	names := map[string]bool{}
	for _, n := range u.algorithms {
		for before, rest, found := strings.Cut(n.Inner.Text(), "("); found; before, rest, found = strings.Cut(rest, "(") {
			names[before[strings.LastIndexAny(before, " >")+1:]] = true
		}
	}
	return names
}
