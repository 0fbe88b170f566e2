package witness

import (
	"context"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/engine/internal/suite"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// maxTestSeeds is how many of the tests that reach a target's steps, and do not bear it out, are varied afterwards.
const maxTestSeeds = 12

// A testRun is how far the tests of a suite have been tried.
type testRun struct {
	*index
	tried sync.Map // of paths
	seeds map[*target]int
}

// tryTests runs the nearest tests that have not been run yet, on every core.
func (h *hunt) tryTests(ctx context.Context, _ int) error {
	if h.tests == nil {
		all, _ := h.Suite.Find(nil) // a suite may be a harness alone, as that of generated tests is
		h.tests = &testRun{index: newIndex(h.Head, all), seeds: map[*target]int{}}
	}
	var lists [][]suite.Test
	for _, t := range h.open {
		for _, fn := range slices.Compact(slices.Clone(t.funcs)) {
			lists = append(lists, h.tests.nearest(fn))
		}
	}
	var (
		tests   = interleaved(lists)
		taken   atomic.Int64
		workers sync.WaitGroup
	)
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for i := taken.Add(1) - 1; i < int64(len(tests)) && ctx.Err() == nil && len(h.stillOpen()) > 0; i = taken.Add(1) - 1 {
				if _, tried := h.tests.tried.LoadOrStore(tests[i].Path, true); !tried {
					h.tryTest(ctx, tests[i])
				}
			}
		})
	}
	workers.Wait()
	return nil
}

func (h *hunt) tryTest(ctx context.Context, test suite.Test) {
	lean, whole, err := detached(h.Suite, test)
	if err != nil {
		return // it is for `stepcheck test` to tell of a broken test
	}
	end, reached := h.head.trace(ctx, lean)
	h.consider(ctx, lean, faultsOf(end))
	if end.Kind == host.Threw { // perhaps for want of the harness, which takes longer to parse than most tests to run
		end, reached = h.head.trace(ctx, whole)
		h.consider(ctx, whole, faultsOf(end))
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	for _, t := range h.open {
		if h.tests.seeds[t] < maxTestSeeds && slices.ContainsFunc(t.aim, func(step *ir.Step) bool { return reached[step] != nil }) {
			h.tests.seeds[t]++
			h.seeds = append(h.seeds, lean)
			return
		}
	}
}
