package compile

import (
	"math"

	"github.com/stepcheck/stepcheck/extract/internal/phrase"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// The types in the signatures of phrases.
var (
	unknown       = &ir.Type{Kind: ir.Unknown}
	languageValue = &ir.Type{Kind: ir.LanguageValue}
	boolean       = &ir.Type{Kind: ir.Boolean}
	str           = &ir.Type{Kind: ir.String}
	symbol        = &ir.Type{Kind: ir.Symbol}
	number        = &ir.Type{Kind: ir.Number}
	wholeNumber   = &ir.Type{Kind: ir.IntegralNumber}
	bigInt        = &ir.Type{Kind: ir.BigInt}
	mathValue     = &ir.Type{Kind: ir.Math}
	integer       = &ir.Type{Kind: ir.Integer}
	count         = integers(0, math.Inf(1))
	byteValue     = integers(0, math.MaxUint8)
	codeUnit      = &ir.Type{Kind: ir.CodeUnit}
	codePoint     = &ir.Type{Kind: ir.CodePoint}
	sourceText    = &ir.Type{Kind: ir.CodePoints}
	object        = &ir.Type{Kind: ir.ObjectType}
	record        = &ir.Type{Kind: ir.RecordType}
	list          = &ir.Type{Kind: ir.ListType}
	parseNode     = &ir.Type{Kind: ir.ParseNode}
	function      = &ir.Type{Kind: ir.ObjectType, Name: "function object"}
	constructor   = &ir.Type{Kind: ir.ObjectType, Name: "constructor"}
	context       = &ir.Type{Kind: ir.RecordType, Name: "execution context"}
	grammarSymbol = &ir.Type{Kind: ir.Atom, Name: "grammar symbol"}
	charSet       = &ir.Type{Kind: ir.Atom, Name: "CharSet"}
	set           = &ir.Type{Kind: ir.Atom, Name: "Set"}
	propertyKey   = union(str, symbol)
	block         = union(&ir.Type{Kind: ir.Atom, Name: "Data Block"}, &ir.Type{Kind: ir.Atom, Name: "Shared Data Block"})
	// The specification lets code units, code points and Lists of them stand for text.
	text       = union(str, codeUnit, codePoint, sourceText, list)
	collection = union(text, block, charSet, set, parseNode, record)
	extended   = union(mathValue, &ir.Type{Kind: ir.Infinity}, &ir.Type{Kind: ir.NegativeInfinity})
)

// wanted gives the type that an operand must have, by its label in a pattern.
var wanted = map[string]*ir.Type{
	"string": str, "text": text, "list": list, "collection": collection, "block": union(block, list),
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

// typed returns a value of which only the type is known.
func (c *compiler) typed(n *node, t *ir.Type) ir.Expr {
	return &ir.Value{Src: c.src(n), Type: c.stated(t)}
}

// described returns a value of a type, made from the operands of a phrase.
func (c *compiler) described(n *node, t *ir.Type) ir.Expr { return c.primitive(n, t) }

// noun returns the type that the first noun of a phrase names.
func noun(n *node) *ir.Type {
	for _, part := range n.Parts {
		if part.Node != nil && part.Type != nil {
			return part.Type
		}
	}
	return unknown
}

// givesNoun makes the rule of a description whose type is that of its first noun.
func givesNoun(pattern string) rule {
	return means(atom, pattern, func(c *compiler, n *node) ir.Expr { return c.described(n, noun(n)) })
}

// givesNamed makes the rule of a description whose type the document defines.
func givesNamed(name, pattern string) rule {
	return means(atom, pattern, func(c *compiler, n *node) ir.Expr { return c.described(n, c.named(name)) })
}
