package ir

import "github.com/stepcheck/stepcheck/internal/source"

// An Instr is an instruction. Control flow is structured, as the steps are.
type Instr interface {
	Where() *At
}

// A Block is a sequence of instructions.
type Block []Instr

// At places an instruction. Instructions expanded from a shorthand are placed
// at its use.
type At struct {
	Span source.Span
	Step *Step
	// Expanded is set for an instruction that comes from a shorthand.
	Expanded bool
}

// Where returns the place of an instruction.
func (a *At) Where() *At { return a }

type (
	// Let declares an alias. Its Span starts at the word "Let".
	Let struct {
		At
		Var   *Var
		Value Expr
		// Quiet is set where the text declares the alias without the word
		// "Let" or inside a shorthand, so that declaring it again is no fault.
		Quiet bool
	}

	// Set assigns to a Var, Field, ComputedField or Index.
	Set struct {
		At
		Target, Value Expr
	}

	// Perform evaluates an expression and drops its value.
	Perform struct {
		At
		X Expr
	}

	// If branches. An "Else if" is an If that stands alone in Else.
	If struct {
		At
		Cond       Expr
		Then, Else Block
	}

	// Repeat loops while Cond holds, or for ever if Cond is nil.
	Repeat struct {
		At
		Cond Expr
		Body Block
	}

	// ForEach runs Body for each value in a range.
	ForEach struct {
		At
		Range
		Body Block
	}

	// Return ends the algorithm or closure. X is nil in a bare "Return."
	Return struct {
		At
		X Expr
	}

	// Throw returns a throw completion of X.
	Throw struct {
		At
		X Expr
	}

	// Assert states a condition.
	Assert struct {
		At
		Cond Expr
	}

	// Unreachable asserts that no run gets here.
	Unreachable struct{ At }

	// Insert adds X to a List or a CharSet; or, if Spread, the elements of X.
	Insert struct {
		At
		List, X Expr
		Spread  bool
		// Position is where X goes, counting from 0. It is nil for the end.
		Position Expr
		// Replaces is set if X takes the place of the element at Position.
		Replaces bool
	}

	// Install gives an object internal methods, which makes it one of a Kind.
	Install struct {
		At
		Object  Expr
		Methods []string // without brackets; empty for "essential internal methods"
		Kind    string   // the Kind whose clause holds the definitions; may be empty
		// Clause is the id of the clause that holds the definitions, itself or in its subclauses.
		Clause string
		// Except lists the essential methods that are left alone, without brackets.
		Except []string
	}

	// OpaqueStep is a step, or a part of one, that did not compile.
	OpaqueStep struct {
		At
		Binds []*Var // aliases that it may declare or set: their types become unknown
		Parts []Expr // the calls and aliases inside it
		Body  Block  // its substeps, which may run any number of times
		// MayExit is set if it may return, throw or jump, or stands for elided steps.
		MayExit bool
		// Elided is set for "…", which may also have declared or changed any alias.
		Elided bool
		// Remark is set if it goes on with an assertion, or only spells out the sentence before it. A run passes over it.
		Remark bool
		// Else is set for an "Else" that follows no If that compiled.
		Else bool
	}
)

// A Range binds an alias to each value of a collection, or of a description.
type Range struct {
	Var  *Var
	Type *Type // what the text calls the values ("each String _s_"); nil for "element"
	In   Expr  // a List; nil if Type and Such alone describe the values
	Such Expr  // "such that ..."; may be nil
	// Over, if set, is the collection that a run goes through in place of In: the
	// candidates that Type and Such describe, or the elements of In in another order.
	Over Expr
	// Reverse is set if the values are taken from last to first. Otherwise a run also
	// meets those that are appended meanwhile.
	Reverse bool
}
