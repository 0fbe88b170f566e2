package compile

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/extract/internal/phrase"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// This file tells the words that only inform the reader from those that may do something.

// isNote reports whether the rest of a step is marked as having no normative force.
func isNote(tokens []markup.Token) bool {
	isEditors := len(tokens) > 3 && strings.EqualFold(tokens[0].Text, "EDITOR") &&
		slices.ContainsFunc(tokens[1:4], func(t markup.Token) bool { return strings.EqualFold(t.Text, "NOTE") })
	return isEditors || strings.EqualFold(tokens[0].Text, "NOTE") || tokens[0].Text == "TODO"
}

// isRemark reports whether a sentence can be left out: a note; or a cross-reference,
// an example or a parenthesis that holds no alias, call or command.
func isRemark(tokens []markup.Token) bool {
	isAside := len(tokens) > 1 && tokens[0].Text == "See" || isExample(tokens) || tokens[0].Text == "(" && tokens[len(tokens)-1].Text == ")"
	return isNote(tokens) || isAside && !phrase.MayAct(tokens)
}

func isExample(tokens []markup.Token) bool {
	return len(tokens) > 1 && tokens[0].Text == "For" && tokens[1].Text == "example"
}

// isPermission reports whether a sentence in parentheses says what an implementation may do.
func isPermission(tokens []markup.Token) bool {
	return tokens[0].Text == "(" && slices.ContainsFunc(tokens, func(t markup.Token) bool { return t.Text == "may" })
}

// sentence compiles one. If it only explains or permits, and is not understood, a run passes over it.
func (c *compiler) sentence(tokens []markup.Token) {
	n := c.parser.Parse(sentence, c.file, tokens)
	if c.remarking = c.remarking || isPermission(tokens) || isExample(tokens); c.remarking {
		c.explanation(n)
	} else {
		c.command(n)
	}
	if slices.ContainsFunc(tokens, func(t markup.Token) bool { return t.Text == "(" && t.Spaced }) {
		c.listGlosses(n)
	}
}

func (c *compiler) explanation(n *node) {
	unread := c.unread
	body := c.block(func() { c.command(n) })
	runs := slices.ContainsFunc(body, func(in ir.Instr) bool { _, opaque := in.(*ir.OpaqueStep); return !opaque })
	if c.unread > unread && runs {
		body = ir.Block{&ir.OpaqueStep{At: c.at(n), Body: body, Remark: true}}
	}
	c.out = append(c.out, body...)
}

// listGlosses lists as not understood each parenthesis that restates something in terms of aliases or calls.
func (c *compiler) listGlosses(n *node) {
	for part := range phrasesIn(n) {
		if part.Rule == phrase.Terminal && part.Token().Text == "(" && phrase.MayAct(part.Tokens) {
			c.markOpaque(part)
		}
	}
}
