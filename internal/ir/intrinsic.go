package ir

import (
	"strings"

	"github.com/stepcheck/stepcheck/internal/source"
)

// Intrinsics describes the objects with which a realm starts, as their clauses do.
type Intrinsics struct {
	Symbols []WellKnownSymbol
	// Objects holds every object and function, in the order of their clauses.
	Objects []*Intrinsic
	// Named holds the objects by each name that may stand between percent
	// signs: "Array", "Array.prototype.values", "GeneratorPrototype".
	Named map[string]*Intrinsic
	// Globals are the properties of the global object.
	Globals []*Property
	// OfInstances holds, by the id of a clause, the Symbol-keyed properties that its subclauses give each object of some kind.
	OfInstances map[string][]*Property
	// Getter and Setter are the fields of a Property Descriptor that hold the functions of an accessor property.
	Getter, Setter string
	// Unread holds the headings of properties whose values could not be read. A realm lacks them.
	Unread []source.Span
}

// A WellKnownSymbol is a Symbol that all realms share.
type WellKnownSymbol struct {
	Name        string // "Symbol.iterator", however the edition writes it
	Description string
}

// An Intrinsic is a built-in object.
type Intrinsic struct {
	Name string      // "Array.prototype", "get Map.prototype.size", "Array.prototype[Symbol.iterator]"
	Span source.Span // the heading of its first clause

	Prototype     Initial
	NotExtensible bool
	Exotic        string // "Array exotic object"; empty for an ordinary object
	Slots         []InitialSlot
	Properties    []*Property
	Function      *BuiltinFunction // nil if it cannot be called
}

// A BuiltinFunction is what makes an Intrinsic callable.
type BuiltinFunction struct {
	Name        string // the value of the "name" property, without Prefix
	Prefix      string // "get", "set" or empty
	Length      int
	Constructor bool
	Async       bool

	// Steps is nil if prose defines the behaviour. Result is then what every
	// call returns, if the prose says so.
	Steps  *Func
	Result Initial
	// If the steps serve a family of functions, Template is their alias for its
	// member ("TypedArray"), and Member is this one ("Int8Array").
	Template, Member string
}

// An InitialSlot is an internal slot with its first value.
type InitialSlot struct {
	Name  string // without brackets
	Value Initial
}

// A Property is a property of a built-in object.
type Property struct {
	Key    string // a name, or the Name of a WellKnownSymbol
	Symbol bool
	Span   source.Span

	Value    Initial    // of a data property
	Get, Set *Intrinsic // of an accessor property; one may be nil

	Writable, Enumerable, Configurable bool
}

// IsAccessor reports whether it is an accessor property.
func (p *Property) IsAccessor() bool { return p.Get != nil || p.Set != nil }

// An Initial is the first value of a property or a slot.
type Initial struct {
	Kind   InitialKind
	Text   string // a String; the name of a Symbol or, in Intrinsics.Named, of an object
	Number float64
	Steps  *Func
}

// InitialKind says what an Initial is.
type InitialKind uint8

// The kinds of initial value.
const (
	NoInitial InitialKind = iota
	InitialUndefined
	InitialNull
	InitialTrue
	InitialFalse
	InitialNumber
	InitialString
	InitialSymbol
	InitialObject
	InitialGlobalThis // the *this* value of the realm's global environment
	InitialComputed   // what Steps return
)

// Lookup returns the object that a name stands for, following the initial
// values of properties if need be: "GeneratorFunction.prototype.prototype.next".
func (in *Intrinsics) Lookup(name string) *Intrinsic {
	if o := in.Named[name]; o != nil {
		return o
	}
	dot := strings.LastIndexByte(name, '.')
	if dot < 0 {
		return nil
	}
	if owner := in.Lookup(name[:dot]); owner != nil {
		for _, p := range owner.Properties {
			if !p.Symbol && p.Key == name[dot+1:] && p.Value.Kind == InitialObject {
				return in.Named[p.Value.Text]
			}
		}
	}
	return nil
}
