package model

import (
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/extract/internal/phrase"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// readFuncs finds the algorithms and signatures of a document, in order.
func (l *linker) readFuncs(u *unit) {
	for _, t := range u.tables {
		l.readMethodTable(u, t)
	}
	l.readBlocks(u, &clause{Clause: &ir.Clause{Span: u.Tree.Root.Inner}, node: u.Tree.Root}, signature{})
	l.readHeadingTypes(u.headings)
	for i, c := range u.clauses {
		s := u.headings[i].signature
		if c.heading != nil {
			u.noteRenaming(c)
			if c.Title == "" && strings.TrimSpace(c.heading.Inner.Text()) != "" {
				continue // the whole heading is deleted
			}
			if s.span.End == 0 {
				s.span = c.heading.Inner
			}
		}
		l.readBlocks(u, c, s)
	}
	for _, n := range u.formulas {
		l.readEquation(u, n)
	}
}

func (u *unit) add(fn *ir.Func) *ir.Func {
	fn.Library = u.library
	u.funcs = append(u.funcs, fn)
	return fn
}

// noteRenaming records the name that "<del>Old</del><ins>New</ins> ( ... )" gives up.
func (u *unit) noteRenaming(c *clause) {
	before, _, _ := strings.Cut(c.heading.Inner.Text(), "(")
	if _, deleted, ok := strings.Cut(before, "<del>"); ok && c.Title != "" {
		if name := leadingName(deleted); strings.HasPrefix(deleted[len(name):], "</del>") {
			u.renamed = append(u.renamed, name)
		}
	}
}

// readBlocks reads what a clause itself holds, without its subclauses.
func (l *linker) readBlocks(u *unit, c *clause, s signature) {
	var algs []*markup.Node
	for _, n := range l.readCases(u, c, s) {
		if id := n.Attr("replaces-step"); id != "" {
			u.patches = append(u.patches, patch{ir.Patch{StepID: id, Source: n.Inner}, s.params})
		} else {
			algs = append(algs, n)
		}
	}
	if explainsNotation(c) {
		l.readNotation(u, c, s, algs)
		return
	}
	if fn, rest := l.readShorthand(c, s, algs); fn != nil {
		u.add(fn)
		algs = rest
	} else if fn := l.readTitled(u, c, s, algs); fn != nil {
		if len(algs) > 0 {
			l.setSteps(fn, c, algs[0])
			algs = algs[1:]
		} else if t := resultTable(c); t != nil && fn.Kind == ir.Operation {
			fn.Notation, fn.Source = ir.Cases, t.Inner
		} else if fn.Kind == ir.Operation && fn.Result == nil {
			l.readRequiredResult(fn, c)
		}
		u.add(fn)
	}
	for _, n := range algs {
		fn := l.readUntitled(c, s, n)
		if fn == nil {
			fn = &ir.Func{Name: s.name, Title: s.name, Kind: ir.Fragment, Clause: c.Clause, Header: s.span}
		}
		if fn.Header.File == nil {
			fn.Header = n.Outer().To(source.Span{End: n.Inner.Start})
		}
		l.setSteps(u.add(fn), c, n)
	}
}

// readTitled returns the algorithm that the heading of a clause declares, or nil.
func (l *linker) readTitled(u *unit, c *clause, s signature, algs []*markup.Node) *ir.Func {
	var fn *ir.Func
	switch c.node.Attr("type") {
	case "sdo", "syntax-directed operation":
		return nil
	case "abstract operation", "numeric method", "host-defined abstract operation", "implementation-defined abstract operation":
		fn = s.newFunc(ir.Operation, c)
	case "built-in function":
		if len(algs) == 0 {
			return nil
		}
		if !s.listed && !isAccessor(s.name) {
			return l.readUntitled(c, s, algs[0])
		}
		return l.newBuiltin(c, s, algs[0])
	case "concrete method":
		fn = s.newFunc(ir.ConcreteMethod, c)
	case "internal method":
		fn = s.newFunc(ir.InternalMethod, c)
	default:
		return l.readUntyped(u, c, s, algs)
	}
	if fn.Kind != ir.Operation {
		l.setReceiver(fn, c, c.headerEntry("for").Passage())
	}
	fn.SkipReturnChecks = c.headerEntry("skip return checks").Text() == "true"
	return fn
}

// newBuiltin makes a built-in function. The heading of a setter has no
// parameter list, so its paragraph names the parameter.
func (l *linker) newBuiltin(c *clause, s signature, alg *markup.Node) *ir.Func {
	if strings.HasPrefix(s.name, "set ") && !s.listed && alg.Prev.Is(markup.Paragraph) {
		s.params = l.paramsNamedIn(alg.Prev.Passage())
	}
	return s.newFunc(ir.Builtin, c)
}

func isAccessor(name string) bool {
	return strings.HasPrefix(name, "get ") || strings.HasPrefix(name, "set ")
}

// listMarkers holds what an algorithm has besides the text of its steps.
const listMarkers = " \t\n0123456789."

// hasSteps reports whether an algorithm is normative and not wholly deleted.
func hasSteps(n *markup.Node) bool {
	if isExample(n) || n.Prev.Is(markup.Paragraph) && strings.HasSuffix(strings.TrimRight(n.Prev.Inner.Text(), ".: \n"), "following example") {
		return false
	}
	found := false
	text := n.Inner.File.Text
	if first := strings.TrimLeft(n.Inner.Text(), listMarkers); first != "" && first[0] != '<' {
		return true
	}
	markup.Kept(n.Inner, func(start, end int) {
		found = found || strings.Trim(text[start:end], listMarkers) != ""
	})
	return found
}

// resultTable returns the table by which a clause gives a result for each type
// of argument, or nil.
func resultTable(c *clause) *markup.Node {
	for t := range c.node.Children(markup.Table) {
		if row := t.Child(markup.Row); row != nil && strings.EqualFold(row.Child(markup.Cell).Text(), "Argument Type") {
			return t
		}
	}
	return nil
}

// readShorthand reads a clause that shows a step and then what it means. It
// returns the algorithms that are left.
func (l *linker) readShorthand(c *clause, s signature, algs []*markup.Node) (*ir.Func, []*markup.Node) {
	if len(algs) < 2 || !algs[1].Prev.Is(markup.Paragraph) {
		return nil, nil
	}
	if !containsAny(algs[1].Prev.Text(), "the same thing", "shorthand", "is equivalent to", "expands to") {
		return nil, nil
	}
	before, use := algs[0].Passage().Split(s.name + " (")
	if use.IsEmpty() {
		return nil, nil
	}
	if !s.listed {
		s.params = l.readSignature(use).params
	}
	fn := s.newFunc(ir.Shorthand, c)
	if !before.EndsWith(".") {
		return legacyShorthand(fn, before, algs)
	}
	fn.Notation, fn.Source = ir.Steps, algs[1].Inner
	return fn, algs[2:]
}

var equations = phrase.NewWording[struct{ Left, Right markup.Passage }]("$anything:left = $remainder:right")

// readEquation reads "Name(_x_) = ..." or "name = ...". An equation that has no
// right-hand side only names a function that its paragraph defines.
func (l *linker) readEquation(u *unit, n *markup.Node) {
	name, words := n.Attr("aoid"), n.Passage()
	if !strings.HasPrefix(words.Text(), name) || words.IsEmpty() || explainsNotation(u.enclosing(n)) {
		return // an operator, or a function of mathematics, which steps know already
	}
	equation, ok := equations.Match(&l.parser, words)
	if !ok {
		s := signature{name: name, span: words.Span(), params: anyArguments()}
		u.add(s.newFunc(ir.Operation, u.enclosing(n)))
		return
	}
	s := l.abstractSignature(equation.Left)
	s.name = name
	fn := u.add(s.newFunc(ir.Operation, u.enclosing(n)))
	fn.Notation, fn.Source = ir.Equation, equation.Right.Span().To(n.Inner)
	if n.Parent.Is(markup.Paragraph) { // "Given any pair « _a_, _b_ », we write ..."
		before, after := n.Parent.Passage().Around(n.Inner)
		declareFrom(fn, before.Span())
		declareFrom(fn, after.Span())
	}
}
