package compile

import "github.com/stepcheck/stepcheck/internal/ir"

// legacyValueRules are old ways to make and take apart values.
func legacyValueRules() []rule {
	return []rule{
		gives(unknown, "the [ algorithm ] steps defined in < $ref | $names [ $code:symbol ] $gloss >",
			"when(ref, stepsIn(word(ref)), "+bygone+")"),
		means(atom, "'{' $fields:x '}'", func(c *compiler, n *node, p onePart) ir.Expr { return c.withFields(&ir.Record{Src: c.src(n)}, p.X) }),
		gives(particular(object), "the binding object for $atom:record", bygone),
		gives(unknown, "the base of $atom", bygone),
		gives(unknown, "the $alias:symbol flag", bygone),
		means(atom, "Undefined|Null|Boolean|String|Symbol|Number|BigInt|Object", func(c *compiler, n *node, _ noParts) ir.Expr {
			if name := n.Token().Text; name[0] <= 'Z' { // the name of a type, not a value that has lost its stars
				return c.typed(n, unknown, c.text(n, name))
			}
			return c.opaque(n)
		}).unlikely().unlikely(),
		isSo(nil, "a|an $ref", bygone),
		gives(list, "the GlobalSymbolRegistry [ List ]", "agentList(\"GlobalSymbolRegistry\")"),
		does("increment $aliases [ each by $expr ]", (*compiler).incrementEach).unlikely(),
		does("subtract $expr:amount from $atom:target", changesBy(ir.Subtract)),
		means(atom, "a new List containing the same values as the list $atom:x in the same order followed by the same values as the list"+
			" $atom:y in the same order", (*compiler).concatenation),
		means(atom, "the result of appending to $atom:x the elements of $atom:y", (*compiler).concatenation),
		gives(unknown, "the first waiter|agent in $atom:list", bygone),
		performs("remove $atom from the front of $atom:list", bygone),
		gives(unknown, "the most significant bit in $atom", bygone),
		gives(unknown, "equivalent to a function that returns|throws $atom", bygone),
		gives(str, "the [ full ] < sequence of code units | code unit sequence > of $atom [ starting at $expr of length $expr ]", bygone),
		gives(str, "the substring of $atom from index $expr to index $expr inclusive", bygone),
		gives(count, "the number of non-optional parameters of the function definition in $ref", "parameterCountIn(word(ref))"),
		gives(builtInFunction, "a new built-in function object as defined in < $ref | $names ["+
			" functions ] [ $gloss ] >", bygone),
		gives(str, "the String [ value ] [ that is the result of | produced by | formed by ] concatenating $series", bygone),
		gives(str, "the result of concatenating $series", bygone),
		gives(unknown, "the sequence consisting of $series", bygone),
		gives(unknown, "the [ empty ] code unit sequence [ $atom ]", bygone),
		gives(unknown, "the code units|points of $atom", "atom"),
		gives(unknown, "$atom 's < $alias:symbol [ List|value|flag ] | code point value | State >", bygone),
		gives(unknown, "the $alias:symbol flag of $atom", bygone),
		gives(unknown, "the < State ( $expr , $expr ) | two|three results $series | pair $gloss consisting of $series | pairs $series >", bygone),
		gives(unknown, "the mathematical|Number value that is the same sign as $atom and whose magnitude is $expr", bygone),
		gives(unknown, "< zero | the numeric value zero >", "0"),
		gives(count, "the number of left-capturing parentheses in < $atom:node | the entire regular expression that occur to the left of $atom"+
			" >", bygone),
		gives(unknown, "the [ $numeral - bit ] value represented by the two hexadecimal digits at index $expr and $expr", bygone),
		gives(unknown, "the result of masking out all but the least significant $numeral bits of $atom , that is , compute $atom & $numeral",
			bygone),
		gives(str, "the [ String value equal to the ] substring of $atom:text consisting of the code units at indices $expr ( inclusive )"+
			" through $expr ( exclusive )", bygone),
		gives(particular(object), "the < arguments object | active function >", bygone),
		performs("the result is a|an signed|unsigned $numeral - bit integer", bygone),
		performs("append $atom as the last code unit of $atom:text", bygone),
		tests("the calling agent is [ not #not ] in the critical section for $atom", bygone),
		isSo(nil, "on the list of waiters in < $atom | any WaiterList >", bygone),
		gives(list, "[ a reference to ] the list of waiters in $atom", bygone),
		givesNoun("a new $noun containing $expr as the binding object", bygone),
		gives(particular(object), "a newly created $code:symbol object", bygone),
		gives(count, "the number of code unit elements in $atom", bygone),
		same("the < Lexical Environment | Environment Record > [ component ] of $atom:x"),
		same("$atom:x 's Environment Record"),
		gives(unknown, "the [ value of the ] outer [ lexical ] environment reference of $atom", bygone),
		gives(unknown, "$atom 's outer environment reference", bygone),
		performs("set the outer lexical environment reference of $atom to $expr", bygone),
		means(atom, "the $noun:x for which the method was invoked", func(c *compiler, n *node, p onePart) ir.Expr {
			if c.fn.Receiver == nil {
				return c.typed(n, p.X.Type, c.receiver(n))
			}
			return c.receiver(n)
		}),
		givesNoun("this $noun", bygone).unlikely(),
		givesNamed("Reference", "a value of type Reference [ that is a Super Reference ] whose $components", bygone),
		groups("components", "< base value | referenced name | strict reference flag | thisValue > [ component ] is $expr [ , [ and ] whose"+
			" $components | and whose $components ]"),
		gives(unknown, "the < base value | referenced name | strict reference flag | thisValue > [ component ] of $atom", bygone),
		does("append to $atom:list [ the elements of ] $expr:series #spread", (*compiler).insert),
		means(atom, "$atom:x with $expr:y appended [ as the last element ]", (*compiler).listOfParts),
		does("remove the < first | last #last > element from|of $atom and let $alias be the value of that|the element", (*compiler).takeElement),
		performs("remove that element from [ the ] $atom:list", bygone),
	}
}

// legacyProseRules are the old descriptions of Lists, text, sets of characters and parsing.
func legacyProseRules() []rule {
	arguments := listOf(languageValue)
	return []rule{
		same("the previous|current value of $atom:x"),
		same("the reference $atom:x"),
		same("$atom:x Number value"),
		copies("a new List which is a copy of $atom:x"),
		copies("a [ new ] List containing the same values as the list $atom:x [ in the same order ]"),
		gives(arguments, "a [ new [ $gloss ] | zero-origined ] List < whose elements are , in left to right order , | containing | consisting"+
			" of all of > the"+
			" < arguments that were passed to this function invocation | argument items in order | argument values provided after $atom in order |"+
			" arguments passed to this function , starting with the $word argument | portion of the actual argument list starting with the $word"+
			" argument >", bygone),
		gives(list, "a [ new ] List whose elements are [ , in order , ] the < code unit elements of $atom | characters of $atom at indices"+
			" $expr ( inclusive ) through $expr ( exclusive ) >", bygone),
		gives(list, "a List whose first element is $expr [ , whose second element|elements is $expr , ] and whose subsequent elements are the"+
			" elements of $atom:list [ , in order ]", bygone),
		gives(list, "the List , in source text order , of Unicode code points in $atom", bygone),
		gives(listOf(byteValue), "a List of length $expr of nondeterministically chosen byte values", bygone),
		gives(listOf(byteValue), "a List containing the < $alias - byte binary [ 2 's complement ] encoding of $atom |"+
			" $numeral bytes that are < the "+ieee+" format encoding of $atom | $atom > >", bygone),
		does("append|add < each item|element | in [ list ] order the [ code unit ] elements > in|of $atom:series to the end of $atom:list"+
			" #spread", (*compiler).insert),
		performs("remove that record from $atom:list", bygone),
		isSo(nil, "currently an element of $atom:list", bygone),
		isAlso("an "+ieee+" NaN value", &ir.Type{Kind: ir.NaN}),

		gives(unknown, "a|the sequence < consisting of | of up to two code units that is > $series [ in order ]", bygone),
		gives(str, "the String value of length 1 , containing one code unit from $atom , namely|specifically the code unit at index $expr",
			bygone),
		gives(str, "a|the String [ value ] containing $expr consecutive code units from $atom beginning with the code unit at index $expr",
			bygone),
		gives(str, "the < trailing substring of $atom starting at index $expr | substring of $atom consisting of the code units from $expr ("+
			" inclusive )"+
			" < up to $expr ( exclusive ) | up through the final code unit of $atom ( inclusive ) > >", bygone),
		gives(str, "the String value [ , ] consisting of $series:text", bygone).unlikely(),
		gives(codeUnit, "the code unit $gloss at index $expr within $atom", bygone),
		gives(unknown, "the value represented by [ two zeroes plus ] the two|four hexadecimal digits at indices $series within $atom", bygone),
		gives(count, "the number of < characters contained | code points > in $atom", bygone).unlikely(),
		tests("the [ two|four ] code units at index|indices $series within $atom < do not represent | are all|both > hexadecimal digits", bygone),
		holds(nil, "does not consist of a single code unit", bygone),
		isSo(nil, "different from $expr", bygone),

		gives(charSet, "an empty set", "listOf()"),
		gives(charSet, "the set of all characters [ except $nonterminal:symbol | not included in the set returned by $production | returned by"+
			" $atom ]", bygone),
		gives(charSet, "the set containing all characters numbered $expr through $expr , inclusive", bygone),
		gives(someOf(&ir.Type{Kind: ir.ClosureType}), "a Continuation that always returns its State argument as a successful MatchResult",
			bygone),
		performs("this is the total number of $production Parse Nodes < enclosed by | prior to or enclosing > $atom", bygone),

		performs("parse $atom using < $atom as the goal symbol [ and analyse the parse result for any Early Error conditions ] | the grammars"+
			" in $ref >", bygone),
		performs("the goal symbol for the parse is $nonterminal:symbol", bygone),
		tests("< the parse < fails | succeeded | was successful > | no early errors were found | any Early Error conditions exist >", bygone),
		holds(nil, "did not conform to the grammar", bygone),
		tests("any elements of $atom were not matched by the parse", bygone),
		gives(particular(parseNode), "the resulting parse tree", bygone),
		isSo(parseNode, "a for|for-in|for-of statement", bygone),
		performs("any execution state associated with $atom can be discarded at this point", bygone),
		performs("convert the property named $atom:key of object $atom:object from a|an data|accessor property to a|an data|accessor property",
			bygone),
		performs("the attribute of the newly created property is set to its default value", bygone),
		performs("< no action is required | use the numeric value zero >", bygone),
		gives(unknown, "the result of < adding the value 1 to | subtracting the value 1 from > $atom:number , using the same rules as for the"+
			" $code:symbol operator", bygone),
		gives(number, "the result of applying bitwise complement to $atom:number", "F(signed(-R(number) - 1, 32))"),
		gives(number, "the result of negating $atom:number", "-number"),
		gives(unknown, "the steps of an $name function as specified below", bygone),
		gives(unknown, "the corresponding $nonterminal:symbol", bygone),
		holds(nil, has+"a thisValue component", bygone),
		gives(unknown, "$atom 's base value component", bygone),
	}
}

func (c *compiler) concatenation(n *node, p twoParts) ir.Expr {
	return &ir.Concat{Src: c.src(n), Lists: []ir.Expr{c.expr(p.X), c.expr(p.Y)}}
}

func (c *compiler) incrementEach(n *node, p struct{ Aliases, Expr *node }) {
	for _, alias := range c.items(p.Aliases) {
		by := c.expr(p.Expr)
		if by == nil {
			by = c.literal(n, integers(1, 1))
		}
		c.assign(n, c.expr(alias), &ir.Arithmetic{Src: c.src(n), X: c.expr(alias), Y: by})
	}
}

type takeParts struct {
	Atom, Alias *node
	Last        bool
}

func (c *compiler) takeElement(n *node, p takeParts) {
	e, position := &ir.Index{Src: c.src(n), X: c.expr(p.Atom), Ordinal: 1}, 0
	if p.Last {
		e.Ordinal, position = -1, -1
	}
	c.let(n, p.Alias, e, false)
	c.effect(n, "Remove", c.op(n, ir.OpRemoveAt, e.X, c.integer(n, position), c.integer(n, 1)))
}
