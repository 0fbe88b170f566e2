package compile

import (
	"math"

	"github.com/stepcheck/stepcheck/extract/internal/phrase"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// The types in the signatures of phrases.
var (
	unknown         = &ir.Type{Kind: ir.Unknown}
	languageValue   = &ir.Type{Kind: ir.LanguageValue}
	boolean         = &ir.Type{Kind: ir.Boolean}
	undefined       = &ir.Type{Kind: ir.Undefined}
	trueValue       = &ir.Type{Kind: ir.True}
	falseValue      = &ir.Type{Kind: ir.False}
	str             = &ir.Type{Kind: ir.String}
	symbol          = &ir.Type{Kind: ir.Symbol}
	number          = &ir.Type{Kind: ir.Number}
	wholeNumber     = &ir.Type{Kind: ir.IntegralNumber}
	bigInt          = &ir.Type{Kind: ir.BigInt}
	mathValue       = &ir.Type{Kind: ir.Math}
	integer         = &ir.Type{Kind: ir.Integer}
	count           = integers(0, math.Inf(1))
	byteValue       = integers(0, math.MaxUint8)
	codeUnit        = &ir.Type{Kind: ir.CodeUnit}
	codePoint       = &ir.Type{Kind: ir.CodePoint}
	sourceText      = &ir.Type{Kind: ir.CodePoints}
	object          = &ir.Type{Kind: ir.ObjectType}
	record          = &ir.Type{Kind: ir.RecordType}
	list            = &ir.Type{Kind: ir.ListType}
	parseNode       = &ir.Type{Kind: ir.ParseNode}
	function        = &ir.Type{Kind: ir.ObjectType, Name: "function object"}
	builtInFunction = &ir.Type{Kind: ir.ObjectType, Name: "built-in function object"}
	constructor     = &ir.Type{Kind: ir.ObjectType, Name: "constructor"}
	context         = &ir.Type{Kind: ir.RecordType, Name: "execution context"}
	grammarSymbol   = &ir.Type{Kind: ir.Atom, Name: "grammar symbol"}
	charSet         = &ir.Type{Kind: ir.Atom, Name: "CharSet"}
	set             = &ir.Type{Kind: ir.Atom, Name: "Set"}
	propertyKey     = union(str, symbol)
	block           = union(&ir.Type{Kind: ir.Atom, Name: "Data Block"}, &ir.Type{Kind: ir.Atom, Name: "Shared Data Block"})
	// The specification lets code units, code points and Lists of them stand for text.
	text       = union(str, codeUnit, codePoint, sourceText, listOf(union(str, codeUnit, codePoint, sourceText, integer, list)))
	collection = union(text, list, block, charSet, set, parseNode, record)
	extended   = union(mathValue, &ir.Type{Kind: ir.Infinity}, &ir.Type{Kind: ir.NegativeInfinity})
)

// symbolRole is that of a part that stands for itself, such as a nonterminal, and is no operand.
const symbolRole = "symbol"

// wanted gives the type that an operand must have, by its role in a pattern.
var wanted = map[string]*ir.Type{
	symbolRole: nil, "any": nil,
	"string": str, "strings": listOf(str), "text": text, "list": list, "collection": collection, "block": union(block, list),
	"math": union(extended, codeUnit, codePoint), "number": number, "numeric": union(extended, number, bigInt),
	"object": object, "key": propertyKey, "record": record, "node": parseNode, "context": context,
	"value": languageValue, "character": union(text, extended), "reals": union(extended, list), "completion": phrase.TypeOfCompletions(),
}

func integers(low, high float64) *ir.Type {
	return &ir.Type{Kind: ir.Integer, Bounded: true, Min: low, Max: high}
}

func union(types ...*ir.Type) *ir.Type { return &ir.Type{Kind: ir.Union, Args: types} }
func listOf(t *ir.Type) *ir.Type       { return &ir.Type{Kind: ir.ListType, Args: []*ir.Type{t}} }

// someOf returns the type of a particular value that is only known to be of a type.
func someOf(t *ir.Type) *ir.Type {
	loose := *t
	loose.Loose = true
	return &loose
}

// named returns the type that the document gives a name, or else unknown.
func (c *compiler) named(name string) *ir.Type {
	if t := c.prog.Types[name]; t != nil {
		return t
	}
	return unknown
}

// particular returns the type of one value about which the text says no more, so
// that it may be of any narrower type that a later step needs.
func particular(t *ir.Type) *ir.Type {
	one := someOf(t)
	one.Particular = true
	return one
}

func nodeOf(name string) *ir.Type { return &ir.Type{Kind: ir.ParseNode, Name: name} }
