package compile

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/phrase"
	"github.com/stepcheck/stepcheck/internal/ir"
)

func earlyErrorRules() []rule {
	return slices.Concat(raisingRules(), sourceContextRules(), duplicateRules())
}

// raisingRules are the sentences of early error rules. A rule that is broken throws.
func raisingRules() []rule {
	const inPlace = "ultimately derives a phrase that , if used in place of $nonterminal:symbol ," +
		" would produce a Syntax Error according to these rules"
	return []rule{
		does("it is a|an [ early ] < Syntax|Reference Error | SyntaxError > if $cond:x",
			func(c *compiler, n *node, p onePart) { c.raise(n, c.expr(p.X)) }),
		does("$atom:node must cover a|an $nonterminal:symbol", func(c *compiler, n *node, p struct{ Node, Symbol *node }) {
			e := c.primitive(n, boolean)
			covered := c.op(n, ir.OpCovered, p.Node.Expr, c.grammarSymbol(n, p.Symbol.Token()))
			c.raise(n, ir.Mean(e, &ir.Is{Src: c.src(n), X: covered, Types: []*ir.Type{undefined}}))
		}),
		does("the Early Error rules for $production:x are applied", (*compiler).appliesRules),
		does("this rule is not applied if $cond:x", (*compiler).exempts),
		performs("this rule is recursively applied", noEffect),
		performs("additional early error rules for < $nonterminal:symbol | $code:symbol > within|in direct eval are defined in $ref:symbol",
			noEffect),
		means(predicate, inPlace, (*compiler).breaksRulesInPlace),
		means(test, "the following algorithm returns $expr:x", func(c *compiler, n *node, p onePart) ir.Expr {
			return &ir.Is{Src: c.src(n), X: &ir.Apply{Src: c.src(n), Callee: c.deferred(n)}, Values: []ir.Expr{c.expr(p.X)}}
		}),
		tests("[ any ] [ strict mode #strict ] < source text|code | code > [ that is strict mode code #strict ]"+
			" < is matched by | matches > this production|rule", "when(strict, isStrict(this), true)"),
		// A parameter that is named last governs all that comes before it.
		means(cond, "$cond:x and this production has a|an $parameter:y parameter", (*compiler).underParameter).likely(),
		means("comparison", "$expr is $relation $expr", (*compiler).comparison).unlikely(),
		isSo(nil, "the StringValue of any $nonterminal:symbol [ except for $code:except/any [ or $code:except/any ] ]",
			"do(assign(temp, subject), is(longestPrefix(temp, grammar(symbol)), temp) && when(except, !is(temp, except), true))").likely(),
		means(test, "the StringValue of $atom:node is a|an $nonterminal:symbol", (*compiler).spellsSymbol).likely(),
	}
}

// sourceContextRules are the phrases about where source text stands, and what it is parsed for.
func sourceContextRules() []rule {
	const (
		isBoundary = `isInstance(temp, nonterminalNamed("FunctionBody")) || isInstance(temp, nonterminalNamed("ClassStaticBlock"))`
		isSought   = "some(listOf(grammar(outer)), isInstance(temp, it))"
	)
	return []rule{
		gives(sourceText, "< the source text|code containing < $nonterminal:symbol | $code:symbol > | that source text >", "sourceText(this)"),
		gives(someOf(grammarSymbol), "the [ syntactic ] goal symbol [ of the syntactic grammar ]", "goal(this)"),
		means("option", "[ contained in ] < strict [ mode ] | non-strict #not > code", (*compiler).isStrict).with(isTest),
		isSo(nil, "[ contained in ] eval code that is being processed by a direct eval", `parsedFor(this, "direct eval")`),
		isSo(nil, "[ contained in ] eval code", `parsedFor(this, "PerformEval")`),
		isSo(nil, "nested , directly or indirectly ( but not crossing function [ or $code:symbol initialization block ] boundaries ) ,"+
			" within a|an $nonterminal:outer/symbol [ or a|an $nonterminal:outer/symbol ]",
			"do(assign(temp, subject), some(ancestors(temp), do(assign(temp, it), "+isBoundary+" || "+isSought+")) && "+isSought+")").likely(),
		holds(nil, has+"a|an $parameter parameter", "parameter(subject, word(parameter))"),
		tests("the $parameter parameter was [ not #not ] set", "parameter(this, word(parameter))"),
		gives(unknown, "the Directive Prologue of $atom:node", "node"),
		holds(nil, contains+"a Use Strict Directive", "usesStrict(subject)"),
		tests("replacing $atom:node with a $nonterminal:symbol that has $atom:string as a $nonterminal:symbol"+
			" would not produce any Early Errors for $atom:root", "couldBeVar(node, string, root)"),
	}
}

// raise emits the rule that a condition is an early error.
func (c *compiler) raise(n *node, cond ir.Expr) {
	failure := &ir.Throw{At: c.at(n), X: c.typed(n, unknown, c.text(n, "an early error"))}
	c.emit(&ir.If{At: c.at(n), Cond: cond, Then: ir.Block{failure}})
}

// exempts narrows the rule that its step has stated.
func (c *compiler) exempts(n *node, p onePart) {
	if len(c.out) > 0 {
		if stated, ok := c.out[len(c.out)-1].(*ir.If); ok && stated.Step == c.step {
			stated.Cond = and(stated.Cond, c.negated(p.X))
			return
		}
	}
	c.opaqueCommand(n, nil)
}

// appliesRules compiles the rules of a production with one nonterminal, for the child of that name.
func (c *compiler) appliesRules(n *node, p onePart) {
	forms, meaning := c.forms(p.X.Token()), c.unrunnable(n, "this production has no child that the other one could have")
	if len(forms) == 1 && forms[0].Chain() != "" {
		name := forms[0].Chain()
		if in, ok := childOf(c.fn.Forms, name, 0); ok {
			child := &ir.Var{Src: c.src(n), Name: "|" + name + "|", Slot: c.input("|"+name+"|", in)}
			meaning = c.op(n, ir.OpBreaksRules, c.productions(n, forms)[0], child)
		}
	}
	c.raise(n, c.condition(n, wordsOf(n), meaning))
}

// breaksRulesInPlace compiles these same rules, for what stands within the parentheses of the subject.
func (c *compiler) breaksRulesInPlace(n *node, _ noParts) ir.Expr {
	subject := c.subject()
	inner := c.op(n, ir.OpAt, c.op(n, ir.OpChildren, subject), c.integer(n, 1))
	return c.condition(n, wordsOf(n), c.op(n, ir.OpBreaksRules, c.productions(n, c.fn.Forms)[0], inner), ir.Operand{X: subject})
}

func (c *compiler) underParameter(n *node, p twoParts) ir.Expr {
	isSet := c.op(p.Y, ir.OpParameter, c.thisNode(p.Y), c.text(n, strings.Trim(phrase.Words(p.Y.Tokens), "[]")))
	return and(c.expr(p.X), c.condition(p.Y, "has a parameter", isSet))
}

// spelling returns the meaning of a test that compares a nonterminal with Strings, or nil for any other test.
func (c *compiler) spelling(n *node, e *ir.Is) ir.Expr {
	subject, ok := e.X.(*ir.Var)
	isOther := func(x ir.Expr) bool { v, ok := x.(*ir.Value); return !ok || v.Type.Kind != ir.StringLiteral }
	if !ok || len(e.Types) > 0 || slices.ContainsFunc(e.Values, isOther) {
		return nil
	}
	if !strings.HasSuffix(subject.Name, "|") && subject.Name != "this production" {
		return nil
	}
	return &ir.Is{Src: e.Src, X: c.op(n, ir.OpSourceText, subject), Values: e.Values}
}

// spellsSymbol compiles the test that a name is a text which a lexical nonterminal matches.
func (c *compiler) spellsSymbol(n *node, p struct{ Node, Symbol *node }) ir.Expr {
	name, held := c.directed(n, "StringValue", c.expr(p.Node)), c.hidden(n, "value")
	prefix := c.op(n, ir.OpLongestPrefix, c.op(n, ir.OpAssign, held, name), c.grammarSymbol(n, p.Symbol.Token()))
	return c.condition(n, "is a", &ir.Is{Src: c.src(n), X: prefix, Values: []ir.Expr{new(*held)}}, ir.Operand{X: name})
}

func (c *compiler) directed(n *node, name string, subject ir.Expr) ir.Expr {
	return &ir.DirectedCall{Src: c.src(n), Name: c.mention(name), Node: subject}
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
