package compile

// The files named legacy hold the wording of editions before 2022, which release
// branches and many proposals still use. This one has their calls and type tests.

import (
	"slices"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
)

func legacyRules() []rule {
	return slices.Concat(legacyCallRules(), legacyTypeRules(), legacyValueRules(), legacyProseRules())
}

func legacyCallRules() []rule {
	const (
		performing = "[ the result of ] [ performing ] [ the ] "
		arguments  = "[ [ , ] < with|using|passing [ the ] [ argument|arguments|parameter|parameters ] $series:arguments [ as [ the | its $alias:symbol ] [ optional ] argument|arguments|parameter|parameters ] |" +
			" with no arguments > ]"
	)
	return []rule{
		does("ReturnIfAbrupt ( $expr )", func(c *compiler, n *node) {
			x := &ir.Unwrap{Src: c.src(n), X: c.expr(n.At(0))}
			if n.At(0).Is(markup.Alias) {
				c.assign(n, c.expr(n.At(0)), x)
			} else {
				c.emit(&ir.Perform{At: c.at(n), X: x})
			}
		}).likely(),
		means(atom, performing+"$name of|for|on $atom:node "+arguments, (*compiler).ofPhrase).unlikely(),
		means(atom, "[ the ] result of evaluating $atom:node "+arguments, (*compiler).evaluation),
		does("evaluate $atom:node "+arguments+" [ to obtain $obtained ]", func(c *compiler, n *node) {
			x := c.evaluation(n)
			results := slices.DeleteFunc(c.items(n.Parts[len(n.Parts)-1].Node), func(n *node) bool { return !n.Is(markup.Alias) })
			if len(results) == 0 || n.Parts[len(n.Parts)-1].Label != "" {
				c.emit(&ir.Perform{At: c.at(n), X: x})
				return
			}
			if len(results) > 1 { // the parts of its result
				x = &ir.Primitive{Src: c.src(n), Name: "obtain", Operands: []ir.Operand{{X: x}}, Result: unknown}
			}
			for _, alias := range results {
				c.let(n, alias, x, true)
				x = c.typed(alias, unknown)
			}
		}),
		groups("obtained", "[ the $word results : ] < $type | the $noun | a|an $name > [ $gloss ] $aliases [ < , [ and ] | and > $obtained ]"),
		means(atom, "[ the result of ] [ calling|performing ] [ the ] $name concrete method of $atom:receiver "+arguments, func(c *compiler, n *node) ir.Expr {
			name := c.mention(n.At(0).Token().Text)
			return &ir.MethodCall{Src: c.src(n), Receiver: c.expr(n.At(1)), Name: name, Args: c.exprs(n.Get("arguments"))}
		}),
		means(atom, "< $alias | Type ( $expr ) > :: $callee ( $arguments )", func(c *compiler, n *node) ir.Expr {
			callee := &ir.Either{Src: c.src(n)}
			for _, kind := range [...]string{"Number::", "BigInt::"} {
				if name := kind + n.At(1).Token().Text; c.prog.Operations[name] != nil {
					callee.Options = append(callee.Options, c.operation(n, name))
				}
			}
			c.emit(&ir.Perform{At: c.at(n), X: c.expr(n.At(0))})
			return &ir.Apply{Src: c.src(n), Callee: callee, Args: c.exprs(n.At(2))}
		}),
		gives(union(number, bigInt, unknown), "< $alias | Type ( $expr ) > :: unit"),
		means(atom, "a|an [ new ] [ internal ] < $noun [ closure ] | [ $name ] closure > that takes < no arguments | [ $word argument|arguments [ , ] | one ] $described:parameters > [ , ]"+
			" and < performs the following steps [ when evaluated|called ] | returns $expr:result >", (*compiler).openClosure),
		groups("described", "[ < $type | $noun > [ argument ] ] $alias [ < , [ and ] | and > $described ]"),
		means(atom, "the result of calling $alias:callee ( $arguments )", func(c *compiler, n *node) ir.Expr {
			return &ir.Apply{Src: c.src(n), Callee: c.expr(n.At(0)), Args: c.exprs(n.At(1))}
		}),
		does("call $expr and < let $alias:result be its|the [ resulting ] < result|value | $noun [ value|result ] > | return its [ $noun ] result #returned >", func(c *compiler, n *node) {
			if x := c.expr(n.At(0)); n.Marked("returned") {
				c.emit(&ir.Return{At: c.at(n), X: x})
			} else {
				c.let(n, n.Get("result"), x, false)
			}
		}),
		does("set the code evaluation state of $atom:context such that when evaluation is resumed [ with a Completion [ Record ] $alias:with | for that execution context ]"+
			" [ , ] the following steps will be performed", func(c *compiler, n *node) {
			c.emit(&ir.Perform{At: c.at(n), X: c.expr(n.At(0))})
			resumed := &ir.Closure{Src: c.src(n), SeesAll: true}
			if with := n.Get("with"); with != nil {
				resumed.Params = []*ir.Var{c.variable(with)}
			}
			resumed.Body = c.takeSubsteps()
			c.emit(&ir.Perform{At: c.at(n), X: resumed})
		}),
		does("always throw a Syntax Error if $cond", func(c *compiler, n *node) { c.emit(&ir.If{At: c.at(n), Cond: c.expr(n.At(0))}) }),
		isSo(parseNode, "covering a|an $nonterminal:symbol"),
		performs("all Early Error rules for $nonterminal:symbol and its derived productions [ also ] apply to $atom:node"),
		means(atom, "the result of < performing [ the ] $names | the comparison > $expr < = = [ = ] | '<' > $expr [ with $alias:symbol equal to $expr ]", (*compiler).namedComparison),
		means(atom, "[ the result of ] performing $invocation:call", func(c *compiler, n *node) ir.Expr { return c.expr(n.At(0)) }).unlikely(),
		means(atom, "[ the result of ] performing < ? | ! #asserted > $name of|for $atom:node "+arguments, func(c *compiler, n *node) ir.Expr {
			return &ir.Unwrap{Src: c.src(n), X: c.ofPhrase(n), Asserted: n.Marked("asserted")}
		}),
		means(atom, "the $operation of $atom", func(c *compiler, n *node) ir.Expr {
			return &ir.Call{Src: c.src(n), Name: c.mention(n.At(0).Token().Text), Args: []ir.Expr{c.expr(n.At(1))}}
		}).likely(),
		gives(unknown, "hint String|Number"),
		does("apply the following steps", func(c *compiler, _ *node) { c.out = append(c.out, c.takeSubsteps()...) }),
	}
}

// languageTypes are the values of Type(x).
var languageTypes = []*ir.Type{{Kind: ir.Undefined}, {Kind: ir.Null}, boolean, str, symbol, number, bigInt, object}

func legacyTypeRules() []rule {
	const typeOf = "Type ( $expr )"
	return []rule{
		means(test, typeOf+" < is [ not #not ] [ either | one of ] | is neither #not > $typeNames", func(c *compiler, n *node) ir.Expr {
			e := &ir.Is{Src: c.src(n), X: c.expr(n.At(0))}
			for _, name := range c.items(n.At(1)) {
				e.Types = append(e.Types, c.stated(name.Type))
			}
			return e
		}).likely(),
		means(test, typeOf+" and "+typeOf+" are both $noun", func(c *compiler, n *node) ir.Expr {
			is := func(x *node) ir.Expr { return &ir.Is{Src: c.src(n), X: c.expr(x), Types: []*ir.Type{n.At(2).Type}} }
			return c.join(is(n.At(0)), is(n.At(1)), false)
		}).likely(),
		groups("typeNames", "[ a|an ] $noun [ < , [ or|nor ] | or|nor > $typeNames ]"),
		means(test, typeOf+" < is [ not #not ] [ the same as ] "+typeOf+" | is different from "+typeOf+" #not | and "+typeOf+" are [ not #not ] the same >",
			func(c *compiler, n *node) (same ir.Expr) {
				for _, t := range languageTypes {
					is := func(x *node) ir.Expr { return &ir.Is{Src: c.src(n), X: c.expr(x), Types: []*ir.Type{t}, Implied: true} }
					same = c.join(same, c.join(is(n.At(0)), is(n.At(1)), false), true)
				}
				return same
			}).likely(),
	}
}

func (c *compiler) evaluation(n *node) ir.Expr {
	return &ir.DirectedCall{Src: c.src(n), Name: c.mention("Evaluation"), Node: c.expr(n.Get("node")), Args: c.exprs(n.Get("arguments"))}
}

// namedComparison compiles "Abstract Equality Comparison x == y" and its like.
func (c *compiler) namedComparison(n *node) ir.Expr {
	result := boolean
	if !slices.ContainsFunc(n.Tokens, func(t markup.Token) bool { return t.Text == "Strict" }) {
		result = union(boolean, &ir.Type{Kind: ir.ThrowCompletion})
	}
	if slices.ContainsFunc(n.Tokens, func(t markup.Token) bool { return t.Text == "<" }) {
		result = union(result, &ir.Type{Kind: ir.Undefined})
	}
	return c.described(n, result)
}

// openClosure compiles a closure that lists no captures.
func (c *compiler) openClosure(n *node) ir.Expr {
	e := &ir.Closure{Src: c.src(n), SeesAll: true}
	for _, item := range c.items(n.Get("parameters")) {
		if item.Is(markup.Alias) {
			e.Params = append(e.Params, c.variable(item))
		}
	}
	e.Body = c.takeSubsteps()
	if result := n.Get("result"); result != nil {
		e.Body = ir.Block{&ir.Return{At: c.at(result), X: c.expr(result)}}
	}
	return e
}

// legacyCall compiles a call of what old editions define as notation, or returns nil.
func (c *compiler) legacyCall(n *node, name string, args []ir.Expr) ir.Expr {
	completion := func(kind string) ir.Expr {
		return &ir.Record{Src: c.src(n), Kind: "Completion Record", Fields: []ir.FieldInit{
			{Name: "Type", Value: c.typed(n, &ir.Type{Kind: ir.Enum, Name: kind})}, {Name: "Value", Value: args[0]},
		}}
	}
	switch {
	case len(args) != 1:
	case c.prog.Directed[name] != nil && c.fn.Conventions.ImplicitCompletions:
		return &ir.DirectedCall{Src: c.src(n), Name: c.mention(name), Node: args[0]}
	case name == "Type":
		return &ir.Primitive{Src: c.src(n), Name: name, Operands: []ir.Operand{{X: args[0]}}, Result: unknown}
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
