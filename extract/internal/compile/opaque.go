package compile

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/extract/internal/phrase"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// opaque compiles an expression or a condition that is not understood.
func (c *compiler) opaque(n *node) ir.Expr {
	c.markOpaque(n)
	e := &ir.Opaque{Src: c.src(n), Parts: c.salvage(n.Tokens)}
	if alias := c.bareAlias(n); alias != nil {
		e.Meaning = alias
	}
	return e
}

// bareAlias returns the alias that a lone word names without its underscores, or nil.
func (c *compiler) bareAlias(n *node) *ir.Var {
	word := n.Token().Text
	if slot := slices.Index(c.body.Slots, word); slot >= 0 && n.Is(markup.Word) && c.expansion == nil {
		return &ir.Var{Src: c.src(n), Name: "_" + word + "_", Slot: slot}
	}
	return nil
}

func (c *compiler) markOpaque(n *node) {
	c.unread++
	if span := c.span(n.Tokens); !slices.Contains(c.step.Opaque, span) {
		c.step.Opaque = append(c.step.Opaque, span)
	}
}

// isHalfRead reports whether a value ends in several words that are not understood. They may
// say anything of all that stands before them: "the length of _s_ in bytes, as a Number".
func (c *compiler) isHalfRead(n *node) bool {
	if category := c.rules[n.Rule].Category; category != atom && category != term && category != expr {
		return false
	}
	for end := &n.Tokens[len(n.Tokens)-1]; n.Rule != phrase.Opaque; {
		last := slices.IndexFunc(n.Parts, func(p phrase.Part) bool { return p.Node != nil && &p.Tokens[len(p.Tokens)-1] == end })
		if last < 0 {
			return false
		}
		n = n.Parts[last].Node
	}
	return len(n.Tokens) > 1
}

// halfRead compiles a phrase that is understood only in part as one that is not at all. Only the unread words are listed.
func (c *compiler) halfRead(n *node) ir.Expr {
	for part := range phrasesIn(n) {
		if part.Rule == phrase.Opaque {
			c.markOpaque(part)
		}
	}
	return &ir.Opaque{Src: c.src(n), Parts: c.salvage(n.Tokens)}
}

func hasUnread(n *node) bool {
	for part := range phrasesIn(n) {
		if part.Rule == phrase.Opaque {
			return true
		}
	}
	return false
}

// phrasesIn yields a phrase and all those within it.
func phrasesIn(n *node) func(yield func(*node) bool) {
	var walk func(n *node, yield func(*node) bool) bool
	walk = func(n *node, yield func(*node) bool) bool {
		return yield(n) && !slices.ContainsFunc(n.Parts, func(p phrase.Part) bool { return p.Node != nil && !walk(p.Node, yield) })
	}
	return func(yield func(*node) bool) { walk(n, yield) }
}

// introduces reports whether only a comma parts two commands, so that the first
// may say when the second runs: "In case of failure, return *false*".
func (c *compiler) introduces(first, second *node) bool {
	between := c.file.Span().Slice(first.Tokens[len(first.Tokens)-1].End, second.Tokens[0].Start)
	return markup.Text(between) == ","
}

// opaqueCommand compiles a command that is not understood, with the commands that it introduces.
// Unless it is a remark or an assignment, it may be a way to leave the algorithm.
func (c *compiler) opaqueCommand(n *node, introduced []*node) {
	c.markOpaque(n)
	in := &ir.OpaqueStep{At: c.at(n), Parts: c.salvage(n.Tokens), Elided: isElision(n.Tokens), Remark: c.remarking}
	in.MayExit = in.Elided || !in.Remark && !onlyAssigns(n.Tokens)
	for i, t := range n.Tokens {
		// The words may set an alias, unless they speak of only a part of it.
		if t.Kind == markup.Alias && !selectsPart(n.Tokens[i+1:]) {
			in.Binds = append(in.Binds, c.variableAt(n.Tokens[i:i+1]))
		}
	}
	in.Body = append(c.block(func() { c.sequence(introduced) }), c.takeSubsteps()...)
	c.emit(in)
	c.open = nil
}

// onlyAssigns reports whether a command starts with "Let" or "Set", and shows no way to leave.
func onlyAssigns(tokens []markup.Token) bool {
	mayLeave := func(t markup.Token) bool {
		word := strings.ToLower(t.Text)
		return word == "?" || strings.HasPrefix(word, "return") || strings.HasPrefix(word, "throw")
	}
	verb := strings.ToLower(tokens[0].Text)
	return (verb == "let" || verb == "set") && !slices.ContainsFunc(tokens, mayLeave)
}

// selectsPart reports whether the tokens after an alias pick a field or an element of it.
func selectsPart(after []markup.Token) bool {
	if len(after) < 2 || after[0].Spaced {
		return false
	}
	return after[0].Text == "[" || after[0].Text == "'s" || after[0].Text == "." && !after[1].Spaced && after[1].Text != ")"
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
		switch t := &tokens[i]; {
		case isNew(*t) && c.expansion == nil && c.isOnlyUsed(t.Text):
			// As an operand, it must have been declared.
			use := &ir.Primitive{Src: ir.Src{Span: c.span(tokens[i : i+1])}, Name: "this phrase", Result: unknown}
			use.Operands = []ir.Operand{{X: c.alias(tokens[i : i+1])}}
			parts = append(parts, ir.Mean(use, use.Operands[0].X))
		case t.Kind == markup.Alias:
			parts = append(parts, c.alias(tokens[i:i+1]))
		case t.Text == "?" || t.Text == "!" || t.Kind == markup.Word && c.prog.Operations[t.Text] != nil:
			if call := c.parser.Prefix("invocation", c.file, tokens[i:]); call != nil && !slices.ContainsFunc(call.Tokens, isNew) {
				parts, i = append(parts, c.expr(call)), i+len(call.Tokens)-1
			}
		}
	}
	return parts
}

// beforeUses are the words and signs after which English uses a name, and does not introduce one as it does after a noun.
var beforeUses = []string{"of", "in", "to", "by", "from", "than", "is", "on", "into", "within", "if", "whether", "that"}

// isOnlyUsed reports whether an alias stands in its step only where it cannot be being introduced.
func (c *compiler) isOnlyUsed(alias string) bool {
	tokens := c.stepTokens
	for i, t := range tokens {
		if t.Text != alias {
			continue
		}
		opensClaim := i == 2 && tokens[0].Text == "Assert"
		followsUsingWord := i > 0 && slices.Contains(beforeUses, strings.ToLower(tokens[i-1].Text))
		isBeingDeclared := slices.ContainsFunc(tokens[i:], func(t markup.Token) bool { return t.Text == "be" })
		if !opensClaim && !followsUsingWord && !selectsPart(tokens[i+1:]) || isBeingDeclared {
			return false
		}
	}
	return true
}
