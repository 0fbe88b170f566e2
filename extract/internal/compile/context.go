package compile

import (
	"slices"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// contextRules are the phrases about execution contexts, realms, agents and the host.
func contextRules() []rule {
	const stack = "the [ execution context ] stack"
	return []rule{
		gives(context, "the < [ currently ] running | current > execution context"),
		gives(context, "the < second to top element | execution context that is at the top | context that is now on the top > of "+stack),
		means(atom, "the topmost execution context on "+stack+" $qualifier:such", func(c *compiler, n *node) ir.Expr {
			r := c.valueRange(n)
			r.Type = context
			return &ir.Select{Src: c.src(n), Range: r}
		}),
		gives(context, "a new [ ECMAScript code ] execution context"),
		means(atom, "$atom 's $name [ component ]", func(c *compiler, n *node) ir.Expr { return c.component(n, n.At(0), n.At(1)) }),
		means(atom, "the $name component of $atom", func(c *compiler, n *node) ir.Expr { return c.component(n, n.At(1), n.At(0)) }),
		holds(context, has+"a $name component"),
		isSo(context, "[ already ] suspended"),
		isSo(context, "the execution context of a generator"),
		tests(stack + " < is [ not #not ] [ now ] empty | has at least two elements >"),
		tests("no such execution context exists"),

		performs("push $atom:context onto|on [ to ] " + stack),
		performs("$atom:context is now the running execution context"),
		performs("remove|pop < it | $atom:context > from " + stack),
		performs("restore|resume $atom:context as the running execution context"),
		performs("suspend $atom:context"),
		does("if $atom is ever resumed again , $command", func(c *compiler, n *node) { // no later step runs otherwise
			c.emit(&ir.Perform{At: c.at(n), X: c.expr(n.At(0))})
			c.command(n.At(1))
		}),
		performs("resume $atom:context [ , ] passing $expr:completion"),
		performs("resume the suspended evaluation of $atom:context [ using $expr:completion as the result of the operation that suspended it ]"),
		performs("set the code evaluation state of $atom:context such that when evaluation is resumed for that execution context , $atom will be called with no arguments"),
		performs("discard all resources associated with $atom:context"),
		gives(unknown, "the value returned by the resumed computation"),
		tests("when we return|reach < here | this step > , $atom:context has already been removed from " + stack + " and $atom:context is the [ currently ] running execution context [ again ]"),
		givesNoun("the $noun < returned by the resumed computation | with which < $atom:context was just | it is > resumed >"),

		givesNamed("Realm Record", "the current Realm [ Record ]"),
		givesNamed("Agent Record", "the < Agent Record of the surrounding agent | surrounding agent 's Agent Record >"),
		gives(wholeNumber, "the time value $gloss identifying the current time"),
		tests("the host < is a web browser [ or otherwise supports $ref ] | supports $ref >"),
		performs("perform < any [ necessary ] | an > implementation-defined|host-defined < initialization of $atom | debugging action | steps for reporting the error >"),
	}
}

// isComponent reports whether a name is that of a component of execution contexts.
func (c *compiler) isComponent(name string) bool {
	return slices.ContainsFunc(c.prog.Kinds, func(k *ir.Kind) bool {
		return k.Name == context.Name && slices.ContainsFunc(k.Fields, func(f ir.FieldDecl) bool { return f.Name == name })
	})
}

func (c *compiler) component(n, owner, name *node) ir.Expr {
	switch word := name.Token().Text; {
	case c.isComponent(word):
		return &ir.Field{Src: c.src(n), X: c.expr(owner), Name: word}
	case word == "EnvironmentRecord": // see the prelude on Lexical Environments
		return c.expr(owner)
	case c.prog.Directed[word] != nil:
		return &ir.DirectedCall{Src: c.src(n), Name: c.mention(word), Node: c.expr(owner)}
	default:
		return c.opaque(n)
	}
}
