package compile

import (
	"slices"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// ieee is part of many patterns: "IEEE 754-2019 binary32".
const ieee = "IEEE $numeral - $numeral $word"

func numberRules() []rule {
	return slices.Concat(arithmeticRules(), realFunctionRules(), comparisonRules())
}

// arithmeticRules are the operators, conversions and rounding.
func arithmeticRules() []rule {
	return []rule{
		groups(expr, "$term"),
		groups(term, "$atom"),
		arithmetic(expr, "$expr:x +|plus $term:y", ir.Add),
		arithmetic(expr, "$expr:x -|–|minus $term:y", ir.Subtract),
		arithmetic(term, "$term:x < ×|*|times | multiplied by > $atom:y", ir.Multiply),
		arithmetic(term, "$term:x < /|÷ | divided by > $atom:y", ir.Divide),
		arithmetic(term, "$term:x modulo $atom:y", ir.Modulo),
		arithmetic(atom, "$atom:x < ⁽ $expr:y ⁾ | raised to the power [ of ] $atom:y >", ir.Power),
		means(atom, "< -|– | the negative|negation of > $atom:x", (*compiler).negative),
		arithmetic(atom, "the sum of $term:x and $term:y", ir.Add),
		arithmetic(atom, "the product of $term:x and $term:y", ir.Multiply),
		arithmetic(atom, "the remainder of dividing $expr:x by $atom:y", ir.Modulo),
		arithmetic(atom, "the result of subtracting $expr:y from $atom:x", ir.Subtract),
		same("+ $atom:x").unlikely(),
		constant(&ir.Type{Kind: ir.Infinity}, "[ + ] ∞"),
		constant(&ir.Type{Kind: ir.NegativeInfinity}, "- ∞"),
		gives(mathValue, "[ $numeral ] π", "when(numeral, numeral * pi(), pi())"),
		groups("equation", "$value [ = $expr ]"),
		means("equation", "$expr if $cond [ = $equation ]", (*compiler).equationCase),

		converts("the [ ECMAScript ] Number value < for | of | representing >", ir.ToNumber),
		gives(number, "the [ ECMAScript ] Number value < that corresponds | corresponding > to $expr:numeric", "F(numeric)"),
		converts("the BigInt value for", ir.ToBigInt),
		gives(bigInt, "the BigInt value < that corresponds to | that represents | representing > $expr:numeric", "Z(numeric)"),
		converts("the mathematical value of", ir.ToMath),
		converts("the extended mathematical value of", ir.ToExtendedMath),
		means(atom, "an implementation-approximated [ Number ] value representing $expr:x", func(c *compiler, n *node, p onePart) ir.Expr {
			operands := []ir.Operand{{X: c.expr(p.X), Want: wanted["math"]}}
			return &ir.Primitive{Src: c.src(n), Name: "an approximation", Result: number, Operands: operands}
		}).computed("approximate(x)"),
		means(atom, "the result of clamping $expr:x between $expr:low and $expr:high",
			func(c *compiler, n *node, p struct{ X, Low, High *node }) ir.Expr {
				return &ir.MathCall{Src: c.src(n), Name: "clamp", Args: []ir.Expr{c.expr(p.X), c.expr(p.Low), c.expr(p.High)}}
			}),
		gives(listOf(mathValue), "the mathematical values of $atom:list", "each(list, R(it))"),
		gives(mathValue, "the result of raising $expr:base/math to the $expr:exponent/math power", "pow(base, exponent)"),
		gives(wholeNumber, "the smallest [ $gloss ] integral Number [ value ] that is not less than $atom:number", "F(ceil(R(number)))"),
		gives(wholeNumber, "the greatest|largest [ $gloss ] integral Number [ value ] that is not greater than $atom:number",
			"F(floor(R(number)))"),
		gives(wholeNumber, "the integral Number < closest to | nearest > $atom:number in the direction of $atom:goal/number",
			"F(choice(goal < number, floor(R(number)), ceil(R(number))))"),
		gives(wholeNumber, "the integral Number < closest to | nearest > $atom:number"+
			" [ , preferring the Number closer to $atom in the case of a tie ]",
			"F(choice(when(atom, atom > 0, true), floor(R(number) + 1/2), ceil(R(number) - 1/2)))"),
		gives(unknown, "the result of converting $atom:numeric to [ a value in ] "+ieee+" format [ using roundTiesToEven mode ]",
			"roundToFloat(numeric, numberIn(word))"),
	}
}

// approximatedFunctions are the names of ir.MathCall that steps spell out in words.
var approximatedFunctions = []string{
	"pi", "sqrt", "cbrt", "exp", "hypot", "sin", "asin", "sinh", "asinh", "cos", "acos", "cosh", "acosh", "tan", "atan", "tanh", "atanh",
}

// realFunctionRules are the functions whose values can only be approximated.
func realFunctionRules() (rules []rule) {
	add := func(words, meaning string) {
		rules = append(rules, gives(mathValue, "the "+words+" of $atom:reals", meaning))
	}
	for _, word := range [...]string{"sine", "cosine", "tangent"} {
		add(word, word[:3]+"(reals)")
		add("inverse "+word, "a"+word[:3]+"(reals)")
		add("hyperbolic "+word, word[:3]+"h(reals)")
		add("inverse hyperbolic "+word, "a"+word[:3]+"h(reals)")
	}
	add("square root", "sqrt(reals)")
	add("cube root", "cbrt(reals)")
	add("exponential function", "exp(reals)")
	add("natural logarithm", "ln(reals)")
	add("base 2 logarithm", "log2(reals)")
	add("base 10 logarithm", "log10(reals)")
	add("sum of squares", "pow(hypot(reals), 2)")
	add("square root of the sum of squares", "hypot(reals)")
	return rules
}

// comparisonRules are the tests of numbers.
func comparisonRules() []rule {
	numeric := wanted["numeric"]
	return []rule{
		groups(test, "$comparison"),
		means("comparison", "$expr $relation $expr [ $relation $expr [ $relation $expr ] ]", (*compiler).comparison),
		means(predicate, "is [ not #not ] [ strictly ] < less|smaller | greater|larger #greater >"+
			" < than [ or equal to #equal ] | or equal than|to #equal > $expr",
			(*compiler).bounded),
		means(predicate, "< is [ not #not ] equal to | equals | does not equal #not > $expr:x", (*compiler).isValue),
		means(predicate, "is at < least #greater | most > $expr #equal", (*compiler).bounded),
		means(predicate, "is $relation $expr", func(c *compiler, n *node, p struct{ Relation, Expr *node }) ir.Expr {
			e := c.compare(n, c.subject(), relations[p.Relation.Token().Text], c.expr(p.Expr))
			if isInequality(p.Relation) {
				return not(e)
			}
			return e
		}),
		groups("relation", "< =|≠|≤|≥|<|> | ! = >"),
		means("interval", "in the [ inclusive ] interval|range [ from ] $expr:low [ ( inclusive ) | ( exclusive ) #above ] to|through"+
			" $expr:high [ ( inclusive ) | ( exclusive ) #below | [ , ] inclusive ]", (*compiler).within),
		same("$interval:x").in("option").with(isTest),
		isAlso("finite", union(&ir.Type{Kind: ir.FiniteNumber}, mathValue, bigInt)),
		isSo(numeric, "< even | odd #odd >", "R(subject) % 2 == when(odd, 1, 0)"),
		isSo(numeric, "non-zero|nonzero", "R(subject) != 0"),
		isSo(numeric, "negative", "R(subject) < 0"),
		isSo(numeric, "positive", "R(subject) > 0"),
		isSo(numeric, "non-negative", "R(subject) >= 0"),
		means("option", "finite and non-zero", func(c *compiler, n *node, _ noParts) ir.Expr {
			finite := union(&ir.Type{Kind: ir.FiniteNumber}, mathValue)
			e := c.isA(n, someOf(finite))
			zero := c.compare(n, &ir.Convert{Src: e.Src, To: ir.ToMath, X: e.X}, ir.Equal, c.integer(n, 0))
			return ir.Mean(e, and(&ir.Is{Src: e.Src, X: e.X, Types: []*ir.Type{finite}}, not(zero)))
		}).with(isTest),
		isAlso("a *NaN*|NaN", &ir.Type{Kind: ir.NaN}),
		isSo(wanted["math"], "[ evenly ] divisible by $expr:math", "subject % math == 0"),
	}
}

func arithmetic(category, pattern string, op ir.ArithmeticOp) rule {
	return means(category, pattern, func(c *compiler, n *node, p twoParts) ir.Expr {
		return &ir.Arithmetic{Src: c.src(n), Op: op, X: c.expr(p.X), Y: c.expr(p.Y)}
	})
}

// negative compiles a unary minus. Before a numeral, it is part of the literal.
func (c *compiler) negative(n *node, p onePart) ir.Expr {
	e := &ir.Arithmetic{Src: c.src(n), Op: ir.Negate, X: c.expr(p.X)}
	literal, ok := e.X.(*ir.Value)
	if !ok || !p.X.Is(markup.Numeral) || !literal.Type.Bounded {
		return e
	}
	t := *literal.Type
	t.Min, t.Max = 0-t.Max, 0-t.Min
	if literal.Meaning != nil {
		return c.typed(n, &t, e)
	}
	return c.literal(n, &t)
}

func (c *compiler) equationCase(n *node, p struct{ Expr, Cond, Equation *node }) ir.Expr {
	then := c.expr(p.Expr)
	if p.Equation == nil { // the cases are meant to cover everything
		p.Equation = p.Expr
	}
	return &ir.Conditional{Src: c.src(n), Cond: c.expr(p.Cond), Then: then, Else: c.expr(p.Equation)}
}

func converts(words string, to ir.Conversion) rule {
	return means(atom, words+" $expr:x", func(c *compiler, n *node, p onePart) ir.Expr {
		return &ir.Convert{Src: c.src(n), To: to, X: c.expr(p.X)}
	})
}

var relations = map[string]ir.CompareOp{
	"=": ir.Equal, "≠": ir.Equal, "!": ir.Equal, "<": ir.Less, "≤": ir.LessOrEqual, ">": ir.Greater, "≥": ir.GreaterOrEqual,
}

func isInequality(relation *node) bool {
	return relation.Token().Text == "≠" || relation.Token().Text == "!"
}

func (c *compiler) comparison(n *node, p struct{ Expr, Relation []*node }) ir.Expr {
	e, differs := &ir.Compare{Src: c.src(n)}, false
	for _, operand := range p.Expr {
		e.Operands = append(e.Operands, c.expr(operand))
	}
	for _, relation := range p.Relation {
		e.Ops, differs = append(e.Ops, relations[relation.Token().Text]), differs || isInequality(relation)
	}
	if differs {
		return not(e)
	}
	return e
}

type boundParts struct {
	Expr           *node
	Greater, Equal bool
}

func (c *compiler) bounded(n *node, p boundParts) ir.Expr {
	op := ir.Less
	if p.Greater {
		op = ir.Greater
	}
	if p.Equal {
		op++ // "or equal" follows each
	}
	return c.compare(n, c.subject(), op, c.expr(p.Expr))
}

type intervalParts struct {
	Low, High    *node
	Above, Below bool
}

// within compiles the test that the subject lies in an interval.
func (c *compiler) within(n *node, p intervalParts) ir.Expr {
	ops := []ir.CompareOp{ir.LessOrEqual, ir.LessOrEqual}
	for i, exclusive := range [...]bool{p.Above, p.Below} {
		if exclusive {
			ops[i] = ir.Less
		}
	}
	return &ir.Compare{Src: c.src(n), Operands: []ir.Expr{c.expr(p.Low), c.subject(), c.expr(p.High)}, Ops: ops}
}
