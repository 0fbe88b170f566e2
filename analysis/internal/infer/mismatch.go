package infer

import (
	"errors"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// Problem says what a Mismatch is about, and so which of its fields are set.
type Problem uint8

// The problems.
const (
	Unbound       Problem = iota // Expr is an alias that nothing declares; Names are those that are
	SetUnbound                   // the same, as the target of a Set
	NotCaptured                  // Expr is an alias from outside the closure
	MaybeUnbound                 // Expr is declared on some paths only, by Other
	MaybeAbsent                  // Expr is an optional parameter or child
	Redeclared                   // Expr is in scope already, by Other or on entry
	RedeclaredOut                // Expr has a value from Other, whose block has ended

	NoOperation // nothing defines Name; Names are those of its sort
	Arity       // Count arguments are passed to Callee, or to the closure Got
	Argument    // Expr is passed for Param of Callee
	Receiver    // the method or operation Name is applied to Expr

	Result       // Expr is returned
	AbruptResult // Expr is thrown, or is a "?" that may return an abrupt completion
	NoResult     // the steps end with no Return

	UsedCompletion     // Expr is a Completion Record where a value is needed
	DroppedCompletion  // Expr is a call whose Completion Record nothing looks at
	ReturnedCompletion // Expr is a Completion Record that is returned as if it were a value
	NeedlessUnwrap     // Expr is an Unwrap of Got
	UnsafeUnwrap       // Expr is a "!" that may meet an abrupt completion

	Operand       // Expr is an operand of Name
	MixedOperands // Expr, of type Got, and With, of type Want, are operands of Name
	ElementType   // a loop takes the elements of Expr, of type Got, for Want
	Element       // Expr is added to a List of Want

	ReadField    // the field Name of Expr is read; Names are the fields that it has
	WriteField   // the same, for a write
	FieldValue   // Expr is stored in the field Name, which Kind declares
	ExtraField   // a literal of Kind has the field Name
	MissingField // a literal of Kind lacks the fields Names

	FalseAssertion    // Expr cannot hold
	WeakAssertion     // Expr is a parameter of which an Assert rules out what some caller passes
	Impossible        // Expr, of type Got, is tested for Want
	WrongMarker       // the same, where Want is an enum, *undefined* or *null*, and Expr may be the others Bad
	ImpossibleOption  // the same, among other things that it may be
	AbsentAsUndefined // Expr is an optional parameter that is tested for *undefined*
	Unwrapped         // Expr, which a "?" or "!" gave, is tested for the completion Want
	Unexpected        // Expr is tested for the enum Want, which nothing is seen to give it
	Undefined         // the operation Name has no case for the forms Names of Got; Count cases apply
)

// A Mismatch is something that the analysis could not prove right.
type Mismatch struct {
	Problem Problem
	Step    *ir.Step
	Span    source.Span
	Expr    ir.Expr
	With    ir.Expr
	Instr   ir.Instr // the instruction that was running

	Got, Want *types.Type
	Bad       *types.Type // the part of Got that does not fit

	Name     string
	Names    []string
	Count    int
	Callee   *ir.Func
	Param    *ir.Param
	Kind     *types.Kind
	Other    *ir.Step
	Presence types.Presence

	// Doubtful is set if the text may be right for a reason that the analysis
	// cannot follow.
	Doubtful bool
	// Partial is set if the steps may be only the start of the algorithm.
	Partial bool
	// Implicit is set if Got is of an edition that converts completions implicitly.
	Implicit bool

	subject  *symbol
	facts    *fact
	inferred bool
	deferred bool // it is in the steps of a closure
}

// maxNoted bounds the memory that mismatches take, and the time to search their
// Names for what was meant. Each counts for its Names and mismatchWeight more.
const (
	maxNoted       = 8_000_000
	mismatchWeight = 80
)

var errTooFaulty = errors.New("the document has too many mistakes to report: check that it is whole, and that it has its libraries")

// note records a mismatch in the current step. Its subject may be nil.
func (r *run) note(m Mismatch, subject *symbol) {
	if !r.observing || r.fn.Conventions.UntypedNumbers && m.betweenNumbers() {
		return
	}
	if r.done != nil && r.noted.Add(int64(mismatchWeight+len(m.Names))) > maxNoted {
		r.stop(errTooFaulty)
		return
	}
	if m.Step == nil {
		m.Step, m.Instr = r.step, r.instr
	}
	if m.Span.File == nil && m.Expr != nil {
		m.Span = m.Expr.Place()
	}
	if m.Span.File == nil && m.Step != nil {
		m.Span = m.Step.Span
	}
	m.subject, m.facts, m.inferred = subject, r.facts, r.inferred
	m.deferred = r.outer != nil
	m.Implicit = subject != nil && subject.implicit
	r.found = append(r.found, m)
}

// betweenNumbers reports whether all that is amiss is the kind or the size of a number.
func (m *Mismatch) betweenNumbers() bool {
	return m.Bad != nil && m.Want != nil && m.Want.NumericKinds() != 0 && types.Fits(m.Bad, types.NumericType)
}

// expect checks that a value fits a type, and records m if it may not. It
// returns the value as it is once the check has succeeded: an unknown one, if
// the check cannot.
func (r *run) expect(s *symbol, want *types.Type, m Mismatch) *symbol {
	got := r.typeOf(s)
	r.audit(m.Problem, got)
	r.audit(m.Problem, want)
	bad := types.Misfit(got, want)
	if got.Has(types.Unknown) && len(bad.Shapes())+len(bad.Nodes()) > 0 || got.Has(types.Unknown) && bad.Has(types.AnyNode) {
		bad = types.Misfit(got.Apart(want), want) // it may well be of the narrower kind
	}
	if bad.IsNever() {
		return s
	}
	m.Got, m.Want, m.Bad = got, want, bad
	m.Doubtful = m.Doubtful || r.chosenBySpelling(s) && types.Overlaps(got, want)
	r.note(m, s)
	fitting := types.Meet(got.Without(types.Unknown), want).With(got.Bits() & types.Unknown)
	if fitting.IsNever() || got.Element() != nil && bad.Element() != nil {
		return r.unknown(m.Expr)
	}
	r.succeeded(s, fitting)
	return s
}

// operand evaluates an operand of a built-in notation, which name names.
func (r *run) operand(e ir.Expr, want *types.Type, name string) *symbol {
	return r.expect(r.value(e), want, Mismatch{Problem: Operand, Expr: e, Name: name})
}
