package compile

import (
	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// bindingRules are the phrases that declare or change aliases.
func bindingRules() []rule {
	return []rule{
		does("let $alias be $value", func(c *compiler, n *node) { c.let(n, n.At(0), c.expr(n.At(1)), false) }),
		does("let $alias < , [ and ] | and > $aliases [ each ] be $expr", func(c *compiler, n *node) {
			for _, alias := range append(c.items(n.At(1)), n.At(0)) {
				c.let(n, alias, c.expr(n.At(2)), false)
			}
		}),
		does("let $aliases be $noun:each < such that | for which > $cond", (*compiler).letSuchThat),
		does("let $alias be < $type:each | the largest|smallest|greatest|least $noun:each > < such that | for which > $cond", (*compiler).letSuchThat),
		does("find $type:each $alias such that $cond [ ; but if this is not possible [ $gloss ] , $command:failure ]", (*compiler).letSuchThat),
		does("set $atom to [ be ] $value", func(c *compiler, n *node) {
			x := c.expr(n.At(1))
			c.assign(n, c.expr(n.At(0)), x)
		}),
		does("< increase|increment | decrease|decrement #down > $atom by $expr", func(c *compiler, n *node) {
			op := ir.Add
			if n.Marked("down") {
				op = ir.Subtract
			}
			c.assign(n, c.expr(n.At(0)), &ir.Arithmetic{Src: c.src(n), Op: op, X: c.expr(n.At(0)), Y: c.expr(n.At(1))})
		}),
		groups("aliases", "$alias"),
		groups("aliases", "$alias < , [ and ] | and > $aliases"),

		groups(value, "$expr"),
		means(value, "$expr [ , ] if $cond [ ,|; ] [ and|or ] < else|otherwise [ , ] $value | $expr otherwise >", func(c *compiler, n *node) ir.Expr {
			return &ir.Conditional{Src: c.src(n), Cond: c.expr(n.At(1)), Then: c.expr(n.At(0)), Else: c.expr(n.At(2))}
		}),
		means(value, "whether $cond", func(c *compiler, n *node) ir.Expr {
			return &ir.Conditional{Src: c.src(n), Cond: c.expr(n.At(0)), Then: c.typed(n, &ir.Type{Kind: ir.True}), Else: c.typed(n, &ir.Type{Kind: ir.False})}
		}),
		means(value, "$expr [ , ] where $definitions", func(c *compiler, n *node) ir.Expr {
			c.command(n.At(1))
			return c.expr(n.At(0))
		}),
		groups("definitions", "$definition [ < , [ and ] | and > $definitions ]"),
		does("$alias is $expr", func(c *compiler, n *node) { c.let(n, n.At(0), c.expr(n.At(1)), true) }).in("definition"),

		// A range is an alias with the values that it takes.
		ranges("< element|member|entry|item|value|event|module | $noun:type | $noun:type or $noun:type > $alias < of | in | from | that is an element of > $expr:in [ $restriction:such ]"),
		ranges("$alias < of | in | from | that is an element of > $expr:in [ $restriction:such ]"),
		ranges("< element|event | $noun:type | $noun:type or $noun:type > $alias [ $gloss ] $restriction:such"),
		means("restriction", "[ , ] < such that | for which | where > $cond", func(c *compiler, n *node) ir.Expr { return c.expr(n.At(0)) }),
		groups("restriction", "$qualifier"),
		means("restriction", "$qualifier [ , ] such that $cond", func(c *compiler, n *node) ir.Expr { return c.join(c.expr(n.At(0)), c.expr(n.At(1)), false) }),
		// A qualifier is about the alias or the noun before it.
		means("restriction", "[ starting with $expr:first ] < that satisfies | such that > $cond:such", func(c *compiler, n *node) ir.Expr {
			if first := n.Get("first"); first != nil {
				return c.join(c.demand(first, "starting with", nil), c.expr(n.Get("such")), false)
			}
			return c.expr(n.Get("such"))
		}).unlikely(),
		groups("qualifier", "that|which $predicate"),
		holds(collection, "containing < more than $expr:math | exactly one > $noun").in("qualifier"),
		means("qualifier", "$interval:interval", func(c *compiler, n *node) ir.Expr { return c.expr(n.At(0)) }),
		means("qualifier", "whose $member [ field|component | internal slot ] $predicate [ and $qualifier ]", (*compiler).whose),
		means("qualifier", "whose $name component $predicate", (*compiler).whose),

		means(test, "there < is|exists [ not #not ] a|an|some | is|exists no #not | does not exist a|an #not > $range", func(c *compiler, n *node) ir.Expr {
			return &ir.Exists{Src: c.src(n), Range: c.valueRange(n.At(0))}
		}),
		means(test, "there < is|exists a|an | is|exists no #not > $anonymous", func(c *compiler, n *node) ir.Expr {
			return &ir.Exists{Src: c.src(n), Range: c.valueRange(n.At(0))}
		}),
		means(test, "$comparison for some $range", func(c *compiler, n *node) ir.Expr {
			r := c.valueRange(n.At(1))
			r.Such = c.join(r.Such, c.expr(n.At(0)), false)
			return &ir.Exists{Src: c.src(n), Range: r}
		}),
		means(atom, "the|a|an [ first|last|unique|sole|single|only|largest|smallest|greatest|least ] $range", (*compiler).selection),
		means(atom, "the|a|an [ first|last|unique|sole|single|only ] $anonymous", (*compiler).selection),
		means(atom, "the largest|smallest|greatest|least $noun:type < such that | for which > $cond", func(c *compiler, n *node) ir.Expr {
			return c.described(n, noun(n))
		}).unlikely(),
		ranges("< element|entry | $noun:type > of|in $expr:in $qualifier:such").in("anonymous"),
	}
}

// ranges makes the rule of a range, which the phrase around it compiles.
func ranges(pattern string) rule { return groups("range", pattern) }

func (c *compiler) let(n, alias *node, x ir.Expr, quiet bool) {
	switch target := c.alias(alias.Tokens).(type) {
	case *ir.Var:
		c.emit(&ir.Let{At: c.at(n), Var: target, Value: x, Quiet: quiet})
	default: // a shorthand's argument
		c.assign(n, target, x)
	}
}

func (c *compiler) assign(n *node, target, x ir.Expr) {
	c.emit(&ir.Set{At: c.at(n), Target: target, Value: x})
}

// letSuchThat declares aliases of which a condition is all that is known.
func (c *compiler) letSuchThat(n *node) {
	var condition *node
	for _, part := range n.Parts {
		if part.Label != "" {
			continue
		}
		if condition = part.Node; condition.Token().Kind != markup.Alias {
			continue
		}
		for _, item := range c.items(part.Node) {
			if item.Is(markup.Alias) {
				c.let(n, item, c.typed(item, n.Get("each").Type), n.Get("failure") != nil)
			}
		}
	}
	if failure := n.Get("failure"); failure != nil {
		c.emit(&ir.If{At: c.at(n), Cond: c.expr(condition), Else: c.commands(failure)})
		return
	}
	c.emit(&ir.Assert{At: c.at(n), Cond: c.expr(condition)})
}

// valueRange compiles a range. One that names no alias gets a hidden one.
func (c *compiler) valueRange(n *node) ir.Range {
	r := ir.Range{In: c.expr(n.Get("in"))}
	if c.rules[n.Rule].Category == "range" && c.rules[n.Rule].means != nil { // its phrase stands for a List
		r.In = c.expr(n)
	}
	for _, part := range n.Parts {
		switch {
		case part.Node == nil:
		case part.Label == "type" && r.Type == nil:
			r.Type = c.stated(part.Type)
		case part.Label == "type":
			r.Type = union(r.Type, part.Type)
		case part.Label == "" && part.Is(markup.Alias) && r.Var == nil:
			r.Var = c.variable(part.Node)
		}
	}
	if r.Var == nil {
		r.Var = &ir.Var{Src: c.src(n), Name: "the element", Slot: c.slot("the element")}
	}
	r.Such = c.about(func() ir.Expr { return new(*r.Var) }, n.Get("such"))
	return r
}

func (c *compiler) selection(n *node) ir.Expr {
	return &ir.Select{Src: c.src(n), Range: c.valueRange(n.At(0))}
}

// whose compiles a test of a field of the subject.
func (c *compiler) whose(n *node) ir.Expr {
	owner := c.subject
	field := func() ir.Expr { return &ir.Field{Src: c.src(n.At(0)), X: owner(), Name: n.At(0).Token().Name()} }
	return c.join(c.about(field, n.At(1)), c.expr(n.At(2)), false)
}
