package compile

import "github.com/stepcheck/stepcheck/internal/ir"

// legacyValueRules are old ways to make and take apart values.
func legacyValueRules() []rule {
	return []rule{
		gives(unknown, "the [ algorithm ] steps defined in < $ref | $names [ $code:symbol ] $gloss >"),
		means(atom, "'{' $fields '}'", func(c *compiler, n *node) ir.Expr { return c.withFields(&ir.Record{Src: c.src(n)}, n.At(0)) }),
		gives(particular(object), "the binding object for $atom:record"),
		gives(unknown, "the base of $atom"),
		gives(unknown, "the $alias:symbol flag"),
		gives(unknown, "String|Symbol").unlikely().unlikely(),
		isSo(nil, "a|an $ref"),
		gives(list, "the GlobalSymbolRegistry [ List ]"),
		does("increment $aliases [ each by $expr ]", func(c *compiler, n *node) {
			for _, alias := range c.items(n.At(0)) {
				by := c.expr(n.At(1))
				if by == nil {
					by = c.typed(n, integers(1, 1))
				}
				c.assign(n, c.expr(alias), &ir.Arithmetic{Src: c.src(n), X: c.expr(alias), Y: by})
			}
		}).unlikely(),
		does("subtract $expr from $atom", func(c *compiler, n *node) {
			c.assign(n, c.expr(n.At(1)), &ir.Arithmetic{Src: c.src(n), Op: ir.Subtract, X: c.expr(n.At(1)), Y: c.expr(n.At(0))})
		}),
		means(atom, "a new List containing the same values as the list $atom in the same order followed by the same values as the list $atom in the same order", (*compiler).concatenation),
		means(atom, "the result of appending to $atom the elements of $atom", (*compiler).concatenation),
		gives(unknown, "the first waiter|agent in $atom:list"),
		performs("remove $atom from the front of $atom:list"),
		gives(unknown, "the most significant bit in $atom"),
		gives(unknown, "equivalent to a function that returns|throws $atom"),
		gives(str, "the [ full ] < sequence of code units | code unit sequence > of $atom [ starting at $expr of length $expr ]"),
		gives(str, "the substring of $atom from index $expr to index $expr inclusive"),
		gives(count, "the number of non-optional parameters of the function definition in $ref"),
		gives(object, "a new built-in function object as defined in < $ref | $names [ functions ] [ $gloss ] >"),
		gives(str, "the String [ value ] [ that is the result of | produced by | formed by ] concatenating $series"),
		gives(str, "the result of concatenating $series"),
		gives(unknown, "the sequence consisting of $series"),
		gives(unknown, "the [ empty ] code unit sequence [ $atom ]"),
		gives(unknown, "the code units|points of $atom"),
		gives(unknown, "$atom 's < $alias:symbol [ List|value|flag ] | code point value | State >"),
		gives(unknown, "the $alias:symbol flag of $atom"),
		gives(unknown, "the < State ( $expr , $expr ) | two|three results $series | pair $gloss consisting of $series | pairs $series >"),
		gives(unknown, "the mathematical|Number value that is the same sign as $atom and whose magnitude is $expr"),
		gives(unknown, "< zero | the numeric value zero >"),
		gives(count, "the number of left-capturing parentheses in < $atom:node | the entire regular expression that occur to the left of $atom >"),
		gives(unknown, "the [ $numeral - bit ] value represented by the two hexadecimal digits at index $expr and $expr"),
		gives(unknown, "the result of masking out all but the least significant $numeral bits of $atom , that is , compute $atom & $numeral"),
		gives(str, "the [ String value equal to the ] substring of $atom:text consisting of the code units at indices $expr ( inclusive ) through $expr ( exclusive )"),
		gives(particular(object), "the < arguments object | active function >"),
		performs("the result is a|an signed|unsigned $numeral - bit integer"),
		performs("append $atom as the last code unit of $atom:text"),
		tests("the calling agent is [ not #not ] in the critical section for $atom"),
		isSo(nil, "on the list of waiters in < $atom | any WaiterList >"),
		gives(list, "[ a reference to ] the list of waiters in $atom"),
		means(atom, "a new $noun containing $expr as the binding object", func(c *compiler, n *node) ir.Expr { return c.described(n, noun(n)) }),
		gives(particular(object), "a newly created $code:symbol object"),
		gives(count, "the number of code unit elements in $atom"),
		means(atom, "the < Lexical Environment | Environment Record > [ component ] of $atom", func(c *compiler, n *node) ir.Expr { return c.expr(n.At(0)) }),
		same("$atom 's Environment Record"),
		gives(unknown, "the [ value of the ] outer [ lexical ] environment reference of $atom"),
		gives(unknown, "$atom 's outer environment reference"),
		performs("set the outer lexical environment reference of $atom to $expr"),
		means(atom, "the $noun for which the method was invoked", func(c *compiler, n *node) ir.Expr {
			if c.fn.Receiver == nil {
				return c.typed(n, n.At(0).Type)
			}
			return &ir.Var{Src: c.src(n), Name: "the receiver", Slot: len(c.fn.Params)}
		}),
		means(atom, "this $noun", func(c *compiler, n *node) ir.Expr { return c.typed(n, n.At(0).Type) }).unlikely(),
		givesNamed("Reference", "a value of type Reference [ that is a Super Reference ] whose $components"),
		groups("components", "< base value | referenced name | strict reference flag | thisValue > [ component ] is $expr [ , [ and ] whose $components | and whose $components ]"),
		gives(unknown, "the < base value | referenced name | strict reference flag | thisValue > [ component ] of $atom"),
		does("append to $atom [ the elements of ] $expr", func(c *compiler, n *node) {
			c.emit(&ir.Insert{At: c.at(n), List: c.expr(n.At(0)), X: c.expr(n.At(1)), Spread: true})
		}),
		means(atom, "$atom with $expr appended [ as the last element ]", (*compiler).listOfParts),
		does("remove the first|last element from|of $atom and let $alias be the value of that|the element", func(c *compiler, n *node) {
			c.let(n, n.At(1), &ir.Index{Src: c.src(n), X: c.expr(n.At(0))}, false)
		}),
		performs("remove that element from [ the ] $atom:list"),
	}
}

// legacyProseRules are the old descriptions of Lists, text, sets of characters and parsing.
func legacyProseRules() []rule {
	const ieee = "IEEE $numeral - $numeral $word"
	arguments := listOf(languageValue)
	return []rule{
		same("the previous|current value of $atom"),
		same("the reference $atom"),
		same("$atom Number value"),
		copies("a new List which is a copy of $atom"),
		copies("a [ new ] List containing the same values as the list $atom [ in the same order ]"),
		gives(arguments, "a [ new [ $gloss ] | zero-origined ] List < whose elements are , in left to right order , | containing | consisting of all of > the"+
			" < arguments that were passed to this function invocation | argument items in order | argument values provided after $atom in order |"+
			" arguments passed to this function , starting with the $word argument | portion of the actual argument list starting with the $word argument >"),
		gives(list, "a [ new ] List whose elements are [ , in order , ] the < code unit elements of $atom | characters of $atom at indices $expr ( inclusive ) through $expr ( exclusive ) >"),
		gives(list, "a List whose first element is $expr [ , whose second element|elements is $expr , ] and whose subsequent elements are the elements of $atom:list [ , in order ]"),
		gives(list, "the List , in source text order , of Unicode code points in $atom"),
		gives(listOf(byteValue), "a List of length $expr of nondeterministically chosen byte values"),
		gives(listOf(byteValue), "a List containing the < $alias - byte binary [ 2 's complement ] encoding of $atom |"+
			" $numeral bytes that are < the "+ieee+" format encoding of $atom | $atom > >"),
		does("append|add < each item|element | in [ list ] order the [ code unit ] elements > in|of $atom to the end of $atom", func(c *compiler, n *node) {
			c.emit(&ir.Insert{At: c.at(n), List: c.expr(n.At(1)), X: c.expr(n.At(0)), Spread: true})
		}),
		performs("remove that record from $atom:list"),
		isSo(nil, "currently an element of $atom:list"),
		isSo(nil, "an "+ieee+" NaN value"),

		gives(unknown, "a|the sequence < consisting of | of up to two code units that is > $series [ in order ]"),
		gives(str, "the String value of length 1 , containing one code unit from $atom , namely|specifically the code unit at index $expr"),
		gives(str, "a|the String [ value ] containing $expr consecutive code units from $atom beginning with the code unit at index $expr"),
		gives(str, "the < trailing substring of $atom starting at index $expr | substring of $atom consisting of the code units from $expr ( inclusive )"+
			" < up to $expr ( exclusive ) | up through the final code unit of $atom ( inclusive ) > >"),
		gives(str, "the String value [ , ] consisting of $series:text").unlikely(),
		gives(codeUnit, "the code unit $gloss at index $expr within $atom"),
		gives(unknown, "the value represented by [ two zeroes plus ] the two|four hexadecimal digits at indices $series within $atom"),
		gives(count, "the number of < characters contained | code points > in $atom").unlikely(),
		tests("the [ two|four ] code units at index|indices $series within $atom < do not represent | are all|both > hexadecimal digits"),
		holds(nil, "does not consist of a single code unit"),
		isSo(nil, "different from $expr"),

		gives(charSet, "< an empty set | the set of all characters [ except $nonterminal:symbol | not included in the set returned by $production | returned by $atom ] >"),
		gives(charSet, "the set containing all characters numbered $expr through $expr , inclusive"),
		gives(someOf(&ir.Type{Kind: ir.ClosureType}), "a Continuation that always returns its State argument as a successful MatchResult"),
		performs("this is the total number of $production Parse Nodes < enclosed by | prior to or enclosing > $atom"),

		performs("parse $atom using < $atom as the goal symbol [ and analyse the parse result for any Early Error conditions ] | the grammars in $ref >"),
		performs("the goal symbol for the parse is $nonterminal:symbol"),
		tests("< the parse < fails | succeeded | was successful > | no early errors were found | any Early Error conditions exist >"),
		holds(nil, "did not conform to the grammar"),
		tests("any elements of $atom were not matched by the parse"),
		gives(particular(parseNode), "the resulting parse tree"),
		isSo(parseNode, "a for|for-in|for-of statement"),
		performs("any execution state associated with $atom can be discarded at this point"),
		performs("convert the property named $atom:key of object $atom:object from a|an data|accessor property to a|an data|accessor property"),
		performs("the attribute of the newly created property is set to its default value"),
		performs("< no action is required | use the numeric value zero >"),
		gives(unknown, "the result of < adding the value 1 to | subtracting the value 1 from > $atom:number , using the same rules as for the $code:symbol operator"),
		gives(number, "the result of < applying bitwise complement to | negating > $atom:number"),
		gives(unknown, "the steps of an $name function as specified below"),
		gives(unknown, "the corresponding $nonterminal:symbol"),
		holds(nil, has+"a thisValue component"),
		gives(unknown, "$atom 's base value component"),
	}
}

func (c *compiler) concatenation(n *node) ir.Expr {
	return &ir.Concat{Src: c.src(n), Lists: []ir.Expr{c.expr(n.At(0)), c.expr(n.At(1))}}
}
