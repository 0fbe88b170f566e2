package compile

// The files named legacy hold the wording of editions before 2022, which release
// branches and many proposals still use. This one has their calls and type tests.

import (
	"slices"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// bygone is the formula of wording that no edition since 2024 has.
var bygone = notRun("it is the wording of an old edition")

func legacyRules() []rule {
	return slices.Concat(legacyCallRules(), legacyTypeRules(), legacyValueRules(), legacyProseRules())
}

func legacyCallRules() []rule {
	const (
		performing = "[ the result of ] [ performing ] [ the ] "
		arguments  = "[ [ , ] < with|using|passing [ the ] [ argument|arguments|parameter|parameters ] $series:arguments" +
			" [ as [ the | its $alias:symbol ] [ optional ] argument|arguments|parameter|parameters ] | with no arguments > ]"
	)
	return []rule{
		does("ReturnIfAbrupt ( $expr:x )", func(c *compiler, n *node, p onePart) {
			x := &ir.Unwrap{Src: c.src(n), X: c.expr(p.X)}
			if p.X.Is(markup.Alias) {
				c.assign(n, c.expr(p.X), x)
			} else {
				c.perform(n, x)
			}
		}).likely(),
		means(atom, performing+"$name of|for|on $atom:node "+arguments, (*compiler).ofPhrase).unlikely(),
		means(atom, "[ the ] result of evaluating $atom:node "+arguments, (*compiler).evaluation),
		does("evaluate $atom:node "+arguments+" [ to obtain $obtained ]", (*compiler).evaluateToObtain),
		groups("obtained", "[ the $word results : ] < $type | the $noun | a|an $name > [ $gloss ] $aliases [ < , [ and ] | and > $obtained ]"),
		means(atom, "[ the result of ] [ calling|performing ] [ the ] $name concrete method of $atom:node "+arguments,
			func(c *compiler, n *node, p directedParts) ir.Expr {
				name := c.mention(p.Name.Token().Text)
				return &ir.MethodCall{Src: c.src(n), Receiver: c.expr(p.Node), Name: name, Args: c.exprs(p.Arguments)}
			}),
		means(atom, "< $alias:kind | Type ( $expr:kind ) > :: $callee ( $arguments )", (*compiler).numericMethod),
		gives(union(number, bigInt, unknown), "< $alias | Type ( $expr ) > :: unit", bygone),
		means(atom, "a|an [ new ] [ internal ] < $noun [ closure ] | [ $name ] closure > that takes"+
			" < no arguments | [ $word argument|arguments [ , ] | one ] $described > [ , ]"+
			" and < performs the following steps [ when evaluated|called ] | returns $expr:result >", (*compiler).openClosure),
		groups("described", "[ < $type | $noun > [ argument ] ] $alias [ < , [ and ] | and > $described ]"),
		means(atom, "the result of calling $alias:callee ( $arguments )", (*compiler).callValue),
		does("call $expr and < let $alias be its|the [ resulting ] < result|value | $noun [ value|result ] > | return its [ $noun ] result >",
			func(c *compiler, n *node, p struct{ Expr, Alias *node }) {
				if x := c.expr(p.Expr); p.Alias == nil {
					c.emit(&ir.Return{At: c.at(n), X: x})
				} else {
					c.let(n, p.Alias, x, false)
				}
			}),
		does("set the code evaluation state of $atom such that when evaluation is resumed"+
			" [ with a Completion [ Record ] $alias | for that execution context ] [ , ] the following steps will be performed",
			(*compiler).setResumption),
		does("always throw a Syntax Error if $cond:x", func(c *compiler, n *node, p onePart) { c.emit(&ir.If{At: c.at(n), Cond: c.expr(p.X)}) }),
		isSo(parseNode, "covering a|an $nonterminal:symbol", bygone),
		performs("all Early Error rules for $nonterminal:symbol and its derived productions [ also ] apply to $atom:node", bygone),
		means(atom, "the result of < performing [ the ] $names | the comparison > $expr < = = [ = ] | '<' > $expr"+
			" [ with $alias:symbol equal to $expr ]", (*compiler).namedComparison).computed(bygone),
		same("[ the result of ] performing $invocation:x").unlikely(),
		means(atom, "[ the result of ] performing < ? | ! #asserted > $name of|for $atom:node "+arguments, (*compiler).unwrapDirected),
		means(atom, "the $operation of $atom:x", (*compiler).callOn).likely(),
		gives(unknown, "hint String|Number", bygone),
		does("apply the following steps", (*compiler).inlineSubsteps),
	}
}

// languageTypes are the values of Type(x).
var languageTypes = []*ir.Type{undefined, {Kind: ir.Null}, boolean, str, symbol, number, bigInt, object}

func legacyTypeRules() []rule {
	const typeOfX, typeOfY = "Type ( $expr:x )", "Type ( $expr:y )"
	return []rule{
		means(test, typeOfX+" < is [ not #not ] [ either | one of ] | is neither #not > $typeNames:y",
			func(c *compiler, n *node, p twoParts) ir.Expr {
				e := &ir.Is{Src: c.src(n), X: c.expr(p.X)}
				for _, name := range c.items(p.Y) {
					e.Types = append(e.Types, c.stated(name.Type))
				}
				return e
			}).likely(),
		means(test, typeOfX+" and "+typeOfY+" are both $noun", func(c *compiler, n *node, p struct{ X, Y, Noun *node }) ir.Expr {
			is := func(x *node) ir.Expr { return &ir.Is{Src: c.src(n), X: c.expr(x), Types: []*ir.Type{p.Noun.Type}} }
			return and(is(p.X), is(p.Y))
		}).likely(),
		means(test, typeOfX+" is $noun and $predicate", func(c *compiler, n *node, p struct{ X, Noun, Predicate *node }) ir.Expr {
			return and(&ir.Is{Src: c.src(n), X: c.expr(p.X), Types: []*ir.Type{p.Noun.Type}}, c.said(n, p.X, p.Predicate))
		}).likely(),
		groups("typeNames", "[ a|an ] $noun [ < , [ or|nor ] | or|nor > $typeNames ]"),
		means(test, typeOfX+" < is [ not #not ] [ the same as ] "+typeOfY+" | is different from "+typeOfY+" #not |"+
			" and "+typeOfY+" are [ not #not ] the same >", func(c *compiler, n *node, p twoParts) (same ir.Expr) {
			for _, t := range languageTypes {
				is := func(x *node) ir.Expr { return &ir.Is{Src: c.src(n), X: c.expr(x), Types: []*ir.Type{t}, Implied: true} }
				same = or(same, and(is(p.X), is(p.Y)))
			}
			return same
		}).likely(),
	}
}

func (c *compiler) evaluation(n *node, p directedParts) ir.Expr {
	return &ir.DirectedCall{Src: c.src(n), Name: c.mention("Evaluation"), Node: c.expr(p.Node), Args: c.exprs(p.Arguments)}
}

func (c *compiler) evaluateToObtain(n *node, p struct{ Node, Arguments, Obtained *node }) {
	x := c.evaluation(n, directedParts{Node: p.Node, Arguments: p.Arguments})
	results := slices.DeleteFunc(c.items(p.Obtained), func(n *node) bool { return !n.Is(markup.Alias) })
	several := c.unrunnable(n, "an operation has only one result")
	switch {
	case len(results) == 0:
		c.perform(n, x)
	case len(results) > 1: // the parts of its result
		x = ir.Mean(&ir.Primitive{Src: c.src(n), Name: "obtain", Operands: []ir.Operand{{X: x}}, Result: unknown}, several)
	}
	for _, alias := range results {
		c.let(n, alias, x, true)
		x = c.typed(alias, unknown, several)
	}
}

// numericMethod compiles "_T_::add(_x_, _y_)".
func (c *compiler) numericMethod(n *node, p struct{ Kind, Callee, Arguments *node }) ir.Expr {
	callee := &ir.Either{Src: c.src(n), Meant: ir.Meant{Meaning: c.unrunnable(n, "a type is no value")}}
	for _, kind := range [...]string{"Number::", "BigInt::"} {
		if name := kind + p.Callee.Token().Text; c.prog.Operations[name] != nil {
			callee.Options = append(callee.Options, c.operation(n, name))
		}
	}
	c.perform(n, c.expr(p.Kind))
	return &ir.Apply{Src: c.src(n), Callee: callee, Args: c.exprs(p.Arguments)}
}

func (c *compiler) setResumption(n *node, p struct{ Atom, Alias *node }) {
	c.effect(n, "Set", c.unrunnable(n, "it is the wording of an old edition"), ir.Operand{X: c.expr(p.Atom)})
	var params []*ir.Var
	if p.Alias != nil {
		params = append(params, c.variable(p.Alias))
	}
	resumed := c.deferred(n)
	resumed.Params = params
	c.perform(n, resumed)
}

type unwrapDirectedParts struct {
	Name, Node, Arguments *node
	Asserted              bool
}

func (c *compiler) unwrapDirected(n *node, p unwrapDirectedParts) ir.Expr {
	return &ir.Unwrap{Src: c.src(n), X: c.ofPhrase(n, directedParts{p.Name, p.Node, p.Arguments}), Asserted: p.Asserted}
}

// namedComparison compiles "Abstract Equality Comparison x == y" and its like.
func (c *compiler) namedComparison(n *node, _ noParts) ir.Expr {
	result := boolean
	if !slices.ContainsFunc(n.Tokens, func(t markup.Token) bool { return t.Text == "Strict" }) {
		result = union(boolean, &ir.Type{Kind: ir.ThrowCompletion})
	}
	if slices.ContainsFunc(n.Tokens, func(t markup.Token) bool { return t.Text == "<" }) {
		result = union(result, undefined)
	}
	return c.primitive(n, result)
}

// openClosure compiles a closure that lists no captures.
func (c *compiler) openClosure(n *node, p struct{ Described, Result *node }) ir.Expr {
	e := &ir.Closure{Src: c.src(n), SeesAll: true}
	for _, item := range c.items(p.Described) {
		if item.Is(markup.Alias) {
			e.Params = append(e.Params, c.variable(item))
		}
	}
	e.Body = c.takeSubsteps()
	if p.Result != nil {
		e.Body = ir.Block{&ir.Return{At: c.at(p.Result), X: c.expr(p.Result)}}
	}
	return e
}

// legacyCall compiles a call of what old editions define as notation, or returns nil.
func (c *compiler) legacyCall(n *node, name string, args []ir.Expr) ir.Expr {
	completion := func(kind string) ir.Expr {
		return &ir.Record{Src: c.src(n), Kind: "Completion Record", Fields: []ir.FieldInit{
			{Name: "Type", Value: c.literal(n, &ir.Type{Kind: ir.Enum, Name: kind})}, {Name: "Value", Value: args[0]},
		}}
	}
	switch {
	case len(args) != 1:
	case c.prog.Directed[name] != nil && c.fn.Conventions.ImplicitCompletions:
		return &ir.DirectedCall{Src: c.src(n), Name: c.mention(name), Node: args[0]}
	case name == "Type":
		e := &ir.Primitive{Src: c.src(n), Name: name, Operands: []ir.Operand{{X: args[0]}}, Result: unknown}
		return ir.Mean(e, c.op(n, ir.OpTypeOf, args[0]))
	case name == "ReturnIfAbrupt":
		return &ir.Unwrap{Src: c.src(n), X: args[0]}
	case !c.fn.Conventions.ImplicitCompletions:
	case name == "Completion":
		return args[0]
	case name == "NormalCompletion":
		return completion("normal")
	case name == "ThrowCompletion":
		return completion("throw")
	}
	return nil
}

// stated returns a type as the conventions of the document mean it.
func (c *compiler) stated(t *ir.Type) *ir.Type {
	if t != nil && c.fn.Conventions.UntypedNumbers && (t.Kind == ir.Integer || t.Kind == ir.Math) {
		return unknown
	}
	return t
}
