package ir

import "github.com/stepcheck/stepcheck/internal/source"

// An Expr is an expression. A condition is an expression of Boolean type.
// Operands are evaluated from left to right. Each node stands in one place only.
type Expr interface {
	Place() source.Span
	// MoveTo changes the place, while the expression is being built.
	MoveTo(source.Span)
}

// Src holds the exact source range of an expression.
type Src struct{ Span source.Span }

// Place returns the source range of an expression.
func (s *Src) Place() source.Span { return s.Span }

// MoveTo sets the source range of an expression.
func (s *Src) MoveTo(span source.Span) { s.Span = span }

type (
	// Value is a literal, or any value of which only the type is known and
	// that has no operands: "the running execution context", %Array.prototype%.
	Value struct {
		Src
		Meant
		Type *Type
	}

	// Var is an alias or an Input. A |Nonterminal| that the production does
	// not have, or has twice with no "first" or "second", is a Var that
	// nothing binds.
	Var struct {
		Src
		Name string // as a reader sees it: "_len_", "|Block|", "the second |Statement|", "NewTarget"
		Slot int
	}

	// Field reads a field, an internal slot or a component.
	Field struct {
		Src
		X    Expr
		Name string // without brackets
	}

	// ComputedField reads a field whose name is a value.
	ComputedField struct {
		Src
		X, Name Expr
	}

	// Index reads an element of a List or Data Block. At is nil for "the
	// first element of", "the last element of" and the like.
	Index struct {
		Src
		Meant
		X, At Expr
		// Ordinal says which it is if At is nil: 1 for the first, 2 for the second, -1 for the last.
		Ordinal int
	}

	// Call calls one of Program.Operations, or a name that nothing defines.
	// A use of an equation without parameters is a Call too.
	Call struct {
		Src
		Meant
		Name string
		Args []Expr
	}

	// MethodCall calls one of Program.Methods on a receiver, or a name that
	// nothing defines.
	MethodCall struct {
		Src
		Receiver Expr
		Name     string // as in Program.Methods
		Args     []Expr
	}

	// DirectedCall applies one of Program.Directed to a Parse Node, or a
	// name that nothing defines.
	DirectedCall struct {
		Src
		Name string
		Node Expr
		Args []Expr
	}

	// Apply calls a value: a closure, or an operation held in an alias or field.
	Apply struct {
		Src
		Callee Expr
		Args   []Expr
	}

	// OperationRef is one of Program.Operations used as a value.
	OperationRef struct {
		Src
		Name string
	}

	// Unwrap is "? X", or "! X" if Asserted. Its span starts at the mark.
	// ReturnIfAbrupt(_x_) is a Set of _x_ to "? _x_".
	Unwrap struct {
		Src
		X        Expr
		Asserted bool
	}

	// List makes a List.
	List struct {
		Src
		Meant
		Elements []Expr
	}

	// Concat makes a List of the elements of Lists.
	Concat struct {
		Src
		Lists []Expr
	}

	// Copy makes a value of the same type as X: a copy, a part of a List, or
	// a List in another order.
	Copy struct {
		Src
		Meant
		X     Expr
		Using []Operand // what selects the part
	}

	// Record makes a Record. Kind is the name of a Kind, "Completion Record",
	// or empty for a plain Record.
	Record struct {
		Src
		Meant
		Kind   string
		Fields []FieldInit
		// Partial is set for "a new X Record", whose fields are set later.
		Partial bool
	}

	// NewObject makes an object of a type, with the internal slots named in
	// the List Slots (which may be nil) besides those of the type.
	NewObject struct {
		Src
		Meant
		Type  *Type
		Slots Expr
	}

	// Closure makes an Abstract Closure. Its aliases have slots in the
	// enclosing Body, but it sees only its parameters and captures.
	Closure struct {
		Src
		Type     *Type // what the text calls it: an Abstract Closure, a Matcher
		Params   []*Var
		Rest     bool // the last parameter is a rest parameter
		Captures []*Var
		SeesAll  bool // the text lists no captures, so it sees every alias
		Body     Block
	}

	// Arithmetic applies an operator whose operands are all of one numeric
	// kind. Unary minus is Negate, with Y nil.
	Arithmetic struct {
		Src
		Op   ArithmeticOp
		X, Y Expr
	}

	// MathCall applies a function on mathematical values: "abs", "floor",
	// "ceil", "truncate", "sign", "min", "max", "clamp" (value, lower, upper), or
	// any other, whose result is a mathematical value. Those that can only be
	// approximated are "pi" (with no argument), "sqrt", "cbrt", "exp", "expm1", "ln",
	// "log2", "log10", "hypot" (of a List), and "sin", "asin", "sinh", "asinh"
	// with their like for "cos" and "tan".
	MathCall struct {
		Src
		Name string
		Args []Expr
	}

	// Convert converts between numeric kinds. In a Meaning, X may be of any of them.
	Convert struct {
		Src
		To Conversion
		X  Expr
	}

	// Primitive is any other operation, described by its signature: "the
	// substring of", "the length of", "contains", "Remove the last element of".
	// As a condition it narrows nothing.
	Primitive struct {
		Src
		Meant
		Name     string // the words by which a message names it: "the length of"
		Operands []Operand
		Result   *Type // nil if it is performed for its effect
	}

	// Either is one of several values, such as the cells of a table's column.
	// Without a Meaning, any of them will do.
	Either struct {
		Src
		Meant
		Options []Expr
	}

	// Conditional is "Then if Cond, and otherwise Else".
	Conditional struct {
		Src
		Cond, Then, Else Expr
	}

	// Select is a value in a range: "the element _e_ of _list_ such that ...".
	// It is the first in the range's order, or *undefined* if there is none. A range of
	// numbers with neither In nor Over has no ends: the value is then the one at which
	// Such starts to hold, or with Reverse the one after which it holds no more.
	Select struct {
		Src
		Meant
		Range
	}

	// Opaque is a phrase that did not compile. Its type is unknown. As a
	// condition, it may have tested its Parts in any way. It has a Meaning only
	// if it is an alias that has lost its underscores.
	Opaque struct {
		Src
		Meant
		Parts []Expr // the calls and aliases inside it
	}
)

// A FieldInit is one field of a Record literal.
type FieldInit struct {
	Name  string
	Span  source.Span // of the name
	Value Expr
}

// An Operand is an argument of a Primitive with the type that it must have.
type Operand struct {
	X    Expr
	Want *Type // nil if anything will do
}

// ArithmeticOp is a numeric operator.
type ArithmeticOp uint8

// The numeric operators.
const (
	Add ArithmeticOp = iota
	Subtract
	Multiply
	Divide
	Modulo
	Power
	Negate
)

// Conversion is the target of a Convert.
type Conversion uint8

// The conversions.
const (
	ToNumber       Conversion = iota // 𝔽(x), "the Number value for"
	ToBigInt                         // ℤ(x), "the BigInt value for"
	ToMath                           // ℝ(x), "the mathematical value of"
	ToExtendedMath                   // "the extended mathematical value of"
)
