package compile

import (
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
		does("if $cond < , [ then ] | then > $commands:then [ ;|, else|otherwise [ , ] $commands:else ]", (*compiler).conditional),
		does("unless $cond < , [ then ] | then > $commands:then", func(c *compiler, n *node) {
			c.emit(&ir.If{At: c.at(n), Cond: c.negated(n.At(0)), Then: c.commands(n.Get("then"))})
		}),
		does("$command if $cond", func(c *compiler, n *node) {
			in := &ir.If{At: c.at(n), Cond: c.expr(n.At(1)), Then: c.commands(n.At(0))}
			c.emit(in)
			c.open = in
		}).unlikely().unlikely(),
		does("else|otherwise [ [ , ] $commands ]", (*compiler).otherwise).in(sentence),
		does("else|otherwise [ , ] $cond:known [ ,|; [ so ] $commands ]", (*compiler).otherwise).in(sentence).unlikely(),

		does("repeat [ , ] [ < while | until #not > $cond ] "+substeps, (*compiler).repeat),
		does("< while | until #not > $cond "+substeps, (*compiler).repeat),
		does("while $cond , an implementation may perform the following steps", (*compiler).repeat),
		does("repeat $expr times", func(c *compiler, n *node) {
			more := &ir.Primitive{Src: c.src(n), Name: "Repeat", Result: boolean, Operands: []ir.Operand{{X: c.expr(n.At(0)), Want: mathValue}}}
			c.emit(&ir.Repeat{At: c.at(n), Cond: more, Body: c.takeSubsteps()})
		}),
		does("for each $range [ [ , ] $order ] < "+substeps+" | ,|: $commands:body >", func(c *compiler, n *node) {
			c.emit(&ir.ForEach{At: c.at(n), Range: c.valueRange(n.At(0)), Body: c.commands(n.Get("body"))})
		}),
		groups("order", "in [ ascending|descending|reverse|original|table|source ] [ numeric|chronological|List|insertion|text ] [ index ] order"+
			" [ of length | of property creation ]"),
		groups("order", "iterating < in ascending|descending order of length | backwards from its second-to-last $word [ $word ] >"),
		does("perform the following steps|substeps [ in an implementation-defined|implementation-dependent order [ , possibly interleaving parsing and error detection ] ]",
			func(c *compiler, _ *node) { c.out = append(c.out, c.takeSubsteps()...) }),

		does("return [ $value ]", func(c *compiler, n *node) {
			x := c.expr(n.At(0))
			c.emit(&ir.Return{At: c.at(n), X: x})
		}),
		does("throw|throws $expr [ because $cond:reason ]", func(c *compiler, n *node) {
			if reason := n.Get("reason"); reason != nil {
				c.emit(&ir.Assert{At: c.at(reason), Cond: c.expr(reason)})
			}
			c.emit(&ir.Throw{At: c.at(n), X: c.expr(n.At(0))})
		}),
		does("do nothing", func(*compiler, *node) {}),
		does("assert : $claim", func(c *compiler, n *node) { c.emit(&ir.Assert{At: c.at(n), Cond: c.expr(n.At(0))}) }),
		does("assert : this step is never reached", func(c *compiler, n *node) { c.emit(&ir.Unreachable{At: c.at(n)}) }),
		does("perform|call $value", func(c *compiler, n *node) {
			x := c.expr(n.At(0))
			c.emit(&ir.Perform{At: c.at(n), X: x})
		}),
		does("$invocation:call", func(c *compiler, n *node) {
			if !c.expand(n.At(0)) {
				c.emit(&ir.Perform{At: c.at(n), X: c.expr(n.At(0))})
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

func (c *compiler) conditional(n *node) {
	in := &ir.If{At: c.at(n), Cond: c.expr(n.At(0))}
	c.emit(in)
	in.Then, c.open = c.commands(n.Get("then")), in
	if otherwise := n.Get("else"); otherwise != nil {
		c.fillElse(func() { c.command(otherwise) })
	}
}

func (c *compiler) otherwise(n *node) {
	build := func() {
		rest := n.At(0)
		if known := n.Get("known"); known != nil {
			c.emit(&ir.Assert{At: c.at(known), Cond: c.expr(known)})
			rest = n.At(1)
		}
		if rest == nil {
			c.out = append(c.out, c.takeSubsteps()...)
		} else {
			c.command(rest)
		}
	}
	if c.open == nil || len(c.out) == 0 || !endsIn(c.out[len(c.out)-1], c.open) {
		// Its "If" is opaque or left out.
		c.emit(&ir.OpaqueStep{At: c.at(n), Body: c.block(build), MayExit: true})
		return
	}
	c.fillElse(build)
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

func (c *compiler) repeat(n *node) {
	in := &ir.Repeat{At: c.at(n), Cond: c.expr(n.At(0))}
	if n.Marked("not") {
		in.Cond = &ir.Not{Src: c.src(n.At(0)), X: in.Cond}
	}
	in.Body = c.takeSubsteps()
	c.emit(in)
}
