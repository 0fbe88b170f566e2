package ir

import "math/big"

// Meant is part of each expression that may say less than its phrase does. Such
// an expression has two sides. Its own fields give the types of its operands and
// of its result, which is all that the analysis needs. Meaning says how to
// compute it, from the very same operand nodes.
type Meant struct {
	// Meaning is evaluated in place of the expression. If it is nil, the
	// expression is exact as it stands. A Primitive always has one, and so has a
	// Value whose Type is not an exact literal.
	Meaning Expr
}

func (m *Meant) meant() *Meant { return m }

// MeaningOf returns what is evaluated in place of an expression, or nil if it is exact as it stands.
func MeaningOf(e Expr) Expr {
	if m, ok := e.(interface{ meant() *Meant }); ok {
		return m.meant().Meaning
	}
	return nil
}

// Mean gives an expression its meaning, while it is being built. It panics if the expression can have none.
func Mean(e, meaning Expr) Expr {
	m, ok := e.(interface{ meant() *Meant })
	if !ok {
		panic("ir: the expression is always exact")
	}
	m.meant().Meaning = meaning
	return e
}

// These expressions stand only within a Meaning, or in Range.Over, so the analysis never meets them.
type (
	// Op applies a built-in operation. See Opcode.
	Op struct {
		Src
		Code Opcode
		Args []Expr
	}

	// Numeral is a mathematical value that a float64 cannot hold exactly.
	Numeral struct {
		Src
		Value *big.Rat
	}

	// GrammarSymbol is a nonterminal or a terminal, used as a value. Two are the same if their names are.
	GrammarSymbol struct {
		Src
		Name     string // without bars or backticks
		Terminal bool
		// Arguments are as written: "+Await", "~Yield", "?In".
		Arguments []string
		// Forms is set if the text gives a production: then only these forms of the nonterminal count.
		Forms []*Form
	}

	// Each makes a List of X for each value of a range.
	Each struct {
		Src
		Range
		X Expr
	}

	// Unrunnable is a phrase that is understood, but describes no computation. A run that needs its value is undecided.
	Unrunnable struct {
		Src
		Reason string
	}
)
