package infer

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// An exit collects what an algorithm or a closure returns.
type exit struct {
	*frame
	declared *types.Type // nil if nothing is declared
	// summarised is set for an algorithm, which has outcomes. A closure has only a result.
	summarised bool
	outcomes   []outcome
	result     *types.Type
	closure    *ir.Closure // nil for an algorithm
}

// wraps reports whether a returned value is put in a normal completion.
func (ex *exit) wraps() bool {
	return ex.declared != nil && ex.declared.HasCompletion() && ex.declared.Bare().IsNever()
}

func (r *run) ret(in *ir.Return) {
	if in.X == nil {
		r.exit.leave(r.exit.conform(types.UnknownType), nil, false)
		r.exited = true
		return
	}
	x, s := r.exit, r.eval(in.X)
	if s.param == nil {
		defer s.examine()
	}
	t := r.typeOf(s)
	if x.closure != nil {
		record(r.journal, ClosureResult{Site: r.at(in.X), Closure: x.closure, Value: r.valueOf(s, in.X)})
	}
	switch {
	case x.declared == nil || x.declared.Has(types.Unknown) || r.fn.SkipReturnChecks:
		r.exit.leave(t, s, false)
	case !x.declared.HasCompletion() && !r.fn.implicit:
		r.exit.leave(r.exit.checkResult(r.asValue(s, in.X), in.X, x.declared, false))
	case !t.HasCompletion() && x.wraps():
		r.exit.leave(r.exit.checkResult(s, in.X, contents(x.declared, false), true))
	default:
		if meant := r.fn.implicit || s.implicit || r.isMarked(in.X) || r.fn.makesCompletions(); x.wraps() && !meant {
			r.noteCompletion(s, in.X, Returned)
		}
		r.exit.returnCompletion(s, in.X)
	}
	r.exited = true
}

// returnCompletion returns a value that may be a Completion Record from an
// algorithm that is declared to return one.
func (ex *exit) returnCompletion(s *symbol, e ir.Expr) {
	before, t := ex.state, ex.typeOf(s)
	if ex.fn.makesCompletions() && slices.Contains(ex.parameters, s) {
		ex.leave(t, s, false)
		return
	}
	if abrupt := types.Of(t.Bits() & types.Abrupt); !abrupt.IsNever() {
		ex.narrow(s, abrupt)
		ex.abrupt(e, abrupt, s)
		ex.state = before
	}
	rest := t.Without(types.Abrupt)
	if rest.IsNever() {
		return
	}
	ex.narrow(s, rest)
	switch {
	case !ex.wraps():
		ex.leave(ex.checkResult(s, e, ex.declared, false))
	case rest.Bare().IsNever():
		ex.leave(ex.checkResult(ex.normalContent(s, e, true), e, contents(ex.declared, false), true))
	default:
		ex.leave(ex.checkResult(ex.newSymbol(rest.Payload(), e), e, contents(ex.declared, false), true))
	}
}

// checkResult checks a returned value, and returns the arguments for leave.
func (ex *exit) checkResult(s *symbol, e ir.Expr, want *types.Type, wrap bool) (*types.Type, *symbol, bool) {
	checked, demand := ex.expect(s, e, want)
	record(ex.journal, Result{demand})
	t := ex.typeOf(checked)
	if t.Has(types.Unknown) && !want.Has(types.Unknown) {
		if checked != s || ex.goal == forArguments && types.Sub(ex.model.LanguageValue, want) {
			// Neither a wrong result nor a header that admits any value says what callers get.
			return t, checked, wrap
		}
		if ex.lenient(enumNeedsAStep) {
			want = withoutUnseenEnums(want, t)
		}
		return want, checked, wrap
	}
	if within := types.Meet(t, want); !want.Has(types.Unknown) && !types.Sub(t, want) {
		if t = within; t.IsNever() {
			t = want
		}
	}
	return t, checked, wrap
}

// withoutUnseenEnums returns the type of a result of which only part is known: the
// declared one, less the enums beside its other values that no step is seen to return.
func withoutUnseenEnums(declared, got *types.Type) *types.Type {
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
func (ex *exit) conform(t *types.Type) *types.Type {
	if d := ex.declared; d != nil {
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
	r.exit.abrupt(nil, throwType, nil)
	r.exited = true
}

// abrupt returns an abrupt completion, which is the value s of e if a Throw did not make it.
func (ex *exit) abrupt(e ir.Expr, t *types.Type, s *symbol) {
	if d := ex.declared; d != nil && !d.Has(types.Unknown) && !ex.fn.implicit {
		if bad := types.Misfit(t, d); !bad.IsNever() && (s == nil || ex.typeOf(s).Has(types.Abrupt)) {
			completion := ex.valueOf(s, e)
			completion.Type = t
			record(ex.journal, AbruptResult{Demand{Site: ex.at(e), Value: completion, Want: d, Misfit: bad}})
		}
		if !d.Has(t.Bits()) {
			t = types.Of(d.Bits() & types.Abrupt)
		} else {
			t = types.Meet(t, d)
		}
	}
	if !t.IsNever() {
		ex.leave(t, nil, false)
	}
}

// fallOff ends a run at the last step.
func (ex *exit) fallOff() {
	if ex.exited || ex.dead {
		return
	}
	if steps := ex.body.Steps; ex.declared != nil && len(steps) > 0 {
		last := steps[len(steps)-1]
		for last.Parent != nil {
			last = last.Parent
		}
		end := End{Site: ex.at(nil), Want: ex.declared, Unsure: ex.unsure}
		end.Step, end.Instr, end.Span = last, nil, last.Span
		end.ReturnsElsewhere = slices.ContainsFunc(ex.outcomes, func(o outcome) bool { return !o.abrupt() })
		record(ex.journal, end)
	}
	ex.leave(ex.conform(types.UnknownType), nil, false)
}

// leave records that the algorithm may end here with a result of type t, which
// is the value s, if that is not nil, in a normal completion if wrap is set.
func (ex *exit) leave(t *types.Type, s *symbol, wrap bool) {
	if ex.dead || t.IsNever() {
		return
	}
	if !ex.summarised {
		ex.result = types.Join(ex.result, t)
		return
	}
	if ex.fn.leavesResultOpen() && ex.step != nil {
		result := ex.valueOf(s, nil)
		result.Type = t
		record(ex.journal, UndeclaredResult{Site: ex.at(nil), Value: result})
	}
	o := outcome{returns: ex.paramRefOf(s), wrapped: wrap, fresh: s != nil && s.local}
	parts := []*types.Type{t}
	if s != nil {
		o.holds = ex.holdings(s)
		if o.returns.param >= 0 {
			parts = partitionInfinite(t)
		} else if ex.involved(s) {
			parts = partition(t)
		}
	}
	for _, part := range parts {
		before := ex.state
		if len(parts) > 1 {
			ex.learn(s, part)
		}
		if !ex.dead {
			if o.result = part; wrap {
				o.result = types.NormalOf(part)
			}
			o.params = ex.typeLists.take(len(ex.parameters))
			for i, p := range ex.parameters {
				o.params[i] = ex.typeOf(p)
			}
			ex.outcomes = addOutcome(ex.outcomes, o)
		}
		ex.state = before
	}
}

// paramRefOf says whether a value is a parameter, or a field of one.
func (ex *exit) paramRefOf(s *symbol) paramRef {
	if i := slices.Index(ex.parameters, s); i >= 0 {
		return paramRef{param: i}
	}
	for _, l := range ex.links {
		if i := slices.Index(ex.parameters, l.parent); l.child == s && i >= 0 && !l.field.Derived {
			return paramRef{i, l.field}
		}
	}
	return paramRef{param: -1}
}

// holdings returns the fields of a value that hold parameters.
func (ex *exit) holdings(s *symbol) (holds []paramRef) {
	for _, l := range ex.links {
		if i := slices.Index(ex.parameters, l.child); l.parent == s && i >= 0 && !l.field.Derived {
			holds = append(holds, paramRef{i, l.field})
		}
	}
	return holds
}

// partitionInfinite splits a Number that is an argument, so that callers learn which arguments give an infinite result.
func partitionInfinite(t *types.Type) []*types.Type {
	finite := t.Without(infiniteNumbers)
	if t.Families() != types.NumberType.Families() || finite.Equal(t) || finite.IsNever() {
		return []*types.Type{t}
	}
	return []*types.Type{finite, types.Of(t.Bits() & infiniteNumbers)}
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
