package compile

import (
	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// numberRules are arithmetic, comparisons and the phrases about numbers and their bits.
func numberRules() []rule {
	const (
		ieee      = "IEEE $numeral - $numeral $word"
		digits    = "[ significant ] digit|digits"
		formatted = "formatted as a|an [ two-digit|three-digit|four-digit ] [ lowercase|uppercase ] decimal|hexadecimal number [ of at least four digits ]" +
			" [ , padded to the left with < a zero | zeroes | $atom > if necessary ]"
	)
	return []rule{
		groups(expr, "$term"),
		groups(term, "$atom"),
		arithmetic(expr, "$expr +|plus $term", ir.Add),
		arithmetic(expr, "$expr -|–|minus $term", ir.Subtract),
		arithmetic(term, "$term < ×|*|times | multiplied by > $atom", ir.Multiply),
		arithmetic(term, "$term < /|÷ | divided by > $atom", ir.Divide),
		arithmetic(term, "$term modulo $atom", ir.Modulo),
		arithmetic(atom, "$atom < ⁽ $expr ⁾ | raised to the power [ of ] $atom >", ir.Power),
		arithmetic(atom, "< -|– | the negative|negation of > $atom", ir.Negate),
		arithmetic(atom, "the sum of $term and $term", ir.Add),
		arithmetic(atom, "the product of $term and $term", ir.Multiply),
		arithmetic(atom, "the remainder of dividing $expr by $atom", ir.Modulo),
		same("+ $atom").unlikely(),
		gives(&ir.Type{Kind: ir.Infinity}, "[ + ] ∞"),
		gives(&ir.Type{Kind: ir.NegativeInfinity}, "- ∞"),
		gives(mathValue, "[ $numeral ] π"),
		groups("equation", "$value [ = $expr ]"),
		means("equation", "$expr if $cond [ = $equation ]", func(c *compiler, n *node) ir.Expr {
			then := c.expr(n.At(0))
			if n.At(2) == nil { // the cases are meant to cover everything
				return &ir.Conditional{Src: c.src(n), Cond: c.expr(n.At(1)), Then: then, Else: c.expr(n.At(0))}
			}
			return &ir.Conditional{Src: c.src(n), Cond: c.expr(n.At(1)), Then: then, Else: c.expr(n.At(2))}
		}),

		converts("the [ ECMAScript ] Number value < for | of | representing >", ir.ToNumber),
		gives(number, "the [ ECMAScript ] Number value < that corresponds | corresponding > to $expr:numeric"),
		converts("the BigInt value for", ir.ToBigInt),
		gives(bigInt, "the BigInt value < that corresponds to | that represents | representing > $expr:numeric"),
		converts("the mathematical value of", ir.ToMath),
		converts("the extended mathematical value of", ir.ToExtendedMath),
		means(atom, "an implementation-approximated [ Number ] value representing $expr", func(c *compiler, n *node) ir.Expr {
			return &ir.Primitive{Src: c.src(n), Name: "an approximation", Result: number, Operands: []ir.Operand{{X: c.expr(n.At(0)), Want: wanted["math"]}}}
		}),
		means(atom, "the result of clamping $expr between $expr and $expr", func(c *compiler, n *node) ir.Expr {
			return &ir.MathCall{Src: c.src(n), Name: "clamp", Args: []ir.Expr{c.expr(n.At(0)), c.expr(n.At(1)), c.expr(n.At(2))}}
		}),
		gives(mathValue, "the < [ inverse ] [ hyperbolic ] sine|cosine|tangent | square|cube root | exponential function | natural logarithm |"+
			" base $numeral logarithm | sum of squares > of $atom:reals"),
		gives(listOf(mathValue), "the mathematical values of $atom:list"),
		gives(mathValue, "the result of raising $expr:math to the $expr:math power"),
		gives(wholeNumber, "the < smallest|greatest|largest [ $gloss ] > integral Number [ value ] that is not less|greater than $atom:number"),
		gives(wholeNumber, "the integral Number < closest to | nearest > $atom:number"+
			" [ in the direction of $atom:number | , preferring the Number closer to $atom in the case of a tie ]"),
		gives(unknown, "the result of converting $atom:numeric to [ a value in ] "+ieee+" format [ using $word mode ]"),

		gives(integer, "the result of applying the bitwise $word [ OR [ $gloss ] ] operation to $expr and $expr"),
		gives(number, "the bitwise complement of $atom:number"),
		gives(number, "the result of < left shifting | performing a sign-extending|zero-filling right shift of > $atom:number by $expr bits"),
		gives(integer, "the $bits bit string representing $atom:math"),
		gives(integer, "the integer represented by the $bits bit string $atom"),
		groups("bits", "$atom - bit [ two 's complement | unsigned ]"),
		gives(count, "the number of leading < zero | $numeral > bits in < the unsigned $bits binary representation of $atom:numeric | $atom >"),
		performs("the mathematical value of the result is exactly representable as a $bits bit string"),
		performs("the most significant bit is propagated"),
		performs("vacated bits are filled with zero"),

		// The digits of a number, as text.
		gives(str, "the decimal|String representation of $atom:numeric [ , "+formatted+" ]"),
		gives(str, "$atom "+formatted),
		gives(str, "the representation of $atom:numeric using radix $atom:math"),
		gives(str, "the [ most|least significant | remaining | single ] [ $expr:math ] "+digits+" of $atom"),
		gives(integer, "the integer value [ that is ] represented by $atom:text in < base-|radix-|base|radix [ - ] $atom:math > notation"+
			" [ , using the letters $letters and $letters for digits with values $numeral through $numeral ]"),
		groups("letters", "< $token | $word | $class > [ through < $token | $word | $class > ]"),
		holds(text, "has $expr:math or fewer "+digits),

		groups(test, "$comparison"),
		means("comparison", "$expr $relation $expr [ $relation $expr [ $relation $expr ] ]", (*compiler).comparison),
		means(predicate, "is [ not #not ] [ strictly ] < less|smaller #< | greater|larger #> > than [ or equal to #= ] $expr", (*compiler).ordered),
		means(predicate, "< is [ not #not ] equal to | equals | does not equal #not > $expr", func(c *compiler, n *node) ir.Expr {
			return &ir.Is{Src: c.src(n), X: c.subject(), Values: []ir.Expr{c.expr(n.At(0))}}
		}),
		means(predicate, "is at < least #> | most > $expr #=", (*compiler).ordered),
		groups("relation", "=|≠|≤|≥|<|>"),
		means("interval", "in the [ inclusive #inclusive ] interval|range [ from ] $expr:low [ ( inclusive ) | ( exclusive ) #above ] to|through"+
			" $expr:high [ ( inclusive ) | ( exclusive ) #below | [ , ] inclusive ]", (*compiler).within),
		means("option", "$interval:interval", func(c *compiler, n *node) ir.Expr { return c.expr(n.At(0)) }).tested(),
		isAlso("finite", union(&ir.Type{Kind: ir.FiniteNumber}, mathValue, bigInt)),
		isSo(wanted["numeric"], "even|odd|non-zero|nonzero|negative|positive|non-negative"),
		means("option", "finite and non-zero", func(c *compiler, n *node) ir.Expr {
			return c.isA(n, someOf(union(&ir.Type{Kind: ir.FiniteNumber}, mathValue)))
		}).tested(),
		isAlso("a *NaN*|NaN", &ir.Type{Kind: ir.NaN}),
		isSo(wanted["math"], "[ evenly ] divisible by $expr:math"),
		isSo(wanted["numeric"], "as < small|large | close to < zero | $expr > > as possible"),
		performs("pick|choose the larger|smaller $alias:numeric"),
		tests("there are two|multiple such [ sets of | possible values of ] $aliases"),
		tests("there are two|multiple possibilities for $aliases"),
		performs("pick|choose < [ the ] $aliases < for which | such that > $cond | the one that is even >"),
		isSo(wanted["numeric"], "< larger | closest to $expr >"),
	}
}

func arithmetic(category, pattern string, op ir.ArithmeticOp) rule {
	return means(category, pattern, func(c *compiler, n *node) ir.Expr {
		e := &ir.Arithmetic{Src: c.src(n), Op: op, X: c.expr(n.At(0)), Y: c.expr(n.At(1))}
		if literal, ok := e.X.(*ir.Value); ok && op == ir.Negate && n.At(0).Is(markup.Numeral) && literal.Type.Bounded {
			t := *literal.Type
			t.Min, t.Max = 0-t.Max, 0-t.Min
			return c.typed(n, &t)
		}
		return e
	})
}

func converts(words string, to ir.Conversion) rule {
	return means(atom, words+" $expr", func(c *compiler, n *node) ir.Expr {
		return &ir.Convert{Src: c.src(n), To: to, X: c.expr(n.At(0))}
	})
}

var relations = map[string]ir.CompareOp{"=": ir.Equal, "≠": ir.Equal, "<": ir.Less, "≤": ir.LessOrEqual, ">": ir.Greater, "≥": ir.GreaterOrEqual}

func (c *compiler) comparison(n *node) ir.Expr {
	e, differs := &ir.Compare{Src: c.src(n)}, false
	for i, part := range n.Parts {
		if i%2 == 0 {
			e.Operands = append(e.Operands, c.expr(part.Node))
		} else {
			e.Ops, differs = append(e.Ops, relations[part.Token().Text]), differs || part.Token().Text == "≠"
		}
	}
	if differs {
		return &ir.Not{Src: e.Src, X: e}
	}
	return e
}

func (c *compiler) ordered(n *node) ir.Expr {
	op := ir.Less
	if n.Marked(">") {
		op = ir.Greater
	}
	if n.Marked("=") {
		op++ // "or equal" follows each
	}
	return &ir.Compare{Src: c.src(n), Operands: []ir.Expr{c.subject(), c.expr(n.At(0))}, Ops: []ir.CompareOp{op}}
}

// within compiles the test that the subject lies in an interval.
func (c *compiler) within(n *node) ir.Expr {
	ops := []ir.CompareOp{ir.LessOrEqual, ir.LessOrEqual}
	for i, mark := range [...]string{"above", "below"} {
		if n.Marked(mark) {
			ops[i] = ir.Less
		}
	}
	return &ir.Compare{Src: c.src(n), Operands: []ir.Expr{c.expr(n.Get("low")), c.subject(), c.expr(n.Get("high"))}, Ops: ops}
}
