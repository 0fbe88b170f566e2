package infer

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// merge makes the current state the join of the states in which some branches
// end. What tells the branches apart is kept as a fork. The condition that
// chose between them may be nil.
func (mem *memory) merge(cond ir.Expr, branches ...state) {
	var few [3]state // most merges have no more branches, and so allocate nothing
	live, unreached := few[:0], []state(nil)
	for _, st := range branches {
		switch {
		case st.exited:
		case st.dead:
			unreached = append(unreached, st)
		default:
			live = append(live, st)
		}
	}
	if len(live) == 0 {
		live, unreached = unreached, nil
	}
	if len(live) == 0 {
		mem.state = branches[0]
		return
	}
	mem.state = live[0]
	if len(live) > 1 {
		live = mem.splitByFlags(live)
		mem.state = live[0]
		mem.join(cond, live)
	}
	for _, st := range unreached {
		mem.mergeUnreached(st)
	}
}

// splitByFlags splits each branch that has left the result of a guard in an alias,
// so that a test of the alias after the merge still narrows what was guarded.
func (mem *memory) splitByFlags(live []state) []state {
	for i := range live {
		for slot, b := range live[i].aliases {
			if b.symbol == nil || b.symbol == live[(i+1)%len(live)].aliases[slot].symbol ||
				!live[i].typeOf(b.symbol).Equal(types.BooleanType) || !live[i].involved(b.symbol) {
				continue
			}
			mem.state = live[i]
			mem.narrow(b.symbol, types.TrueType)
			holds := mem.state
			mem.state = live[i]
			if mem.narrow(b.symbol, types.FalseType); !holds.dead && !mem.dead {
				live = append(live, mem.state)
				live[i] = holds
			}
			break
		}
	}
	return live
}

// mergeUnreached takes from a dead branch what does not depend on its running: which
// aliases it declares, and the types that the text implies for them.
func (mem *memory) mergeUnreached(branch state) {
	for slot, theirs := range branch.aliases {
		switch mine := mem.aliases[slot]; {
		case theirs == mine:
		case theirs.symbol == nil:
			mem.bind(slot, binding{symbol: mine.symbol, declared: mine.declared})
		case mine.symbol == nil:
			s := mem.newSymbol(types.AbsentType, nil)
			s.unsure = true
			mem.bind(slot, binding{symbol: s, declared: theirs.declared})
		case mine.symbol != theirs.symbol:
			mine.symbol.declaredType = types.Join(mine.symbol.declaredType, theirs.symbol.declaredType)
		}
	}
}

func (mem *memory) join(cond ir.Expr, live []state) {
	for _, st := range live[1:] {
		mem.typings = sharedTypings(mem.typings, st.typings)
		mem.links = mem.linkSlab.without(mem.links, func(l link) bool { return !slices.Contains(st.links, l) })
		mem.forks = mem.forkLists.without(mem.forks, func(f *fork) bool { return !slices.Contains(st.forks, f) })
		mem.unsure, mem.elided = mem.unsure && st.unsure, mem.elided || st.elided
	}
	mem.restoreForks(live)
	shared := mem.typings
	subjects, cells := make([]*symbol, 0, 16), make([]*types.Type, 0, 48) // of the fork, column after column
	each := mem.typeLists.take(len(live))
	column := func(s *symbol) {
		if slices.ContainsFunc(each, func(t *types.Type) bool { return !t.Equal(each[0]) }) {
			subjects, cells = append(subjects, s), append(cells, each...)
		}
	}
	for _, changed := range changedSince(make([]*typing, 0, 16), shared, live) {
		s := changed.symbol
		if !mem.visible(s, live) {
			continue
		}
		for i := range live {
			each[i] = live[i].typeOf(s)
		}
		before := mem.typings
		mem.rejoin(s, each)
		mem.creditSince(before, changed.test)
		column(s)
	}
	common := mem.aliases
	for slot, first := range live[0].aliases {
		if !slices.ContainsFunc(live, func(st state) bool { return st.aliases[slot] != first }) {
			continue
		}
		b, merged := mem.joinAlias(cond, slot, live, each)
		mem.bindSince(common, slot, b)
		if merged {
			column(b.symbol)
		}
	}
	if mem.refinement != Guards || len(subjects) < 2 {
		return
	}
	f := mem.forkSlab.add(fork{mem.symbolLists.with(subjects), mem.cases.take(len(live))})
	for i, st := range live {
		f.cases[i].types = mem.typeLists.take(len(subjects))
		for j := range subjects {
			f.cases[i].types[j] = cells[j*len(live)+i]
		}
		f.cases[i].forks = mem.forkLists.without(st.forks, func(g *fork) bool { return slices.Contains(mem.forks, g) })
	}
	mem.forks = mem.forkLists.with(mem.forks, f)
}

// restoreForks brings back the forks that held before the branches, and that only
// a branch's own condition has resolved.
func (mem *memory) restoreForks(live []state) {
	mem.resolved = mem.forkLists.without(mem.resolved, func(f *fork) bool {
		return slices.ContainsFunc(live, func(st state) bool { return !slices.Contains(st.resolved, f) })
	})
	for _, st := range live {
		for _, f := range st.resolved {
			known := func(st state) bool { return slices.Contains(st.forks, f) || slices.Contains(st.resolved, f) }
			if slices.Contains(mem.forks, f) || slices.ContainsFunc(live, func(st state) bool { return !known(st) }) || mem.decided(f) {
				continue
			}
			mem.forks, mem.resolved = mem.forkLists.with(mem.forks, f), mem.forkLists.without(mem.resolved, func(g *fork) bool { return g == f })
		}
	}
}

// decided reports whether what is known of its subjects rules out some case of a fork.
func (mem *memory) decided(f *fork) bool {
	return slices.ContainsFunc(f.cases, func(c forkCase) bool {
		for column, t := range c.types {
			if excludes(mem.typeOf(f.subjects[column]), t) {
				return true
			}
		}
		return false
	})
}

// visible reports whether the steps after a merge can learn anything of a symbol
// that has changed in some branch.
func (mem *memory) visible(s *symbol, live []state) bool {
	for slot, b := range live[0].aliases {
		if b.symbol == s && !slices.ContainsFunc(live, func(st state) bool { return st.aliases[slot].symbol != s }) {
			return true
		}
	}
	// A branch's own forks live on, and may speak of the value as a write has left it.
	if s.base.Mutable() && slices.ContainsFunc(live, func(st state) bool { return st.involved(s) }) {
		return true
	}
	pendingOperand := s.used > mem.statement && len(mem.conditions) > 0 && s.age <= mem.conditions[len(mem.conditions)-1]
	return pendingOperand || slices.Contains(mem.iterated, s) || slices.Contains(mem.parameters, s) || mem.involved(s)
}

// rejoin gives a symbol the join of the types that it has in some branches.
func (mem *memory) rejoin(s *symbol, each []*types.Type) {
	before, all := mem.typeOf(s), joinAll(each)
	if before.Has(types.Unknown) && all.Has(types.Unknown) {
		// That one branch tested an unknown value does not show what it may be.
		all = knownInBoth(before, all)
	}
	if !all.Equal(before) {
		mem.set(s, all)
	}
}

// knownInBoth returns a partly unknown type without the alternatives that a later one has lost.
func knownInBoth(before, after *types.Type) *types.Type {
	if types.Sub(before, after) {
		return before
	}
	kept := types.UnknownType
	for _, part := range before.Alternatives() {
		if types.Overlaps(part, after.Without(types.Unknown)) {
			kept = types.Join(kept, part)
		}
	}
	return kept.Without(types.Absent &^ after.Bits())
}

// joinAlias returns the binding of an alias after a merge. If that is a new
// symbol, it stores the type from each branch in each.
func (mem *memory) joinAlias(cond ir.Expr, slot int, live []state, each []*types.Type) (b binding, merged bool) {
	b = live[0].aliases[slot]
	for _, st := range live[1:] {
		other := st.aliases[slot]
		merged, b.scoped = merged || other.symbol != b.symbol, b.scoped && other.scoped
		if b.declared == nil {
			b.declared = other.declared
		}
	}
	if !merged {
		return b, false
	}
	inputs := mem.inputs.take(len(live))[:0]
	unsure := false
	for i := range live {
		st := &live[i]
		if s := st.aliases[slot].symbol; s != nil {
			each[i] = st.typeOf(s)
			inputs = append(inputs, input{s, each[i]})
		} else {
			each[i], unsure = types.AbsentType, unsure || st.unsure || st.elided
		}
	}
	if slices.ContainsFunc(inputs, func(in input) bool { return in.symbol.implicit }) {
		for i := range each {
			each[i] = each[i].Flatten()
		}
	}
	b.symbol = mem.merged(joinAll(each), inputs)
	b.symbol.unsure, b.symbol.detail = b.symbol.unsure || unsure, &detail{choice: cond}
	return b, true
}

// merged makes the symbol of a value that is one of several.
func (mem *memory) merged(t *types.Type, inputs []input) *symbol {
	s := mem.newSymbol(t, nil)
	s.inputs, s.local = inputs, true
	for _, in := range inputs {
		s.declaredType = types.Join(s.declaredType, in.symbol.declaredType)
		s.implicit, s.local = s.implicit || in.symbol.implicit, s.local && in.symbol.local
		s.unsure = s.unsure || in.symbol.unsure && in.typ.Has(types.Absent)
	}
	return s
}

func joinAll(each []*types.Type) *types.Type {
	all := types.Never
	for _, t := range each {
		all = types.Join(all, t)
	}
	return all
}

// sharedTypings returns the longest tail that two lists of typings share.
func sharedTypings(a, b *typing) *typing {
	for a != b {
		switch {
		case a == nil || b == nil:
			return nil
		case a.age > b.age:
			a = a.next
		default:
			b = b.next
		}
	}
	return a
}

// changedSince appends one typing for each symbol that any of the states knows
// more of than a shared tail does.
func changedSince(changed []*typing, shared *typing, states []state) []*typing {
	for _, st := range states {
		for f := st.typings; f != shared; f = f.next {
			if !slices.ContainsFunc(changed, func(g *typing) bool { return g.symbol == f.symbol }) {
				changed = append(changed, f)
			}
		}
	}
	return changed
}
