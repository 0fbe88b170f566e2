package behaviour

import (
	"cmp"
	"context"
	"hash/maphash"
	"maps"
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

// A trace records a run: each instruction that it reaches and that both versions have, with a digest of the values so far.
type trace struct {
	shared map[ir.Instr]ir.Instr // the head's instruction for each that is unchanged, or changed in place
	edits  map[ir.Instr]int
	seed   maphash.Seed

	events []event
	values uint64
	calls  []activity
	passed int32 // the edit passed since the last event, counted from 1
}

type event struct {
	at     ir.Instr
	values uint64
	passed int32
}

// An activity is what a call under way is at. Of a changed instruction only the
// result counts, since the other version may come to that in another way.
type activity struct {
	hidden  bool // a changed instruction has made the call
	changed bool
	result  ir.Expr // of a changed instruction, if the other version has one to compare
}

func (t *trace) Enter(*interp.Call) {
	hidden := len(t.calls) > 0 && t.calls[len(t.calls)-1].changed
	t.calls = append(t.calls, activity{hidden: hidden, changed: hidden})
}

func (t *trace) Leave(*interp.Call, interp.Value) { t.calls = t.calls[:max(0, len(t.calls)-1)] }

func (t *trace) Step(in ir.Instr) {
	if len(t.calls) == 0 || t.calls[len(t.calls)-1].hidden {
		return
	}
	call, shared := &t.calls[len(t.calls)-1], t.shared[in]
	if shared != nil && len(t.events) < maxEvents {
		t.events, t.passed = append(t.events, event{shared, t.values, t.passed}), 0
	}
	edit, edited := t.edits[in]
	if *call = (activity{changed: edited || shared == nil}); edited {
		t.passed = int32(edit + 1)
	}
	if edited && shared != nil {
		call.result = resultOf(in)
	}
}

func resultOf(in ir.Instr) ir.Expr {
	switch in := in.(type) {
	case *ir.Let:
		return in.Value
	case *ir.Set:
		return in.Value
	default:
		return nil
	}
}

func (t *trace) Evaluated(e ir.Expr, v interp.Value) {
	if n := len(t.calls); n > 0 && t.calls[n-1].changed && t.calls[n-1].result != e {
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
	before := &trace{shared: maps.Clone(c.change.Same), edits: map[ir.Instr]int{}, seed: seed}
	after := &trace{shared: map[ir.Instr]ir.Instr{}, edits: map[ir.Instr]int{}, seed: seed}
	for _, in := range c.change.Same {
		after.shared[in] = in
	}
	for i, edit := range c.change.Edits {
		before.edits[edit.Removed], after.edits[edit.Added] = i, i
		if edit.Removed != nil && edit.Added != nil {
			before.shared[edit.Removed], after.shared[edit.Added] = edit.Added, edit.Added
		}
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
