package infer

import (
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

func (r *run) block(block ir.Block) {
	for _, in := range block {
		if r.exited {
			r.exited, r.dead = false, true
		}
		if r.fuel--; r.fuel%64 == 0 && r.stopped() {
			r.fuel = 0
		}
		if r.fuel <= 0 || r.dead && !r.observing {
			return
		}
		r.enter(in)
		r.trace.record(r, in, false)
		r.execute(in)
		r.trace.record(r, in, true)
	}
}

// enter makes an instruction the current one.
func (r *run) enter(in ir.Instr) {
	r.instr, r.step, r.statement, r.operands = in, in.Where().Step, r.clock, 0
	r.clock++
}

func (r *run) execute(in ir.Instr) {
	switch in := in.(type) {
	case *ir.Let:
		r.let(in)
	case *ir.Set:
		r.assign(in)
	case *ir.Perform:
		r.perform(in.X)
	case *ir.If:
		r.conditional(in)
	case *ir.Repeat:
		r.repeat(in)
	case *ir.ForEach:
		r.forEach(in)
	case *ir.Return:
		r.ret(in)
	case *ir.Throw:
		r.throw(in)
	case *ir.Assert:
		r.assert(in)
	case *ir.Unreachable:
		r.exited = true
	case *ir.Insert:
		r.insert(in)
	case *ir.Install:
		r.install(in)
	case *ir.OpaqueStep:
		r.opaqueStep(in)
	}
}

// conditional interprets an If with all its "Else if" steps, and merges their
// branches at once.
func (r *run) conditional(first *ir.If) {
	before, depth := r.state, len(r.enclosing)
	var ends []state
	for in := first; ; {
		r.decisions = append(r.decisions, decision{in.Cond, r.clock})
		holds, fails := r.branch(in.Cond)
		r.state, r.enclosing = holds, append(r.enclosing, in.Cond)
		r.block(in.Then)
		ends = append(ends, r.state)
		r.state = fails
		next, chained := soleIf(in.Else)
		if !chained {
			// A chain with no final "Else" is usually meant to cover every case.
			r.hazy = r.hazy || in != first && len(in.Else) == 0
			r.block(in.Else)
			break
		}
		in = next
		r.enter(in)
		r.trace.record(r, in, false)
	}
	ends = append(ends, r.state)
	r.enclosing = r.enclosing[:depth]
	r.enter(first)
	r.merge(first.Cond, ends...)
	open := 0
	for _, st := range ends {
		if !st.exited {
			open++
		}
	}
	if open == 1 {
		r.closeScope(before)
	}
}

func soleIf(block ir.Block) (*ir.If, bool) {
	if len(block) != 1 {
		return nil, false
	}
	in, ok := block[0].(*ir.If)
	return in, ok
}

func (r *run) assert(in *ir.Assert) {
	before, found := r.state, len(r.found)
	holds, _ := r.branch(in.Cond)
	// An assertion may well rule out what its types already do, and one that gives
	// the type of an optional parameter says that it is present.
	typing, _ := in.Cond.(*ir.Is)
	r.found = append(r.found[:found], without(r.found[found:], func(m Mismatch) bool {
		return Impossible <= m.Problem && m.Problem <= Unexpected || m.Problem == MaybeAbsent && typing != nil && typing.X == m.Expr && len(r.enclosing) > 0
	})...)
	if holds.dead && !before.dead {
		m := Mismatch{Problem: FalseAssertion, Expr: in.Cond}
		r.state = before
		subject := r.subjectOf(in.Cond)
		if subject != nil {
			m.Got = r.typeOf(subject)
			m.Bad = m.Got
			// The slots of a new object are *undefined* until they are set, whatever their types.
			m.Doubtful = subject.source != nil && types.Sub(r.typeOf(subject.source), r.model.Object) && assertsUndefined(in.Cond)
		}
		r.note(m, subject)
		r.state = holds
		r.dead = false
		return
	}
	if r.inferred && !before.dead {
		r.checkCallers(in, before, holds)
	}
	r.state = holds
}

func assertsUndefined(cond ir.Expr) bool {
	is, ok := cond.(*ir.Is)
	if !ok || len(is.Values) != 1 {
		return false
	}
	value, ok := is.Values[0].(*ir.Value)
	return ok && value.Type.Kind == ir.Undefined
}

// subjectOf returns the value that a simple condition is about, if an alias or
// a field of one names it.
func (r *run) subjectOf(cond ir.Expr) *symbol {
	switch cond := cond.(type) {
	case *ir.Not:
		return r.subjectOf(cond.X)
	case *ir.Is:
		return r.subjectOf(cond.X)
	case *ir.Has:
		return r.subjectOf(cond.X)
	case *ir.Var:
		return r.aliases[cond.Slot].symbol
	case *ir.Field:
		if owner, field := r.subjectOf(cond.X), r.model.Field(cond.Name); owner != nil && field != nil {
			if t := r.typeOf(owner).Field(field); !t.IsNever() {
				s := r.newSymbol(t, cond)
				s.source = owner
				return s
			}
		}
	}
	return nil
}

// checkCallers notes the parameters of which an assertion rules out something
// that a caller passes.
func (r *run) checkCallers(in *ir.Assert, before, holds state) {
	for _, s := range r.parameters {
		if s.param.Type != nil {
			continue
		}
		got := before.typeOf(s)
		if bad := types.Misfit(got.Without(types.Absent), holds.typeOf(s).Without(types.Unknown)); !bad.IsNever() {
			r.note(Mismatch{Problem: WeakAssertion, Expr: in.Cond, Got: got, Bad: bad, Param: s.param}, s)
		}
	}
}

func (r *run) insert(in *ir.Insert) {
	list := r.operand(in.List, types.Join(types.AnyList, r.model.Atoms), "Append")
	want := types.UnknownType
	if declared := list.wide.Element(); declared != nil && (list.param != nil || list.source != nil) && !declared.IsNever() {
		want = declared
	}
	var element *symbol
	if in.Spread {
		from := r.operand(in.X, r.sequences, "Append")
		t := r.typeOf(from)
		if t.Equal(types.ListOf(types.Never)) {
			return
		}
		element = r.newSymbol(elementOf(t), in.X)
	} else {
		element = r.stored(in.X, want)
	}
	r.grow(list, r.typeOf(r.expect(element, want, Mismatch{Problem: Element, Expr: in.X, With: in.List})))
}

func (r *run) install(in *ir.Install) {
	object := r.value(in.Object)
	for _, name := range in.Methods {
		if field := r.model.Field(name); field != nil {
			r.write(object, field, nil, types.UnknownType)
		}
	}
	if kind := r.model.Kind(in.Kind); kind != nil && kind.Exotic {
		r.replace(object, r.typeOf(object).Becoming(kind))
	}
}
