package compile

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// opaque compiles an expression or a condition that is not understood.
func (c *compiler) opaque(n *node) ir.Expr {
	c.markOpaque(n)
	return &ir.Opaque{Src: c.src(n), Parts: c.salvage(n.Tokens)}
}

func (c *compiler) markOpaque(n *node) {
	c.unread++
	if span := c.span(n.Tokens); !slices.Contains(c.step.Opaque, span) {
		c.step.Opaque = append(c.step.Opaque, span)
	}
}

// leaving lists verbs, besides "return" and "throw", after which the next step may not run.
var leaving = []string{"abort", "break", "continue", "exit", "fail", "go", "jump", "raise", "skip", "stop", "terminate"}

// introduces reports whether only a comma parts two commands, so that the first
// may say when the second runs: "In case of failure, return *false*".
func (c *compiler) introduces(first, second *node) bool {
	between := c.file.Span().Slice(first.Tokens[len(first.Tokens)-1].End, second.Tokens[0].Start)
	return markup.Text(between) == ","
}

// opaqueCommand compiles a command that is not understood, with the commands that it introduces.
func (c *compiler) opaqueCommand(n *node, introduced []*node) {
	c.markOpaque(n)
	in := &ir.OpaqueStep{At: c.at(n), Parts: c.salvage(n.Tokens), Elided: isElision(n.Tokens), Remark: c.remarking}
	for i, t := range n.Tokens {
		word := strings.ToLower(t.Text)
		in.MayExit = in.MayExit || strings.HasPrefix(word, "return") || strings.HasPrefix(word, "throw") || slices.Contains(leaving, word)
		// The words may set an alias, unless they speak of only a part of it.
		if t.Kind == markup.Alias && !selectsPart(n.Tokens[i+1:]) {
			in.Binds = append(in.Binds, c.variableAt(n.Tokens[i:i+1]))
		}
	}
	in.MayExit = in.MayExit || in.Elided
	in.Body = append(c.block(func() { c.sequence(introduced) }), c.takeSubsteps()...)
	c.emit(in)
	c.open = nil
}

// selectsPart reports whether the tokens after an alias pick a field or an element of it.
func selectsPart(after []markup.Token) bool {
	return len(after) > 0 && !after[0].Spaced && slices.Contains([]string{".", "[", "'s"}, after[0].Text)
}

// isElision reports whether a sentence stands for steps that are left out.
func isElision(tokens []markup.Token) bool {
	ellipsis := func(t markup.Token) bool { return t.Text == "…" || t.Text == "⋮" }
	return slices.ContainsFunc(tokens[:min(2, len(tokens))], ellipsis) || ellipsis(tokens[len(tokens)-1])
}

// salvage returns the calls and aliases in text that is not understood. Such
// text may introduce aliases, so a call counts only if it has none that is new.
func (c *compiler) salvage(tokens []markup.Token) (parts []ir.Expr) {
	declared := len(c.body.Slots)
	isNew := func(t markup.Token) bool {
		return t.Kind == markup.Alias && !slices.Contains(c.body.Slots[:declared], t.Name())
	}
	for i := 0; i < len(tokens); i++ {
		t := &tokens[i]
		if t.Kind == markup.Alias {
			parts = append(parts, c.alias(tokens[i:i+1]))
		} else if t.Text == "?" || t.Text == "!" || t.Kind == markup.Word && c.prog.Operations[t.Text] != nil {
			if call := c.parser.Prefix("invocation", c.file, tokens[i:]); call != nil && !slices.ContainsFunc(call.Tokens, isNew) {
				parts, i = append(parts, c.expr(call)), i+len(call.Tokens)-1
			}
		}
	}
	return parts
}
