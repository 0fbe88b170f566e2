package compile

import "github.com/stepcheck/stepcheck/internal/ir"

// patternRules are the phrases about the characters and CharSets of regular expressions.
func patternRules() []rule {
	const (
		theCharSet = "the|a [ one-element|ten-element ] CharSet containing "
		everything = "charRange(0, 0x10FFFF)"
	)
	return []rule{
		gives(unknown, "the character matched|represented by $atom", "at(sourceText(atom), 0)"),
		gives(unknown, "the character whose character value is $expr:math", "codePoint(math)"),
		gives(unknown, "the [ single|one ] character [ in [ CharSet ] #within ] $atom [ $token ]",
			"when(within, at(atom, 0), when(token, token, atom))").unlikely(),
		gives(charSet, "the empty CharSet", "charSet(listOf())"),
		gives(charSet, theCharSet+"< $expr | the characters $series:expr | the one string $atom:expr >", "charSet(listOf(expr))"),
		gives(charSet, theCharSet+"$characters", "characters").likely(),
		means(atom, "the CharSet returned by $production:x", (*compiler).returnedBy),
		gives(charSet, "the union of [ CharSets ] $series:collection", "union(collection)"),
		gives(charSet, "the intersection of [ CharSets ] $series:collection", "intersection(collection)"),

		// Each of these groupings stands for a CharSet.
		groups("characters", "all|every < [ Unicode ] code points | characters|character | CharSetElements | code point values |"+
			" code unit values #units > [ $characteristic ]").
			computed("when(characteristic, characteristic, when(units, charRange(0, 0xFFFF), " + everything + "))"),
		groups("characteristic", "whose character database definition includes the property < $atom:name | $title:title >"+
			" with value < $atom:value/any | $title:valueTitle >").
			computed("unicodeSet(when(name, name, word(title)), when(value, value, word(valueTitle)))"),
		groups("characteristic", "corresponding to a code point on the right-hand side of the $nonterminal:symbol"+
			" [ or $nonterminal:other/symbol ] production|productions").
			computed("union(matchedBy(grammar(symbol)), when(other, matchedBy(grammar(other))))"),
		groups("characteristic", "with a character value in the inclusive interval from $expr to $expr").computed("charRange(expr)"),
		groups("characteristic", "in $atom").computed("charSet(atom)"),
		groups("characteristic", "of $atom which are not also CharSetElements of $atom").computed("difference(atom)"),
		groups("characteristic", "$alias:symbol that do not have a Simple Case Folding mapping [ $gloss ]").
			computed("difference(" + everything + ", foldable())"),
		gives(charSet, "the CharSet containing the CharSetElements $characteristic", "characteristic"),
		gives(charSet, "the CharSet containing every CharSetElement of $atom that consists of a single character",
			"difference(atom, charSet(stringsOf(atom)))").likely(),
		means(atom, "the CharSet containing all|every < $range:x | $anonymous:x >", (*compiler).charSetOfRange),
		performs("remove from $atom:collection $characters", "assign(collection, difference(collection, characters))"),
		gives(str, "the ASCII word characters", `"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_"`),
		gives(unknown, "the|an empty sequence of characters", "listOf()"),
		holds(nil, "consists of a single character", "length(subject) == 1"),
		tests("every CharSetElement of $atom consists of a single character [ ( including if $cond ) ]", "length(stringsOf(atom)) == 0").likely(),
		gives(unknown, "the sequence of characters that is $atom", "elements(atom)"),
		means(test, "there exists a CharSetElement in $atom containing exactly one character $alias such that $invocation is $expr",
			(*compiler).existsCharacter),
	}
}

// returnedBy compiles the result of this operation for another production.
func (c *compiler) returnedBy(n *node, p onePart) ir.Expr {
	call := &ir.DirectedCall{Src: c.src(n), Name: c.fn.Name, Node: c.op(n, ir.OpNewNode, c.productions(n, c.forms(p.X.Token()))[0])}
	for i, param := range c.fn.Params {
		call.Args = append(call.Args, &ir.Var{Src: c.src(n), Name: "_" + param.Name + "_", Slot: i})
	}
	return c.typed(n, charSet, call)
}

// A pattern only ever relates a character to others by their case. So a run looks for one
// among the case variants of those that the condition names, not among all million.

func (c *compiler) charSetOfRange(n *node, p onePart) ir.Expr {
	selected := &ir.Select{Src: c.src(p.X), Range: c.valueRange(p.X)}
	r := selected.Range
	if r.In == nil {
		r.Type, r.Over = nil, c.op(n, ir.OpCharRange, c.integer(n, 0), c.integer(n, 0x10FFFF))
		if last, ok := r.Such.(*ir.And); ok {
			if in, ok := ir.MeaningOf(last.Y).(*ir.Op); ok && in.Code == ir.OpContains {
				r.Over = c.op(n, ir.OpCaseVariants, in.Args[0])
			}
		}
	}
	e := &ir.Primitive{Src: c.src(n), Name: wordsOf(n), Operands: []ir.Operand{{X: selected}}, Result: charSet}
	return ir.Mean(e, c.op(n, ir.OpCharSet, &ir.Each{Src: e.Src, Range: r, X: new(*r.Var)}))
}

func (c *compiler) existsCharacter(n *node, p struct{ Atom, Alias, Invocation, Expr *node }) ir.Expr {
	r := ir.Range{In: c.expr(p.Atom), Var: c.variable(p.Alias)}
	canonical, sought := c.expr(p.Invocation), c.expr(p.Expr)
	r.Over = c.op(n, ir.OpCaseVariants, c.op(n, ir.OpCharSet, &ir.List{Src: c.src(n), Elements: []ir.Expr{sought}}))
	r.Such = &ir.Is{Src: c.src(n), X: canonical, Values: []ir.Expr{sought}}
	exact := r
	exact.Such = and(c.op(n, ir.OpContains, r.In, new(*r.Var)), r.Such)
	return ir.Mean(&ir.Exists{Src: c.src(n), Range: r}, &ir.Exists{Src: c.src(n), Range: exact})
}
