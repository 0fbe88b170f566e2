package compile

import (
	"cmp"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// Parts of many patterns.
const (
	is  = "is|are [ not #not ] [ also|now|already|currently|both|all|each ] "
	has = "< [ also|already ] has|have | < does|do not | doesn ' t > [ already|currently|yet ] have #not > "
)

// conditionRules are the connectives, and the tests of what a value is.
func conditionRules() []rule {
	and := func(c *compiler, n *node) ir.Expr { return c.join(c.expr(n.At(0)), c.expr(n.At(1)), false) }
	or := func(c *compiler, n *node) ir.Expr { return c.join(c.expr(n.At(0)), c.expr(n.At(1)), true) }
	return []rule{
		// "and" binds more tightly than "or". In a list with commas, the last one decides.
		groups(cond, "$all"),
		means(cond, "$cond or [ if ] $all", or),
		means(cond, "$all , $anyMore", or),
		means(cond, "$test or $test , and [ if ] $cond", func(c *compiler, n *node) ir.Expr { return c.join(or(c, n), c.expr(n.At(2)), false) }),
		groups(cond, "either $cond").unlikely(),
		means(cond, "$all [ , ] unless $cond", func(c *compiler, n *node) ir.Expr { return c.join(c.expr(n.At(0)), c.negated(n.At(1)), false) }),
		groups("anyMore", "or [ if ] $cond"),
		means("anyMore", "$all , $anyMore", or),
		groups("all", "$test"),
		means("all", "$all < and [ if | for which | such that ] | but > $test", and),
		means("all", "$test , $allMore", and),
		means("all", "$test [ , ] and either $cond", and),
		groups("allMore", "and|but [ if ] $all"),
		means("allMore", "$test , $allMore", and),
		groups(test, "( $cond )"),
		groups(test, "$test $gloss"),
		means(test, "$invocation:call", func(c *compiler, n *node) ir.Expr { return c.expr(n.At(0)) }).unlikely().unlikely(),
		means(test, "it is not the case that [ both ] $cond #not", func(c *compiler, n *node) ir.Expr { return c.expr(n.At(0)) }),
		means(test, "< all|both | any|either|one #any > of the following [ conditions ] is|are true|*true* : $conditions", func(c *compiler, n *node) (all ir.Expr) {
			for _, item := range c.items(n.At(0)) {
				all = c.join(all, c.expr(item), n.Marked("any"))
			}
			return all
		}),
		groups("conditions", "• $cond [ ,|.|; ] [ and|or ] [ $conditions ]"),

		// What an assertion may say besides.
		groups("claim", "$cond"),
		groups("claim", "in this case , $cond"),
		means("claim", "if $cond , [ then ] $cond", func(c *compiler, n *node) ir.Expr { return c.join(c.negated(n.At(0)), c.expr(n.At(1)), true) }),
		means("claim", "$cond if $cond", func(c *compiler, n *node) ir.Expr { return c.join(c.negated(n.At(1)), c.expr(n.At(0)), true) }),
		means("claim", "$test [ , ] unless $cond", or).unlikely(),
		means("claim", "$cond if and only if $cond", func(c *compiler, n *node) ir.Expr {
			return c.join(and(c, n), c.join(c.negated(n.At(0)), c.negated(n.At(1)), false), true)
		}),
		means("claim", "$cond [ , ] since|because $cond", and),
		means("claim", "the next|following step never returns an abrupt completion [ , ] because $cond", func(c *compiler, n *node) ir.Expr { return c.expr(n.At(0)) }),

		means(test, "$expr $predicate", func(c *compiler, n *node) ir.Expr { return c.said(n, n.At(0), n.At(1)) }),
		means(test, "$expr $predicate < and | , and | or [ if ] #any > < it | its value #value > $predicate", (*compiler).saidTwice),
		means(test, "$subjects < $plural | $denied #not >", func(c *compiler, n *node) ir.Expr { return c.saidOfEach(n, false) }),
		means(test, "< [ either | any of | one of ] $candidates | neither $candidates #not > $predicate", func(c *compiler, n *node) ir.Expr {
			return c.saidOfEach(n, true)
		}).unlikely(),
		groups("subjects", "[ both ] $expr < and $expr | , $subjects | , and $expr >"),
		groups("candidates", "$alias < [ , ] or|nor $alias | , $candidates >"),
		means("plural", "are [ both|all|each ] $options", (*compiler).isOneOf),
		means("denied", "are not both|all $options", (*compiler).isOneOf),
		groups("plural", "each $predicate"),
		means(predicate, "$predicate [ , ] and|but $predicate", and).unlikely(),
		means(predicate, "$predicate [ , ] or $predicate", or).unlikely(),

		means(predicate, "is|are [ not #not ] [ also|now|still|both ] [ either | one of | any of ] $options", (*compiler).isOneOf),
		means(predicate, "is neither $neither #not", (*compiler).isOneOf),
		means(predicate, "< must be | has [ the ] value | will never be #not | is never #not | is none of #not > $options", (*compiler).isOneOf),
		groups("options", "$option"),
		groups("options", ": $options"),
		groups("options", "$option < or | , or > [ either | one of ] $options"),
		groups("options", "$option , $commaOptions"),
		groups("commaOptions", "$option < [ , ] or $option | , $commaOptions | , $option >"),
		groups("neither", "$option < , [ nor ] | nor > < $neither | $option >"),
		groups("option", "$type"),
		groups("option", "$expr"),
		groups("option", "$noun:plural").unlikely(),
		groups("option", "$type $gloss"),
		means("option", "$type < $qualifier | $gloss $qualifier >", func(c *compiler, n *node) ir.Expr {
			return c.join(c.isA(n, n.At(0).Type), c.expr(n.Parts[len(n.Parts)-1].Node), false)
		}).tested(),
		means(predicate, is+"< present | provided | given | supplied | specified | passed > [ as a parameter ]", (*compiler).present),
		means("option", "< present | not present #not | absent #not >", (*compiler).present).tested().unlikely(),
		means(predicate, "< is absent #not | was [ not #not ] passed|provided|specified|supplied >", (*compiler).present),

		means(test, "$expr and $expr are [ not #not ] [ both ] < the same < value | $noun [ value|values ] > | the same | equal | identical >", (*compiler).identical),
		means(test, "$expr and $expr are distinct|different [ values ] #not", (*compiler).identical),
		means(predicate, is+"< the same [ value | $noun [ value ] ] as | identical to > $expr:other", func(c *compiler, n *node) ir.Expr {
			return &ir.Is{Src: c.src(n), X: c.subject(), Values: []ir.Expr{c.expr(n.Get("other"))}}
		}),
	}
}

// tested marks an option that is a whole test of the subject, not a value.
func (r rule) tested() rule {
	r.isTest = true
	return r
}

// join returns "x and y", or "x or y". Either may be nil.
func (c *compiler) join(x, y ir.Expr, or bool) ir.Expr {
	switch {
	case x == nil:
		return y
	case y == nil:
		return x
	}
	src := ir.Src{Span: x.Place().Union(y.Place())}
	if or {
		return &ir.Or{Src: src, X: x, Y: y}
	}
	return &ir.And{Src: src, X: x, Y: y}
}

func (c *compiler) negated(n *node) ir.Expr { return &ir.Not{Src: c.src(n), X: c.expr(n)} }

// about compiles a predicate or a qualifier for a subject.
func (c *compiler) about(subject func() ir.Expr, n *node) ir.Expr {
	outer := c.subject
	c.subject = func() ir.Expr {
		inner := c.subject
		c.subject = outer
		defer func() { c.subject = inner }()
		return subject()
	}
	defer func() { c.subject = outer }()
	return c.expr(n)
}

// said compiles a test that has a subject and a predicate, and places it at both.
func (c *compiler) said(n, subject, predicate *node) ir.Expr {
	return placed(c.about(func() ir.Expr { return c.expr(subject) }, predicate), c.span(n.Tokens))
}

// placed moves a test, and what it negates, to a span.
func placed(e ir.Expr, at source.Span) ir.Expr {
	for inner := e; ; {
		inner.MoveTo(at)
		not, ok := inner.(*ir.Not)
		if !ok {
			return e
		}
		inner = not.X
	}
}

// saidOfEach compiles a test that must hold of all its subjects, or of some.
func (c *compiler) saidOfEach(n *node, some bool) (all ir.Expr) {
	said := cmp.Or(n.At(1), n.At(2)) // a mark may lie between
	for _, subject := range c.items(n.At(0)) {
		all = c.join(all, c.said(n, subject, said), some)
	}
	return all
}

// saidTwice compiles two tests of one subject. After a test for a field or slot,
// "its value" is the value of that.
func (c *compiler) saidTwice(n *node) ir.Expr {
	first := c.said(n, n.At(0), n.At(1))
	tested := first
	if not, ok := first.(*ir.Not); ok {
		tested = not.X
	}
	subject := func() ir.Expr { return c.expr(n.At(0)) }
	// In "_x_.[[F]] is present", the subject is the field already.
	if has, ok := tested.(*ir.Has); ok && n.Marked("value") && has.X.Place() == c.span(n.At(0).Tokens) {
		if name, ok := has.Name.(*ir.Value); ok {
			subject = func() ir.Expr { return &ir.Field{Src: name.Src, X: c.expr(n.At(0)), Name: name.Type.Name} }
		}
	}
	return c.join(first, placed(c.about(subject, n.At(2)), c.span(n.Tokens)), n.Marked("any"))
}

func (c *compiler) isA(n *node, types ...*ir.Type) ir.Expr {
	return &ir.Is{Src: c.src(n), X: c.subject(), Types: types}
}

// isOneOf compiles a test of the subject against types and values.
func (c *compiler) isOneOf(n *node) ir.Expr {
	e := &ir.Is{Src: c.src(n)}
	var others ir.Expr
	options := c.items(n.At(0))
	for i, option := range options {
		switch {
		case option.Type != nil:
			e.Types = append(e.Types, c.stated(option.Type))
		case option.Rule >= 0 && c.rules[option.Rule].isTest:
			others = c.join(others, c.expr(option), true)
		case option.Is(markup.Nonterminal):
			// "a |A|, |B| or |C|", or else a grammar symbol
			t := &ir.Type{Kind: ir.ParseNode, Name: option.Token().Name()}
			if i == 0 || len(e.Types) == 0 {
				t = union(someOf(grammarSymbol), t)
			}
			e.Types = append(e.Types, t)
		case c.isOperand(option):
			e.Values = append(e.Values, c.expr(option))
		}
	}
	if len(e.Types)+len(e.Values) == 0 {
		return others
	}
	e.X = c.subject()
	return c.join(e, others, true)
}

func (c *compiler) present(n *node) ir.Expr {
	switch subject := c.subject().(type) {
	case *ir.Var:
		return &ir.Present{Src: c.src(n), Var: subject}
	case *ir.Field:
		name := &ir.Value{Src: subject.Src, Type: &ir.Type{Kind: ir.FieldName, Name: subject.Name}}
		return &ir.Has{Src: c.src(n), X: subject.X, Name: name}
	default:
		return &ir.Primitive{Src: c.src(n), Name: "is present", Operands: []ir.Operand{{X: subject}}, Result: boolean}
	}
}

func (c *compiler) identical(n *node) ir.Expr {
	return &ir.Is{Src: c.src(n), X: c.expr(n.At(0)), Values: []ir.Expr{c.expr(n.At(1))}}
}

// isAlso makes the rule of an adjective that stands for a type: "finite".
func isAlso(pattern string, t *ir.Type) rule {
	return means("option", pattern, func(c *compiler, n *node) ir.Expr { return c.isA(n, t) }).tested()
}

// isSo makes the rule of an adjective or a noun that says nothing about a type: "even".
func isSo(subject *ir.Type, pattern string) rule {
	return holds(subject, pattern).in("option").tested()
}
