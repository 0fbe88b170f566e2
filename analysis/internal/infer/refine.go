package infer

import (
	"math/bits"
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
)

// A fork says that one of its cases holds. It is the general form of a type
// guard: once a subject narrows so that some cases cannot hold, what the others
// say of the other subjects is known.
type fork struct {
	subjects []*symbol
	cases    []forkCase
}

type forkCase struct {
	types []*types.Type // by subject; nil says nothing
	forks []*fork       // that hold in this case only
}

// maxChain bounds how far one conclusion leads to another.
const maxChain = 8

// narrow gives a symbol a smaller type, and draws the conclusions for the
// symbols that links and forks tie to it. No value at all makes the state dead.
func (mem *memory) narrow(s *symbol, t *types.Type) {
	if t.Equal(mem.typeOf(s)) || mem.chain > maxChain {
		return
	}
	if t.IsNever() {
		mem.dead = true
		mem.set(s, types.UnknownType)
		return
	}
	mem.set(s, t)
	mem.chain++
	for _, l := range mem.links {
		if l.child == s || l.parent == s {
			mem.follow(l, s)
		}
	}
	for _, f := range mem.forks {
		if column := slices.Index(f.subjects, s); column >= 0 {
			mem.resolve(f, column)
		}
	}
	mem.chain--
}

// follow carries the narrowing of one end of a link to the other.
func (mem *memory) follow(l link, narrowed *symbol) {
	parent, child := mem.typeOf(l.parent), mem.typeOf(l.child)
	switch {
	case l.field.Derived && !isCompletionField(l.field):
	case l.field == normalValue && parent.Has(types.Abrupt):
	case l.parent.within != nil && mem.typeOf(l.parent.within).Has(types.Abrupt):
	case narrowed == l.child:
		mem.narrow(l.parent, holding(parent, l.field, child, l.parent.implicit))
	case !child.Has(types.Unknown):
		if held := mem.held(parent, l.field, l.parent.implicit); !held.IsNever() {
			mem.narrow(l.child, types.Meet(child, held))
		}
	}
}

// resolve drops the cases of a fork that one subject's type rules out.
func (mem *memory) resolve(f *fork, column int) {
	t := mem.typeOf(f.subjects[column])
	left := mem.cases.without(f.cases, func(c forkCase) bool { return excludes(t, c.types[column]) })
	if len(left) == len(f.cases) || !slices.Contains(mem.forks, f) {
		return
	}
	mem.forks, mem.resolved = mem.forkLists.without(mem.forks, func(g *fork) bool { return g == f }), mem.forkLists.with(mem.resolved, f)
	if len(left) == 0 {
		mem.dead = true
		return
	}
	mem.assume(mem.forkSlab.add(fork{f.subjects, left}))
}

// excludes reports whether a subject's type rules out what a case says of it, which
// may be nil. What is unknown of a call's result is never an abrupt completion.
func excludes(t, inCase *types.Type) bool {
	switch {
	case inCase == nil:
		return false
	case inCase.Only(types.Abrupt):
		return !t.Has(inCase.Bits())
	default:
		return !types.Overlaps(t, inCase)
	}
}

// assume adds a fork to the state, with what all its cases have in common.
func (mem *memory) assume(f *fork) {
	if len(f.cases) > 1 {
		mem.forks = mem.forkLists.with(mem.forks, f)
	} else if len(f.cases[0].forks) > 0 {
		mem.forks = mem.forkLists.with(mem.forks, f.cases[0].forks...)
	}
	for column, s := range f.subjects {
		if t := f.common(column); t != nil {
			mem.learn(s, t)
		}
	}
	if len(f.cases) == 1 {
		for _, inner := range f.cases[0].forks {
			for column := range inner.subjects {
				mem.resolve(inner, column)
			}
		}
	}
}

// common returns the type that a subject has in every case, or nil.
func (f *fork) common(column int) *types.Type {
	all := types.Never
	for _, c := range f.cases {
		if c.types[column] == nil {
			return nil
		}
		all = types.Join(all, c.types[column])
	}
	return all
}

// learn narrows a symbol by a conclusion, rather than by a test in the text. A
// broad conclusion leaves an unknown value unknown: that it is no Symbol gives
// no ground to report that it may be *undefined*.
func (mem *memory) learn(s *symbol, t *types.Type) {
	old := mem.typeOf(s)
	switch {
	case !old.Has(types.Unknown):
		mem.narrow(s, types.Meet(old, t))
	case types.Sub(t, old):
		mem.narrow(s, t)
	case !t.Has(types.Unknown) && bits.OnesCount32(uint32(t.Families())) <= 2:
		mem.narrow(s, types.Narrow(old, t))
	default:
		mem.narrow(s, old.Without(types.Absent&^t.Bits()))
	}
}

// refine narrows a symbol by a test in the text.
func (mem *memory) refine(s *symbol, t *types.Type) {
	if mem.refinement != NoRefinement {
		mem.narrow(s, t)
	}
}

// succeeded narrows a symbol after an operation that needs it to have a type.
func (mem *memory) succeeded(s *symbol, t *types.Type) {
	if mem.refinement == Guards && !t.IsNever() {
		mem.endingNoPath(func() { mem.narrow(s, t) })
	}
}

// endingNoPath draws a conclusion that must not make the steps after it unreachable,
// since it comes from a step that may be wrong and not from a test.
func (mem *memory) endingNoPath(conclude func()) {
	dead := mem.dead
	conclude()
	mem.dead = dead
}

// involved reports whether narrowing a symbol may narrow another.
func (st *state) involved(s *symbol) bool {
	return slices.ContainsFunc(st.links, func(l link) bool { return l.parent == s || l.child == s }) ||
		slices.ContainsFunc(st.forks, func(f *fork) bool { return slices.Contains(f.subjects, s) })
}
