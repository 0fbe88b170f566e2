package compile

import (
	"slices"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// contextRules are the phrases about execution contexts and realms.
func contextRules() []rule {
	const stack = "the [ execution context ] stack"
	return []rule{
		gives(context, "the < [ currently ] running | current > execution context", "runningContext()"),
		gives(context, "the < execution context that is at the top | context that is now on the top > of "+stack, "runningContext()"),
		gives(listOf(context), "the execution context stack", "elements(contextStack())").unlikely(),
		gives(context, "the second to top element of "+stack, "at(contextStack(), -2)"),
		means(atom, "the topmost execution context on "+stack+" $qualifier:such", func(c *compiler, n *node, p rangeParts) ir.Expr {
			r := c.rangeOf(n, nil, p)
			r.Type, r.Over, r.Reverse = context, c.op(n, ir.OpContextStack), true
			return &ir.Select{Src: c.src(n), Range: r}
		}),
		// It is within no class until a step says so. ExecuteModule relied on that in 2024.
		gives(context, "a new [ ECMAScript code #code ] execution context",
			`newRecord("execution context", when(code, "PrivateEnvironment"), when(code, null))`),
		means(atom, "$atom 's $name [ component ]", (*compiler).component),
		means(atom, "the $name component of $atom", (*compiler).component),
		means(predicate, has+"a $name:x component", func(c *compiler, n *node, p onePart) ir.Expr {
			subject := c.subject()
			meaning := &ir.Has{Src: c.src(n), X: subject, Name: c.fieldName(n, p.X.Token().Text)}
			return c.condition(n, wordsOf(n), meaning, ir.Operand{X: subject, Want: context})
		}),
		isSo(context, "[ already ] suspended", "!is(subject, runningContext())"),
		isSo(context, "the execution context of a generator", `has(subject, "Generator")`),
		tests(stack+" is [ not #not ] [ now ] empty", "length(contextStack()) == 0"),
		tests(stack+" has at least two elements", "length(contextStack()) >= 2"),
		tests("no such execution context exists", "is(latest, undefined)"),

		// The context on top of the stack is the running one, so only pushing and removing change which that is.
		performs("push $atom:context onto|on [ to ] "+stack, "pushContext(context)"),
		performs("$atom:context is now the running execution context", noEffect),
		performs("remove|pop < it | $atom:context > from "+stack, "removeContext(when(context, context, runningContext()))"),
		performs("restore|resume $atom:context as the running execution context", noEffect),
		performs("suspend $atom:context", noEffect),
		does("if $atom is ever resumed again , $command", func(c *compiler, n *node, p struct{ Atom, Command *node }) {
			c.perform(n, c.expr(p.Atom)) // no later step runs otherwise
			c.command(p.Command)
		}),
		performs("resume $atom:context [ , ] passing $expr:completion", "resume(context, completion)"),
		performs("resume the suspended evaluation of $atom:context"+
			" [ < using | , passing > $expr:completion as the result of the operation that suspended it ]", "resume(context, completion)"),
		performs("set the code evaluation state of $atom:context such that when evaluation is resumed for that execution context ,"+
			" $atom will be called with no arguments", "setEvaluation(context, atom)"),
		performs("discard all resources associated with $atom:context", "tailCall()"),
		gives(unknown, "the value returned by the resumed computation", "received()"),
		tests("when we return|reach < here | this step > , $atom:gone/context has already been removed from "+stack+
			" and $atom:context is the [ currently ] running execution context [ again ]",
			"is(context, runningContext()) && !is(gone, runningContext())"),
		givesNoun("the $noun < returned by the resumed computation | with which < $atom:context was just | it is > resumed >", "received()"),

		givesNamed("Realm Record", "the current Realm [ Record ]", "runningContext().Realm"),
	}
}

// isComponent reports whether a name is that of a component of execution contexts.
func (c *compiler) isComponent(name string) bool {
	return slices.ContainsFunc(c.prog.Kinds, func(k *ir.Kind) bool {
		return k.Name == context.Name && slices.ContainsFunc(k.Fields, func(f ir.FieldDecl) bool { return f.Name == name })
	})
}

func (c *compiler) component(n *node, p struct{ Atom, Name *node }) ir.Expr {
	switch word := p.Name.Token().Text; {
	case c.isComponent(word):
		return &ir.Field{Src: c.src(n), X: c.expr(p.Atom), Name: word}
	case word == "EnvironmentRecord": // see the prelude on Lexical Environments
		return c.expr(p.Atom)
	case c.prog.Directed[word] != nil:
		return &ir.DirectedCall{Src: c.src(n), Name: c.mention(word), Node: c.expr(p.Atom)}
	default:
		return c.opaque(n)
	}
}
