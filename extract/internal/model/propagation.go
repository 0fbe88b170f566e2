package model

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/extract/internal/phrase"
	"github.com/stepcheck/stepcheck/internal/ir"
)

var implicitCalls = phrase.NewWording[struct{}](
	"[ $anything ] all|every|each [ $plain ] call|calls [ $anything ] implicitly [ $anything ] < ? | ReturnIfAbrupt > [ $remainder ]",
	"[ $anything ] all|every|each|any [ $plain ] operation|operations [ $anything ] implicitly [ $anything ] throw completion [ $remainder ]")

// declaresPropagation reports whether a standard says, as ECMA-426 does, that its
// operations may throw whatever their headers say, and that calls pass a throw on.
func (l *linker) declaresPropagation(u *unit) bool {
	titled := slices.ContainsFunc(u.clauses, func(c *clause) bool {
		return strings.HasPrefix(c.Title, "Implicit") && c.Title != implicitCompletions &&
			strings.Contains(strings.ToLower(c.Title), " completion") && c.ID != "sec-implicit-normal-completion"
	})
	return u.Partial && (titled || slices.ContainsFunc(u.paragraphs, l.saysCallsPropagate))
}

func (l *linker) saysCallsPropagate(p *markup.Node) (says bool) {
	if strings.Contains(p.Inner.Text(), "implicitly") {
		_, says = implicitCalls.Find(&l.parser, l.glance(p))
	}
	return says
}

// mayThrow returns the result of an operation whose header leaves out that it may throw.
func mayThrow(result *ir.Type) *ir.Type {
	if result == nil || hasCompletion(result) {
		return result
	}
	normal := &ir.Type{Kind: ir.NormalCompletion, Args: []*ir.Type{result}, Span: result.Span}
	return &ir.Type{Kind: ir.Union, Args: []*ir.Type{normal, {Kind: ir.ThrowCompletion}}, Span: result.Span}
}

func hasCompletion(t *ir.Type) bool {
	return t.Kind >= ir.NormalCompletion || t.Kind == ir.Union && slices.ContainsFunc(t.Args, hasCompletion)
}
