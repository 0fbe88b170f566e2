package interp

import (
	"testing"

	"pgregory.net/rapid"
)

func TestCharSetsAreSets(t *testing.T) {
	const size = 24
	rapid.Check(t, func(t *rapid.T) {
		var h Heap
		h.budget.reset(Limits{})
		draw := func(label string) (*CharSet, map[rune]bool) {
			set, members := NewCharSet(nil, nil).CharSet(), map[rune]bool{}
			for _, r := range rapid.SliceOf(rapid.Int32Range(0, size)).Draw(t, label) {
				h.addToCharSet(set, CodePoint(r))
				members[r] = true
			}
			if set.size() != len(members) {
				t.Fatalf("%v has the size %d, want %d", set.ranges, set.size(), len(members))
			}
			return set, members
		}
		a, inA := draw("a")
		b, inB := draw("b")
		both, only := intersection(a, b).CharSet(), difference(a, b).CharSet()
		for r := range rune(size + 1) {
			if a.Has(r) != inA[r] || both.Has(r) != (inA[r] && inB[r]) || only.Has(r) != (inA[r] && !inB[r]) {
				t.Fatalf("%d is misplaced: %v and %v give %v and %v", r, a.ranges, b.ranges, both.ranges, only.ranges)
			}
		}
	})
}
