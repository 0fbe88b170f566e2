package infer

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// A symbol stands for one value. Assigning to an alias binds it to another
// symbol, so what is known of the old one stays true.
type symbol struct {
	base *types.Type // its type where no typing says otherwise
	// declaredType is the type that the text declares or implies for it, before any
	// narrowing. A test is impossible only if it is so of this type.
	declaredType *types.Type
	age          int32
	used         int32 // the time at which an expression last had it as its value

	// within is the completion that holds the value, if it exists only where that is normal.
	within *symbol
	// validatedBy is the first step with a call that was made only to check it.
	validatedBy *ir.Step

	touched bool // some state has a typing about it
	watched bool // it is in symbols.mutables
	// implicit is set where the conventions let a value stand for a normal
	// completion of it; the type then has no normal completion.
	implicit bool
	fresh    bool // it was allocated as the symbol was made, so no older symbol is the same value
	local    bool // it was allocated during this run, so no caller knows of it
	examined bool // some step treats it as a Completion Record
	unmarked bool // it is a call's Completion Record, kept with nothing to show that it is one
	looped   bool // it is the value of an alias at the head of a loop
	mixed    bool // it has met a number of another kind
	unsure   bool // where it is absent, that may be for a reason that we cannot follow

	origin
}

// A typing gives a symbol's type from some point on. Typings form a list, newest
// first, whose tail the branches of a condition share.
type typing struct {
	symbol *symbol
	typ    *types.Type
	test   test // the condition that established it, if one did
	age    int32
	next   *typing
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
	typings  *typing
	links    []link
	forks    []*fork
	resolved []*fork // that have given way to narrower ones, and still hold

	// dead is set where the types show that control does not arrive. Such steps
	// are still checked, but add nothing to the steps after them.
	dead   bool
	exited bool // a step has returned or thrown
	// unsure is set if control may not arrive, for a reason that we cannot follow.
	unsure bool
	elided bool // steps that are not shown may have declared any alias
}

func (st *state) typeOf(s *symbol) *types.Type {
	if f := st.typingOf(s); f != nil {
		return f.typ
	}
	return s.base
}

func (st *state) typingOf(s *symbol) *typing {
	if s.touched {
		for f := st.typings; f != nil && f.age > s.age; f = f.next {
			if f.symbol == s {
				return f
			}
		}
	}
	return nil
}

func (mem *memory) bind(slot int, b binding) {
	if mem.aliases[slot] != b {
		mem.aliases = mem.bindings.with(mem.aliases)
		mem.aliases[slot] = b
	}
}

// rebind gives every alias of one value another.
func (mem *memory) rebind(old, s *symbol) {
	for slot, b := range mem.aliases {
		if b.symbol == old {
			b.symbol = s
			mem.bind(slot, b)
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

func (mem *memory) link(parent *symbol, field *types.Field, child *symbol) {
	mem.links = mem.linkSlab.with(mem.links, link{parent, field, child})
}

// without returns a slice without the elements that drop selects, and leaves
// the original as it was.
func without[T any](all []T, drop func(T) bool) []T {
	first := slices.IndexFunc(all, drop)
	if first < 0 {
		return all
	}
	var room [16]int
	kept := room[:0] // the indexes of those after first
	for i := first + 1; i < len(all); i++ {
		if !drop(all[i]) {
			kept = append(kept, i)
		}
	}
	left := append(make([]T, 0, first+len(kept)), all[:first]...)
	for _, i := range kept {
		left = append(left, all[i])
	}
	return left
}

// symbols makes the symbols of one algorithm, its closures included.
type symbols struct {
	*scratch
	whole    *wholeRun
	clock    int32     // ages symbols and typings
	mutables []*symbol // those whose types a write could change
}

// A memory is a state with the means to change it: it makes symbols, narrows
// them, applies writes and merges branches. It knows nothing of the text.
type memory struct {
	*Analysis
	*symbols
	state

	parameters []*symbol // then the receiver
	iterated   []*symbol // the Lists of the enclosing loops
	effects    effects

	step       *ir.Step // to which new symbols are put down
	statement  int32    // the time at which the current instruction started
	conditions []int32  // the times at which those being evaluated started
	chain      int      // how many conclusions have led to the one being drawn
}

// beginCondition keeps the operands evaluated so far in sight while branches are merged, until endCondition.
func (mem *memory) beginCondition() { mem.conditions = append(mem.conditions, mem.clock) }

func (mem *memory) endCondition() { mem.conditions = mem.conditions[:len(mem.conditions)-1] }

// newSymbol makes a symbol for the value of an expression, which may be nil.
func (mem *memory) newSymbol(t *types.Type, e ir.Expr) *symbol {
	s := mem.symbolSlab.one()
	mem.clock++
	s.base, s.declaredType, s.age, s.used, s.expr, s.step = t, t, mem.clock, mem.clock, e, mem.step
	mem.watch(s, t)
	return s
}

func (mem *memory) unknown(e ir.Expr) *symbol { return mem.newSymbol(types.UnknownType, e) }

// watch notes a symbol whose type a write could change.
func (mem *memory) watch(s *symbol, t *types.Type) {
	if t.Mutable() && !s.watched {
		s.watched = true
		mem.mutables = append(mem.mutables, s)
	}
}

// set gives a symbol a type in the current state, and concludes nothing from it.
func (mem *memory) set(s *symbol, t *types.Type) {
	mem.clock++
	s.touched = true
	mem.typings = mem.typingSlab.add(typing{symbol: s, typ: t, age: mem.clock, next: mem.typings})
	mem.watch(s, t)
}
