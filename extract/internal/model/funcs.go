package model

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// readFuncs finds the algorithms and signatures of a document, in order.
func (l *linker) readFuncs(u *unit) {
	for _, t := range u.tables {
		l.readMethodTable(u, t)
	}
	l.readBlocks(u, &clause{Clause: &ir.Clause{Span: u.Tree.Root.Inner}, node: u.Tree.Root}, signature{})
	for _, c := range u.clauses {
		var s signature
		if c.heading != nil {
			u.noteRenaming(c)
			if c.Title == "" && strings.TrimSpace(c.heading.Inner.Text()) != "" {
				continue // the whole heading is deleted
			}
			s = l.readSignature(markup.Flatten(c.heading.Inner))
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
			u.patches = append(u.patches, ir.Patch{StepID: id, Source: n.Inner})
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
		var words markup.Flat
		if entry := c.headerEntry("for"); entry != nil {
			words = markup.Flatten(entry.Inner)
		}
		l.setReceiver(fn, c, words)
	}
	fn.SkipReturnChecks = c.headerEntry("skip return checks").Text() == "true"
	return fn
}

// newBuiltin makes a built-in function. The heading of a setter has no
// parameter list, so its paragraph names the parameter.
func (l *linker) newBuiltin(c *clause, s signature, alg *markup.Node) *ir.Func {
	if strings.HasPrefix(s.name, "set ") && !s.listed && alg.Prev.Is(markup.Paragraph) {
		s.params = l.paramsNamedIn(markup.Flatten(alg.Prev.Inner))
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

// setSteps gives a Func its steps, and the aliases that prose declares for them.
func (l *linker) setSteps(fn *ir.Func, c *clause, alg *markup.Node) {
	fn.Notation, fn.Source, fn.Continued = ir.Steps, alg.Inner, alg.Next.Is(markup.Paragraph)
	if c.node.Child(markup.Glossary) == nil {
		for n := alg.Prev; n != nil; n = n.Prev {
			if n.Element == markup.Paragraph || n.Element == markup.Bullets {
				declareFrom(fn, n.Inner)
			} else if n.Element == markup.Algorithm && fn.Kind == ir.DirectedCase {
				break
			}
		}
	}
	// A family of functions has an alias in its title: "_NativeError_ Objects".
	for up := c; up != nil; up = up.parent {
		if up.heading != nil && strings.Contains(up.Title, "_") {
			if title, _, _ := strings.Cut(up.heading.Inner.Text(), "("); strings.Contains(title, "_") {
				span := up.heading.Inner
				span.End = span.Start + int32(len(title))
				declareFrom(fn, span)
			}
		}
	}
	declareNotation(fn, c)
}

// declareFrom declares each alias of some prose that the steps use and do not
// bind themselves.
func declareFrom(fn *ir.Func, prose source.Span) {
	for at, name := range aliases(prose.Text()) {
		same := func(p ir.Param) bool { return p.Name == name }
		if slices.ContainsFunc(fn.Params, same) || slices.ContainsFunc(fn.Declared, same) || fn.Receiver != nil && same(*fn.Receiver) {
			continue
		}
		start := prose.Start + int32(at)
		span := source.Span{File: prose.File, Start: start, End: start + int32(len(name)) + 2}
		if usesFree(keptText(fn.Source), span.Text()) {
			fn.Declared = append(fn.Declared, ir.Param{Name: name, Span: span})
		}
	}
}

// keptText returns the source of a span, without what is deleted.
func keptText(s source.Span) string {
	if !strings.Contains(s.Text(), "</") {
		return s.Text()
	}
	var b strings.Builder
	markup.Kept(s, func(start, end int) { b.WriteString(s.File.Text[start:end]) })
	return b.String()
}

// usesFree reports whether steps mention an alias and never declare it.
func usesFree(steps, alias string) bool {
	first := strings.Index(steps, alias)
	if first < 0 || strings.Contains(steps, "et "+alias+" be") {
		return false
	}
	step := steps[strings.LastIndexByte(steps[:first], '\n')+1 : first]
	return !containsAny(step, "For each", "with parameters") || strings.Contains(step, "_")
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
	use := markup.Flatten(algs[0].Inner)
	at := strings.Index(use.Text, s.name+"(")
	if at < 0 || s.name == "" {
		return nil, nil
	}
	if !s.listed {
		s.params = l.readSignature(use.From(at)).params
	}
	fn := s.newFunc(ir.Shorthand, c)
	if before := strings.TrimSpace(use.Text[:at]); !strings.HasSuffix(before, ".") {
		return legacyShorthand(fn, before, algs)
	}
	fn.Notation, fn.Source = ir.Steps, algs[1].Inner
	return fn, algs[2:]
}

// readEquation reads "Name(_x_) = ..." or "name = ...". An equation that has no
// right-hand side only names a function that its paragraph defines.
func (l *linker) readEquation(u *unit, n *markup.Node) {
	f := markup.Flatten(n.Inner)
	name := n.Attr("aoid")
	if !strings.HasPrefix(f.Text, name) || explainsNotation(u.enclosing(n)) {
		return // an operator, or a function of mathematics, which steps know already
	}
	equals := strings.IndexByte(f.Text, '=')
	if equals < 0 {
		s := signature{name: name, span: f.Source(), params: anyArguments()}
		u.add(s.newFunc(ir.Operation, u.enclosing(n)))
		return
	}
	s := l.readSignature(f.Slice(0, equals))
	s.name = name
	fn := u.add(s.newFunc(ir.Operation, u.enclosing(n)))
	fn.Notation, fn.Source = ir.Equation, f.From(equals+1).Source()
}
