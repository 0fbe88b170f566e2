package infer

import (
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// The facts about aliases.
type (
	// Declaration is a Let that the text has, or the alias of a loop.
	Declaration struct {
		Site
		Var    *ir.Var
		Let    *ir.Let // nil for a loop, which leaves Value empty too
		Value  Value
		Marked bool // the expression says by itself that it is a Completion Record

		// The rest describes the alias before the step.
		InScope  bool
		HadValue bool
		Earlier  *ir.Step  // that declared it
		Param    *ir.Param // that it is
	}

	// Unbound is a use or a Set of an alias that nothing has declared.
	Unbound struct {
		Site
		Var     *ir.Var
		Outside bool // it is declared around the closure
		aliases []binding
	}

	// MaybeAbsent is a use of an alias that may have no value.
	MaybeAbsent struct {
		Site
		Value      Value
		DeclaredBy *ir.Step // nil for an optional parameter or child
		// Unsure is set if the paths on which it has no value may not be taken, for a reason that types do not show.
		Unsure bool
		// Retested is set if a later condition looks at an alias that also decided whether it has a value.
		Retested bool
	}
)

// IsBound reports whether the alias in a slot has a value at the site.
func (u *Unbound) IsBound(slot int) bool { return u.aliases[slot].symbol != nil }

// The facts about calls.
type (
	// Call is a call that may reach an algorithm which takes another number of arguments.
	Call struct {
		Site
		Expr        ir.Expr
		Args        []ir.Expr
		Callee      *ir.Func
		Least, Most int // the numbers of arguments that Callee takes
	}

	// ClosureCall is a call of a value that may be an Abstract Closure.
	ClosureCall struct {
		Site
		Expr   *ir.Apply
		Callee Value
	}

	// UndefinedCall is a call of a name that nothing defines.
	UndefinedCall struct {
		Site
		Expr ir.Expr
		Name string
	}

	// Dispatch applies a syntax-directed operation to a Parse Node. If its
	// nonterminal is not known, Cases and Missing are empty.
	Dispatch struct {
		Site
		Expr      *ir.DirectedCall
		Node      Value
		Operation *ir.Directed
		Cases     int      // how many it may reach
		Missing   []string // the productions that have none, sorted
		Guarded   []string // and those that have none, but that a grammar parameter may rule out
	}

	// ClosureArgument is the demand of a declared parameter of a closure.
	ClosureArgument struct {
		Demand
		Call  *ir.Apply
		Index int
	}

	// Argument is the demand of a parameter.
	Argument struct {
		Demand
		Call   ir.Expr
		Index  int
		Callee *ir.Func
		Param  *ir.Param
	}

	// Receiver is the demand of a method or syntax-directed operation on what it is applied to.
	Receiver struct {
		Demand
		Name string
	}
)

// The facts about results.
type (
	// Result is the demand of the header on a returned value.
	Result struct{ Demand }

	// AbruptResult is its demand on what a Throw, whose Expr is nil, or a "?" returns, if that does not fit.
	AbruptResult struct{ Demand }

	// UndeclaredResult is a returned value of which the header does not give the type.
	UndeclaredResult struct {
		Site
		Value Value
	}

	// ClosureResult is a value that a Return in a closure gives.
	ClosureResult struct {
		Site
		Closure *ir.Closure
		Value   Value
	}

	// End says that control may pass the last step of an algorithm that declares a result.
	End struct {
		Site
		Want             *types.Type
		Unsure           bool // it may not, for a reason that types do not show
		ReturnsElsewhere bool // some step returns normally
	}
)

// The facts about Completion Records.
type (
	// Completion says what a step does with a Completion Record that it does not unwrap.
	Completion struct {
		Site
		Value    Value
		Handling Handling
	}

	// Unwrap is a "?" or a "!".
	Unwrap struct {
		Site
		Expr    *ir.Unwrap
		Operand Value
	}

	// AssertedNormal is a "!" that is reached, on what may be an abrupt completion.
	AssertedNormal struct {
		Site
		Expr    *ir.Unwrap
		Operand Value
		Narrows []Narrowed // the arguments, by the values for which the call surely throws
		// UsersObject has a type if the call surely runs an internal method of an object that a program has chosen.
		UsersObject Value
	}
)

// Handling is what a step does with a Completion Record.
type Handling uint8

// The ways to handle a Completion Record.
const (
	UsedAsValue Handling = iota
	Dropped              // Perform leaves it
	Kept                 // an alias takes it, with nothing to show what it is; see Value.Examined
	Returned             // where a value would be put in a normal completion
)

// The facts about operands.
type (
	// Operand is the demand of a notation or a phrase. There are so many that those which are proved are left out.
	Operand struct {
		Demand
		Of     string
		Phrase *ir.Primitive // nil for a notation that has a node of its own
	}

	// MixedKinds is a number that may be of another kind than the Other operand, whose type is Want.
	MixedKinds struct {
		Demand
		Operator string
		Other    ir.Expr
	}

	// Element is the demand of a List on what is added to it.
	Element struct {
		Demand
		List ir.Expr
		// Followed is set for a List that the algorithm has made: what it holds is checked where it is used.
		Followed bool
	}

	// Elements is the demand of a loop that calls the elements of a List what they are not.
	Elements struct{ Demand }
)

// The facts about fields and internal slots.
type (
	// Access reads or writes a field.
	Access struct {
		Site
		Owner Value
		Name  string
		Write bool
		// Having and Without are the parts of the owner's type that may have the field, and that may not.
		Having, Without *types.Type
		Presence        types.Presence // the worst in Without
	}

	// FieldTest asks whether a value has a field.
	FieldTest struct {
		Site
		Owner Value
		Name  string
		What  ir.Member
	}

	// FieldValue is the demand of a field on what is stored in it.
	FieldValue struct {
		Demand
		Name string
		Kind *types.Kind // that declares it; may be nil
		// ByName is set if only the name of the slot suggests that its object is of that kind.
		ByName bool
		// Followed is set for a Record of no kind: what it holds is checked where it is used.
		Followed bool
	}

	// RecordLiteral makes a Record.
	RecordLiteral struct {
		Site
		Expr *ir.Record
		Kind *types.Kind // nil for a plain one
	}
)

// The facts about conditions.
type (
	// Test asks whether a value is of some types, or is one of some values.
	Test struct {
		Site
		Cond      *ir.Is
		Value     Value
		For       *types.Type
		Options   []*types.Type // the parts of For, if the text lists several
		Unwrapped bool          // a "?" or "!" gave the value
		// TakenFor is set if For is an enum, *undefined* or *null* that the value never is.
		// The run has gone on as if the test were for those that it may be.
		TakenFor *types.Type
	}

	// UndefinedForAbsent tests an optional parameter for *undefined*, which its type excludes.
	// The run has gone on as if the test were of its presence.
	UndefinedForAbsent struct {
		Site
		Value Value
	}

	// Equality compares a value with a literal by "=".
	Equality struct {
		Site
		Value   Value
		Literal *types.Type
	}

	// BrokenAssertion is an Assert that fails for a constant which a caller passes. Its site is
	// the Assert; or the call, if the callee is a library's.
	BrokenAssertion struct {
		Site
		Assert         *ir.Step
		Caller, Callee *ir.Func
		Index          int // of the parameter
		Constant       *types.Type
	}

	// Assertion is an Assert.
	Assertion struct {
		Site
		Cond    ir.Expr
		Fails   bool       // it is reached, and cannot hold
		MayFail bool       // it is reached, and is not proved to hold
		Subject Value      // what it is about, if it fails and names one alias or field
		OfSlot  bool       // the subject is an internal slot
		Narrows []Narrowed // the parameters, if it may hold
	}
)
