package match

import (
	"slices"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// A label is what the document calls an algorithm.
type label struct {
	kind                 ir.FuncKind
	clause, owner, title string
}

func labelOf(f *ir.Func) label {
	l := label{kind: f.Kind, owner: f.Owner, title: Title(f)}
	if f.Clause != nil {
		l.clause = f.Clause.ID
	}
	return l
}

// Title returns the name by which reports cite an algorithm.
func Title(f *ir.Func) string {
	if f.Title != "" {
		return f.Title
	}
	return f.Name
}

// pairFuncs finds which algorithm of the head is which of the base. It compiles none.
func pairFuncs(base, head []*ir.Func) *pairing[*ir.Func] {
	type version struct {
		label
		digest uint64
	}
	p := newPairing(base, head)
	linkEnds(p)
	inOrder(p, func(f *ir.Func) version { return version{labelOf(f), f.Digest} })
	ifUnique(p, labelOf)
	ifUnique(p, func(f *ir.Func) label { // a new clause id
		l := labelOf(f)
		l.clause = ""
		return l
	})

	bags := map[*ir.Func]bag{}
	bagOf := func(f *ir.Func) bag {
		if !has(bags, f) {
			bags[f] = split(f.Source.Text()).bag()
		}
		return bags[f]
	}
	// What is left was renamed, or is one of several that its label does not tell apart.
	score := func(base, head *ir.Func) float64 {
		s := likeness(bagOf(base), bagOf(head))
		if sameClause(base.Clause, head.Clause) {
			s += 0.3
		}
		if base.Name == head.Name {
			s += 0.1
		}
		if Title(base) == Title(head) {
			s += 0.3
		}
		if s < 0.75 {
			return 0
		}
		return s
	}
	byScore(p, func(f *ir.Func) string { return labelOf(f).clause }, score)
	byScore(p, func(f *ir.Func) bool { return f.Kind == ir.EarlyErrors }, score)
	return p
}

// linkEnds pairs the algorithms before the first that has changed, and after the last, as inOrder would at more cost.
func linkEnds(p *pairing[*ir.Func]) {
	same := func(base, head *ir.Func) bool { return base.Digest == head.Digest && labelOf(base) == labelOf(head) }
	for len(p.base) > 0 && len(p.head) > 0 && same(p.base[0], p.head[0]) {
		p.link(p.base[0], p.head[0])
		p.base, p.head = p.base[1:], p.head[1:]
	}
	base, head := len(p.base), len(p.head)
	for base > 0 && head > 0 && same(p.base[base-1], p.head[head-1]) {
		base, head = base-1, head-1
	}
	// Twins are paired from the first, so one among the changed algorithms comes before those at the end.
	between := map[uint64]bool{}
	for _, f := range slices.Concat(p.base[:base], p.head[:head]) {
		between[f.Digest] = true
	}
	olds, news := p.base[base:], p.head[head:]
	p.base, p.head = p.base[:base:base], p.head[:head:head]
	for i, f := range news {
		if between[f.Digest] {
			p.base, p.head = append(p.base, olds[i]), append(p.head, f)
		} else {
			p.link(olds[i], f)
		}
	}
}

func sameClause(base, head *ir.Clause) bool {
	return base != nil && head != nil &&
		(base.ID == head.ID || slices.Contains(head.OldIDs, base.ID) || slices.Contains(base.OldIDs, head.ID))
}
