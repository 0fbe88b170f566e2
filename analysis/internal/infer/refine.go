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
func (r *run) narrow(s *symbol, t *types.Type) {
	if t.Equal(r.typeOf(s)) || r.chain > maxChain {
		return
	}
	if t.IsNever() {
		r.dead = true
		r.set(s, types.UnknownType)
		return
	}
	r.set(s, t)
	r.chain++
	for _, l := range r.links {
		if l.child == s || l.parent == s {
			r.follow(l, s)
		}
	}
	for _, f := range r.forks {
		if column := slices.Index(f.subjects, s); column >= 0 {
			r.resolve(f, column)
		}
	}
	r.chain--
}

// follow carries the narrowing of one end of a link to the other.
func (r *run) follow(l link, narrowed *symbol) {
	parent, child := r.typeOf(l.parent), r.typeOf(l.child)
	switch {
	case l.field.Derived && !isCompletionField(l.field):
	case l.field == normalValue && parent.Has(types.Abrupt):
	case l.parent.within != nil && r.typeOf(l.parent.within).Has(types.Abrupt):
	case narrowed == l.child:
		r.narrow(l.parent, holding(parent, l.field, child, l.parent.implicit))
	case !child.Has(types.Unknown):
		if held := r.held(parent, l.field, l.parent.implicit); !held.IsNever() {
			r.narrow(l.child, types.Meet(child, held))
		}
	}
}

// resolve drops the cases of a fork that one subject's type rules out.
func (r *run) resolve(f *fork, column int) {
	t := r.typeOf(f.subjects[column])
	left := without(f.cases, func(c forkCase) bool { return excludes(t, c.types[column]) })
	if len(left) == len(f.cases) || !slices.Contains(r.forks, f) {
		return
	}
	r.forks, r.resolved = without(r.forks, func(g *fork) bool { return g == f }), append(slices.Clip(r.resolved), f)
	if len(left) == 0 {
		r.dead = true
		return
	}
	r.assume(&fork{f.subjects, left})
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
func (r *run) assume(f *fork) {
	if len(f.cases) > 1 {
		r.forks = append(slices.Clip(r.forks), f)
	} else {
		r.forks = append(slices.Clip(r.forks), f.cases[0].forks...)
	}
	for column, s := range f.subjects {
		if t := f.common(column); t != nil {
			r.learn(s, t)
		}
	}
	if len(f.cases) == 1 {
		for _, inner := range f.cases[0].forks {
			for column := range inner.subjects {
				r.resolve(inner, column)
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
func (r *run) learn(s *symbol, t *types.Type) {
	old := r.typeOf(s)
	switch {
	case !old.Has(types.Unknown):
		r.narrow(s, types.Meet(old, t))
	case types.Sub(t, old):
		r.narrow(s, t)
	case !t.Has(types.Unknown) && bits.OnesCount32(uint32(t.Families())) <= 2:
		r.narrow(s, types.Narrow(old, t))
	default:
		r.narrow(s, old.Without(types.Absent&^t.Bits()))
	}
}

// refine narrows a symbol by a test in the text.
func (r *run) refine(s *symbol, t *types.Type) {
	if r.refinement != NoRefinement {
		r.narrow(s, t)
	}
}

// succeeded narrows a symbol after an operation that needs it to have a type.
func (r *run) succeeded(s *symbol, t *types.Type) {
	if r.refinement == Guards && !t.IsNever() {
		dead := r.dead
		r.narrow(s, t)
		r.dead = dead // a mismatch ends no path
	}
}

// involved reports whether narrowing a symbol may narrow another.
func (st *state) involved(s *symbol) bool {
	return slices.ContainsFunc(st.links, func(l link) bool { return l.parent == s || l.child == s }) ||
		slices.ContainsFunc(st.forks, func(f *fork) bool { return slices.Contains(f.subjects, s) })
}
