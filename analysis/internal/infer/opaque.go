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
	if n := len(r.enclosing); in.MayExit && n > 0 {
		// The condition may be there to rule some values out for the steps that follow.
		ir.InspectExpr(r.enclosing[n-1], r.blurAlias)
	}
	if in.Elided {
		r.elided = true
		for _, b := range r.aliases {
			if b.symbol != nil {
				r.blur(b.symbol)
			}
		}
	}
	r.suffer(&effects{unseen: true})
	if len(in.Body) > 0 {
		r.loop(func() state {
			exit := r.state
			r.block(in.Body)
			return exit
		})
	}
	r.hazy = r.hazy || in.MayExit || len(in.Body) > 0
}

// opaque evaluates the parts of a phrase that did not compile. The phrase may
// have added to them and, if it is a test, learnt anything of them.
func (r *run) opaque(parts []ir.Expr, tests bool) {
	for _, part := range parts {
		if v, ok := part.(*ir.Var); ok {
			// The words around it may bind it, or test whether it is present.
			if r.aliases[v.Slot].symbol == nil {
				if r.outer != nil && r.outer[v.Slot].scoped {
					r.unbound(v, NotCaptured)
				}
				s := r.unknown(v)
				r.bind(v.Slot, binding{symbol: s, declared: r.step})
			}
			if s := r.aliases[v.Slot].symbol; tests {
				r.blur(s)
			} else {
				r.grow(s, types.UnknownType)
			}
			r.aliases[v.Slot].symbol.examine()
			continue
		}
		s := r.eval(part)
		if s.examine(); tests {
			r.blur(s)
		}
	}
}

// hasOpaque reports whether some of an expression is not understood, and so may hide more of it.
func hasOpaque(e ir.Expr) (found bool) {
	ir.InspectExpr(e, func(e ir.Expr) bool {
		_, opaque := e.(*ir.Opaque)
		found = found || opaque
		return !found
	})
	return found
}

// blurOpaque forgets the types of the aliases in the part of a test that is not
// understood, since that part may hide a test of them.
func (r *run) blurOpaque(test ir.Expr) {
	if r.step == nil || len(r.step.Opaque) == 0 {
		return
	}
	ir.InspectExpr(test, func(e ir.Expr) bool {
		opaque, ok := e.(*ir.Opaque)
		if !ok {
			return true
		}
		r.hazy = true
		for _, part := range opaque.Parts {
			r.blurAlias(part)
		}
		return false
	})
}

// blurAlias blurs an expression if it is an alias, and reports whether it is something else.
func (r *run) blurAlias(e ir.Expr) bool {
	v, ok := e.(*ir.Var)
	if ok && r.aliases[v.Slot].symbol != nil {
		r.blur(r.aliases[v.Slot].symbol)
	}
	return !ok
}

// blur forgets a symbol's type, after a phrase that may have tested it in any way.
func (r *run) blur(s *symbol) {
	if i := slices.Index(r.parameters, s); i >= 0 && i < 64 {
		r.effects.blurs |= 1 << i
	}
	t := r.typeOf(s)
	if shapes := t.Shapes(); len(shapes) == 1 && shapes[0].IsNew() && t.Equal(shapes[0].Type()) {
		return // no test can tell more of an object whose making is in sight
	}
	if !t.Equal(types.UnknownType) {
		r.set(s, types.UnknownType)
		for _, l := range r.links {
			if l.child == s && !l.field.Derived {
				r.set(l.parent, r.typeOf(l.parent).Written(l.field, types.UnknownType))
			}
		}
	}
}

// testsUnseen reports whether a callee may tell what sort of language value an
// argument is, in a way that gives no guard: by words that are not understood, or
// by steps that are not given.
func (r *run) testsUnseen(fn *function, s *summary, i int) bool {
	if i >= min(len(fn.Params), 64) || fn.Params[i].Rest || fn.Compile != nil && s.blurs&(1<<i) == 0 {
		return false
	}
	if want := fn.params[i]; !want.Has(types.Unknown) && !types.Sub(r.model.Object, want) {
		return false
	}
	if fn.Compile != nil {
		return true
	}
	// It is a predicate, or does nothing that shows but throw.
	result := s.result.Payload()
	return result.Only(types.True|types.False) || s.result.Has(types.Throw) && result.Equal(types.Named(types.Enum, "unused"))
}
