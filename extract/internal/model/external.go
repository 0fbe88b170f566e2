package model

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// readExternalOperations gives a signature to each operation of another standard
// that a document introduces with a dfn, and calls.
func (l *linker) readExternalOperations() {
	for _, u := range l.units[1:] {
		for _, n := range u.definitions {
			mayBeBorrowed := u.Partial || n.HasAttr("aoid") || strings.Contains(n.Inner.Text(), "<a ")
			if name := n.Text(); mayBeBorrowed && !l.isTaken(name) && u.calls(name) {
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

func (u *unit) calls(name string) bool {
	call := " " + name + "("
	return slices.ContainsFunc(u.algorithms, func(n *markup.Node) bool { return strings.Contains(n.Inner.Text(), call) })
}
