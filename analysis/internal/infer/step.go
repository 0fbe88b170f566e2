package infer

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

func (r *run) block(block ir.Block) {
	for _, in := range block {
		if r.exited {
			r.exited, r.dead = false, true
		}
		if r.budget--; r.budget%64 == 0 && r.stopped() {
			r.budget = 0
		}
		if r.budget <= 0 || r.dead && !r.observing() {
			return
		}
		r.enter(in)
		r.trace.record(r, in, false)
		r.execute(in)
		r.trace.record(r, in, true)
	}
}

// enter makes an instruction the current one.
func (fr *frame) enter(in ir.Instr) {
	fr.instr, fr.step, fr.statement = in, in.Where().Step, fr.clock
	fr.clock++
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
	before, around := r.state, r.under
	var few [3]state
	ends := few[:0]
	for in := first; ; {
		r.decisions = append(r.decisions, decision{in.Cond, r.clock})
		holds, fails := r.branch(in.Cond)
		r.state, r.under = holds, r.underSlab.add(Condition{in.Cond, r.under})
		r.block(in.Then)
		ends = append(ends, r.state)
		r.state = fails
		next, chained := soleIf(in.Else)
		if !chained {
			// A chain with no final "Else" is usually meant to cover every case.
			r.unsure = r.unsure || in != first && len(in.Else) == 0
			r.block(in.Else)
			break
		}
		in = next
		r.enter(in)
		r.trace.record(r, in, false)
	}
	ends = append(ends, r.state)
	r.under = around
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
	before := r.state
	holds, otherwise := r.branch(in.Cond)
	r.decisions = append(r.decisions, decision{in.Cond, r.clock})
	r.state = before
	fails := holds.dead && !before.dead
	if r.observing() {
		fact := Assertion{Site: r.at(in.Cond), Cond: in.Cond, Fails: fails, MayFail: !otherwise.dead && !before.dead}
		if !fails {
			fact.Narrows = r.narrowedParams(holds)
		} else if s := r.subjectOf(in.Cond); s != nil {
			fact.Subject = r.valueOf(s, nil)
			fact.OfSlot = s.source != nil && types.Sub(r.typeOf(s.source), r.model.Object)
		}
		record(r.journal, fact)
	}
	r.noteAssertedParams(holds)
	r.state = holds
	r.dead = r.dead && (!fails || r.probe.atFalseAssertion)
}

// subjectOf returns the value that a simple condition is about, if an alias or
// a field of one names it.
func (fr *frame) subjectOf(cond ir.Expr) *symbol {
	switch cond := written(cond).(type) {
	case *ir.Not:
		return fr.subjectOf(cond.X)
	case *ir.Is:
		return fr.subjectOf(cond.X)
	case *ir.Has:
		return fr.subjectOf(cond.X)
	case *ir.Var:
		return fr.aliases[cond.Slot].symbol
	case *ir.Field:
		if owner, field := fr.subjectOf(cond.X), fr.model.Field(cond.Name); owner != nil && field != nil {
			if t := fr.typeOf(owner).Field(field); !t.IsNever() {
				s := fr.newSymbol(t, cond)
				s.source = owner
				return s
			}
		}
	}
	return nil
}

// narrowedParams returns the parameters of which a later state rules something out.
func (fr *frame) narrowedParams(later state) (narrowed []Narrowed) {
	for _, s := range fr.parameters {
		after := later.typeOf(s).Without(types.Unknown)
		if excluded := types.Misfit(fr.typeOf(s).Without(types.Absent), after); !excluded.IsNever() {
			narrowed = append(narrowed, Narrowed{Value: fr.valueOf(s, nil), To: after, Excluded: excluded})
		}
	}
	return narrowed
}

func (r *run) insert(in *ir.Insert) {
	list := r.operand(in.List, types.Join(types.AnyList, r.model.Atoms), "Append")
	want := declaredElement(list)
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
	element, demand := r.expect(element, in.X, want)
	record(r.journal, Element{Demand: demand, List: in.List, Followed: list.local})
	r.grow(list, r.typeOf(element))
}

// declaredElement returns what a header or a table says that a List holds. The default
// that steps give to a parameter takes that parameter's place, so it holds the same.
func declaredElement(list *symbol) *types.Type {
	if i := slices.IndexFunc(list.inputs, func(in input) bool { return in.symbol.param != nil }); i >= 0 && list.expr == nil {
		if param := list.inputs[i].symbol; param.param.Optional {
			list = param
		}
	}
	if declared := list.declaredType.Element(); declared != nil && (list.param != nil || list.source != nil) && !declared.IsNever() {
		return declared
	}
	return types.UnknownType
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
