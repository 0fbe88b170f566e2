// Package observed describes a value of a running program, so that it can be tested
// against an inferred type while the engine and the analysis know nothing of each other.
package observed

import "github.com/stepcheck/stepcheck/internal/ir"

// A Value is seen one level at a time, since it may be large or hold itself.
// It is good until the program takes its next step.
type Value interface {
	// Outline returns what is known without looking inside.
	Outline() Outline
	// Contained returns the [[Value]] of a Completion Record.
	Contained() Value
	// Elements returns those of a List, or some of them if it is long.
	Elements() []Value
	// Has reports whether a Record or an object has a field, a slot or an internal method.
	Has(name string) bool
	// Field returns a field or a slot of a Record or an object, or nil if it has none of the name.
	Field(name string) Value
	// Nonterminals returns that of a Parse Node, and of each node that chain productions join to it.
	Nonterminals() []string
	// String describes the value in a few words.
	String() string
}

// The kinds of Atom that a value is known to be of. A host may choose any value for another, such as an agent signifier.
const (
	DataBlock       = "Data Block"
	SharedDataBlock = "Shared Data Block"
	CharSet         = "CharSet"
	GrammarSymbol   = "grammar symbol"
)

// An Outline tells which sort of value something is.
type Outline struct {
	// Kind is the narrowest that fits: True and not Boolean, IntegralNumber and not Number. FiniteNumber
	// and Math are for what is not integral. It is Unknown for no value at all, such as an absent argument.
	Kind ir.TypeKind
	// Name is the text of a String, an enum or a field name, or the kind of a Record, an exotic object or an Atom.
	Name string
	// Number is the float64 that is nearest to a numeric value, or the numeric value of a character.
	Number float64
}
