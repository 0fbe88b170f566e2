package infer

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// branch interprets a condition, and returns the states in which it holds and fails.
func (r *run) branch(cond ir.Expr) (holds, fails state) {
	outer := r.operands
	r.operands = max(outer, r.clock)
	defer func() { r.operands = outer }()
	switch cond.(type) {
	case *ir.Is, *ir.Compare, *ir.Has, *ir.Primitive:
		r.blurOpaque(cond)
	}
	switch cond := cond.(type) {
	case *ir.Not:
		fails, holds = r.branch(cond.X)
		return holds, fails
	case *ir.And:
		return r.all(chain(nil, cond), false)
	case *ir.Or:
		fails, holds = r.all(chain(nil, cond), true)
		return holds, fails
	case *ir.Is:
		return r.is(cond)
	case *ir.Compare:
		return r.compare(cond)
	case *ir.Has:
		return r.has(cond)
	case *ir.Present:
		return r.present(cond)
	case *ir.Matches:
		return r.matches(cond)
	case *ir.Exists:
		list := r.collection(&cond.Range)
		fails = r.state
		holds = r.member(&cond.Range, list)
		holds.dead = fails.dead
		return holds, fails
	case *ir.Opaque:
		r.opaque(cond.Parts, true)
		holds = r.state
		holds.hazy = true
		return holds, holds
	case *ir.Primitive:
		r.primitive(cond)
		return r.state, r.state
	default:
		s := r.value(cond)
		t := r.typeOf(s)
		return r.split(cond, s, types.Narrow(t, types.TrueType), t.Without(types.True))
	}
}

// chain appends the operands of a run of "and", or of "or".
func chain(operands []ir.Expr, e ir.Expr) []ir.Expr {
	var x, y ir.Expr
	var continues bool
	switch e := e.(type) {
	case *ir.And:
		x, y = e.X, e.Y
		_, continues = x.(*ir.And)
	case *ir.Or:
		x, y = e.X, e.Y
		_, continues = x.(*ir.Or)
	}
	if continues {
		return append(chain(operands, x), y)
	}
	return append(operands, x, y)
}

// all interprets "x and y and ..." or, if negated, "not x and not y and ...". Each
// operand is evaluated where those before it have held.
func (r *run) all(operands []ir.Expr, negated bool) (holds, fails state) {
	depth := len(r.enclosing)
	failed := make([]state, len(operands))
	for i, x := range operands {
		if holds, failed[i] = r.branch(x); negated {
			holds, failed[i] = failed[i], holds
		}
		r.state, r.enclosing = holds, append(r.enclosing, x)
	}
	r.enclosing = r.enclosing[:depth]
	r.merge(nil, failed...)
	return holds, r.state
}

// split returns the states in which a value has each of two types.
func (r *run) split(cond ir.Expr, s *symbol, ifHolds, ifFails *types.Type) (holds, fails state) {
	return r.fork(cond, func() { r.refine(s, ifHolds) }, func() { r.refine(s, ifFails) })
}

// fork returns the states that two refinements make of the current one.
func (r *run) fork(cond ir.Expr, ifHolds, ifFails func()) (holds, fails state) {
	before := r.state
	if r.observing {
		r.test = &test{cond.Place(), r.step}
	}
	ifHolds()
	holds, r.state = r.state, before
	ifFails()
	r.test = nil
	return holds, r.state
}

func (r *run) is(cond *ir.Is) (holds, fails state) {
	if v := r.absentAsUndefined(cond); v != nil {
		fails, holds = r.present(&ir.Present{Src: cond.Src, Var: v})
		return holds, fails
	}
	s := r.eval(cond.X)
	possible, certain := types.Never, types.Never
	for _, t := range cond.Types {
		possible, certain = types.Join(possible, r.convert(t)), types.Join(certain, r.model.Certain(t))
	}
	stated := possible
	others := make([]*symbol, len(cond.Values))
	for i, x := range cond.Values {
		others[i] = r.eval(x)
		possible = types.Join(possible, r.typeOf(others[i]))
	}
	if stated.Has(types.Unknown) || possible.Has(types.Unknown) && slices.ContainsFunc(cond.Values, hasOpaque) {
		s.examine()
		r.blur(s) // the words that were not understood may name any type
		if aspect, ok := cond.X.(*ir.Primitive); ok {
			ir.InspectExpr(aspect, r.blurAlias)
		}
		return r.state, r.state
	}
	switch {
	case stated.HasCompletion() || possible.HasCompletion() && r.typeOf(s).HasCompletion():
		s.examine()
	case possible.Has(types.Unknown) && !isCall(cond.X):
		s.examine()
	case s.implicit || s.wide.Bare().IsNever() || slices.ContainsFunc(s.inputs, func(in input) bool { return in.symbol.raw }):
		s = r.asValue(s, cond.X)
	}
	wide := stated
	for i, other := range others {
		if !r.typeOf(s).HasCompletion() && (other.implicit || other.wide.Bare().IsNever()) {
			others[i] = r.asValue(other, cond.Values[i])
		}
		others[i].examine()
		t := r.typeOf(others[i])
		if t.IsSingleton() {
			certain = types.Join(certain, t)
		}
		stated, wide = types.Join(stated, t), types.Join(wide, others[i].wide)
	}
	t := r.typeOf(s)
	if (s.implicit || r.fn.Conventions.ImplicitCompletions && t.Normal() == nil) && stated.Normal() != nil {
		return r.split(cond, s, types.Join(t.Without(types.Abrupt), types.Meet(t, stated.Flatten())), types.Meet(t, types.Minus(types.AbruptType, certain)))
	}
	if meant := r.checkPossible(cond, s, wide, others); meant != nil {
		return r.split(cond, s, meant, types.Minus(t, meant))
	}
	matching := types.Narrow(t, stated)
	if stated.Has(types.Unknown) {
		// The words that were not understood may have told the values apart.
		matching = t
	}
	if matching.IsNever() && Interchangeable(t, stated) {
		matching = stated
	}
	return r.fork(cond, func() {
		r.refine(s, matching)
		if len(others) == 1 && len(cond.Types) == 0 && !r.dead {
			if both := types.Meet(r.typeOf(others[0]), t); !both.IsNever() && !t.Has(types.Unknown) && r.refinement == Guards {
				r.learn(others[0], both)
			}
		}
	}, func() {
		r.refine(s, remaining(t, certain))
		if len(others) == 1 && t.IsSingleton() {
			r.refine(others[0], types.Minus(r.typeOf(others[0]), t))
		}
	})
}

// remaining returns what is left of a type once a test for another has failed. A
// test for "a List of ..." beside values that are no Lists is one for any List.
func remaining(t, tested *types.Type) *types.Type {
	if tested.Element() != nil && t.Element() != nil && t.Element().Has(types.Unknown) {
		if others := types.Minus(t, types.AnyList); !others.IsNever() {
			t = others
		}
	}
	return types.Minus(t, tested)
}

func (r *run) present(cond *ir.Present) (holds, fails state) {
	s := r.aliases[cond.Var.Slot].symbol
	if s == nil {
		s = r.alias(cond.Var)
	}
	t := r.typeOf(s)
	switch {
	case t.Has(types.Absent):
		// This narrows in every mode: without it, optional parameters could not be used.
		return r.fork(cond, func() { r.narrow(s, t.Without(types.Absent)) }, func() { r.narrow(s, types.AbsentType) })
	case s.wide.Has(types.Absent) && !t.Has(types.Unknown):
		fails = r.state
		fails.dead = true
		return r.state, fails
	case r.fn.Kind == ir.Builtin && t.Has(types.Undefined):
		// An argument that is not passed to a built-in function is *undefined*.
		return r.split(cond, s, t, types.Of(types.Undefined))
	default:
		return r.state, r.state
	}
}

func (r *run) matches(cond *ir.Matches) (holds, fails state) {
	s := r.value(cond.X)
	fails = r.state
	if t := r.typeOf(s); !t.Has(types.Unknown) && types.Overlaps(t, r.parseNodes) {
		r.refine(s, types.Meet(t, r.parseNodes))
	}
	r.bindInputs(cond.Children, cond.Forms)
	return r.state, fails
}

func (r *run) has(cond *ir.Has) (holds, fails state) {
	s := r.value(cond.X)
	name, named := soleName(r.typeOf(r.value(cond.Name)))
	want := r.model.Object
	if cond.What == ir.RecordField {
		want = r.anyRecord
	}
	t := r.typeOf(s)
	if !types.Overlaps(t, types.Join(r.model.Object, r.anyRecord)) {
		s = r.expect(s, want, Mismatch{Problem: Operand, Expr: cond.X, Name: "a test for a field or internal slot"})
		t = r.typeOf(s)
	}
	field := r.model.Field(name)
	if !named || field == nil {
		if named && !r.program.Incomplete && !r.program.Partial {
			r.note(Mismatch{Problem: ReadField, Expr: cond.X, Span: cond.Name.Place(), Name: name, Got: t, Bad: t, Presence: types.Undeclared, Doubtful: true}, s)
		}
		return r.state, r.state
	}
	having := t.Having(field)
	if t.Equal(types.UnknownType) && cond.What != ir.RecordField {
		having = r.model.Object.Having(field)
	}
	return r.split(cond, s, having, t.Lacking(field))
}
