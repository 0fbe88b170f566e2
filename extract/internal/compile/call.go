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
		means(atom, "the result of performing $operation on $expr:x", (*compiler).callOn),
		means(atom, "$atom:receiver . $callee:name "+arguments, (*compiler).methodCall),
		means(atom, "$atom:receiver . $member:name "+arguments, (*compiler).methodCall),
		means(atom, "$alias:callee "+arguments, (*compiler).callValue),
		means(atom, "[ the abstract operation ] $operation:x", func(c *compiler, n *node, p onePart) ir.Expr {
			return c.operation(n, p.X.Token().Text)
		}),

		means(atom, "a|an [ new ] [ Job ] $noun [ with < no parameters | parameter|parameters ( [ $parameters ] ) > ]"+
			" that [ captures < nothing | $captures > [ , ] and #listsCaptures ] performs the following steps [ atomically ] when called",
			(*compiler).closure),
		groups("parameters", "[ … ] $alias [ , $parameters ]"),
		groups("captures", "$alias [ < , [ and ] | and > $captures ]"),
	}
}

// mathFunctions are those that the notation has, with no algorithm.
var mathFunctions = []string{"abs", "floor", "truncate", "min", "max", "ln", "log2", "log10", "ceil", "sign"}

var conversions = map[string]ir.Conversion{"𝔽": ir.ToNumber, "ℤ": ir.ToBigInt, "ℝ": ir.ToMath}

type callParts struct{ Callee, Arguments *node }

func (c *compiler) call(n *node, p callParts) ir.Expr {
	name := p.Callee.Token().Text
	fn := c.prog.Operations[name]
	args := c.arguments(p.Arguments, fn)
	if to, ok := conversions[name]; ok && len(args) == 1 {
		return &ir.Convert{Src: c.src(n), To: to, X: args[0]}
	}
	hasSteps := fn != nil && fn.Compile != nil
	if !hasSteps && slices.Contains(mathFunctions, name) {
		return &ir.MathCall{Src: c.src(n), Name: name, Args: args}
	}
	if fn == nil {
		if old := c.legacyCall(n, name, args); old != nil {
			return old
		}
	}
	e := &ir.Call{Src: c.src(n), Name: c.mention(name), Args: args}
	switch {
	case hasSteps:
	case name == "Type" && len(args) == 1: // editions before 2025 define it in prose
		e.Meaning = c.op(n, ir.OpTypeOf, args[0])
	case name == "scf" && len(args) == 1: // Unicode's name for simple case folding
		e.Meaning = c.op(n, ir.OpFoldCase, args[0])
	case name == "remainder" && len(args) == 2: // it has the sign of the dividend
		of := func(function string) ir.Expr { return &ir.MathCall{Src: e.Src, Name: function, Args: args[:1]} }
		magnitude := &ir.Arithmetic{Src: e.Src, Op: ir.Modulo, X: of("abs"), Y: args[1]}
		e.Meaning = &ir.Arithmetic{Src: e.Src, Op: ir.Multiply, X: of("sign"), Y: magnitude}
	}
	c.markCatchEnvironment(n, e, fn)
	return e
}

func (c *compiler) callOn(n *node, p struct{ Operation, X *node }) ir.Expr {
	return &ir.Call{Src: c.src(n), Name: c.mention(p.Operation.Token().Text), Args: []ir.Expr{c.expr(p.X)}}
}

func (c *compiler) callValue(n *node, p callParts) ir.Expr {
	opening := slices.IndexFunc(n.Tokens, func(t markup.Token) bool { return t.Text == "(" })
	if n.Tokens[opening].Spaced && hasUnread(n) { // a parenthesis in prose
		return c.halfRead(n)
	}
	return &ir.Apply{Src: c.src(n), Callee: c.expr(p.Callee), Args: c.exprs(p.Arguments)}
}

type unwrapParts struct {
	Atom     *node
	Asserted bool
}

// unwrap compiles "?" or "!". In "! F(_x_).[[Name]]", it belongs to the call.
func (c *compiler) unwrap(n *node, p unwrapParts) ir.Expr {
	e := &ir.Unwrap{Src: c.src(n), X: c.expr(p.Atom), Asserted: p.Asserted}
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
		switch {
		case c.isSymbolArgument(item, declared):
			args[i] = c.symbolValue(item, item.Token())
		case item.Is(markup.Nonterminal) && isSourceText(declared):
			child := c.expr(item)
			text := &ir.Primitive{Src: c.src(item), Name: "the source text", Operands: []ir.Operand{{X: child}}, Result: sourceText}
			args[i] = ir.Mean(text, c.op(item, ir.OpSourceText, child))
		default:
			args[i] = c.expr(item)
		}
	}
	return args
}

// isSourceText reports whether a parameter takes a sequence of code points, for which a child may stand.
func isSourceText(declared *ir.Type) bool {
	if declared != nil && declared.Kind == ir.Union {
		takesNode := slices.ContainsFunc(declared.Args, func(t *ir.Type) bool { return t.Kind == ir.ParseNode })
		return !takesNode && slices.ContainsFunc(declared.Args, isSourceText)
	}
	return declared != nil && declared.Kind == ir.CodePoints
}

func (c *compiler) isSymbolArgument(n *node, declared *ir.Type) bool {
	if !n.Is(markup.Nonterminal) {
		return false
	}
	if declared == nil {
		return !c.hasChild(n.Token().Name())
	}
	return declared.Kind == ir.Atom
}

func (c *compiler) methodCall(n *node, p struct{ Receiver, Name, Arguments *node }) ir.Expr {
	receiver, name, args := c.expr(p.Receiver), p.Name.Token(), c.exprs(p.Arguments)
	if name.Kind == markup.Member && c.prog.Methods[name.Text] == nil && c.prog.FieldNames[name.Name()] {
		field := &ir.Field{Src: ir.Src{Span: receiver.Place().To(c.src(p.Name).Span)}, X: receiver, Name: name.Name()}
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

type closureParts struct {
	Noun, Parameters, Captures *node
	ListsCaptures              bool
}

func (c *compiler) closure(n *node, p closureParts) ir.Expr {
	e := &ir.Closure{Src: c.src(n), Type: p.Noun.Type, SeesAll: !p.ListsCaptures}
	if p.Parameters != nil {
		e.Rest = slices.ContainsFunc(p.Parameters.Tokens, func(t markup.Token) bool { return strings.HasPrefix(t.Text, "…") })
		for _, param := range c.items(p.Parameters) {
			e.Params = append(e.Params, c.variable(param))
		}
	}
	for _, captured := range c.exprs(p.Captures) {
		if v, ok := captured.(*ir.Var); ok {
			e.Captures = append(e.Captures, v)
		}
	}
	e.Body = c.takeSubsteps()
	return e
}

// deferred compiles substeps that run at some later time, and see every alias.
func (c *compiler) deferred(n *node) *ir.Closure {
	return &ir.Closure{Src: c.src(n), SeesAll: true, Body: c.takeSubsteps()}
}
