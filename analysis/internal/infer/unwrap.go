package infer

import (
	"cmp"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// This file checks how a step treats a Completion Record: with "?", with "!", or not at all.

func (r *run) unwrap(e *ir.Unwrap) *symbol {
	s := r.eval(e.X)
	s.examine()
	t := r.typeOf(s)
	if bare := t.Bare().Without(types.Unknown); !bare.IsNever() && !s.implicit && !r.fn.Conventions.ImplicitCompletions {
		r.note(Mismatch{Problem: NeedlessUnwrap, Expr: e, Got: t, Bad: bare, Callee: s.callee}, s)
		if !t.HasCompletion() {
			return s
		}
		s = r.newSymbol(t.Completed(), e.X)
	}
	if t = r.typeOf(s); t.Has(types.Abrupt) || t.Has(types.Unknown) && !e.Asserted {
		abrupt := types.Of(t.Bits() & types.Abrupt)
		if e.Asserted {
			r.checkAsserted(e, s)
		} else {
			before := r.state
			if abrupt.IsNever() {
				abrupt = throwType
			} else {
				r.narrow(s, abrupt)
			}
			r.abrupt(e, abrupt, s)
			r.state = before
		}
	}
	if rest := t.Without(types.Abrupt); rest.IsNever() && e.Asserted {
		return r.unknown(e)
	}
	r.narrow(s, t.Without(types.Abrupt))
	if !t.HasCompletion() && t.Only(types.Unknown) && !s.implicit {
		return r.unknown(e)
	}
	return r.normalContent(s, e, !isCall(e.X))
}

// checkAsserted notes a "!" on something that may be an abrupt completion. If
// the call surely throws for some part of an argument, the mismatch names it.
func (r *run) checkAsserted(e *ir.Unwrap, s *symbol) {
	if !r.observing || r.dead {
		return
	}
	t := r.typeOf(s)
	m := Mismatch{Problem: UnsafeUnwrap, Expr: e, Got: t, Callee: s.callee}
	subject := s
	if call, ok := e.X.(*ir.Call); ok && !t.Only(types.Abrupt) {
		before := r.state
		r.narrow(s, t.Without(types.Abrupt))
		after := r.state
		r.state = before
		for _, x := range call.Args {
			if v, ok := x.(*ir.Var); ok && r.aliases[v.Slot].symbol != nil {
				arg := r.aliases[v.Slot].symbol
				if bad := types.Misfit(before.typeOf(arg), after.typeOf(arg)); !bad.IsNever() && m.Bad == nil {
					m.With, m.Bad, m.Want, subject = x, bad, after.typeOf(arg), arg
				}
			}
		}
	}
	r.note(m, subject)
}

func isCall(e ir.Expr) bool {
	switch e.(type) {
	case *ir.Call, *ir.MethodCall, *ir.DirectedCall, *ir.Apply:
		return true
	default:
		return false
	}
}

// value evaluates an expression where a Completion Record will not do.
func (r *run) value(e ir.Expr) *symbol { return r.asValue(r.eval(e), e) }

func (r *run) asValue(s *symbol, e ir.Expr) *symbol {
	t := r.typeOf(s)
	if !t.HasCompletion() {
		return s
	}
	if r.fn.Conventions.ImplicitCompletions && !t.Has(types.Abrupt) {
		return r.newSymbol(t.Payload(), e)
	}
	r.note(Mismatch{Problem: UsedCompletion, Expr: e, Got: t, Bad: t.Completions(), Callee: s.callee}, s)
	s.examine()
	// Go on as if the step had the "?" that it lacks.
	if s.implicit || !t.Bare().Without(types.Unknown).IsNever() {
		if r.succeeded(s, t.Bare()); !r.typeOf(s).HasCompletion() {
			return s
		}
	}
	r.succeeded(s, t.Without(types.Abrupt))
	if t = r.typeOf(s); t.Normal() != nil && !t.Has(types.Abrupt) {
		// Later steps may take its aliases for the completion or for the value.
		value := r.normalContent(s, e, true)
		value.implicit = true
		r.rebind(s, value)
		if s.raw {
			return value
		}
	}
	return r.unknown(e)
}

// stored evaluates an expression whose value goes where values of a type are
// kept. If that type is unknown, a Completion Record may be meant, unless it
// comes straight from a call.
func (r *run) stored(e ir.Expr, want *types.Type) *symbol {
	s := r.eval(e)
	if want.HasCompletion() || want.Has(types.Unknown) && !r.isRaw(s, e) && (s.examined || !s.raw && (!s.implicit || s.callee == nil)) {
		s.examine()
		return s
	}
	return r.asValue(s, e)
}

// isRaw reports whether a value is the Completion Record of a call, with nothing
// in the step to show that it is one.
func (r *run) isRaw(s *symbol, e ir.Expr) bool {
	if !isCall(e) || !r.typeOf(s).HasCompletion() {
		return false
	}
	_, applied := e.(*ir.Apply)
	return !r.isMarked(e) && (!applied || s.callee != nil)
}

// isMarked reports whether an expression says by itself that it is a Completion Record.
func (r *run) isMarked(e ir.Expr) bool {
	switch e := e.(type) {
	case *ir.Record, *ir.Value:
		return true
	case *ir.Call:
		fn := r.operation(e.Name)
		return fn != nil && fn.makesCompletions()
	default:
		return false
	}
}

// kept evaluates an expression whose value an alias keeps.
func (r *run) kept(e ir.Expr) *symbol {
	s := r.eval(e)
	if r.observing && r.isRaw(s, e) {
		n := len(r.found)
		s.raw = true
		r.dropped(s, e)
		r.found, r.raw = r.found[:n], append(r.raw, r.found[n:]...)
	}
	return s
}

func (r *run) perform(e ir.Expr) {
	if s := r.eval(e); r.isRaw(s, e) {
		r.dropped(s, e)
		if !s.implicit { // go on as if the step had the "?" that it lacks
			r.succeeded(s, r.typeOf(s).Without(types.Abrupt))
		}
	}
	if unwrap, ok := e.(*ir.Unwrap); ok && !unwrap.Asserted {
		if call, ok := unwrap.X.(*ir.Call); ok && len(call.Args) > 0 {
			if v, ok := call.Args[0].(*ir.Var); ok && r.aliases[v.Slot].symbol != nil {
				checked := r.aliases[v.Slot].symbol
				checked.vetted = cmp.Or(checked.vetted, r.step)
			}
		}
	}
}

func (r *run) dropped(s *symbol, e ir.Expr) {
	t := r.typeOf(s)
	r.note(Mismatch{Problem: DroppedCompletion, Expr: e, Got: t, Bad: t.Completions(), Callee: s.callee}, s)
}
