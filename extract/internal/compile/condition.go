package compile

import (
	"slices"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// Parts of many patterns.
const (
	is  = "is|are [ not #not ] [ also|now|already|currently|both|all|each ] "
	has = "< [ also|already ] has|have | < does|do not | doesn ' t > [ already|currently|yet ] have #not > "
)

func conditionRules() []rule { return slices.Concat(connectiveRules(), claimRules(), predicateRules()) }

// connectiveRules join conditions. "and" binds more tightly than "or". In a list with commas, the last one decides.
func connectiveRules() []rule {
	both, either := (*compiler).both, (*compiler).either
	return []rule{
		groups(cond, "$all"),
		means(cond, "$cond:x or [ if ] $all:y", either),
		means(cond, "$all:x , $anyMore:y", either),
		means(cond, "$test:x or $test:y , and [ if ] $cond", func(c *compiler, _ *node, p struct{ X, Y, Cond *node }) ir.Expr {
			return and(or(c.expr(p.X), c.expr(p.Y)), c.expr(p.Cond))
		}),
		means(cond, "$test:cond , and $test:x or $test:y", func(c *compiler, _ *node, p struct{ Cond, X, Y *node }) ir.Expr {
			return and(c.expr(p.Cond), or(c.expr(p.X), c.expr(p.Y)))
		}).likely(),
		groups(cond, "either $cond").unlikely(),
		means(cond, "$all:x [ , ] unless $cond:y", func(c *compiler, _ *node, p twoParts) ir.Expr { return and(c.expr(p.X), c.negated(p.Y)) }),
		groups("anyMore", "or [ if ] $cond"),
		means("anyMore", "$all:x , $anyMore:y", either),
		groups("all", "$test"),
		means("all", "$all:x < and [ if | for which | such that ] | but > $test:y", both),
		means("all", "$test:x , $allMore:y", both),
		means("all", "$test:x [ , ] and either $cond:y", both),
		groups("allMore", "and|but [ if ] $all"),
		means("allMore", "$test:x , $allMore:y", both),
		groups(test, "( $cond )"),
		groups(test, "$test $gloss"),
		same("$invocation:x").in(test).unlikely().unlikely(),
		means(test, "$name of $atom:node", (*compiler).ofPhrase).unlikely().unlikely().unlikely(),
		means(test, "$alias:receiver . $callee:name ( [ $arguments ] )", (*compiler).methodCall).unlikely().unlikely(),
		same("it is not the case that [ both ] $cond:x #not").in(test),
		means(test, "< all|both | any|either|one #any > of the following [ conditions ] is|are true|*true* : $conditions", (*compiler).listed),
		groups("conditions", "• $cond [ ,|.|; ] [ and|or ] [ $conditions ]"),
	}
}

// claimRules are what an assertion may say besides.
func claimRules() []rule {
	implies := func(c *compiler, _ *node, p twoParts) ir.Expr { return or(c.negated(p.X), c.expr(p.Y)) }
	return []rule{
		groups("claim", "$cond"),
		groups("claim", "in this case , $cond"),
		means("claim", "if $cond:x , [ then ] $cond:y", implies),
		means("claim", "$cond:y if $cond:x", implies),
		means("claim", "$test:x [ , ] unless $cond:y", (*compiler).either).likely(),
		means("claim", "$cond:x if and only if $cond:y", func(c *compiler, n *node, p twoParts) ir.Expr {
			return or(c.both(n, p), and(c.negated(p.X), c.negated(p.Y)))
		}),
		means("claim", "$cond:x [ , ] since|because $cond:y", (*compiler).both),
		same("the next|following step never returns an abrupt completion [ , ] because $cond:x").in("claim"),
	}
}

// predicateRules are the tests of what a value is.
func predicateRules() []rule {
	return []rule{
		means(test, "$expr $predicate", func(c *compiler, n *node, p struct{ Expr, Predicate *node }) ir.Expr {
			return c.said(n, p.Expr, p.Predicate)
		}),
		means(test, "$expr $predicate:first < and | , and | or [ if ] #any > < it | its value #value > $predicate:second", (*compiler).saidTwice),
		means(test, "$subjects < $plural:predicate | $denied:predicate #not >", (*compiler).saidOfEach),
		means(test, "< [ either | any of | one of ] $candidates:subjects | neither $candidates:subjects #not > $predicate #any",
			(*compiler).saidOfEach).unlikely(),
		means(test, "$subjects $plural:x or $bothAre:y", func(c *compiler, n *node, p struct{ Subjects, X, Y *node }) ir.Expr {
			ofEach := func(predicate *node) ir.Expr {
				return c.saidOfEach(n, eachParts{Subjects: p.Subjects, Predicate: predicate})
			}
			return or(ofEach(p.X), ofEach(p.Y))
		}),
		means(test, "none of $subjects $predicate #any #not", (*compiler).saidOfEach),
		means("plural", "are not $options #not", (*compiler).isOneOf),
		means(test, "$expr:x $predicate and $expr:y does not", func(c *compiler, n *node, p struct{ X, Y, Predicate *node }) ir.Expr {
			return and(c.said(n, p.X, p.Predicate), not(c.said(n, p.Y, p.Predicate)))
		}),
		means(predicate, "$predicate:x and|but $denial:y", (*compiler).both).unlikely(),
		means("denial", "not [ equal to ] $options #not", (*compiler).isOneOf),
		means(predicate, "is not $option:options , nor $neither:more #not", func(c *compiler, n *node, p struct{ Options, More *node }) ir.Expr {
			return or(c.isOneOf(n, optionsParts{p.Options}), c.isOneOf(n, optionsParts{p.More}))
		}),
		means(predicate, "is [ not #not ] one|any of « $arguments:options [ , ] »", (*compiler).isOneOf).likely(),
		means("bothAre", "both $options", (*compiler).isOneOf),
		means(test, "either [ of ] $atom:x or $atom:y $predicate", func(c *compiler, n *node, p struct{ X, Y, Predicate *node }) ir.Expr {
			return or(c.said(n, p.X, p.Predicate), c.said(n, p.Y, p.Predicate))
		}).unlikely().unlikely(),
		same("$comparison:x is < *true* | *false* #not >").in(test).unlikely(),
		groups("subjects", "[ both ] $expr < and $expr | , $subjects | , and $expr >"),
		groups("candidates", "$alias < [ , ] or|nor $alias | , $candidates >"),
		means("plural", "are [ both|all|each ] $options", (*compiler).isOneOf),
		means("denied", "are not both|all $options", (*compiler).isOneOf),
		groups("plural", "each $predicate"),
		means(predicate, "$predicate:x [ , ] and|but $predicate:y", (*compiler).both).unlikely(),
		means(predicate, "$predicate:x [ , ] or $predicate:y", (*compiler).either).unlikely(),

		means(predicate, "is|are [ not #not ] [ also|now|still|both ] [ either | one of | any of ] $options", (*compiler).isOneOf),
		means(predicate, "is neither $neither:options #not", (*compiler).isOneOf),
		means(predicate, "< must be | has [ the ] value | will never be #not | is never #not | is none of #not > $options", (*compiler).isOneOf),
		groups("options", "$option"),
		groups("options", ": $options"),
		groups("options", "$option < or | , or > [ either | one of ] $options"),
		groups("options", "$option , $commaOptions"),
		groups("commaOptions", "$option < [ , ] or $option | , $commaOptions | , $option >"),
		groups("neither", "$option < , [ nor ] | nor > < $neither | $option >"),
		groups("option", "$type"),
		groups("option", "$expr"),
		groups("option", "$noun:any").unlikely(),
		groups("option", "$type $gloss"),
		means("option", "$type [ $gloss ] $qualifier", func(c *compiler, n *node, p struct{ Type, Qualifier *node }) ir.Expr {
			return and(c.refined(c.isA(n, p.Type.Type), p.Type), c.expr(p.Qualifier))
		}).with(isTest),
		means(predicate, is+"< present | provided | given | supplied | specified | passed > [ as a parameter ]", (*compiler).present),
		means("option", "< present | not present #not | absent #not >", (*compiler).present).with(isTest).unlikely(),
		means(predicate, "< is absent #not | < was [ not #not ] | has [ not #not ] been > passed|provided|specified|supplied >",
			(*compiler).present),

		means(test, "$expr:x and $expr:y are [ not #not ] [ both ]"+
			" < the same < value | $noun [ value|values ] > | the same | equal | identical >", (*compiler).identical),
		means(test, "$expr:x and $expr:y are distinct|different [ values ] #not", (*compiler).identical),
		means(predicate, is+"< the same [ value | $noun [ value ] ] as | identical to > $expr:x", (*compiler).isValue),
	}
}

type twoParts struct{ X, Y *node }

func (c *compiler) both(_ *node, p twoParts) ir.Expr   { return and(c.expr(p.X), c.expr(p.Y)) }
func (c *compiler) either(_ *node, p twoParts) ir.Expr { return or(c.expr(p.X), c.expr(p.Y)) }

func (c *compiler) negated(n *node) ir.Expr { return &ir.Not{Src: c.src(n), X: c.expr(n)} }

type listedConditions struct {
	Conditions *node
	Any        bool
}

func (c *compiler) listed(_ *node, p listedConditions) (all ir.Expr) {
	for _, item := range c.items(p.Conditions) {
		all = connective(p.Any)(all, c.expr(item))
	}
	return all
}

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
	quantifier := c.traitOf(subject)
	if quantifier != forSome && quantifier != forEvery {
		return placed(c.about(func() ir.Expr { return c.expr(subject) }, predicate), c.span(n.Tokens))
	}
	e := &ir.Exists{Src: c.src(n), Range: ir.Range{Var: c.hidden(subject, "element"), In: c.expr(partsOf[onePart](c, subject).X)}}
	e.Such = placed(c.about(func() ir.Expr { return new(*e.Var) }, predicate), e.Span)
	if quantifier == forSome {
		return e
	}
	e.Such = not(e.Such)
	return not(e)
}

// placed moves a test, and what it negates, to a span.
func placed(e ir.Expr, at source.Span) ir.Expr {
	for inner := e; ; {
		inner.MoveTo(at)
		negation, ok := inner.(*ir.Not)
		if !ok {
			return e
		}
		inner = negation.X
	}
}

type eachParts struct {
	Subjects, Predicate *node
	Any                 bool
}

// saidOfEach compiles a test that must hold of all its subjects, or of some.
func (c *compiler) saidOfEach(n *node, p eachParts) (all ir.Expr) {
	for _, subject := range c.items(p.Subjects) {
		all = connective(p.Any)(all, c.said(n, subject, p.Predicate))
		if _, unread := subject.Expr.(*ir.Opaque); unread {
			return c.halfRead(n) // those words may say how many of the subjects are meant
		}
	}
	return all
}

type twiceParts struct {
	Expr, First, Second *node
	Any, Value          bool
}

// saidTwice compiles two tests of one subject. After a test for a field or slot,
// "its value" is the value of that.
func (c *compiler) saidTwice(n *node, p twiceParts) ir.Expr {
	first := c.said(n, p.Expr, p.First)
	tested := first
	if negation, ok := first.(*ir.Not); ok {
		tested = negation.X
	}
	subject := func() ir.Expr { return c.expr(p.Expr) }
	// In "_x_.[[F]] is present", the subject is the field already.
	if has, ok := tested.(*ir.Has); ok && p.Value && has.X.Place() == c.span(p.Expr.Tokens) {
		if name, ok := has.Name.(*ir.Value); ok {
			subject = func() ir.Expr { return &ir.Field{Src: name.Src, X: c.expr(p.Expr), Name: name.Type.Name} }
		}
	}
	return connective(p.Any)(first, placed(c.about(subject, p.Second), c.span(n.Tokens)))
}

func (c *compiler) isA(n *node, types ...*ir.Type) *ir.Is {
	return &ir.Is{Src: c.src(n), X: c.subject(), Types: types}
}

func (c *compiler) isValue(n *node, p onePart) ir.Expr {
	return &ir.Is{Src: c.src(n), X: c.subject(), Values: []ir.Expr{c.expr(p.X)}}
}

type optionsParts struct{ Options *node }

// isOneOf compiles a test of the subject against types and values.
func (c *compiler) isOneOf(n *node, p optionsParts) ir.Expr {
	e := &ir.Is{Src: c.src(n)}
	var others ir.Expr
	var buffer [8]*node
	options := c.appendItems(buffer[:0], p.Options)
	for _, option := range options {
		switch {
		case option.Type != nil:
			e.Types = append(e.Types, c.stated(option.Type))
		case c.traitOf(option) == isTest:
			others = or(others, c.expr(option))
		case option.Is(markup.Nonterminal):
			// "a |A|, |B| or |C|", or else a grammar symbol
			t := nodeOf(option.Token().Name())
			if len(e.Types) == 0 {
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
	c.noteKindTested(e)
	if spelling := c.spelling(n, e); spelling != nil {
		return or(ir.Mean(e, spelling), others)
	}
	return or(c.refined(e, options...), others)
}

func (c *compiler) present(n *node, _ noParts) ir.Expr {
	switch subject := c.subject().(type) {
	case *ir.Var:
		return &ir.Present{Src: c.src(n), Var: subject}
	case *ir.Field:
		name := &ir.Value{Src: subject.Src, Type: &ir.Type{Kind: ir.FieldName, Name: subject.Name}}
		return &ir.Has{Src: c.src(n), X: subject.X, Name: name}
	case *ir.ComputedField:
		return c.condition(n, "is present", &ir.Has{Src: c.src(n), X: subject.X, Name: subject.Name}, ir.Operand{X: subject})
	default:
		return c.condition(n, "is present", c.unrunnable(n, "its subject is no parameter, child or field"), ir.Operand{X: subject})
	}
}

func (c *compiler) identical(n *node, p twoParts) ir.Expr {
	return &ir.Is{Src: c.src(n), X: c.expr(p.X), Values: []ir.Expr{c.expr(p.Y)}}
}

// isAlso makes the rule of an adjective that stands for a type: "finite".
func isAlso(pattern string, t *ir.Type) rule {
	return means("option", pattern, func(c *compiler, n *node, _ noParts) ir.Expr { return c.isA(n, t) }).with(isTest)
}
