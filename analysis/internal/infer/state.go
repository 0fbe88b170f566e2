package infer

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// A symbol stands for one value. Assigning to an alias binds it to another
// symbol, so what is known of the old one stays true.
type symbol struct {
	base *types.Type // its type where no fact says otherwise
	// wide is the type that the text declares or implies for it, before any
	// narrowing. A test is impossible only if it is so of this type.
	wide *types.Type
	age  int32
	used int32 // the time at which an expression last had it as its value

	// within is the completion that holds the value, if it exists only where that is normal.
	within *symbol
	// vetted is the first step with a call that was made only to check it.
	vetted *ir.Step

	touched bool // some state has a fact about it
	watched bool // it is in run.mutables
	// implicit is set where the conventions let a value stand for a normal
	// completion of it; the type then has no normal completion.
	implicit bool
	fresh    bool // it was allocated as the symbol was made, so no older symbol is the same value
	local    bool // it was allocated during this run, so no caller knows of it
	examined bool // some step treats it as a Completion Record
	raw      bool // it is a call's Completion Record, kept with nothing to show that it is one
	looped   bool // it is the value of an alias at the head of a loop
	mixed    bool // it has met a number of another kind
	hazy     bool // where it is absent, that may be for a reason that we cannot follow

	origin
}

// A fact gives a symbol's type from some point on. Facts form a list, newest
// first, whose tail the branches of a condition share.
type fact struct {
	symbol *symbol
	typ    *types.Type
	test   *test // the condition that established it, if one did
	age    int32
	next   *fact
}

// A link says that a field of parent holds child.
type link struct {
	parent *symbol
	field  *types.Field
	child  *symbol
}

// A binding is the state of an alias.
type binding struct {
	symbol *symbol
	// declared is the step that declared it, or nil for what is bound on entry.
	declared *ir.Step
	// scoped is set while a Let of it would be a second one.
	scoped bool
}

// A state is what is known at one point. It is a value: its slices are copied
// before they are changed.
type state struct {
	aliases  []binding
	facts    *fact
	links    []link
	forks    []*fork
	resolved []*fork // that have given way to narrower ones, and still hold

	// dead is set where the types show that control does not arrive. Such steps
	// are still checked, but add nothing to the steps after them.
	dead   bool
	exited bool // a step has returned or thrown
	// hazy is set if control may not arrive, for a reason that we cannot follow.
	hazy   bool
	elided bool // steps that are not shown may have declared any alias
}

func (st *state) typeOf(s *symbol) *types.Type {
	if f := st.factOf(s); f != nil {
		return f.typ
	}
	return s.base
}

func (st *state) factOf(s *symbol) *fact {
	if s.touched {
		for f := st.facts; f != nil && f.age > s.age; f = f.next {
			if f.symbol == s {
				return f
			}
		}
	}
	return nil
}

func (st *state) bind(slot int, b binding) {
	st.aliases = slices.Clone(st.aliases)
	st.aliases[slot] = b
}

// rebind gives every alias of one value another.
func (st *state) rebind(old, s *symbol) {
	for slot, b := range st.aliases {
		if b.symbol == old {
			b.symbol = s
			st.bind(slot, b)
		}
	}
}

func (st *state) linked(parent *symbol, field *types.Field) *symbol {
	for _, l := range st.links {
		if l.parent == parent && l.field == field {
			return l.child
		}
	}
	return nil
}

func (st *state) link(parent *symbol, field *types.Field, child *symbol) {
	st.links = append(slices.Clip(st.links), link{parent, field, child})
}

// without returns a slice without the elements that drop selects, and leaves
// the original as it was.
func without[T any](all []T, drop func(T) bool) []T {
	if !slices.ContainsFunc(all, drop) {
		return all
	}
	return slices.DeleteFunc(slices.Clone(all), drop)
}

// newSymbol makes a symbol for the value of an expression, which may be nil.
func (r *run) newSymbol(t *types.Type, e ir.Expr) *symbol {
	if len(r.slab) == 0 {
		r.slab = make([]symbol, min(8+int(r.clock)/2, 64))
	}
	s := &r.slab[0]
	r.slab = r.slab[1:]
	r.clock++
	s.base, s.wide, s.age, s.used, s.expr, s.step = t, t, r.clock, r.clock, e, r.step
	r.watch(s, t)
	return s
}

func (r *run) unknown(e ir.Expr) *symbol { return r.newSymbol(types.UnknownType, e) }

// watch notes a symbol whose type a write could change.
func (r *run) watch(s *symbol, t *types.Type) {
	if t.Mutable() && !s.watched {
		s.watched = true
		r.mutables = append(r.mutables, s)
	}
}

// set gives a symbol a type in the current state, and concludes nothing from it.
func (r *run) set(s *symbol, t *types.Type) {
	r.clock++
	s.touched = true
	r.facts = &fact{symbol: s, typ: t, test: r.test, age: r.clock, next: r.facts}
	r.watch(s, t)
}
