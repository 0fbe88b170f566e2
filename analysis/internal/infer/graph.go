package infer

import (
	"cmp"
	"hash/maphash"
	"slices"
	"strings"
	"sync"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// An outline is what the call graph needs of a body. It is kept between
// versions, so that an unchanged body need not be compiled.
type outline struct {
	calls      []string
	opaque     bool // some phrase did not compile, and might if the document had other names
	unmodelled int  // see Checks
}

func newOutline(body *ir.Body) outline {
	calls := make([]string, len(body.Calls))
	for i, name := range body.Calls {
		calls[i] = strings.Clone(name) // a slice would keep this version's whole text in memory
	}
	return outline{calls, slices.ContainsFunc(body.Steps, func(s *ir.Step) bool { return len(s.Opaque) > 0 }), unmodelledSteps(body)}
}

// A group is a cycle of calls, or one algorithm that is in none.
type group struct {
	members []*function // callees first, as far as a cycle allows
	height  int         // the most algorithms in any chain of groups below it
	depth   int         // the same for those above it, itself included
	once    sync.Once
	settled bool
	reused  bool // its summaries are those of the previous version
}

// A callee is all that a name in a body may refer to.
type callee struct {
	needs  []*function // those whose summaries a call uses
	digest uint64
}

var seed = maphash.MakeSeed()

func identityOf(f *ir.Func) uint64 {
	return types.Mix(types.Mix(f.Digest, maphash.String(seed, f.Title)), maphash.String(seed, f.Owner))
}

// discover outlines the checked algorithms and all that they need, in waves.
func (a *Analysis) discover(previous *Analysis) {
	seen := make([]bool, len(a.all))
	var wave, needs []*function
	reach := func(fn *function) {
		if !seen[fn.index] && fn.Compile != nil && fn.Kind != ir.Shorthand {
			seen[fn.index], wave = true, append(wave, fn)
		}
	}
	for _, fn := range a.all {
		if !fn.Library {
			reach(fn)
		}
	}
	for len(wave) > 0 {
		current := wave
		wave = nil
		a.each(current, func(fn *function) {
			var known bool
			if fn.outline, known = previous.outlineOf(fn, a); !known {
				fn.outline = newOutline(fn.Body())
			}
		})
		for _, fn := range current {
			fn.key = fn.identity
			if fn.outline.opaque {
				fn.key = types.Mix(fn.key, a.namesDigest)
			}
			needs = needs[:0]
			for _, name := range fn.outline.calls {
				c := a.callee(name)
				fn.key, needs = types.Mix(fn.key, c.digest), append(needs, c.needs...)
			}
			fn.needs = slices.Clone(needs)
			for _, needed := range fn.needs {
				reach(needed)
			}
			fn.needs = slices.DeleteFunc(fn.needs, func(needed *function) bool { return !seen[needed.index] })
		}
	}
	for _, fn := range a.all {
		if seen[fn.index] {
			a.analysed = append(a.analysed, fn)
		}
	}
}

// callee resolves a name. A call that has a contract to go by needs no summary,
// which keeps the cycles small.
func (a *Analysis) callee(name string) *callee {
	if c := a.callees[name]; c != nil {
		return c
	}
	c := &callee{}
	add := func(needed bool, funcs ...*ir.Func) {
		for _, f := range funcs {
			if f == nil {
				continue
			}
			if c.digest = types.Mix(c.digest, a.functions[f].identity); needed {
				c.needs = append(c.needs, a.functions[f])
			}
		}
	}
	add(true, a.program.Operations[name])
	if m := a.program.Methods[name]; m != nil {
		add(false, m.Abstracts...)
		add(infersMethod(m), m.Concretes...)
	}
	if op := a.directed[name]; op != nil {
		add(false, op.Header)
		add(a.function(op.Header).inferable(), append(slices.Clip(op.Cases), op.Default)...)
	}
	a.callees[name] = c
	return c
}

// findGroups divides the call graph into its strongly connected components, by
// Tarjan's method.
func (a *Analysis) findGroups() {
	order, low := make([]int, len(a.all)), make([]int, len(a.all))
	var stack []*function
	next := 0
	var visit func(fn *function)
	visit = func(fn *function) {
		next++
		order[fn.index], low[fn.index] = next, next
		at := len(stack)
		stack = append(stack, fn)
		for _, needed := range fn.needs {
			if order[needed.index] == 0 {
				visit(needed)
			}
			if needed.group == nil {
				low[fn.index] = min(low[fn.index], low[needed.index])
			}
		}
		if low[fn.index] == order[fn.index] {
			a.groups = append(a.groups, newGroup(stack[at:]))
			stack = stack[:at]
		}
	}
	for _, fn := range a.analysed {
		if order[fn.index] == 0 {
			visit(fn)
		}
	}
}

// schedule returns a member of each group, callees first, in an order in which workers seldom
// wait for each other: a large cycle comes as early as it can, and what calls it as late.
func (a *Analysis) schedule() []*function {
	order := make([]*function, len(a.groups))
	for i, g := range slices.Backward(a.groups) {
		order[i], g.depth = g.members[0], g.depth+len(g.members)
		for _, fn := range g.members {
			for _, needed := range fn.needs {
				needed.group.depth = max(needed.group.depth, g.depth)
			}
		}
	}
	slices.SortFunc(order, func(x, y *function) int {
		return cmp.Or(cmp.Compare(x.group.height-x.group.depth, y.group.height-y.group.depth), cmp.Compare(x.index, y.index))
	})
	return order
}

// newGroup makes a group of functions whose other callees have theirs, and gives
// each a key that covers the whole group and everything below it.
func newGroup(members []*function) *group {
	g := &group{}
	for _, fn := range members {
		fn.group = g
	}
	// The order must not depend on where the search came in.
	slices.SortFunc(members, func(a, b *function) int { return a.index - b.index })
	placed, key := map[*function]bool{}, uint64(0)
	var place func(fn *function)
	place = func(fn *function) {
		placed[fn] = true
		for _, needed := range fn.needs {
			if needed.group != g {
				key, g.height = types.Mix(key, needed.key), max(g.height, needed.group.height+len(needed.group.members))
			} else if !placed[needed] {
				place(needed)
			}
		}
		g.members, key = append(g.members, fn), types.Mix(key, fn.key)
	}
	for _, fn := range members {
		if !placed[fn] {
			place(fn)
		}
	}
	for i, fn := range g.members {
		fn.key = types.Mix(key, uint64(i))
	}
	return g
}
