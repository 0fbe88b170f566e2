package compile

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// The rules here are those of phrases that the analysis knows by their signatures. The role
// of each part names the type that it must have; see wanted. Each has a formula for a run.

// gives makes the rule of an expression.
func gives(result *ir.Type, pattern, meaning string) rule {
	return means(atom, pattern, func(c *compiler, n *node, _ noParts) ir.Expr { return c.primitive(n, result) }).computed(meaning)
}

// givesNoun makes the rule of an expression whose type is that of its first noun.
func givesNoun(pattern, meaning string) rule {
	return means(atom, pattern, func(c *compiler, n *node, _ noParts) ir.Expr { return c.primitive(n, firstNoun(n)) }).computed(meaning)
}

// givesNamed makes the rule of an expression whose type the document defines.
func givesNamed(name, pattern, meaning string) rule {
	return means(atom, pattern, func(c *compiler, n *node, _ noParts) ir.Expr { return c.primitive(n, c.named(name)) }).computed(meaning)
}

// constant makes the rule of words that are a literal.
func constant(t *ir.Type, pattern string) rule {
	return means(atom, pattern, func(c *compiler, n *node, _ noParts) ir.Expr { return c.literal(n, t) })
}

// tests makes the rule of a condition.
func tests(pattern, meaning string) rule { return gives(boolean, pattern, meaning).in(test) }

// holds makes the rule of a predicate.
func holds(subject *ir.Type, pattern, meaning string) rule {
	return means(predicate, pattern, func(c *compiler, n *node, _ noParts) ir.Expr {
		return c.primitive(n, boolean, ir.Operand{X: c.subject(), Want: subject})
	}).computed(meaning)
}

// isSo makes the rule of an adjective or a noun that says nothing about a type: "even".
func isSo(subject *ir.Type, pattern, meaning string) rule {
	return holds(subject, pattern, meaning).in("option").with(isTest)
}

// performs makes the rule of a command.
func performs(pattern, meaning string) rule {
	return does(pattern, func(c *compiler, n *node, _ noParts) {
		unread := c.unread
		c.perform(n, c.giveMeaning(n, c.primitive(n, nil), unread))
	}).computed(meaning)
}

// amends makes the rule of a sentence that supplies an operand of an operation that its step has named before.
func amends(code ir.Opcode, position int, pattern, operand string) rule {
	return does(pattern, func(c *compiler, n *node, _ noParts) {
		e, meaning := c.primitive(n, nil), c.unrunnable(n, noAntecedent)
		if op := c.earlier(code); op != nil {
			op.Args[position], meaning = c.apply(c.rules[n.Rule].formula, n, nil), c.op(n, ir.OpDo)
		}
		c.perform(n, ir.Mean(e, meaning))
	}).computed(operand)
}

// primitive compiles the operands of a phrase. The caller sees to its Meaning.
func (c *compiler) primitive(n *node, result *ir.Type, operands ...ir.Operand) ir.Expr {
	var buffer [8]*node
	for _, part := range n.Parts {
		role := part.Label.Role
		if role == symbolRole {
			continue
		}
		for _, item := range c.appendItems(buffer[:0], part.Node) {
			if role == "text" && isCodeUnitNumeral(item) {
				item.Expr = c.typed(item, codeUnit, c.op(item, ir.OpCodeUnit, c.expr(item)))
				operands = append(operands, ir.Operand{X: item.Expr})
			} else if c.isOperand(item) {
				operands = append(operands, ir.Operand{X: c.expr(item), Want: wanted[role]})
			}
		}
	}
	if len(operands) == 0 && result != nil && result != boolean {
		return c.typed(n, result, nil)
	}
	return &ir.Primitive{Src: c.src(n), Name: wordsOf(n), Operands: operands, Result: c.stated(result)}
}

// isCodeUnitNumeral reports whether a phrase that stands for text is a code unit: "0x005C (REVERSE SOLIDUS)".
func isCodeUnitNumeral(n *node) bool {
	t := n.Token()
	return t.Kind == markup.Numeral && strings.HasPrefix(t.Text, "0x") && (len(n.Tokens) == 1 || n.Tokens[1].Text == "(")
}

// wordsOf returns the words by which a message names a phrase: the first that are its own.
func wordsOf(n *node) string {
	tokens, parts := n.Tokens, n.Parts
	startsPart := func(t *markup.Token) bool { return len(parts) > 0 && parts[0].Node != nil && parts[0].Token() == t }
	for startsPart(&tokens[0]) && len(parts[0].Tokens) < len(tokens) {
		tokens, parts = tokens[len(parts[0].Tokens):], parts[1:]
	}
	var words strings.Builder
	for i := 0; i < len(tokens) && !startsPart(&tokens[i]); i++ {
		if i > 0 && tokens[i].Spaced {
			words.WriteByte(' ')
		}
		words.WriteString(tokens[i].Text)
	}
	if name := words.String(); !slices.Contains([]string{"", "a", "an", "the"}, name) {
		return name
	}
	return "this phrase"
}

// firstNoun returns the type that the first noun of a phrase names.
func firstNoun(n *node) *ir.Type {
	for _, part := range n.Parts {
		if part.Node != nil && part.Type != nil {
			return part.Type
		}
	}
	return unknown
}
