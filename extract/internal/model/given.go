package model

// This file finds the aliases that prose gives to steps.

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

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
		if name, _, _ := strings.Cut(up.Title, "("); strings.Contains(name, "_") {
			title, _ := up.heading.Passage().Split("(")
			declareFrom(fn, title.Span())
		}
	}
	for up := c.parent; up != nil; up = up.parent {
		for _, alias := range up.notation {
			declareFrom(fn, alias)
		}
	}
}

// declareFrom declares each alias of some prose that the steps use and do not
// bind themselves.
func declareFrom(fn *ir.Func, prose source.Span) {
	for at, name := range aliases(prose.Text()) {
		if binds(fn, name) {
			continue
		}
		start := prose.Start + int32(at)
		span := source.Span{File: prose.File, Start: start, End: start + int32(len(name)) + 2}
		if usesFree(keptText(fn.Source), span.Text()) {
			fn.Declared = append(fn.Declared, ir.Param{Name: name, Span: span})
		}
	}
}

// binds reports whether an alias has a value before the first step.
func binds(fn *ir.Func, name string) bool {
	same := func(p ir.Param) bool { return p.Name == name }
	return slices.ContainsFunc(fn.Params, same) || slices.ContainsFunc(fn.Declared, same) || fn.Receiver != nil && same(*fn.Receiver)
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
