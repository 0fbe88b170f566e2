package compile

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// callRules are the calls of operations and methods, and closures.
func callRules() []rule {
	const arguments = "( [ $arguments ] )"
	return []rule{
		groups("arguments", "$value"),
		groups("arguments", "$value , $arguments"),
		groups(atom, "$invocation"),
		means("invocation", "$callee "+arguments, (*compiler).call),
		means("invocation", "< ? | ! #asserted > $atom", (*compiler).unwrap),
		means(atom, "the result of performing $operation on $expr", func(c *compiler, n *node) ir.Expr {
			return &ir.Call{Src: c.src(n), Name: c.mention(n.At(0).Token().Text), Args: []ir.Expr{c.expr(n.At(1))}}
		}),
		means(atom, "$atom . $callee "+arguments, (*compiler).methodCall),
		means(atom, "$atom . $member "+arguments, (*compiler).methodCall),
		means(atom, "$alias:callee "+arguments, func(c *compiler, n *node) ir.Expr {
			return &ir.Apply{Src: c.src(n), Callee: c.expr(n.At(0)), Args: c.exprs(n.At(1))}
		}),
		means(atom, "[ the abstract operation ] $operation", func(c *compiler, n *node) ir.Expr { return c.operation(n, n.At(0).Token().Text) }),

		means(atom, "a|an [ new ] [ Job ] $noun [ with < no parameters | parameter|parameters ( [ $parameters:parameters ] ) > ] that captures < nothing | $captures:captures >"+
			" [ , ] and performs the following steps [ atomically ] when called", (*compiler).closure),
		groups("parameters", "[ … ] $alias [ , $parameters ]"),
		groups("captures", "$alias [ < , [ and ] | and > $captures ]"),
	}
}

// mathFunctions are those that the notation has, with no algorithm.
var mathFunctions = []string{"abs", "floor", "truncate", "min", "max", "ln", "log2", "log10", "ceil", "sign"}

var conversions = map[string]ir.Conversion{"𝔽": ir.ToNumber, "ℤ": ir.ToBigInt, "ℝ": ir.ToMath}

func (c *compiler) call(n *node) ir.Expr {
	name := n.At(0).Token().Text
	fn := c.prog.Operations[name]
	args := c.arguments(n.At(1), fn)
	if to, ok := conversions[name]; ok && len(args) == 1 {
		return &ir.Convert{Src: c.src(n), To: to, X: args[0]}
	}
	switch {
	case (fn == nil || fn.Compile == nil) && slices.Contains(mathFunctions, name):
		return &ir.MathCall{Src: c.src(n), Name: name, Args: args}
	case fn == nil:
		if old := c.legacyCall(n, name, args); old != nil {
			return old
		}
	}
	return &ir.Call{Src: c.src(n), Name: c.mention(name), Args: args}
}

// unwrap compiles "?" or "!". In "! F(_x_).[[Name]]", it belongs to the call.
func (c *compiler) unwrap(n *node) ir.Expr {
	e := &ir.Unwrap{Src: c.src(n), X: c.expr(n.At(0)), Asserted: n.Marked("asserted")}
	if field, ok := e.X.(*ir.Field); ok {
		if call, ok := field.X.(*ir.Call); ok {
			field.X, field.Span = e, e.Span
			e.X, e.Span = call, e.Span.To(call.Span)
			return field
		}
	}
	return e
}

// arguments compiles those of a call. A nonterminal that is no child of the
// production is a grammar symbol, unless the callee asks for something else.
func (c *compiler) arguments(n *node, callee *ir.Func) []ir.Expr {
	var buffer [8]*node
	items := c.appendItems(buffer[:0], n)
	args := make([]ir.Expr, len(items))
	for i, item := range items {
		var declared *ir.Type
		if callee != nil && i < len(callee.Params) {
			declared = callee.Params[i].Type
		}
		if item.Is(markup.Nonterminal) && (declared == nil && !c.hasChild(item.Token().Name()) || declared != nil && declared.Kind == ir.Atom) {
			args[i] = c.typed(item, someOf(grammarSymbol))
		} else {
			args[i] = c.expr(item)
		}
	}
	return args
}

func (c *compiler) methodCall(n *node) ir.Expr {
	receiver, name, args := c.expr(n.At(0)), n.At(1).Token(), c.exprs(n.At(2))
	if name.Kind == markup.Member && c.prog.Methods[name.Text] == nil && c.prog.FieldNames[name.Name()] {
		field := &ir.Field{Src: ir.Src{Span: receiver.Place().To(c.src(n.At(1)).Span)}, X: receiver, Name: name.Name()}
		return &ir.Apply{Src: c.src(n), Callee: field, Args: args}
	}
	return &ir.MethodCall{Src: c.src(n), Receiver: receiver, Name: c.mention(name.Text), Args: args}
}

// operation compiles the bare name of an operation, or of a constant.
func (c *compiler) operation(n *node, name string) ir.Expr {
	if fn := c.prog.Operations[name]; fn.Notation == ir.Equation && len(fn.Params) == 0 {
		return &ir.Call{Src: c.src(n), Name: c.mention(name)}
	}
	return &ir.OperationRef{Src: c.src(n), Name: c.mention(name)}
}

func (c *compiler) closure(n *node) ir.Expr {
	e := &ir.Closure{Src: c.src(n), Type: n.At(0).Type}
	if params := n.Get("parameters"); params != nil {
		e.Rest = slices.ContainsFunc(params.Tokens, func(t markup.Token) bool { return strings.HasPrefix(t.Text, "…") })
		for _, p := range c.items(params) {
			e.Params = append(e.Params, c.variable(p))
		}
	}
	for _, captured := range c.exprs(n.Get("captures")) {
		if v, ok := captured.(*ir.Var); ok {
			e.Captures = append(e.Captures, v)
		}
	}
	e.Body = c.takeSubsteps()
	return e
}

// deferred compiles substeps that run at some later time, and see every alias.
func (c *compiler) deferred(n *node) ir.Expr {
	return &ir.Closure{Src: c.src(n), SeesAll: true, Body: c.takeSubsteps()}
}
