// Package types is the lattice of the analysis: sets of specification values,
// with union, intersection and difference.
//
// A Type never changes, holds no source position, and carries a hash of its
// structure. Two types are equal when their hashes are, so goroutines share
// them without a table or a lock, and so do two versions of a document.
package types

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

// Bits are the parts of a type that have no structure.
type Bits uint32

// The flat parts of a type.
const (
	// Unknown stands for values of which the text says nothing that we
	// understand. It fits everywhere, causes no finding and ends no path.
	Unknown Bits = 1 << iota
	// Absent is the state of an alias that has no value.
	Absent
	Undefined
	Null
	True
	False
	AnyString
	Symbol
	NaN
	NegativeZero
	NumberInfinity
	NumberNegativeInfinity
	Infinity
	NegativeInfinity
	CodeUnit
	CodePoint
	CodePoints
	AnyFieldName
	AnyNode
	Throw
	Return
	Break
	Continue

	Boolean = True | False
	Abrupt  = Throw | Return | Break | Continue
)

// NameClass says what a Name names.
type NameClass uint8

// The classes of name.
const (
	Enum NameClass = iota
	StringLiteral
	FieldName
	Atom
	Operation
)

// A Name is a value, or for an Atom a kind of value, that is known by its text.
type Name struct {
	Class NameClass
	Text  string
}

func compareNames(a, b Name) int {
	if a.Class != b.Class {
		return cmp.Compare(a.Class, b.Class)
	}
	return cmp.Compare(a.Text, b.Text)
}

// within returns the flat part that includes the name, if there is one.
func (n Name) within() Bits {
	switch n.Class {
	case StringLiteral:
		return AnyString
	case FieldName:
		return AnyFieldName
	default:
		return 0
	}
}

// A Closure describes Abstract Closures.
type Closure struct {
	Arity  int // -1 if it is not known
	Result *Type
	Params []*Type // as declared; nil if they are not
}

// A Type is a set of values: the union of its parts.
type Type struct {
	// What is read most comes first, in one line of the cache.
	bits    Bits
	depth   uint8
	flat    bool // it has no part but its bits
	hash    uint64
	model   *Model // to which its shapes and nonterminals belong, if it has any
	mutable uint64 // a Bloom filter of the fields of which it knows more than is declared
	element *Type  // of its Lists; nil if it has none
	normal  *Type  // what its normal completions contain; nil if it has none
	closure *Closure
	shapes  []*Shape
	names   []Name
	ranges  []Range
	nodes   []*Nonterminal
}

// Limits that keep types small, and so make every ascending chain finite.
const (
	maxDepth    = 5
	maxLiterals = 48  // of Strings; more become "a String"
	maxNames    = 512 // of any class; more become unknown
	maxShapes   = 24  // more become unknown
)

// Types that are needed often.
var (
	Never        = seal(Type{})
	UnknownType  = Of(Unknown)
	AbsentType   = Of(Absent)
	BooleanType  = Of(Boolean)
	TrueType     = Of(True)
	FalseType    = Of(False)
	StringType   = Of(AnyString)
	AbruptType   = Of(Abrupt)
	AnyList      = ListOf(UnknownType)
	AnyNormal    = NormalOf(UnknownType)
	AnyCompleted = seal(Type{bits: Abrupt, normal: UnknownType})
)

// Of returns the type with only flat parts.
func Of(bits Bits) *Type {
	if t := unbound.find(hashOfBits(bits)); t != nil {
		return t
	}
	return seal(Type{bits: bits})
}

// Named returns the type of one named value.
func Named(class NameClass, text string) *Type {
	if t := unbound.find(Name{class, text}.mix(hashOfBits(0))); t != nil {
		return t
	}
	// A type may outlast its version, whose whole text a slice would keep in memory.
	return seal(Type{names: []Name{{class, strings.Clone(text)}}})
}

// ListOf returns the type of Lists of an element type. ListOf(Never) is the empty List.
func ListOf(element *Type) *Type { return seal(Type{element: element.nested()}) }

// NormalOf returns the type of normal completions containing a value.
func NormalOf(value *Type) *Type {
	if value.IsNever() {
		return Never
	}
	return seal(Type{normal: value.nested()})
}

// ClosureOf returns the type of closures with an arity and a result.
func ClosureOf(arity int, result *Type) *Type {
	return seal(Type{closure: &Closure{Arity: arity, Result: result.nested()}})
}

// ClosureTaking returns the type of closures with some parameters and a result.
func ClosureTaking(params []*Type, result *Type) *Type {
	return seal(Type{closure: &Closure{Arity: len(params), Result: result.nested(), Params: params}})
}

// nested returns t, or unknown if t is too deep to stand inside another type.
func (t *Type) nested() *Type {
	if t.depth >= maxDepth {
		return seal(Type{bits: Unknown})
	}
	return t
}

// unbound is the recent of the types that belong to no Model.
var unbound recent

// IsNever reports whether the type has no value.
func (t *Type) IsNever() bool { return t.bits == 0 && t.flat }

func (t *Type) lacksStructure() bool {
	return len(t.names)+len(t.ranges)+len(t.shapes)+len(t.nodes) == 0 && t.element == nil && t.normal == nil && t.closure == nil
}

// Has reports whether the type has any of the flat parts.
func (t *Type) Has(bits Bits) bool { return t.bits&bits != 0 }

// Only reports whether the type has no part but some of the flat ones given.
func (t *Type) Only(bits Bits) bool { return t.bits&^bits == 0 && t.flat }

// Bits returns the flat parts.
func (t *Type) Bits() Bits { return t.bits }

// With adds flat parts that include no name or nonterminal.
func (t *Type) With(bits Bits) *Type { return t.withBits(t.bits | bits) }

// Without removes flat parts.
func (t *Type) Without(bits Bits) *Type { return t.withBits(t.bits &^ bits) }

func (t *Type) withBits(bits Bits) *Type {
	if bits == t.bits {
		return t
	}
	if t.flat {
		return Of(bits)
	}
	u := *t
	u.bits = bits
	return seal(u)
}

// Names returns the named values, in order.
func (t *Type) Names() []Name { return t.names }

// HasName reports whether the type lists a name of the class.
func (t *Type) HasName(class NameClass) bool {
	return slices.ContainsFunc(t.names, func(n Name) bool { return n.Class == class })
}

// Shapes returns the kinds of Record and object.
func (t *Type) Shapes() []*Shape { return t.shapes }

// Nodes returns the nonterminals of its Parse Nodes.
func (t *Type) Nodes() []*Nonterminal { return t.nodes }

// Element returns the element type of its Lists, or nil if it has none.
func (t *Type) Element() *Type { return t.element }

// Normal returns what its normal completions contain, or nil if it has none.
func (t *Type) Normal() *Type { return t.normal }

// Closure describes its closures, or is nil if it has none.
func (t *Type) Closure() *Closure { return t.closure }

// WithElement replaces the element type of its Lists.
func (t *Type) WithElement(element *Type) *Type {
	u := *t
	u.element = element.nested()
	return seal(u)
}

// HasCompletion reports whether it includes any Completion Record.
func (t *Type) HasCompletion() bool { return t.normal != nil || t.Has(Abrupt) }

// Completions returns the part that is Completion Records.
func (t *Type) Completions() *Type {
	if !t.HasCompletion() {
		return Never
	}
	return seal(Type{bits: t.bits & Abrupt, normal: t.normal})
}

// Bare returns the part that is not Completion Records.
func (t *Type) Bare() *Type {
	if !t.HasCompletion() {
		return t
	}
	u := *t
	u.bits, u.normal = t.bits&^Abrupt, nil
	return seal(u)
}

// Flatten replaces normal completions by their values.
func (t *Type) Flatten() *Type {
	if t.normal == nil {
		return t
	}
	u := *t
	u.normal = nil
	return Join(seal(u), t.normal.Flatten())
}

// Payload returns the values of the type and of its normal completions.
func (t *Type) Payload() *Type { return t.Flatten().Without(Abrupt) }

// Completed wraps the values that are not Completion Records in normal completions.
func (t *Type) Completed() *Type { return Join(t.Completions(), NormalOf(t.Bare())) }

// IsSingleton reports whether the type has exactly one value.
func (t *Type) IsSingleton() bool {
	const single = Absent | Undefined | Null | True | False | NaN | NegativeZero |
		NumberInfinity | NumberNegativeInfinity | Infinity | NegativeInfinity
	if len(t.shapes)+len(t.nodes) > 0 || t.element != nil || t.normal != nil || t.closure != nil {
		return false
	}
	switch {
	case len(t.names)+len(t.ranges) == 0:
		return t.bits != 0 && t.bits&(t.bits-1) == 0 && t.bits&single != 0
	case t.bits != 0 || len(t.names)+len(t.ranges) > 1:
		return false
	case len(t.names) == 1:
		return t.names[0].Class != Atom
	default:
		r := t.ranges[0]
		return r.Min == r.Max && r.Class.integral() && math.Abs(r.Min) < exactLimit
	}
}

// Families is a set of the broad classes of value, such as Strings and Lists.
type Families uint32

// Families returns the broad classes that the type touches.
func (t *Type) Families() Families {
	f := t.bits &^ (numberBits | Infinity | NegativeInfinity | Abrupt | False)
	f |= when(t.Has(False), True) | when(t.HasCompletion(), Throw) | when(len(t.nodes) > 0, AnyNode)
	// The classes that no flat part stands for take the bits above the flat parts.
	const next = Continue << 1
	f |= Bits(t.NumericKinds())*next | when(t.element != nil, next<<3) | when(t.closure != nil, next<<4)
	for _, s := range t.shapes {
		f |= when(s.object, next<<5) | when(!s.object, next<<6)
	}
	for _, n := range t.names {
		f |= cmp.Or(n.within(), when(n.Class == Enum, next<<7), next<<8)
	}
	return Families(f)
}
