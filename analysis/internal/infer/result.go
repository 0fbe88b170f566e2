package infer

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// An exit collects what an algorithm or a closure returns.
type exit struct {
	declared *types.Type // nil if nothing is declared
	// summarised is set for an algorithm, which has outcomes. A closure has only a result.
	summarised bool
	outcomes   []outcome
	result     *types.Type
}

// wraps reports whether a returned value is put in a normal completion.
func (x *exit) wraps() bool {
	return x.declared != nil && x.declared.HasCompletion() && x.declared.Bare().IsNever()
}

func (r *run) ret(in *ir.Return) {
	if in.X == nil {
		r.leave(r.conform(types.UnknownType), nil, false)
		r.exited = true
		return
	}
	x, s := r.exit, r.eval(in.X)
	if s.param == nil {
		defer s.examine()
	}
	legacy, t := r.fn.Conventions.ImplicitCompletions, r.typeOf(s)
	switch {
	case x.declared == nil || x.declared.Has(types.Unknown) || r.fn.SkipReturnChecks:
		r.leave(t, s, false)
	case !x.declared.HasCompletion() && !legacy:
		r.leave(r.checkResult(r.asValue(s, in.X), in.X, x.declared, false))
	case !t.HasCompletion() && x.wraps():
		r.leave(r.checkResult(s, in.X, contents(x.declared, false), true))
	default:
		if x.wraps() && !legacy && !s.implicit && !r.isMarked(in.X) && !r.fn.makesCompletions() {
			r.note(Mismatch{Problem: ReturnedCompletion, Expr: in.X, Got: t, Bad: t.Completions(), Callee: s.callee}, s)
		}
		r.returnCompletion(s, in.X)
	}
	r.exited = true
}

// returnCompletion returns a value that may be a Completion Record from an
// algorithm that is declared to return one.
func (r *run) returnCompletion(s *symbol, e ir.Expr) {
	before, t := r.state, r.typeOf(s)
	if r.fn.makesCompletions() && slices.Contains(r.parameters, s) {
		r.leave(t, s, false)
		return
	}
	if abrupt := types.Of(t.Bits() & types.Abrupt); !abrupt.IsNever() {
		r.narrow(s, abrupt)
		r.abrupt(e, abrupt, s)
		r.state = before
	}
	rest := t.Without(types.Abrupt)
	if rest.IsNever() {
		return
	}
	r.narrow(s, rest)
	switch {
	case !r.exit.wraps():
		r.leave(r.checkResult(s, e, r.exit.declared, false))
	case rest.Bare().IsNever():
		r.leave(r.checkResult(r.normalContent(s, e, true), e, contents(r.exit.declared, false), true))
	default:
		r.leave(r.checkResult(r.newSymbol(rest.Payload(), e), e, contents(r.exit.declared, false), true))
	}
}

// checkResult checks a returned value, and returns the arguments for leave.
func (r *run) checkResult(s *symbol, e ir.Expr, want *types.Type, wrap bool) (*types.Type, *symbol, bool) {
	checked := r.expect(s, want, Mismatch{Problem: Result, Expr: e})
	t := r.typeOf(checked)
	if t.Has(types.Unknown) && !want.Has(types.Unknown) {
		if checked != s || r.viewing && types.Sub(r.model.LanguageValue, want) {
			// Neither a wrong result nor a vague header says what callers get.
			return t, checked, wrap
		}
		return unproven(want, t), checked, wrap
	}
	if within := types.Meet(t, want); !want.Has(types.Unknown) && !types.Sub(t, want) {
		if t = within; t.IsNever() {
			t = want
		}
	}
	return t, checked, wrap
}

// unproven returns the type of a result of which only part is known. A header may
// list an enum beside its other values for the sake of a few callers; that counts
// as a possible result only if some step is seen to return it.
func unproven(declared, got *types.Type) *types.Type {
	rest := declared
	for _, n := range declared.Names() {
		if enum := types.Named(n.Class, n.Text); n.Class == types.Enum && !types.Sub(enum, got) {
			rest = types.Minus(rest, enum)
		}
	}
	if rest.Equal(declared) || rest.IsNever() || rest.Families() == types.Named(types.Enum, "").Families() {
		return declared
	}
	return rest.With(types.Unknown)
}

// conform returns the declared result in place of an unknown one.
func (r *run) conform(t *types.Type) *types.Type {
	if d := r.exit.declared; d != nil {
		if normal := d.Without(types.Abrupt); !normal.IsNever() {
			return normal
		}
		return d
	}
	return t
}

func (r *run) throw(in *ir.Throw) {
	if in.X != nil {
		r.operand(in.X, r.model.LanguageValue, "Throw")
	}
	r.abrupt(nil, throwType, nil)
	r.exited = true
}

// abrupt returns an abrupt completion, which is the value s of e if a Throw did not make it.
func (r *run) abrupt(e ir.Expr, t *types.Type, s *symbol) {
	if d := r.exit.declared; d != nil && !d.Has(types.Unknown) && !r.fn.Conventions.ImplicitCompletions {
		if bad := types.Misfit(t, d); !bad.IsNever() && !r.dead && (s == nil || r.typeOf(s).Has(types.Abrupt)) {
			m := Mismatch{Problem: AbruptResult, Expr: e, Got: t, Want: d, Bad: bad}
			if s != nil {
				m.Callee = s.callee
			}
			m.Doubtful = r.instr.Where().Expanded && e != nil // the author cannot change a shorthand's "?"
			r.note(m, s)
		}
		if !d.Has(t.Bits()) {
			t = types.Of(d.Bits() & types.Abrupt)
		} else {
			t = types.Meet(t, d)
		}
	}
	if !t.IsNever() {
		r.leave(t, nil, false)
	}
}

// fallOff ends a run at the last step.
func (r *run) fallOff() {
	if r.exited || r.dead {
		return
	}
	if d := r.exit.declared; d != nil && len(r.body.Steps) > 0 && r.fn.Notation == ir.Steps && !r.elided {
		last := r.body.Steps[len(r.body.Steps)-1]
		for last.Parent != nil {
			last = last.Parent
		}
		// The steps of a built-in function may be only those that come before its prose.
		partial := r.fn.Kind == ir.Builtin && r.fn.Continued && !slices.ContainsFunc(r.exit.outcomes, func(o outcome) bool { return !o.abrupt() })
		doubtful := r.fn.Conventions.ImplicitCompletions || r.mayNotReachEnd()
		r.note(Mismatch{Problem: NoResult, Step: last, Want: d, Doubtful: doubtful, Partial: partial}, nil)
	}
	r.leave(r.conform(types.UnknownType), nil, false)
}

// mayNotReachEnd reports whether the last step may always return, for a reason
// that we cannot follow.
func (r *run) mayNotReachEnd() bool {
	block := r.body.Block
	if len(block) == 0 {
		return true
	}
	switch last := block[len(block)-1].(type) {
	case *ir.If: // tests of one value are usually meant to cover every case
		before, ok := block[max(len(block)-2, 0)].(*ir.If)
		return r.hazy || ok && before != last && len(last.Else) == 0 && shareAlias(before.Cond, last.Cond)
	case *ir.ForEach: // a search is usually sure to succeed
		return returns(last.Body)
	case *ir.Repeat:
		return returns(last.Body)
	default:
		return len(last.Where().Step.Opaque) > 0
	}
}

// returns reports whether some step of a block may be a Return.
func returns(block ir.Block) bool {
	return slices.ContainsFunc(block, func(in ir.Instr) bool {
		switch in := in.(type) {
		case *ir.If:
			return returns(in.Then) || returns(in.Else)
		case *ir.ForEach:
			return returns(in.Body)
		case *ir.Repeat:
			return returns(in.Body)
		case *ir.OpaqueStep:
			return in.MayExit || returns(in.Body)
		default:
			_, isReturn := in.(*ir.Return)
			return isReturn
		}
	})
}

// leave records that the algorithm may end here with a result of type t, which
// is the value s, if that is not nil, in a normal completion if wrap is set.
func (r *run) leave(t *types.Type, s *symbol, wrap bool) {
	x := r.exit
	if r.dead || t.IsNever() {
		return
	}
	if !x.summarised {
		x.result = types.Join(x.result, t)
		return
	}
	r.noteReturned(t, s)
	o := outcome{echo: r.echoOf(s), wrapped: wrap, fresh: s != nil && s.local}
	parts := []*types.Type{t}
	if s != nil {
		o.holds = r.holdings(s)
		if o.echo.param < 0 && r.involved(s) {
			parts = partition(t)
		} else if finite := t.Without(infiniteNumbers); o.echo.param >= 0 && t.Families() == types.NumberType.Families() && !finite.Equal(t) && !finite.IsNever() {
			// Callers learn which arguments give an infinite result.
			parts = []*types.Type{finite, types.Of(t.Bits() & infiniteNumbers)}
		}
	}
	for _, part := range parts {
		before := r.state
		if len(parts) > 1 {
			r.learn(s, part)
		}
		if !r.dead {
			if o.result = part; wrap {
				o.result = types.NormalOf(part)
			}
			o.params = make([]*types.Type, len(r.parameters))
			for i, p := range r.parameters {
				o.params[i] = r.typeOf(p)
			}
			x.outcomes = addOutcome(x.outcomes, o)
		}
		r.state = before
	}
}

// echoOf says whether a value is a parameter, or a field of one.
func (r *run) echoOf(s *symbol) echo {
	if i := slices.Index(r.parameters, s); i >= 0 {
		return echo{param: i}
	}
	for _, l := range r.links {
		if i := slices.Index(r.parameters, l.parent); l.child == s && i >= 0 && !l.field.Derived {
			return echo{i, l.field}
		}
	}
	return echo{param: -1}
}

// holdings returns the fields of a value that hold parameters.
func (r *run) holdings(s *symbol) (holds []echo) {
	for _, l := range r.links {
		if i := slices.Index(r.parameters, l.child); l.parent == s && i >= 0 && !l.field.Derived {
			holds = append(holds, echo{i, l.field})
		}
	}
	return holds
}

// partition splits a result into the parts that callers tell apart.
func partition(t *types.Type) []*types.Type {
	var parts []*types.Type
	for _, bits := range [...]types.Bits{types.Abrupt, types.True, types.False, types.Undefined, types.Null} {
		if t.Has(bits) {
			parts, t = append(parts, types.Of(t.Bits()&bits)), t.Without(bits)
		}
	}
	if names := t.Names(); len(names) <= 6 {
		for _, n := range names {
			if n.Class == types.Enum {
				part := types.Named(n.Class, n.Text)
				parts, t = append(parts, part), types.Minus(t, part)
			}
		}
	}
	if !t.IsNever() {
		parts = append(parts, t)
	}
	return parts
}
