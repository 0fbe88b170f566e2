package infer

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// patience is the number of passes after which what still changes in a loop or
// a cycle of calls is given up as unknown.
const patience = 10

// loop runs pass from the head of a loop until the head's state includes the
// state in which a pass ends. pass returns the state in which the loop is left.
// Only the last pass's mismatches are kept.
func (r *run) loop(pass func() (exit state)) {
	// The forks outlast the loop, so they keep only what no write in it can undo.
	r.rewriteForks(func(_ *symbol, t *types.Type) *types.Type { return escaped(t.Stable()) })
	head, start := r.state, r.clock
	found, unwrapped := len(r.found), len(r.raw)
	for n := 0; ; n++ {
		r.found, r.raw = r.found[:found], r.raw[:unwrapped]
		exit := pass()
		end := r.state
		r.state = head
		if end.dead && n == 0 && r.doubtAssigned(end) {
			continue
		}
		if end.exited || end.dead || r.fuel <= 0 || !r.widen(end, start, n >= patience) {
			r.state = exit
			r.leaveLoop(end)
			return
		}
		head = r.state
	}
}

// doubtAssigned keeps a test of an alias that the body assigns from being called
// impossible only because the body is not seen to end. It reports whether there is one.
func (r *run) doubtAssigned(end state) (some bool) {
	for slot, b := range r.aliases {
		if next := end.aliases[slot].symbol; b.symbol != nil && next != nil && next != b.symbol {
			b.symbol.wide, some = types.Join(b.symbol.wide, next.wide).With(types.Unknown), true
		}
	}
	return some
}

// widen enlarges the current state, a loop's head, to include the state at the
// end of its body, and reports whether that changed it. Symbols younger than
// start stand for the values of the aliases that the loop assigns.
func (r *run) widen(end state, start int32, giveUp bool) (changed bool) {
	head, newest := r.state, r.clock
	grow := func(old, next *types.Type) *types.Type {
		if giveUp {
			return types.UnknownType.With(old.Bits() & types.Absent)
		}
		return types.Widen(old, next)
	}
	settled := func(old, next *types.Type) bool {
		return types.Sub(next, old) || old.Equal(types.UnknownType) || giveUp && old.Has(types.Unknown)
	}
	for _, f := range changedSince(sharedFacts(head.facts, end.facts), []state{end}) {
		s := f.symbol
		if !r.visible(s, []state{head}) || s.age > newest {
			continue
		}
		if old, next := head.typeOf(s), end.typeOf(s); !settled(old, next) && !grow(old, next).Equal(old) {
			r.set(s, grow(old, next))
			changed = true
		}
	}
	for slot, b := range head.aliases {
		next := end.aliases[slot].symbol
		if b.symbol == nil || next == nil || next == b.symbol || !b.scoped && end.aliases[slot].declared != b.declared {
			continue
		}
		old, now := r.typeOf(b.symbol), end.typeOf(next)
		own := b.symbol.age > start && b.symbol.inputs != nil
		if own && (settled(old, now) || grow(old, now).Equal(old)) && (b.symbol.implicit || !next.implicit) && (next.local || !b.symbol.local) {
			b.symbol.wide = types.Join(b.symbol.wide, next.wide)
			b.symbol.inputs = append(b.symbol.inputs, input{next, now})
			if b.symbol.examined {
				next.examine()
			}
			continue
		}
		b.symbol = r.merged(grow(old, now), []input{{b.symbol, old}, {next, now}})
		b.symbol.looped = true
		r.bind(slot, b)
		changed = true
	}
	r.links = without(r.links, func(l link) bool { return !slices.Contains(end.links, l) })
	return changed || len(r.links) != len(head.links)
}

// leaveLoop binds the aliases that the body declares, which have a value after
// the loop only if the body ran.
func (r *run) leaveLoop(end state) {
	for slot, b := range end.aliases {
		mine := r.aliases[slot]
		if b.symbol == nil || mine.symbol != nil && (mine.scoped || b.declared == mine.declared) {
			continue
		}
		t := end.typeOf(b.symbol).Stable()
		inputs := []input{{b.symbol, t}}
		if mine.symbol != nil {
			inputs = append(inputs, input{mine.symbol, r.typeOf(mine.symbol)})
			t = types.Join(t, inputs[1].typ)
		} else {
			t = t.With(types.Absent)
		}
		s := r.merged(t, inputs)
		s.hazy = true
		r.bind(slot, binding{symbol: s, declared: b.declared})
	}
}

func (r *run) repeat(in *ir.Repeat) {
	r.loop(func() state {
		r.enter(in)
		exit := r.state
		exit.exited = true
		if in.Cond != nil {
			r.state, exit = r.branch(in.Cond)
		}
		r.block(in.Body)
		return exit
	})
}

func (r *run) forEach(in *ir.ForEach) {
	list := r.collection(&in.Range)
	r.iterated = append(r.iterated, list)
	defer func() { r.iterated = r.iterated[:len(r.iterated)-1] }()
	r.loop(func() state {
		r.enter(in)
		exit := r.state
		r.declareTwice(in.Var, nil)
		r.state = r.member(&in.Range, list)
		r.block(in.Body)
		if before := exit.aliases[in.Var.Slot]; before.symbol != nil {
			r.bind(in.Var.Slot, before)
		}
		return exit
	})
}

// collection evaluates the List of a range, if it has one.
func (r *run) collection(in *ir.Range) *symbol {
	if in.In == nil {
		return nil
	}
	return r.operand(in.In, r.sequences, "For each")
}

// member binds the alias of a range to one of its values, and returns the
// state in which the range's condition holds.
func (r *run) member(in *ir.Range, list *symbol) state {
	t := types.UnknownType
	if list != nil {
		t = elementOf(r.typeOf(list))
	}
	if in.Type != nil {
		stated := r.model.Convert(in.Type)
		if both := types.Narrow(t, stated); !both.IsNever() && (!t.Has(types.Unknown) || !stated.Equal(r.anyRecord)) {
			t = both
		} else if both.IsNever() {
			if list != nil {
				r.note(Mismatch{Problem: ElementType, Expr: in.In, Span: in.In.Place(), Got: t, Want: stated, Bad: t}, list)
			}
			t = stated
		}
	}
	if in.Var != nil {
		s := r.newSymbol(t, in.Var)
		s.wide, s.source = types.Join(t, types.UnknownType), list
		r.bind(in.Var.Slot, binding{symbol: s, declared: r.step})
	}
	if in.Such == nil {
		return r.state
	}
	holds, _ := r.branch(in.Such)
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
