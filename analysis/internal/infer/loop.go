package infer

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// maxPasses is the number of passes after which what still changes in a loop or
// a cycle of calls is given up as unknown.
const maxPasses = 10

// loop runs pass from the head of a loop until the head's state includes the
// state in which a pass ends. pass returns the state in which the loop is left.
// Only the last pass's facts are kept. It returns the state in which that pass ends, for leaveLoop.
func (r *run) loop(pass func() (exit state)) (end state) {
	// The forks outlast the loop, so they keep only what no write in it can undo.
	r.rewriteForks(func(_ *symbol, t *types.Type) *types.Type { return escaped(t.Stable()) })
	head, start := r.state, r.clock
	recorded := r.recorded()
	for n := 0; ; n++ {
		r.rewind(recorded)
		exit := pass()
		end = r.state
		r.state = head
		if end.dead && n == 0 && r.lenient(unfinishedLoop) && r.widenAssigned(end) {
			continue
		}
		if end.exited || end.dead || r.budget <= 0 || !r.widen(end, start, n >= maxPasses) {
			r.state = exit
			return end
		}
		head = r.state
	}
}

// widenAssigned keeps a test of an alias that the body assigns from being called
// impossible only because the body is not seen to end. It reports whether there is one.
func (mem *memory) widenAssigned(end state) (some bool) {
	for slot, b := range mem.aliases {
		if next := end.aliases[slot].symbol; b.symbol != nil && next != nil && next != b.symbol {
			b.symbol.declaredType, some = types.Join(b.symbol.declaredType, next.declaredType).With(types.Unknown), true
		}
	}
	return some
}

// widen enlarges the current state, a loop's head, to include the state at the
// end of its body, and reports whether that changed it. Symbols younger than
// start stand for the values of the aliases that the loop assigns.
func (mem *memory) widen(end state, start int32, giveUp bool) (changed bool) {
	head, newest := mem.state, mem.clock
	for _, f := range changedSince(make([]*typing, 0, 16), sharedTypings(head.typings, end.typings), []state{end}) {
		s := f.symbol
		if !mem.visible(s, []state{head}) || s.age > newest {
			continue
		}
		if old, next := head.typeOf(s), end.typeOf(s); !isSettled(old, next, giveUp) {
			mem.set(s, widened(old, next, giveUp))
			changed = true
		}
	}
	for slot, b := range head.aliases {
		next := end.aliases[slot].symbol
		redeclared := !b.scoped && end.aliases[slot].declared != b.declared
		if b.symbol == nil || next == nil || next == b.symbol || redeclared {
			continue
		}
		old, now := mem.typeOf(b.symbol), end.typeOf(next)
		own := b.symbol.age > start && b.symbol.inputs != nil
		if own && isSettled(old, now, giveUp) && b.symbol.covers(next) {
			b.symbol.declaredType = types.Join(b.symbol.declaredType, next.declaredType)
			b.symbol.inputs = append(b.symbol.inputs, input{next, now})
			if b.symbol.examined {
				next.examine()
			}
			continue
		}
		b.symbol = mem.merged(widened(old, now, giveUp), []input{{b.symbol, old}, {next, now}})
		b.symbol.looped = true
		mem.bind(slot, b)
		changed = true
	}
	mem.links = mem.linkSlab.without(mem.links, func(l link) bool { return !slices.Contains(end.links, l) })
	return changed || len(mem.links) != len(head.links)
}

func widened(old, next *types.Type, giveUp bool) *types.Type {
	if giveUp {
		return types.UnknownType.With(old.Bits() & types.Absent)
	}
	return types.Widen(old, next)
}

// isSettled reports whether the type at a loop's head need not grow for that at its end.
func isSettled(old, next *types.Type, giveUp bool) bool {
	unknown := old.Equal(types.UnknownType) || giveUp && old.Has(types.Unknown)
	return unknown || types.Sub(next, old) || widened(old, next, giveUp).Equal(old)
}

// covers reports whether a symbol claims nothing, its type aside, that is untrue of another.
func (s *symbol) covers(other *symbol) bool {
	return (s.implicit || !other.implicit) && (other.local || !s.local)
}

// leaveLoop binds the aliases that the body declares, which have a value after
// the loop only if the body ran.
func (mem *memory) leaveLoop(end state) {
	for slot, b := range end.aliases {
		mine := mem.aliases[slot]
		if b.symbol == nil || mine.symbol != nil && (mine.scoped || b.declared == mine.declared) {
			continue
		}
		t := end.typeOf(b.symbol).Stable()
		inputs := []input{{b.symbol, t}}
		if mine.symbol != nil {
			inputs = append(inputs, input{mine.symbol, mem.typeOf(mine.symbol)})
			t = types.Join(t, inputs[1].typ)
		} else {
			t = t.With(types.Absent)
		}
		s := mem.merged(t, inputs)
		s.unsure = true
		mem.bind(slot, binding{symbol: s, declared: b.declared})
	}
}

func (r *run) repeat(in *ir.Repeat) {
	end := r.loop(func() state {
		r.enter(in)
		exit := r.state
		exit.exited = true
		if in.Cond != nil {
			r.state, exit = r.branch(in.Cond)
		}
		r.block(in.Body)
		return exit
	})
	if in.Cond != nil && !end.exited && !end.dead {
		// What the body declares is seen after the loop as it is once the condition fails.
		// This test is not of the first turn, so it leaves neither facts nor a trace.
		exit, recorded, trace := r.state, r.recorded(), r.trace
		r.state, r.trace = end, nil
		r.enter(in)
		if _, last := r.branch(in.Cond); !last.dead {
			end = last
		}
		r.state, r.trace = exit, trace
		r.rewind(recorded)
	}
	r.leaveLoop(end)
}

func (r *run) forEach(in *ir.ForEach) {
	list := r.collection(&in.Range)
	r.iterated = append(r.iterated, list)
	defer func() { r.iterated = r.iterated[:len(r.iterated)-1] }()
	r.leaveLoop(r.loop(func() state {
		r.enter(in)
		exit := r.state
		if in.Var != nil {
			record(r.journal, r.declaration(in.Var))
		}
		r.state = r.member(&in.Range, list)
		r.block(in.Body)
		if before := exit.aliases[in.Var.Slot]; before.symbol != nil {
			r.bind(in.Var.Slot, before)
		}
		return exit
	}))
}

// collection evaluates the List of a range, if it has one.
func (ev *evaluator) collection(in *ir.Range) *symbol {
	if in.In == nil {
		return nil
	}
	return ev.operand(in.In, ev.sequences, "For each")
}

// member binds the alias of a range to one of its values, and returns the
// state in which the range's condition holds.
func (ev *evaluator) member(in *ir.Range, list *symbol) state {
	t := types.UnknownType
	if list != nil {
		t = elementOf(ev.typeOf(list))
	}
	if in.Type != nil {
		stated := ev.model.Convert(in.Type)
		if both := types.Narrow(t, stated); !both.IsNever() && (!t.Has(types.Unknown) || !stated.Equal(ev.anyRecord)) {
			t = both
		} else if both.IsNever() {
			if list != nil {
				elements := ev.valueOf(list, in.In)
				elements.Type = t
				record(ev.journal, Elements{Demand{Site: ev.at(in.In), Value: elements, Want: stated, Misfit: t}})
			}
			t = stated
		}
	}
	if in.Var != nil {
		s := ev.newSymbol(t, in.Var)
		s.declaredType, s.source = types.Join(t, types.UnknownType), list
		ev.bind(in.Var.Slot, binding{symbol: s, declared: ev.step})
	}
	if in.Such == nil {
		return ev.state
	}
	holds, _ := ev.branch(in.Such)
	return holds
}

// elementOf returns the elements of the Lists in a type. Steps out of sight
// may have added to a List that looks empty.
func elementOf(t *types.Type) *types.Type {
	element := t.Element()
	switch {
	case element == nil || element.IsNever():
		return types.UnknownType
	case t.Has(types.Unknown):
		return element.With(types.Unknown)
	default:
		return element
	}
}
