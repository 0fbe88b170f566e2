package ir

import "github.com/stepcheck/stepcheck/internal/source"

// A Type is a type as the text states it, with named types replaced by their
// definitions. It is a finite tree: a Kind is referred to by name.
type Type struct {
	Kind TypeKind
	// Name is an enum without tildes, a field without brackets, a Kind, a
	// nonterminal, or the content of a String literal.
	Name   string
	Args   []*Type
	Fields []FieldDecl
	// Min and Max bound a numeric type, inclusively. They count if Bounded is
	// set, and may be infinite. A numeric literal has Min equal to Max.
	Min, Max float64
	Bounded  bool
	// Loose is set where the words say more than the type does ("a String of
	// length 4", "an empty List", %Array%): not every value of the type fits them.
	Loose bool
	// Particular is set for one value about which the text knows more than it
	// says (%Array%, this production): it may be of any narrower type.
	Particular bool
	// Selected is set for a value of a term that stands for some rows of a table. Steps
	// pick out such values by looking them up, which types do not follow.
	Selected bool
	Basis    Basis
	Span     source.Span // where the text states it, if it does
}

// TypeKind is the constructor of a Type.
type TypeKind uint8

// The constructors of types.
const (
	Unknown       TypeKind = iota // words that were not understood
	Anything                      // "anything", "any value"
	Union                         // one of Args
	Except                        // Args[0], but not Args[1]
	LanguageValue                 // an ECMAScript language value

	Undefined
	Null
	Boolean
	True
	False
	String
	StringLiteral // Name
	Symbol
	BigInt // may be Bounded

	Number         // any Number, *NaN* included; if Bounded, the finite ones in range
	FiniteNumber   // may be Bounded
	IntegralNumber // may be Bounded; *+0* is 0 to 0
	NegativeZero
	NaN
	NumberInfinity
	NumberNegativeInfinity

	Math    // a finite mathematical value; may be Bounded
	Integer // may be Bounded; a byte value is 0 to 255
	Infinity
	NegativeInfinity

	CodeUnit
	CodePoint
	CodePoints // a sequence of code points: source text
	Enum       // Name
	FieldName  // Name; the name of any field or slot if empty
	Atom       // Name: a kind of value with no structure, such as "Data Block" or "grammar symbol"

	ObjectType // an object: of the Kind Name, if not empty, and with at least Fields
	RecordType // a Record: of the Kind Name, or else with Fields; any Record if neither is given
	ListType   // of Args[0]; of unknown elements if Args is empty
	ParseNode  // of the nonterminal Name; of any if empty
	// ClosureType is an Abstract Closure or other callable value. If Args is
	// not empty, Args[0] is its result. If Bounded, Min is its number of
	// parameters, and Fields may give their types.
	ClosureType

	NormalCompletion // containing Args[0]; containing an unknown value if Args is empty
	ThrowCompletion
	ReturnCompletion
	BreakCompletion
	ContinueCompletion
)
