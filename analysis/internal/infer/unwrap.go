package infer

import (
	"cmp"
	"strings"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// This file follows how a step treats a Completion Record: with "?", with "!", or not at all.

func (ev *evaluator) unwrap(e *ir.Unwrap) *symbol {
	s := ev.eval(e.X)
	s.examine()
	t := ev.typeOf(s)
	operand := ev.valueOf(s, e.X)
	operand.Implicit = operand.Implicit || isImplicit(e.X)
	record(ev.journal, Unwrap{Site: ev.at(e), Expr: e, Operand: operand})
	if bare := t.Bare().Without(types.Unknown); !bare.IsNever() && !operand.Implicit {
		if !t.HasCompletion() {
			return s
		}
		s = ev.newSymbol(t.Completed(), e.X)
	}
	if t = ev.typeOf(s); t.Has(types.Abrupt) || t.Has(types.Unknown) && !e.Asserted {
		abrupt := types.Of(t.Bits() & types.Abrupt)
		if e.Asserted {
			ev.noteAsserted(e, s)
		} else {
			before := ev.state
			if abrupt.IsNever() {
				abrupt = throwType
			} else {
				ev.narrow(s, abrupt)
			}
			ev.exit.abrupt(e, abrupt, s)
			ev.state = before
		}
	}
	if rest := t.Without(types.Abrupt); rest.IsNever() && e.Asserted {
		return ev.unknown(e)
	}
	ev.narrow(s, t.Without(types.Abrupt))
	if !t.HasCompletion() && t.Only(types.Unknown) && !s.implicit {
		return ev.unknown(e)
	}
	return ev.normalContent(s, e, !isCall(e.X))
}

// noteAsserted records a "!" on something that may be an abrupt completion.
func (fr *frame) noteAsserted(e *ir.Unwrap, s *symbol) {
	if !fr.observing() || fr.dead {
		return
	}
	t := fr.typeOf(s)
	fact := AssertedNormal{Site: fr.at(e), Expr: e, Operand: fr.valueOf(s, e.X)}
	if call, ok := written(e.X).(*ir.Call); ok && !t.Only(types.Abrupt) {
		before := fr.state
		fr.narrow(s, t.Without(types.Abrupt))
		after := fr.state
		fr.state = before
		for _, x := range call.Args {
			if v, ok := x.(*ir.Var); ok && fr.aliases[v.Slot].symbol != nil {
				arg := fr.aliases[v.Slot].symbol
				if excluded := types.Misfit(before.typeOf(arg), after.typeOf(arg)); !excluded.IsNever() {
					fact.Narrows = append(fact.Narrows, Narrowed{Value: fr.valueOf(arg, x), To: after.typeOf(arg), Excluded: excluded})
				}
			}
		}
		if len(fact.Narrows) == 0 {
			fr.traceThrow(call, &fact)
		}
	}
	if call, ok := written(e.X).(*ir.MethodCall); ok && strings.HasPrefix(call.Name, "[[") {
		if receiver := fr.subjectOf(call.Receiver); receiver != nil && fr.isUsersObject(receiver) {
			fact.UsersObject = fr.valueOf(receiver, call.Receiver)
		}
	}
	record(fr.journal, fact)
}

func written(e ir.Expr) ir.Expr {
	e, _ = ir.Written(e)
	return e
}

func isImplicit(e ir.Expr) bool {
	_, implicit := ir.Written(e)
	return implicit
}

func isCall(e ir.Expr) bool {
	switch written(e).(type) {
	case *ir.Call, *ir.MethodCall, *ir.DirectedCall, *ir.Apply:
		return true
	default:
		return false
	}
}

// value evaluates an expression where a Completion Record will not do.
func (ev *evaluator) value(e ir.Expr) *symbol { return ev.asValue(ev.eval(e), e) }

func (fr *frame) asValue(s *symbol, e ir.Expr) *symbol {
	t := fr.typeOf(s)
	if !t.HasCompletion() {
		return s
	}
	fr.noteCompletion(s, e, UsedAsValue)
	s.examine()
	// Go on as if the step had the "?" that it lacks.
	if s.implicit || !t.Bare().Without(types.Unknown).IsNever() {
		if fr.succeeded(s, t.Bare()); !fr.typeOf(s).HasCompletion() {
			return s
		}
	}
	fr.succeeded(s, t.Without(types.Abrupt))
	if t = fr.typeOf(s); t.Normal() != nil && !t.Has(types.Abrupt) {
		// Later steps may take its aliases for the completion or for the value.
		value := fr.normalContent(s, e, true)
		value.implicit = true
		fr.rebind(s, value)
		if s.unmarked {
			return value
		}
	}
	return fr.unknown(e)
}

// stored evaluates an expression whose value goes where values of a type are
// kept. If that type is unknown, a Completion Record may be meant, unless it
// comes straight from a call.
func (ev *evaluator) stored(e ir.Expr, want *types.Type) *symbol {
	s := ev.eval(e)
	fromCall := s.unmarked || s.implicit && s.callee != nil
	mayBeMeant := want.Has(types.Unknown) && !ev.isUnmarked(s, e) && (s.examined || !fromCall)
	if want.HasCompletion() || mayBeMeant {
		s.examine()
		return s
	}
	return ev.asValue(s, e)
}

// isUnmarked reports whether a value is the Completion Record of a call, with nothing
// in the step to show that it is one.
func (fr *frame) isUnmarked(s *symbol, e ir.Expr) bool {
	if !isCall(e) || !fr.typeOf(s).HasCompletion() {
		return false
	}
	_, applied := written(e).(*ir.Apply)
	return !fr.isMarked(e) && (!applied || s.callee != nil)
}

// isMarked reports whether an expression says by itself that it is a Completion Record.
func (fr *frame) isMarked(e ir.Expr) bool {
	switch e := written(e).(type) {
	case *ir.Record, *ir.Value:
		return true
	case *ir.Call:
		fn := fr.operation(e.Name)
		return fn != nil && fn.makesCompletions()
	default:
		return false
	}
}

// kept evaluates an expression whose value an alias keeps.
func (r *run) kept(e ir.Expr) *symbol {
	s := r.eval(e)
	if r.observing() && r.isUnmarked(s, e) {
		s.unmarked = true
		r.noteCompletion(s, e, Kept)
	}
	return s
}

func (r *run) perform(e ir.Expr) {
	if s := r.eval(e); r.isUnmarked(s, e) {
		r.noteCompletion(s, e, Dropped)
		if !s.implicit { // go on as if the step had the "?" that it lacks
			r.succeeded(s, r.typeOf(s).Without(types.Abrupt))
		}
	}
	if unwrap, ok := e.(*ir.Unwrap); ok && !unwrap.Asserted {
		if call, ok := written(unwrap.X).(*ir.Call); ok && len(call.Args) > 0 {
			if v, ok := call.Args[0].(*ir.Var); ok && r.aliases[v.Slot].symbol != nil {
				checked := r.aliases[v.Slot].symbol
				checked.validatedBy = cmp.Or(checked.validatedBy, r.step)
			}
		}
	}
}

func (fr *frame) noteCompletion(s *symbol, e ir.Expr, how Handling) {
	record(fr.journal, Completion{Site: fr.at(e), Value: fr.valueOf(s, e), Handling: how})
}
