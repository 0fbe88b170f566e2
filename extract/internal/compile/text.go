package compile

import (
	"math"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// textRules are the phrases about Strings, code units and code points.
func textRules() []rule {
	const (
		theString = "the|a String [ value ] "
		units     = "code unit|units"
	)
	return []rule{
		gives(&ir.Type{Kind: ir.StringLiteral}, "the empty String [ value ]"),
		gives(someOf(sourceText), "the empty sequence of Unicode code points"),
		gives(str, "the string-concatenation of $series:text"),
		gives(str, "the string concatenation of $series:text"),
		performs("remove the first|last [ two ] " + units + " from $atom:text"),
		gives(str, "$atom with the substring $atom:text replaced with $atom:text [ and the substring $atom:text replaced with $atom:text ]"),
		gives(unknown, "the concatenation of $series:collection"),
		gives(str, "the substring of $atom:text from [ index ] $expr:math [ to [ index ] $expr:math ]"),
		gives(str, "the [ first|last|remaining|other < $expr:math | two > ] "+units+" of $atom:text"),
		gives(str, "$expr occurrences|copies of $atom:text [ appended together ]").in(expr),
		gives(str, theString+"< consisting [ solely|only ] of | containing [ only ] | that is made from | whose code units are [ , in order , ] | that is | of > $expr:text"),
		gives(str, "repeated concatenations of $atom:text truncated to length $expr:math"),
		gives(str, "$atom with [ both ] < leading [ and trailing ] | trailing > white space removed"),
		gives(str, "the longest prefix of $atom:text that satisfies the syntax of a $nonterminal:symbol [ , which might be $atom itself ]"),
		gives(str, theString+"formed by concatenating all the element Strings of $atom:list with each adjacent pair of Strings separated with $atom:text"),
		gives(str, theString+"that is the same as $atom:string except that each occurrence of $atom:text in $atom has been replaced with [ the $word code unit sequence ] $atom:text"),
		gives(str, "the result of normalizing $atom:string into the normalization form named by $atom:string [ as specified in the latest Unicode Standard , Normalization Forms ]"),
		gives(sourceText, "the sequence of code points which results from encoding $atom:list according to the $word encoding specified in section $numeral of RFC $numeral"),
		performs("padding is included if and only if $cond"),
		performs("< a comma | the $alias String > is not inserted either before the first String or after the last String"),
		gives(str, "an implementation-defined String source code representation of $atom"),
		performs("the representation must have the syntax of a $nonterminal:symbol"),
		gives(sourceText, "toUppercase|toLowercase ( $expr:text ) [ , according to the Unicode Default Case Conversion algorithm ]"),

		gives(codeUnit, "the code unit at index $expr:math within|in|of $atom:text"),
		gives(codeUnit, "the first|last|sole|single code unit of $atom:text"),
		gives(codeUnit, "$atom 's single code unit element"),
		gives(codeUnit, "the code unit whose [ numeric ] value is $expr:math"),
		gives(codePoint, "the code point whose [ numeric ] value is $expr:math"),
		gives(codePoint, "the first|last|sole code point of $atom"),
		gives(someOf(codePoint), "the single code point $token"),
		gives(integers(0, 0x10FFFF), "the numeric|character|code value of $atom:character"),
		gives(integers(0, 0x10FFFF), "the code unit|point value of $atom:character"),
		gives(integers(0, math.Inf(1)), "the number of code points|units in $atom [ , excluding all occurrences of $nonterminal:symbol ]"),
		gives(listOf(codePoint), "the List of Unicode code points [ of ] $atom"),
		gives(listOf(codeUnit), "a List < consisting of the sequence of | whose elements are the > code units that are the elements of $atom:text"),
		gives(listOf(byteValue), "the List of octets resulting by applying the UTF-8 transformation to $atom:character"),
		gives(sourceText, "the < sequence of code points resulting from | result of > interpreting each of < the $numeral - bit elements of $atom:text |"+
			" $atom:text 's $numeral - bit elements > as a Unicode BMP code point"),
		performs("UTF-16 decoding is not applied to the elements"),

		isSo(wanted["character"], "a leading|trailing surrogate"),
		isSo(wanted["character"], "matched by [ either ] $nonterminal:symbol [ or $nonterminal:symbol ]"),
		isSo(wanted["character"], "[ some [ Unicode ] code point | the numeric value of some code point ] matched by the $nonterminal:symbol lexical grammar production"),
		isSo(wanted["character"], "an ASCII [ lowercase|uppercase ] letter|digit code unit [ $gloss ]"),
		holds(wanted["character"], "has < a numeric value less than $expr:math | the same numeric value as a leading surrogate or trailing surrogate >"),
		holds(text, "< starts|begins|ends | does not start|begin|end #not > with $expr:text [ followed by $expr or more decimal digits ]"),
		tests("$subjects:string have the same length and the same code units in the same positions"),
	}
}
