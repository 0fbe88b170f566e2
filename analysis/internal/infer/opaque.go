package infer

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// This file gives up what is known of the values that wording which is not
// understood may have tested or changed.

func (r *run) opaqueStep(in *ir.OpaqueStep) {
	r.opaque(in.Parts, len(in.Body) > 0 || in.MayExit)
	for _, v := range in.Binds {
		b := r.aliases[v.Slot] // opaque has bound it
		b.symbol = r.unknown(v)
		r.bind(v.Slot, b)
	}
	if in.MayExit && r.under != nil {
		// The condition may be there to rule some values out for the steps that follow.
		ir.InspectExpr(r.under.Expr, r.forgetAlias)
	}
	if in.Elided {
		r.elided = true
		for _, b := range r.aliases {
			if b.symbol != nil {
				r.erase(b.symbol, types.UnknownType)
			}
		}
	}
	r.applyEffects(&effects{unseen: true})
	if len(in.Body) > 0 {
		r.leaveLoop(r.loop(func() state {
			exit := r.state
			r.block(in.Body)
			return exit
		}))
	}
	r.unsure = r.unsure || in.MayExit || len(in.Body) > 0
}

// opaque evaluates the parts of a phrase that did not compile. The phrase may
// have added to them and, if it is a test, learnt anything of them.
func (ev *evaluator) opaque(parts []ir.Expr, tests bool) {
	for _, part := range parts {
		if v, ok := part.(*ir.Var); ok {
			// The words around it may bind it, or test whether it is present.
			if ev.aliases[v.Slot].symbol == nil {
				if ev.outer != nil && ev.outer[v.Slot].scoped {
					ev.unbound(v)
				}
				s := ev.unknown(v)
				ev.bind(v.Slot, binding{symbol: s, declared: ev.step})
			}
			if s := ev.aliases[v.Slot].symbol; tests {
				ev.forget(s)
			} else {
				ev.grow(s, types.UnknownType)
			}
			ev.aliases[v.Slot].symbol.examine()
			continue
		}
		s := ev.eval(part)
		if s.examine(); tests {
			ev.forget(s)
		}
	}
}

// HasOpaque reports whether some of an expression is not understood, and so may hide more of it.
func HasOpaque(e ir.Expr) (found bool) {
	ir.InspectExpr(e, func(e ir.Expr) bool {
		_, opaque := e.(*ir.Opaque)
		found = found || opaque
		return !found
	})
	return found
}

// forgetOpaque forgets the types of the aliases in the part of a test that is not
// understood, since that part may hide a test of them.
func (mem *memory) forgetOpaque(test ir.Expr) {
	if mem.step == nil || len(mem.step.Opaque) == 0 {
		return
	}
	ir.InspectExpr(test, func(e ir.Expr) bool {
		opaque, ok := e.(*ir.Opaque)
		if !ok {
			return true
		}
		mem.unsure = true
		for _, part := range opaque.Parts {
			mem.forgetAlias(part)
		}
		return false
	})
}

// forgetAlias forgets the type of an expression if it is an alias, and reports whether it is something else.
func (mem *memory) forgetAlias(e ir.Expr) bool {
	v, ok := e.(*ir.Var)
	if ok && mem.aliases[v.Slot].symbol != nil {
		mem.forget(mem.aliases[v.Slot].symbol)
	}
	return !ok
}

// forget gives up a symbol's type, after a phrase that may have tested it in any way.
// No test can make a number, a String or a List anything else, so that much is kept.
func (mem *memory) forget(s *symbol) {
	for _, t := range [...]*types.Type{mem.typeOf(s), s.base} {
		if sort := soleSort(t.Without(types.Absent)); sort != nil {
			mem.erase(s, sort.With(types.Unknown))
			return
		}
	}
	mem.erase(s, types.UnknownType)
}

// soleSort returns the sort of a type's values if they are all numbers of one kind, all Strings or all Lists; or nil.
func soleSort(t *types.Type) *types.Type {
	switch t.Families() {
	case types.NumberType.Families():
		return types.NumberType
	case types.MathType.Families():
		return types.MathType
	case types.BigIntType.Families():
		return types.BigIntType
	case types.StringType.Families():
		return types.StringType
	case types.AnyList.Families():
		return types.AnyList
	default:
		return nil
	}
}

// erase leaves a symbol with a type that is unknown, at least in part.
func (mem *memory) erase(s *symbol, left *types.Type) {
	if i := slices.Index(mem.parameters, s); i >= 0 && i < 64 {
		mem.effects.testsUnread |= 1 << i
	}
	t := mem.typeOf(s)
	if shapes := t.Shapes(); len(shapes) == 1 && shapes[0].IsNew() && t.Equal(shapes[0].Type()) {
		return // no test can tell more of an object whose making is in sight
	}
	if !t.Equal(left) {
		mem.set(s, left)
		for _, l := range mem.links {
			if l.child == s && !l.field.Derived {
				mem.set(l.parent, mem.typeOf(l.parent).Written(l.field, types.UnknownType))
			}
		}
	}
}

// testsUnseen reports whether a callee may tell what sort of language value an
// argument is, in a way that gives no guard: by words that are not understood, or
// by steps that are not given.
func (cl caller) testsUnseen(fn *function, s *summary, i int) bool {
	if i >= min(len(fn.Params), 64) || fn.Params[i].Rest || fn.Compile != nil && s.testsUnread&(1<<i) == 0 {
		return false
	}
	if want := fn.params[i]; !want.Has(types.Unknown) && !types.Sub(cl.model.Object, want) {
		return false
	}
	if fn.Compile != nil {
		return true
	}
	// It is a predicate, or does nothing that shows but throw.
	result := s.result.Payload()
	return result.Only(types.True|types.False) || s.result.Has(types.Throw) && result.Equal(types.Named(types.Enum, "unused"))
}
