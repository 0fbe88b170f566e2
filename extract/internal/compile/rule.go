package compile

import (
	"slices"
	"sync"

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

// A rule gives the meaning of a phrase. One with neither means nor does only groups its parts; see compiler.items.
type rule struct {
	phrase.Rule
	means  func(*compiler, *node) ir.Expr // if the phrase is marked "not", the result is negated
	does   func(*compiler, *node)
	layout *layout // of the struct in which Go code takes the parts
	// meaning is the text of the formula that says how to compute the phrase, where the IR that means makes does not.
	meaning    string
	isComputed bool
	formula    formula
	trait      trait
}

// A trait tells the phrase around another how to take it.
type trait uint8

const (
	isTest      trait = iota + 1 // it follows "is", and is a test of the subject, not a value
	spreads                      // it stands for the elements of a List
	forSome                      // as a subject, it stands for some element of a List
	forEvery                     // or for every element
	onlyStrings                  // it restricts a range over a CharSet to elements of several characters
	spelledOut                   // the rest of its step only explains it
)

type ruleSet struct {
	rules   []rule
	grammar *phrase.Grammar
}

// vocabulary returns all the rules.
var vocabulary func() *ruleSet

func init() { // the rules refer to the compiler, which refers to the rules
	vocabulary = sync.OnceValue(func() *ruleSet {
		set, err := newRuleSet(slices.Concat(
			flowRules(), bindingRules(), rangeRules(), valueRules(), callRules(), conditionRules(), numberRules(), digitRules(),
			listRules(), collectionTestRules(), textRules(), characterRules(), recordRules(), objectRules(), propertyRules(),
			environmentRules(), syntaxRules(), earlyErrorRules(), tableRules(), contextRules(), hostRules(), memoryRules(),
			patternRules(), intlRules(), oneStepRules(), legacyRules()))
		if err != nil {
			panic("compile: " + err.Error())
		}
		return set
	})
}

func newRuleSet(rules []rule) (*ruleSet, error) {
	patterns := make([]phrase.Rule, len(rules))
	for i, r := range rules {
		patterns[i] = r.Rule
	}
	grammar := phrase.NewGrammar(patterns, atom, test, command, prose)
	return &ruleSet{rules, grammar}, checkNames(rules, grammar.Labels)
}

// means makes the rule of an expression or a condition. See parts.go for P.
func means[P any](category, pattern string, meaning func(*compiler, *node, P) ir.Expr) rule {
	r := groupsAs[P](category, pattern)
	r.means = func(c *compiler, n *node) ir.Expr { return meaning(c, n, partsOf[P](c, n)) }
	return r
}

// does makes the rule of a command.
func does[P any](pattern string, meaning func(*compiler, *node, P)) rule {
	r := groupsAs[P](command, pattern)
	r.does = func(c *compiler, n *node) { meaning(c, n, partsOf[P](c, n)) }
	return r
}

// groups makes a rule whose phrase stands for its parts.
func groups(category, pattern string) rule {
	return rule{Rule: phrase.Rule{Category: category, Pattern: pattern}}
}

// groupsAs is groups for a phrase that the one around it takes apart, with partsOf.
func groupsAs[P any](category, pattern string) rule {
	r := groups(category, pattern)
	r.layout = layoutOf[P]()
	return r
}

// same makes the rule of words that only restate their part x: "the value of _x_".
func same(pattern string) rule { return means(atom, pattern, (*compiler).itself) }

type onePart struct{ X *node }

func (c *compiler) itself(_ *node, p onePart) ir.Expr { return c.expr(p.X) }

// computed gives a rule a formula. It becomes the Meaning of what the rule makes, or stands for a grouping in other formulas.
func (r rule) computed(meaning string) rule {
	r.meaning, r.isComputed = meaning, true
	return r
}

// in moves a rule to another category.
func (r rule) in(category string) rule {
	r.Category = category
	return r
}

func (r rule) with(t trait) rule {
	r.trait = t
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

func (c *compiler) traitOf(n *node) trait {
	if n == nil || n.Rule < 0 {
		return 0
	}
	return c.rules[n.Rule].trait
}

func (c *compiler) isGrouping(n *node) bool {
	return n.Rule >= 0 && c.rules[n.Rule].means == nil && c.rules[n.Rule].does == nil
}

// items returns the phrases that a list or another grouping stands for.
func (c *compiler) items(n *node) []*node { return c.appendItems(nil, n) }

func (c *compiler) appendItems(items []*node, n *node) []*node {
	switch {
	case n == nil:
	case !c.isGrouping(n):
		items = append(items, n)
	default:
		for _, part := range n.Parts {
			if part.Label.Role != symbolRole {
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
		n.Expr = c.token(n)
	case n.Rule == phrase.Opaque:
		n.Expr = c.opaque(n)
	case c.rules[n.Rule].means == nil:
		return c.expr(c.firstOperand(n))
	case c.isHalfRead(n):
		n.Expr = c.halfRead(n)
	default:
		unread := c.unread
		n.Expr = c.giveMeaning(n, c.rules[n.Rule].means(c, n), unread)
		if n.Marked(negation) {
			n.Expr = not(n.Expr)
		}
	}
	return n.Expr
}

// giveMeaning gives an expression the Meaning that its rule has a formula for.
// unread is what compiler.unread was before its parts were compiled.
func (c *compiler) giveMeaning(n *node, e ir.Expr, unread int) ir.Expr {
	f := c.rules[n.Rule].formula
	if _, opaque := e.(*ir.Opaque); f == nil || opaque {
		return e
	}
	if c.unread > unread { // the formula may make no use of that part
		return ir.Mean(e, c.unrunnable(n, "some of its words are not understood"))
	}
	var subject ir.Expr
	switch e := e.(type) {
	case *ir.Is:
		subject = e.X
	case *ir.Primitive:
		if len(e.Operands) > 0 {
			subject = e.Operands[0].X
		}
	}
	return ir.Mean(e, c.apply(f, n, subject))
}

func (c *compiler) apply(f formula, n *node, subject ir.Expr) ir.Expr {
	return (&scope{compiler: c, n: n, subject: subject}).one(f)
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
			c.remarking = c.remarking || c.traitOf(item) == spelledOut
		}
	}
}
