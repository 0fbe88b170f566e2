package compile

import (
	"slices"
	"strings"
	"sync"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/extract/internal/phrase"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// The main categories of phrase.
const (
	atom      = "atom"      // an expression that needs no parentheses: "the length of _s_"
	term      = "term"      // atoms multiplied or divided
	expr      = "expr"      // terms added or subtracted
	value     = "value"     // an expression with any "if ... otherwise" or "where"
	predicate = "predicate" // what follows the subject of a test: "is a String"
	test      = "test"      // a condition with no "and" or "or"
	cond      = "cond"      // any condition
	command   = "command"   // what a step tells the reader to do
	sentence  = "sentence"  // commands, up to a full stop
	prose     = "prose"     // words that are not understood; it has no rules
)

// A rule gives the meaning of a phrase. A rule with no meaning of its own only
// groups its parts; see compiler.items.
type rule struct {
	phrase.Rule
	means func(*compiler, *node) ir.Expr // if the phrase is marked "not", the result is negated
	does  func(*compiler, *node)
	// isTest is set for what follows "is" and is a test of the subject, not a value.
	isTest bool
}

type ruleSet struct {
	rules   []rule
	grammar *phrase.Grammar
}

// vocabulary returns all the rules.
var vocabulary func() *ruleSet

func init() { // the rules refer to the compiler, which refers to the rules
	vocabulary = sync.OnceValue(func() *ruleSet {
		rules := slices.Concat(
			flowRules(), bindingRules(), valueRules(), callRules(), conditionRules(), numberRules(),
			listRules(), textRules(), recordRules(), objectRules(), syntaxRules(), tableRules(),
			contextRules(), memoryRules(), patternRules(), intlRules(), legacyRules())
		patterns := make([]phrase.Rule, len(rules))
		for i, r := range rules {
			patterns[i] = r.Rule
		}
		return &ruleSet{rules, phrase.NewGrammar(patterns, atom, test, command, prose)}
	})
}

// means makes the rule of an expression or a condition.
func means(category, pattern string, meaning func(*compiler, *node) ir.Expr) rule {
	return rule{Rule: phrase.Rule{Category: category, Pattern: pattern}, means: meaning}
}

// does makes the rule of a command.
func does(pattern string, meaning func(*compiler, *node)) rule {
	return rule{Rule: phrase.Rule{Category: command, Pattern: pattern}, does: meaning}
}

// groups makes a rule whose phrase stands for its parts.
func groups(category, pattern string) rule {
	return rule{Rule: phrase.Rule{Category: category, Pattern: pattern}}
}

// in moves a rule to another category.
func (r rule) in(category string) rule {
	r.Category = category
	return r
}

// unlikely makes a rule lose to any other reading of the same words.
func (r rule) unlikely() rule {
	r.Cost += 4
	return r
}

// likely makes a rule win over a more general one.
func (r rule) likely() rule {
	r.Cost -= 2
	return r
}

// same makes the rule of words that only restate their first part: "the value of _x_".
func same(pattern string) rule {
	return means(atom, pattern, func(c *compiler, n *node) ir.Expr { return c.expr(c.firstOperand(n)) })
}

// gives makes the rule of an expression that is known by its signature. The
// label of each part names the type that it must have; see wanted.
func gives(result *ir.Type, pattern string) rule { return primitive(atom, result, pattern) }

// holds makes the rule of a predicate that is known by its signature.
func holds(subject *ir.Type, pattern string) rule {
	return means(predicate, pattern, func(c *compiler, n *node) ir.Expr {
		return c.primitive(n, boolean, ir.Operand{X: c.subject(), Want: subject})
	})
}

// tests makes the rule of a condition that is known by its signature.
func tests(pattern string) rule { return primitive(test, boolean, pattern) }

// performs makes the rule of a command that is known by its signature.
func performs(pattern string) rule {
	return does(pattern, func(c *compiler, n *node) { c.emit(&ir.Perform{At: c.at(n), X: c.primitive(n, nil)}) })
}

func primitive(category string, result *ir.Type, pattern string) rule {
	return means(category, pattern, func(c *compiler, n *node) ir.Expr { return c.primitive(n, result) })
}

func (c *compiler) primitive(n *node, result *ir.Type, operands ...ir.Operand) ir.Expr {
	for _, part := range n.Parts {
		if part.Label == "symbol" {
			continue
		}
		for _, item := range c.items(part.Node) {
			if t := item.Token(); part.Label == "text" && t.Kind == markup.Numeral && strings.HasPrefix(t.Text, "0x") {
				operands = append(operands, ir.Operand{X: c.typed(item, codeUnit)})
			} else if c.isOperand(item) {
				operands = append(operands, ir.Operand{X: c.expr(item), Want: wanted[part.Label]})
			}
		}
	}
	if len(operands) == 0 && result != nil && result != boolean {
		return c.typed(n, result)
	}
	return &ir.Primitive{Src: c.src(n), Name: wordsOf(n), Operands: operands, Result: c.stated(result)}
}

// demand compiles a phrase whose value only has to be of a type.
func (c *compiler) demand(n *node, by string, want *ir.Type) ir.Expr {
	return &ir.Primitive{Src: c.src(n), Name: by, Operands: []ir.Operand{{X: c.expr(n), Want: want}}, Result: boolean}
}

// wordsOf returns the words by which a message names a phrase: the first that are its own.
func wordsOf(n *node) string {
	tokens, parts := n.Tokens, n.Parts
	for len(parts) > 0 && parts[0].Node != nil && parts[0].Token() == &tokens[0] && len(parts[0].Tokens) < len(tokens) {
		tokens, parts = tokens[len(parts[0].Tokens):], parts[1:]
	}
	var words strings.Builder
	for i := range tokens {
		if len(parts) > 0 && parts[0].Node != nil && parts[0].Token() == &tokens[i] {
			break
		}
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

// items returns the phrases that a list or another grouping stands for.
func (c *compiler) items(n *node) []*node { return c.appendItems(nil, n) }

func (c *compiler) appendItems(items []*node, n *node) []*node {
	switch {
	case n == nil:
	case n.Rule < 0 || c.rules[n.Rule].means != nil || c.rules[n.Rule].does != nil:
		items = append(items, n)
	default:
		for _, part := range n.Parts {
			if part.Label != "symbol" { // a nonterminal that stands for itself
				items = c.appendItems(items, part.Node)
			}
		}
	}
	return items
}

// exprs compiles each expression of a list.
func (c *compiler) exprs(n *node) []ir.Expr {
	var buffer [8]*node
	items := c.appendItems(buffer[:0], n)
	exprs := make([]ir.Expr, 0, len(items))
	for _, item := range items {
		if c.isOperand(item) {
			exprs = append(exprs, c.expr(item))
		}
	}
	return exprs
}

func (c *compiler) firstOperand(n *node) *node {
	i := slices.IndexFunc(n.Parts, func(p phrase.Part) bool { return p.Node != nil && c.isOperand(p.Node) })
	return n.Parts[i].Node
}

// expr compiles an expression or a condition.
func (c *compiler) expr(n *node) ir.Expr {
	switch {
	case n == nil:
		return nil
	case n.Rule == phrase.Terminal:
		return c.token(n)
	case n.Rule == phrase.Opaque:
		return c.opaque(n)
	case c.rules[n.Rule].means == nil:
		return c.expr(c.firstOperand(n))
	}
	e := c.rules[n.Rule].means(c, n)
	if n.Marked("not") {
		return &ir.Not{Src: ir.Src{Span: e.Place()}, X: e}
	}
	return e
}

// command compiles one or more commands.
func (c *compiler) command(n *node) {
	var buffer [4]*node
	c.sequence(c.appendItems(buffer[:0], n))
}

func (c *compiler) sequence(commands []*node) {
	for i, item := range commands {
		switch rest := commands[i+1:]; item.Rule {
		case phrase.Terminal: // a remark in parentheses
		case phrase.Opaque:
			if len(rest) > 0 && c.introduces(item, rest[0]) {
				c.opaqueCommand(item, rest)
				return
			}
			c.opaqueCommand(item, nil)
		default:
			c.rules[item.Rule].does(c, item)
		}
	}
}
