package compile

import (
	"slices"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// flowRules are the sentences, and the commands that decide which step runs next.
func flowRules() []rule {
	const substeps = "[ , ] [ do | perform the following steps|substeps ]"
	return []rule{
		groups(sentence, "$commands"),
		groups(sentence, "$commands $gloss"),
		groups("commands", "$command"),
		groups("commands", "$command < [ , ] and [ then ] | ; | , then | , > $commands").unlikely(),

		does("if $cond [ , ] [ then [ do ] ]", (*compiler).conditional),
		does("if $cond < , [ then [ , ] ] | then [ , ] > $commands:then [ ;|, else|otherwise [ , ] $commands:else ]", (*compiler).conditional),
		does("unless $cond < , [ then ] | then > $commands", func(c *compiler, n *node, p struct{ Cond, Commands *node }) {
			c.emit(&ir.If{At: c.at(n), Cond: c.negated(p.Cond), Then: c.commands(p.Commands)})
		}),
		does("$command if $cond", func(c *compiler, n *node, p struct{ Command, Cond *node }) {
			in := &ir.If{At: c.at(n), Cond: c.expr(p.Cond), Then: c.commands(p.Command)}
			c.emit(in)
			c.open = in
		}).unlikely().unlikely(),
		does("else|otherwise [ [ , ] $commands ]", (*compiler).otherwise).in(sentence),
		does("else|otherwise [ , ] $cond:known [ ,|; [ so ] $commands ]", (*compiler).otherwise).in(sentence).unlikely(),
		does("optionally [ , ] $command", func(c *compiler, n *node, p struct{ Command *node }) {
			declined := c.condition(n, "Optionally", c.literal(n, falseValue))
			c.emit(&ir.If{At: c.at(n), Cond: declined, Then: c.commands(p.Command)})
		}),

		does("repeat [ , ] [ < while | until #until > $cond ] "+substeps, (*compiler).repeat),
		does("< while | until #until > $cond "+substeps, (*compiler).repeat),
		does("while $cond , an implementation may perform the following steps", (*compiler).repeat),
		does("repeat $expr:times times", (*compiler).repeatTimes),
		does("for each $range [ [ , ] $order ] < "+substeps+" | ,|: $commands >",
			func(c *compiler, n *node, p struct{ Range, Order, Commands *node }) {
				loop := &ir.ForEach{At: c.at(n), Range: c.ordered(c.valueRange(p.Range), p.Order), Body: c.commands(p.Commands)}
				if r := &loop.Range; r.In != nil && r.Over == nil && removes(loop.Body, r.Var) {
					r.Over = c.op(n, ir.OpElements, r.In) // or the element after a removed one would be missed
				}
				c.emit(loop)
			}),
		does("perform the following steps|substeps"+
			" [ in an implementation-defined|implementation-dependent order [ , possibly interleaving parsing and error detection ] ]",
			(*compiler).inlineSubsteps),

		does("return [ $value ]", (*compiler).returns),
		does("$expr:value is returned", (*compiler).returns),
		does("throw|throws $expr [ because $cond:reason ]", func(c *compiler, n *node, p struct{ Expr, Reason *node }) {
			if p.Reason != nil {
				c.emit(&ir.Assert{At: c.at(p.Reason), Cond: c.expr(p.Reason)})
			}
			c.emit(&ir.Throw{At: c.at(n), X: c.expr(p.Expr)})
		}),
		does("do nothing", func(*compiler, *node, noParts) {}),
		does("assert : $claim", func(c *compiler, n *node, p struct{ Claim *node }) {
			c.emit(&ir.Assert{At: c.at(n), Cond: c.expr(p.Claim)})
		}).with(spelledOut),
		does("assert : this step is never reached", func(c *compiler, n *node, _ noParts) { c.emit(&ir.Unreachable{At: c.at(n)}) }),
		does("perform|call $value:x", func(c *compiler, n *node, p onePart) { c.perform(n, c.expr(p.X)) }),
		does("$invocation:x", func(c *compiler, n *node, p onePart) {
			if !c.expand(p.X) {
				c.perform(n, c.expr(p.X))
			}
		}),
	}
}

// commands compiles the commands of a branch or a loop: those in the step, or else its substeps.
func (c *compiler) commands(n *node) ir.Block {
	if n == nil {
		return c.takeSubsteps()
	}
	return c.block(func() { c.command(n) })
}

func (c *compiler) inlineSubsteps(*node, noParts) { c.out = append(c.out, c.takeSubsteps()...) }

func (c *compiler) returns(n *node, p struct{ Value *node }) {
	x := c.expr(p.Value)
	c.emit(&ir.Return{At: c.at(n), X: x})
}

func (c *compiler) conditional(n *node, p struct{ Cond, Then, Else *node }) {
	in := &ir.If{At: c.at(n), Cond: c.expr(p.Cond)}
	c.emit(in)
	in.Then, c.open = c.commands(p.Then), in
	if p.Else != nil {
		c.fillElse(func() { c.command(p.Else) })
	}
}

func (c *compiler) otherwise(n *node, p struct{ Known, Commands *node }) {
	build := func() {
		if p.Known != nil {
			c.emit(&ir.Assert{At: c.at(p.Known), Cond: c.expr(p.Known)})
		}
		if p.Commands == nil {
			c.out = append(c.out, c.takeSubsteps()...)
		} else {
			c.command(p.Commands)
		}
	}
	// Assertions between an "If" and its "Else" can only speak of the case that is left.
	end := len(c.out)
	for end > 0 && isAssertion(c.out[end-1]) {
		end--
	}
	if c.open == nil || end == 0 || !endsIn(c.out[end-1], c.open) {
		// Its "If" is opaque or left out.
		c.emit(&ir.OpaqueStep{At: c.at(n), Body: c.block(build), MayExit: true, Else: true})
		return
	}
	between := slices.Clone(c.out[end:])
	c.out = c.out[:end]
	c.fillElse(func() {
		c.out = append(c.out, between...)
		build()
	})
}

func isAssertion(in ir.Instr) bool {
	unread, opaque := in.(*ir.OpaqueStep)
	_, asserts := in.(*ir.Assert)
	return asserts || opaque && unread.Remark
}

// fillElse completes the open If. An If in its place stays open in turn.
func (c *compiler) fillElse(build func()) {
	var inner *ir.If
	c.open.Else = c.block(func() {
		build()
		inner = c.open
	})
	c.open = inner
}

// endsIn reports whether an instruction is an If, or a chain that leads to it.
func endsIn(in ir.Instr, last *ir.If) bool {
	first, ok := in.(*ir.If)
	return ok && (first == last || len(first.Else) > 0 && endsIn(first.Else[len(first.Else)-1], last))
}

type repeatParts struct {
	Cond  *node
	Until bool
}

func (c *compiler) repeat(n *node, p repeatParts) {
	in := &ir.Repeat{At: c.at(n), Cond: c.expr(p.Cond)}
	if p.Until {
		in.Cond = &ir.Not{Src: c.src(p.Cond), X: in.Cond}
	}
	in.Body = c.takeSubsteps()
	c.emit(in)
}

func (c *compiler) repeatTimes(n *node, p struct{ Times *node }) {
	times := c.expr(p.Times)
	more := c.condition(n, "Repeat", c.counting(n, c.hidden(n, "turn"), times), ir.Operand{X: times, Want: mathValue})
	c.emit(&ir.Repeat{At: c.at(n), Cond: more, Body: c.takeSubsteps()})
}

// counting sets a counter, and returns the condition of a loop that takes it from 0 up to a limit.
func (c *compiler) counting(n *node, counter *ir.Var, limit ir.Expr) ir.Expr {
	c.effect(n, "Repeat", c.op(n, ir.OpAssign, new(*counter), c.integer(n, -1)))
	return c.compare(n, c.op(n, ir.OpAssign, new(*counter), c.plus(n, new(*counter), 1)), ir.Less, limit)
}

// removes reports whether some steps take the value of an alias out of a List.
func removes(steps ir.Block, alias *ir.Var) bool {
	return slices.ContainsFunc(steps, func(in ir.Instr) bool {
		switch in := in.(type) {
		case *ir.If:
			return removes(in.Then, alias) || removes(in.Else, alias)
		case *ir.Perform:
			if op, ok := ir.MeaningOf(in.X).(*ir.Op); ok && op.Code == ir.OpRemove {
				removed, isAlias := op.Args[1].(*ir.Var)
				return isAlias && removed.Slot == alias.Slot
			}
		}
		return false
	})
}
