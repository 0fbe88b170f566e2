package compile

import "github.com/stepcheck/stepcheck/internal/ir"

// earlyErrorRules are the phrases of early error rules, and of the context in which source text is parsed.
func earlyErrorRules() []rule {
	unknownContext := notRun("the context of the parse is not known")
	return []rule{
		does("it is a|an [ early ] Syntax|Reference Error if $cond:x", func(c *compiler, n *node, p onePart) {
			c.emit(&ir.If{At: c.at(n), Cond: c.expr(p.X)})
		}),
		performs("$atom:node must cover a|an $nonterminal:symbol", unknownContext),
		performs("the Early Error rules for $production are applied", unknownContext),
		tests("[ any ] [ strict mode #strict ] < source text|code | code > < is matched by | matches > this production|rule",
			"when(strict, isStrict(this), true)"),
		gives(sourceText, "the source text|code containing < $nonterminal:symbol | $code:symbol >", "sourceText(this)"),
		gives(someOf(grammarSymbol), "the < goal symbol of the syntactic grammar | syntactic goal symbol >", unknownContext),
		means("option", "[ contained in ] < strict [ mode ] | non-strict #not > code", (*compiler).isStrict).with(isTest),
		isSo(nil, "[ contained in ] eval code [ that is being processed by a direct eval ]", unknownContext),
		holds(nil, has+"a|an $parameter parameter", "parameter(subject, word(parameter))"),
		tests("the $parameter parameter was [ not #not ] set", "parameter(this, word(parameter))"),
		gives(unknown, "the Directive Prologue of $atom:node", "node"),
		holds(nil, contains+"a Use Strict Directive", "usesStrict(subject)"),
		tests("replacing $atom:node with a $nonterminal:symbol that has $atom:string as a $nonterminal:symbol"+
			" would not produce any Early Errors for $atom:root", "couldBeVar(node, string, root)"),
	}
}

// isStrict compiles a test of a Parse Node, or of the source text that it matched.
func (c *compiler) isStrict(n *node, _ noParts) ir.Expr {
	subject := c.subject()
	tested := subject
	if text, ok := ir.MeaningOf(subject).(*ir.Op); ok && text.Code == ir.OpSourceText {
		tested = text.Args[0]
	}
	return c.condition(n, wordsOf(n), c.op(n, ir.OpIsStrict, tested), ir.Operand{X: subject})
}
