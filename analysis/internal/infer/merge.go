package infer

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// merge makes the current state the join of the states in which some branches
// end. What tells the branches apart is kept as a fork. The condition that
// chose between them may be nil.
func (r *run) merge(cond ir.Expr, branches ...state) {
	var live, ghosts []state
	for _, st := range branches {
		switch {
		case st.exited:
		case st.dead:
			ghosts = append(ghosts, st)
		default:
			live = append(live, st)
		}
	}
	if len(live) == 0 {
		live, ghosts = ghosts, nil
	}
	if len(live) == 0 {
		r.state = branches[0]
		return
	}
	r.state = live[0]
	if len(live) > 1 {
		live = r.splitByFlags(live)
		r.state = live[0]
		r.join(cond, live)
	}
	for _, st := range ghosts {
		r.haunt(st)
	}
}

// splitByFlags splits each branch that has left the result of a guard in an alias,
// so that a test of the alias after the merge still narrows what was guarded.
func (r *run) splitByFlags(live []state) []state {
	for i := range live {
		for slot, b := range live[i].aliases {
			if b.symbol == nil || b.symbol == live[(i+1)%len(live)].aliases[slot].symbol ||
				!live[i].typeOf(b.symbol).Equal(types.BooleanType) || !live[i].involved(b.symbol) {
				continue
			}
			r.state = live[i]
			r.narrow(b.symbol, types.TrueType)
			holds := r.state
			r.state = live[i]
			if r.narrow(b.symbol, types.FalseType); !holds.dead && !r.dead {
				live = append(live, r.state)
				live[i] = holds
			}
			break
		}
	}
	return live
}

// haunt takes from a dead branch what does not depend on its running: which
// aliases it declares, and the types that the text implies for them.
func (r *run) haunt(ghost state) {
	for slot, theirs := range ghost.aliases {
		switch mine := r.aliases[slot]; {
		case theirs == mine:
		case theirs.symbol == nil:
			r.bind(slot, binding{symbol: mine.symbol, declared: mine.declared})
		case mine.symbol == nil:
			s := r.newSymbol(types.AbsentType, nil)
			s.hazy = true
			r.bind(slot, binding{symbol: s, declared: theirs.declared})
		case mine.symbol != theirs.symbol:
			mine.symbol.wide = types.Join(mine.symbol.wide, theirs.symbol.wide)
		}
	}
}

func (r *run) join(cond ir.Expr, live []state) {
	for _, st := range live[1:] {
		r.facts = sharedFacts(r.facts, st.facts)
		r.links = without(r.links, func(l link) bool { return !slices.Contains(st.links, l) })
		r.forks = without(r.forks, func(f *fork) bool { return !slices.Contains(st.forks, f) })
		r.hazy, r.elided = r.hazy && st.hazy, r.elided || st.elided
	}
	r.restoreForks(live)
	shared, outer := r.facts, r.test
	f := &fork{cases: make([]forkCase, len(live))}
	column := func(s *symbol, each []*types.Type) {
		if !slices.ContainsFunc(each, func(t *types.Type) bool { return !t.Equal(each[0]) }) {
			return
		}
		f.subjects = append(f.subjects, s)
		for i, t := range each {
			f.cases[i].types = append(f.cases[i].types, t)
		}
	}
	each := make([]*types.Type, len(live))
	for _, changed := range changedSince(shared, live) {
		s := changed.symbol
		if !r.visible(s, live) {
			continue
		}
		for i := range live {
			each[i] = live[i].typeOf(s)
		}
		r.test = changed.test
		r.rejoin(s, each)
		column(s, each)
	}
	r.test = outer
	for slot, first := range live[0].aliases {
		if !slices.ContainsFunc(live, func(st state) bool { return st.aliases[slot] != first }) {
			continue
		}
		b, merged := r.joinAlias(cond, slot, live, each)
		r.bind(slot, b)
		if merged {
			column(b.symbol, each)
		}
	}
	if r.refinement != Guards || len(f.subjects) < 2 {
		return
	}
	for i, st := range live {
		f.cases[i].forks = without(st.forks, func(g *fork) bool { return slices.Contains(r.forks, g) })
	}
	r.forks = append(slices.Clip(r.forks), f)
}

// restoreForks brings back the forks that held before the branches, and that only
// a branch's own condition has resolved.
func (r *run) restoreForks(live []state) {
	r.resolved = without(r.resolved, func(f *fork) bool {
		return slices.ContainsFunc(live, func(st state) bool { return !slices.Contains(st.resolved, f) })
	})
	for _, st := range live {
		for _, f := range st.resolved {
			known := func(st state) bool { return slices.Contains(st.forks, f) || slices.Contains(st.resolved, f) }
			if slices.Contains(r.forks, f) || slices.ContainsFunc(live, func(st state) bool { return !known(st) }) || r.decided(f) {
				continue
			}
			r.forks, r.resolved = append(slices.Clip(r.forks), f), without(r.resolved, func(g *fork) bool { return g == f })
		}
	}
}

// decided reports whether what is known of its subjects rules out some case of a fork.
func (r *run) decided(f *fork) bool {
	return slices.ContainsFunc(f.cases, func(c forkCase) bool {
		for column, t := range c.types {
			if excludes(r.typeOf(f.subjects[column]), t) {
				return true
			}
		}
		return false
	})
}

// visible reports whether the steps after a merge can learn anything of a symbol
// that has changed in some branch.
func (r *run) visible(s *symbol, live []state) bool {
	for slot, b := range live[0].aliases {
		if b.symbol == s && !slices.ContainsFunc(live, func(st state) bool { return st.aliases[slot].symbol != s }) {
			return true
		}
	}
	// A branch's own forks live on, and may speak of the value as a write has left it.
	if s.base.Mutable() && slices.ContainsFunc(live, func(st state) bool { return st.involved(s) }) {
		return true
	}
	return slices.Contains(r.iterated, s) || s.used > r.statement && s.age <= r.operands || slices.Contains(r.parameters, s) || r.involved(s)
}

// rejoin gives a symbol the join of the types that it has in some branches.
func (r *run) rejoin(s *symbol, each []*types.Type) {
	before, all := r.typeOf(s), joinAll(each)
	if before.Has(types.Unknown) && all.Has(types.Unknown) {
		// That one branch tested an unknown value does not show what it may be.
		all = before.Without(types.Absent &^ all.Bits())
	}
	if !all.Equal(before) {
		r.set(s, all)
	}
}

// joinAlias returns the binding of an alias after a merge. If that is a new
// symbol, it stores the type from each branch in each.
func (r *run) joinAlias(cond ir.Expr, slot int, live []state, each []*types.Type) (b binding, merged bool) {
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
	var inputs []input
	hazy := false
	for i := range live {
		st := &live[i]
		if s := st.aliases[slot].symbol; s != nil {
			each[i] = st.typeOf(s)
			inputs = append(inputs, input{s, each[i]})
		} else {
			each[i], hazy = types.AbsentType, hazy || st.hazy || st.elided
		}
	}
	if slices.ContainsFunc(inputs, func(in input) bool { return in.symbol.implicit }) {
		for i := range each {
			each[i] = each[i].Flatten()
		}
	}
	b.symbol = r.merged(joinAll(each), inputs)
	b.symbol.hazy, b.symbol.choice = b.symbol.hazy || hazy, cond
	return b, true
}

// merged makes the symbol of a value that is one of several.
func (r *run) merged(t *types.Type, inputs []input) *symbol {
	s := r.newSymbol(t, nil)
	s.inputs, s.local = inputs, true
	for _, in := range inputs {
		s.wide = types.Join(s.wide, in.symbol.wide)
		s.implicit, s.local = s.implicit || in.symbol.implicit, s.local && in.symbol.local
		s.hazy = s.hazy || in.symbol.hazy && in.typ.Has(types.Absent)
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

// sharedFacts returns the longest tail that two lists of facts share.
func sharedFacts(a, b *fact) *fact {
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

// changedSince returns one fact for each symbol that any of the states knows
// more of than a shared tail does.
func changedSince(shared *fact, states []state) []*fact {
	var changed []*fact
	for _, st := range states {
		for f := st.facts; f != shared; f = f.next {
			if !slices.ContainsFunc(changed, func(g *fact) bool { return g.symbol == f.symbol }) {
				changed = append(changed, f)
			}
		}
	}
	return changed
}
