// Package change finds where two versions of a specification would run differently.
//
// It compares what is evaluated, not what is written: a rewording that compiles to the
// same IR, or a new name for an alias or an operation, is no change.
package change

import (
	"cmp"
	"maps"
	"slices"

	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/parallel"
)

// A Change is the difference between two versions.
type Change struct {
	// Everywhere names what has changed that any run may depend on. It is empty if only Edits tell the versions apart.
	Everywhere string
	Edits      []Edit
	// Same has the head's instruction for each of the base's that is unchanged.
	Same map[ir.Instr]ir.Instr
}

// IsEmpty reports whether the two versions run alike.
func (c *Change) IsEmpty() bool { return len(c.Edits) == 0 && c.Everywhere == "" }

// An Edit is one place at which the versions differ.
type Edit struct {
	// Anchors are steps of the base. A run that reaches none of them is not affected.
	Anchors []*ir.Step
	// Func is the head's algorithm, and is nil if there is none any more.
	Func *ir.Func
	// Added is the new or changed instruction, and Removed the base's that it replaces or that is gone. Either may be nil.
	Added, Removed ir.Instr
	// Step is that of Added, or else the head's that stands nearest. It may be nil.
	Step *ir.Step
	// Obstacle says why Added cannot be carried out in full. It is empty if it can.
	Obstacle string
}

// A pair is an algorithm in both versions. Either may be nil.
type pair struct {
	kind       ir.FuncKind
	name       string
	base, head *ir.Func
}

// Between compares two versions.
func Between(baseProg, headProg *ir.Program) *Change {
	base, head := newVersion(baseProg, nil), newVersion(headProg, renames(baseProg, headProg))
	pairs := pairsOf(base, head)
	alignments := make([]*alignment, len(pairs))
	parallel.Each(len(pairs), func(i int) { alignments[i] = align(base, head, pairs[i].base, pairs[i].head) })

	c, callers := &Change{Same: map[ir.Instr]ir.Instr{}}, callersIn(base)
	for i, p := range pairs {
		maps.Copy(c.Same, alignments[i].same)
		c.add(p, alignments[i].edits, callers)
	}
	if base.grammar() != head.grammar() {
		c.Everywhere = "the grammar"
	} else if base.intrinsics() != head.intrinsics() {
		c.Everywhere = "the built-in objects"
	}
	return c
}

func pairsOf(base, head *version) (pairs []pair) {
	seen := map[pair]bool{}
	for _, u := range slices.Concat(head.order, base.order) {
		if p := (pair{u.kind, u.name, base.units[u], head.units[u]}); !seen[p] {
			seen[p], pairs = true, append(pairs, p)
		}
	}
	return pairs
}

func (c *Change) add(p pair, edits []edit, callers func(name string) []*ir.Step) {
	// A run that is affected by the algorithm as a whole either starts its steps, or calls for them in vain.
	whole := func() []*ir.Step {
		if block := blockOf(p.base); len(block) > 0 {
			return []*ir.Step{block[0].Where().Step}
		}
		return callers(p.name)
	}
	if p.base != nil && p.head != nil && signature(p.base) != signature(p.head) {
		c.Edits = append(c.Edits, Edit{Anchors: slices.Concat(whole(), callers(p.name)), Func: p.head})
	}
	if len(edits) > 0 && len(blockOf(p.base)) == 0 && chosenByHost(p.kind) {
		c.Everywhere = p.head.Title
	}
	for _, e := range edits {
		edit := Edit{Func: p.head, Added: e.added, Obstacle: e.shape.obstacle}
		if e.anchor == nil {
			edit.Anchors = whole()
		} else {
			edit.Anchors = []*ir.Step{e.anchor.Where().Step}
		}
		if e.replaces || e.added == nil {
			edit.Removed = e.anchor
		}
		if at := cmp.Or(e.added, e.near); at != nil {
			edit.Step = at.Where().Step
		}
		c.Edits = append(c.Edits, edit)
	}
}

// chosenByHost reports whether new algorithms of a kind can run though no step that calls them has.
func chosenByHost(kind ir.FuncKind) bool {
	return kind == ir.EarlyErrors || kind == ir.InternalMethod || kind == ir.Builtin
}

// callersIn returns a function that lists the steps which call or mention an algorithm.
func callersIn(v *version) func(name string) []*ir.Step {
	known := map[string][]*ir.Step{}
	var visit func(name string, s side, block ir.Block)
	visit = func(name string, s side, block ir.Block) {
		for i, shape := range s.shapes(block) {
			if slices.Contains(shape.calls, name) {
				known[name] = append(known[name], block[i].Where().Step)
			}
			for _, inner := range shape.blocks {
				visit(name, s, inner)
			}
		}
	}
	return func(name string) []*ir.Step {
		if _, ok := known[name]; !ok {
			known[name] = nil
			for _, fn := range v.prog.Funcs {
				if body := fn.Body(); body != nil && slices.Contains(body.Calls, name) {
					visit(name, side{v, body.Slots}, body.Block)
				}
			}
		}
		return known[name]
	}
}
