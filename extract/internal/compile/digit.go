package compile

import "github.com/stepcheck/stepcheck/internal/ir"

// digitRules are the phrases about the bits and the digits of numbers.
func digitRules() []rule {
	const (
		digits    = "[ significant ] digit|digits"
		formatted = "formatted as a|an [ two-digit|three-digit|four-digit #padded ] [ lowercase | uppercase #upper ]" +
			" < decimal | hexadecimal #hex > number [ of at least four digits #padded ]" +
			" [ , padded to the left with < a zero | zeroes | $atom > if necessary #padded ]"
		bitwise = "the result of applying the bitwise "
		of      = " [ $gloss ] operation to $expr:x and $expr:y"
	)
	format := "when(padded, " + bygone + ", when(upper, asciiUpper(digits(R(x), when(hex, 16, 10))), digits(R(x), when(hex, 16, 10))))"
	return []rule{
		gives(integer, bitwise+"AND"+of, "bitAnd(x, y)"),
		gives(integer, bitwise+"[ inclusive ] OR"+of, "bitOr(x, y)"),
		gives(integer, bitwise+"< exclusive OR | XOR >"+of, "bitXor(x, y)"),
		gives(unknown, "the bitwise complement of $atom:number/numeric", "F(signed(-R(number) - 1, 32))"),
		gives(unknown, "the result of left shifting $atom:number/numeric by $expr bits", "F(signed(shiftLeft(R(number), expr), 32))"),
		gives(unknown, "the result of performing a sign-extending right shift of $atom:number/numeric by $expr bits",
			"F(signed(shiftRight(R(number), expr), 32))"),
		gives(unknown, "the result of performing a zero-filling right shift of $atom:number/numeric by $expr bits",
			"F(shiftRight(R(number) % 0x100000000, expr))"),
		gives(integer, "the $bits bit string representing $atom:math", "math"),
		gives(integer, "the integer represented by the $bits bit string $atom", "atom"),
		gives(integer, "the result of interpreting $atom as a $atom:width - bit < two 's complement [ signed ] #signed | unsigned > integer",
			"when(signed, signed(atom, width), atom % pow(2, width))"),
		groups("bits", "$atom - bit [ two 's complement | unsigned ]"),
		gives(count, "the number of leading zero bits in the unsigned $bits binary representation of $atom:numeric",
			"bits - bitLength(R(numeric))"),
		gives(count, "the number of leading < zero|0 | 1 #ones > bits in $atom", "8 - bitLength(when(ones, 255 - atom, atom))"),
		amends(ir.OpSigned, 1, "the mathematical value of the result is exactly representable as a $atom - bit two 's complement bit string",
			"atom"),
		performs("the mathematical value of the result is exactly representable as a $atom - bit [ unsigned ] bit string", noEffect),
		performs("the most significant bit is propagated", noEffect),
		performs("vacated bits are filled with zero", noEffect),

		gives(str, "the decimal|String representation of $atom:x/numeric [ , "+formatted+" ]", format),
		gives(str, "$atom:x "+formatted, format),
		gives(str, "the representation of $atom:numeric using radix $atom:math", "digits(R(numeric), math)"),
		gives(str, "the [ $expr:math ] "+digits+" of $atom", "atom"),
		gives(str, "the single "+digits+" of $atom", "digits(atom, 10)"),
		gives(str, "the most significant [ $expr:math ] "+digits+" of $atom", "slice(atom, 0, when(math, math, 1))"),
		gives(str, "the < least significant | remaining > [ $expr:math ] "+digits+" of $atom", "slice(atom, length(atom) - when(math, math, 1))"),
		gives(integer, "the integer value [ that is ] represented by $atom:text in < base-|radix-|base|radix [ - ] $atom:math | base-16 >"+
			" notation [ , using the letters $letters and $letters for digits with values $numeral through $numeral ]",
			"parseDigits(text, when(math, math, 16))"),
		groups("letters", "< $token:symbol | $word | $class > [ through < $token:symbol | $word | $class > ]"),
		holds(text, "has $expr:math or fewer "+digits, "length(subject) <= math"),
	}
}
