package behaviour

import (
	"cmp"
	"context"
	"hash/maphash"
	"math"
	"slices"

	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/engine/internal/interp"
	"github.com/stepcheck/stepcheck/engine/internal/suite"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// Tracing is slow, so it is bounded. A test that is not traced gets the cause that most others like it have.
const (
	maxTraced = 24      // tests
	maxEvents = 1 << 22 // of each
)

// blame finds the cause of each test that stops passing.
func (c *comparison) blame(ctx context.Context, changed []Changed) error {
	votes, traced := make([]int, len(c.change.Edits)), 0
	for i := range changed {
		test := &changed[i]
		if test.Base != suite.Pass {
			continue
		}
		suspects := c.suspects(test.index)
		known := slices.ContainsFunc(suspects, func(e int) bool { return votes[e] > 0 })
		cause := -1
		if len(suspects) > 0 {
			cause = slices.MaxFunc(suspects, func(a, b int) int { return votes[a] - votes[b] })
		}
		if doubtful := len(suspects) > 1 || c.change.Everywhere != ""; doubtful && (traced < maxTraced || !known && traced < 4*maxTraced) {
			traced++
			parting, err := c.parting(ctx, test.Test)
			if err != nil {
				return err
			}
			if parting >= 0 || c.change.Everywhere != "" {
				cause = parting
			}
		}
		if cause >= 0 {
			votes[cause]++
			test.Cause = placeOf(c.change.Edits[cause])
		}
	}
	return nil
}

// suspects returns the edits that a test reaches on the base, one for each step.
func (c *comparison) suspects(test int) (edits []int) {
	for e, affected := range c.affected {
		sameStep := func(other int) bool { return placeOf(c.change.Edits[other]) == placeOf(c.change.Edits[e]) }
		if affected.has(test) && !slices.ContainsFunc(edits, sameStep) {
			edits = append(edits, e)
		}
	}
	return edits
}

// A trace records a run: each unchanged instruction that it reaches, with a digest of the values that were computed since the last.
type trace struct {
	shared map[ir.Instr]ir.Instr // the head's instruction for each unchanged one
	edits  map[ir.Instr]int
	seed   maphash.Seed

	events []event
	values uint64
	inEdit []bool // for each call under way: whether it is at a changed instruction
	passed int32  // the edit passed since the last event, counted from 1
}

type event struct {
	at     ir.Instr
	values uint64
	passed int32
}

func (t *trace) Enter(*interp.Call) { t.inEdit = append(t.inEdit, t.editing()) }

func (t *trace) Leave(*interp.Call, interp.Value) { t.inEdit = t.inEdit[:max(0, len(t.inEdit)-1)] }

func (t *trace) editing() bool { return len(t.inEdit) > 0 && t.inEdit[len(t.inEdit)-1] }

// Step leaves out what a changed instruction calls, since the other version may get the same result in another way.
func (t *trace) Step(in ir.Instr) {
	n := len(t.inEdit)
	if n == 0 || n > 1 && t.inEdit[n-2] {
		return
	}
	shared := t.shared[in]
	if t.inEdit[n-1] = shared == nil; shared == nil {
		if edit, ok := t.edits[in]; ok {
			t.passed = int32(edit + 1)
		}
	} else if len(t.events) < maxEvents {
		t.events, t.passed = append(t.events, event{shared, t.values, t.passed}), 0
	}
}

func (t *trace) Evaluated(_ ir.Expr, v interp.Value) {
	if t.editing() {
		return
	}
	digest := uint64(v.Kind()) | uint64(v.Completion())
	switch v = v.Unwrap(); v.Kind() {
	case interp.KindNumber, interp.KindInteger, interp.KindReal, interp.KindCodeUnit, interp.KindCodePoint:
		digest ^= math.Float64bits(v.Float())
	case interp.KindString:
		var start [16]uint16
		copy(start[:], v.Units())
		digest ^= maphash.Comparable(t.seed, start) + uint64(len(v.Units()))
	case interp.KindBoolean:
		digest ^= maphash.Comparable(t.seed, v == interp.True)
	}
	t.values = t.values*31 + digest
}

// parting returns the edit that was last passed before the two runs of a test first differ, or -1.
func (c *comparison) parting(ctx context.Context, test suite.Test) (int, error) {
	seed := maphash.MakeSeed()
	before := &trace{shared: c.change.Same, edits: map[ir.Instr]int{}, seed: seed}
	after := &trace{shared: map[ir.Instr]ir.Instr{}, edits: map[ir.Instr]int{}, seed: seed}
	for _, in := range c.change.Same {
		after.shared[in] = in
	}
	for i, edit := range c.change.Edits {
		before.edits[edit.Removed], after.edits[edit.Added] = i, i
	}
	for t, v := range map[*trace]version{before: c.base, after: c.head} {
		options := suite.Options{Host: host.Options{Observer: t, ExactCoverage: true, Limits: c.options.Limits}}
		if _, err := c.suite.Run(ctx, v.spec, []suite.Test{test}, options); err != nil {
			return -1, err
		}
		t.events = append(t.events, event{passed: t.passed})
	}
	return editBeforeParting(before.events, after.events), nil
}

// editBeforeParting prefers the edit that was passed later, and then the head's.
func editBeforeParting(before, after []event) int {
	last := int32(0)
	for i := range min(len(before), len(after)) {
		last = cmp.Or(after[i].passed, before[i].passed, last)
		if before[i].at != after[i].at || before[i].values != after[i].values {
			break
		}
	}
	return int(last) - 1
}
