package compile

import (
	"github.com/stepcheck/stepcheck/internal/ir"
)

// theString is part of many patterns.
const theString = "the|a String [ value ] "

// textRules are the phrases about Strings and source text.
func textRules() []rule {
	const (
		units      = "code unit|units"
		whiteSpace = `union(matchedBy(nonterminalNamed("WhiteSpace")), matchedBy(nonterminalNamed("LineTerminator")))`
	)
	return []rule{
		constant(&ir.Type{Kind: ir.StringLiteral}, "the empty String [ value ]"),
		gives(someOf(sourceText), "the empty sequence of Unicode code points", "listOf()"),
		gives(str, "the string-concatenation of $series:text", "concat(text)"),
		gives(str, "the string concatenation of $series:text", "concat(text)"),
		performs("remove the < first | last #last > [ two #two ] "+units+" from $atom:text",
			"assign(text, when(last, slice(text, 0, length(text) - when(two, 2, 1)), slice(text, when(two, 2, 1))))"),
		gives(str, "$atom with the substring $atom:old/text replaced with $atom:new/text"+
			" [ and the substring $atom:old2/text replaced with $atom:new2/text ]",
			"when(old2, replaceAll(replaceAll(atom, old, new), old2, new2), replaceAll(atom, old, new))"),
		gives(unknown, "the concatenation of $series:collection", "joined(collection)"),
		gives(str, "the substring of $atom:text from [ index ] $expr:from/math [ to [ index ] $expr:to/math ]", "slice(text, from, to)"),
		gives(str, "the code unit of $atom:text", "text"),
		gives(str, "the < first | last|remaining|other #last > < $expr:math | two > "+units+" of $atom:text",
			"when(last, slice(text, length(text) - when(math, math, 2)), slice(text, 0, when(math, math, 2)))"),
		gives(sourceText, "the sequence of the first $expr:math code points of $atom:text", "slice(text, 0, math)"),
		gives(str, "$expr occurrences|copies of $atom:text [ appended together ]", "repeat(concat(text), expr)").in(expr),
		gives(str, theString+"< consisting [ solely|only ] of | containing [ only ] | that is made from |"+
			" whose code units are [ , in order , ] | that is | of > $expr:text", "concat(text)"),
		gives(str, "repeated concatenations of $atom:text truncated to length $expr:math",
			"slice(repeat(text, ceil(math / length(text))), 0, math)"),
		gives(str, "$atom with leading white space removed", "trimStart(atom, "+whiteSpace+")"),
		gives(str, "$atom with trailing white space removed", "trimEnd(atom, "+whiteSpace+")"),
		gives(str, "$atom with [ both ] leading and trailing white space removed", "trimEnd(trimStart(atom, "+whiteSpace+"), "+whiteSpace+")"),
		gives(str, "the longest prefix of $atom:text that satisfies the syntax of a $nonterminal:symbol [ , which might be $atom itself ]",
			"longestPrefix(text, grammar(symbol))"),
		tests("there is no such prefix|row|element", "is(latest, undefined)"),
		gives(str, theString+"formed by concatenating all the element Strings of $atom:list/strings with each adjacent pair of Strings"+
			" separated with $atom:text", "join(list, text)"),
		gives(str, theString+"that is the same as $atom:string except that each occurrence of $atom:old/text in $atom"+
			" has been replaced with [ the $word code unit sequence ] $atom:new/text", "replaceAll(string, old, new)"),
		gives(sourceText, "< toUppercase #upper | toLowercase > ( $expr:text ) [ , according to the Unicode Default Case Conversion algorithm ]",
			"when(upper, upperCase(text), lowerCase(text))"),
		holds(text, "< starts|begins | does not start|begin #not > with $expr:text",
			"is(slice(subject, 0, min(length(subject), length(text))), text)"),
		holds(text, "< ends | does not end #not > with $expr:text", "is(slice(subject, max(length(subject) - length(text), 0)), text)"),
		holds(text, "< starts|begins | does not start|begin #not > with $expr:text followed by $expr or more decimal digits",
			"is(slice(subject, 0, min(length(subject), length(text))), text) && length(subject) - length(text) -"+
				" length(trimStart(slice(subject, length(text)), charRange(0x30, 0x39))) >= expr"),
		tests("$subjects:string have the same length and the same code units in the same positions", "same(string)"),
	}
}

// characterRules are the phrases about code units and code points.
func characterRules() []rule {
	const (
		character  = "numericValue(subject)"
		isMatched  = "is(longestPrefix(listOf(codePoint(" + character + ")), grammar(symbol)), undefined)"
		lastOrElse = "when(last, -1, 0)"
	)
	within := func(low, high string) string {
		return "(" + character + " >= " + low + " && " + character + " <= " + high + ")"
	}
	anyCharacter := wanted["character"]
	return []rule{
		gives(codeUnit, "the code unit at index $expr:math within|in|of $atom:text", "at(text, math)"),
		gives(codeUnit, "the < first|sole|single | last #last > code unit of $atom:text", "at(text, "+lastOrElse+")"),
		gives(codeUnit, "$atom 's single code unit element", "at(atom, 0)"),
		gives(codeUnit, "the code unit whose [ numeric ] value is $expr:math", "codeUnit(math)"),
		gives(codePoint, "the code point whose [ numeric ] value is $expr:math", "codePoint(math)"),
		gives(codePoint, "the < first|sole | last #last > code point of $atom", "at(atom, "+lastOrElse+")"),
		gives(someOf(codePoint), "the single code point $token", "codePoint(numericValue(token))"),
		gives(integers(0, 0x10FFFF), "the numeric|character|code value of $atom:character", "numericValue(character)"),
		gives(integers(0, 0x10FFFF), "the code unit|point value of $atom:character", "numericValue(character)"),
		means(atom, "the number of code points|units in $atom [ , excluding all occurrences of $nonterminal:symbol ]", (*compiler).textLength),
		gives(listOf(codePoint), "the List of Unicode code points [ of ] $atom", "atom"),
		gives(listOf(codeUnit), "a List whose elements are the code units that are the elements of $atom:text", "elements(text)"),
		// String.prototype.split puts them in an Array, so each is held as the String that it spells.
		gives(listOf(codeUnit), "a List consisting of the sequence of code units that are the elements of"+
			" $atom:text", "each(elements(text), concat(it))"),
		gives(listOf(byteValue), "the List of octets resulting by applying the UTF-8 transformation to $atom:character", "encodeUTF8(character)"),
		gives(sourceText, "the < sequence of code points resulting from | result of > interpreting each of"+
			" < the $numeral - bit elements of $atom:text | $atom:text 's $numeral - bit elements > as a Unicode BMP code point",
			"codePoints(text)"),
		performs("UTF-16 decoding is not applied to the elements", noEffect),

		isSo(anyCharacter, "a leading surrogate", within("0xD800", "0xDBFF")),
		isSo(anyCharacter, "a trailing surrogate", within("0xDC00", "0xDFFF")),
		isSo(anyCharacter, "matched by [ either ] $nonterminal:symbol [ or $nonterminal:other/symbol ]",
			"contains(matchedBy(grammar(symbol)), subject) || when(other, contains(matchedBy(grammar(other)), subject))"),
		holds(anyCharacter, "< matches | does not match #not > $nonterminal:symbol", "contains(matchedBy(grammar(symbol)), subject)"),
		isSo(anyCharacter, "[ some [ Unicode ] code point | the numeric value of some code point ] matched by the $nonterminal:symbol"+
			" lexical grammar production", character+" <= 0x10FFFF && !"+isMatched),
		isSo(anyCharacter, "an ASCII [ lowercase #lower | uppercase #upper ] letter code unit [ $gloss ]",
			"when(lower, false, "+within("0x41", "0x5A")+") || when(upper, false, "+within("0x61", "0x7A")+")"),
		isSo(anyCharacter, "an ASCII digit code unit [ $gloss ]", within("0x30", "0x39")),
		holds(anyCharacter, "has a numeric value less than $expr:math", character+" < math"),
		holds(anyCharacter, "has the same numeric value as a leading surrogate or trailing surrogate", within("0xD800", "0xDFFF")),
	}
}

// textLength compiles the number of characters in a text, or in what a Parse Node matched.
func (c *compiler) textLength(n *node, p struct{ Atom, Symbol *node }) ir.Expr {
	e := c.primitive(n, count)
	whole := p.Atom.Expr
	isNode := &ir.Is{Src: c.src(n), X: whole, Types: []*ir.Type{parseNode}}
	characters := &ir.Conditional{Src: c.src(n), Cond: isNode, Then: c.op(n, ir.OpSourceText, whole), Else: whole}
	if p.Symbol == nil {
		return ir.Mean(e, c.op(n, ir.OpLength, characters))
	}
	each := c.hidden(n, "element")
	excluded := c.op(n, ir.OpContains, c.op(n, ir.OpMatchedBy, c.grammarSymbol(n, p.Symbol.Token())), new(*each))
	kept := &ir.Each{Src: c.src(n), Range: ir.Range{Var: each, In: characters, Such: not(excluded)}, X: new(*each)}
	return ir.Mean(e, c.op(n, ir.OpLength, kept))
}
