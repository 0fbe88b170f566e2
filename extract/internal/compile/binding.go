package compile

import (
	"github.com/stepcheck/stepcheck/internal/ir"
)

// bindingRules are the phrases that declare or change aliases.
func bindingRules() []rule {
	const suchThat = " < such that | for which > $cond"
	return []rule{
		does("let $alias be $value", func(c *compiler, n *node, p struct{ Alias, Value *node }) { c.let(n, p.Alias, c.expr(p.Value), false) }),
		does("let $alias < , [ and ] | and > $aliases [ each ] be $expr", func(c *compiler, n *node, p struct{ Alias, Aliases, Expr *node }) {
			for _, alias := range append(c.items(p.Aliases), p.Alias) {
				c.let(n, alias, c.expr(p.Expr), false)
			}
		}),
		does("let $word be $value", func(c *compiler, n *node, p struct{ Word, Value *node }) {
			alias := c.bareAlias(p.Word)
			if alias == nil {
				c.opaqueCommand(n, nil)
				return
			}
			c.markOpaque(p.Word)
			c.emit(&ir.Let{At: c.at(n), Var: alias, Value: c.expr(p.Value), Quiet: true})
		}),
		does("let $aliases be $noun:each"+suchThat, (*compiler).letSuchThat),
		does("let $alias:aliases be < $type:each | the < largest|greatest #largest | smallest|least #smallest > $noun:each >"+suchThat,
			(*compiler).letSuchThat),
		does("let $alias:aliases be the [ latest|earliest [ possible ] ] $noun:each"+suchThat, (*compiler).letSuchThat),
		does("find < $type:each | a time > $alias:aliases such that $cond [ ; but if this is not possible [ $gloss ] , $command:failure ]",
			(*compiler).letSuchThat),
		does("set $atom:target to [ be ] $value", func(c *compiler, n *node, p struct{ Target, Value *node }) {
			x := c.expr(p.Value)
			c.assign(n, c.expr(p.Target), x)
		}),
		does("increase|increment $atom:target by $expr:amount", changesBy(ir.Add)),
		does("decrease|decrement $atom:target by $expr:amount", changesBy(ir.Subtract)),
		groups("aliases", "$alias"),
		groups("aliases", "$alias < , [ and ] | and > $aliases"),

		groups(value, "$expr"),
		means(value, "$expr:then [ , ] if $cond [ ,|; ] [ and|or ] < else|otherwise [ , ] $value:else | $expr:else otherwise >",
			func(c *compiler, n *node, p struct{ Cond, Then, Else *node }) ir.Expr {
				return &ir.Conditional{Src: c.src(n), Cond: c.expr(p.Cond), Then: c.expr(p.Then), Else: c.expr(p.Else)}
			}),
		means(value, "$expr:then if $test:cond and $expr:else if $test:other", (*compiler).twoCases),
		means(value, "whether $cond:x", func(c *compiler, n *node, p onePart) ir.Expr {
			return &ir.Conditional{Src: c.src(n), Cond: c.expr(p.X), Then: c.literal(n, trueValue), Else: c.literal(n, falseValue)}
		}),
		means(value, "$expr [ , ] where $definitions", func(c *compiler, _ *node, p struct{ Expr, Definitions *node }) ir.Expr {
			c.command(p.Definitions)
			return c.expr(p.Expr)
		}),
		groups("definitions", "$definition [ < , [ and ] | and > $definitions ]"),
		does("$alias is $expr", func(c *compiler, n *node, p struct{ Alias, Expr *node }) {
			c.let(n, p.Alias, c.expr(p.Expr), true)
		}).in("definition"),
	}
}

type changeParts struct{ Target, Amount *node }

func changesBy(op ir.ArithmeticOp) func(*compiler, *node, changeParts) {
	return func(c *compiler, n *node, p changeParts) {
		c.assign(n, c.expr(p.Target), &ir.Arithmetic{Src: c.src(n), Op: op, X: c.expr(p.Target), Y: c.expr(p.Amount)})
	}
}

func (c *compiler) let(n, alias *node, x ir.Expr, quiet bool) {
	switch target := c.alias(alias.Tokens).(type) {
	case *ir.Var:
		c.emit(&ir.Let{At: c.at(n), Var: target, Value: x, Quiet: quiet})
		c.latest = target
	default: // a shorthand's argument
		c.assign(n, target, x)
	}
}

func (c *compiler) assign(n *node, target, x ir.Expr) {
	c.emit(&ir.Set{At: c.at(n), Target: target, Value: x})
}

type suchThatParts struct {
	Aliases, Each, Cond, Failure *node
	Largest, Smallest            bool
}

// letSuchThat declares aliases of which a condition is all that is known.
func (c *compiler) letSuchThat(n *node, p suchThatParts) {
	t, aliases := unknown, c.items(p.Aliases)
	if p.Each != nil {
		t = p.Each.Type
	}
	values := make([]ir.Expr, len(aliases))
	for i, alias := range aliases {
		values[i] = c.typed(alias, t, c.unrunnable(n, "it is an equation with no known solution"))
		c.let(n, alias, values[i], p.Failure != nil)
	}
	condition := c.expr(p.Cond)
	if p.Largest || p.Smallest {
		r := ir.Range{Var: c.variable(aliases[0]), Type: t, Such: c.expr(p.Cond), Reverse: p.Largest}
		ir.Mean(values[0], &ir.Select{Src: c.src(n), Range: r})
	} else {
		condition = c.solve(p.Cond, aliases, values, condition)
	}
	if p.Failure != nil {
		c.emit(&ir.If{At: c.at(n), Cond: condition, Else: c.commands(p.Failure)})
		return
	}
	c.emit(&ir.Assert{At: c.at(n), Cond: condition})
}

func (c *compiler) twoCases(n *node, p struct{ Then, Cond, Else, Other *node }) ir.Expr {
	second := &ir.Conditional{Src: c.src(n), Cond: c.expr(p.Other), Then: c.expr(p.Else), Else: c.expr(p.Else)} // they cover everything
	return &ir.Conditional{Src: c.src(n), Cond: c.expr(p.Cond), Then: c.expr(p.Then), Else: second}
}
