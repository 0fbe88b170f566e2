// Package witness looks for programs that make findings happen.
//
// A finding's rule says which faults of a run bear it out, and at which steps (target.go, fault.go).
// Programs come from package synth, and from the nearest tests of a suite (nearest.go, tests.go).
// One that a judge accepts is shrunk for as long as the judge still does.
package witness

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/engine/internal/suite"
	"github.com/stepcheck/stepcheck/engine/internal/synth"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/outcome"
	"github.com/stepcheck/stepcheck/internal/parallel"
)

const (
	// anyProgram is the witness of a step that goes wrong while the realm is made.
	anyProgram = "/* Any program: the step runs while the realm is made. */\n"
	// maxSource bounds a witness, in bytes. One that has not shrunk to this in time would convince nobody.
	maxSource = 3000
	// The first round has this part of the time, and each further one twice as much as the last.
	firstRound = 12
	// This part of the time is kept for shrinking what the last round finds.
	lastShrink = 10
)

// A Search says what to look in, and for how long.
type Search struct {
	Head, Base *ir.Program  // Base may be nil
	Suite      *suite.Suite // may be nil
	Limit      time.Duration
	// Offer is given each witness, by one goroutine at a time. If it refuses one, the search for that finding goes on.
	Offer func(fingerprint string, p synth.Program, f Fault) bool
	// Progress may be nil.
	Progress func(found, total int)
}

// A hunt is a Search under way.
type hunt struct {
	*Search
	judge
	synthesizer *synth.Synthesizer
	tests       *testRun // nil until a suite is needed

	mu    sync.Mutex
	open  []*target                 // that have no witness and no hit
	hits  map[*target]synth.Program // yet to be shrunk
	found int
	seeds []synth.Program // that reach the steps of a target
}

// Run looks until each suspect that can have a witness has one, or the time is up.
// An earlier witness is tried however short the time. The error is that of ctx, or of a suite that cannot be read.
func (s *Search) Run(ctx context.Context, suspects []outcome.Suspect) error {
	start := time.Now()
	h := &hunt{Search: s, judge: judge{targets: targetsOf(s.Head, suspects)}, hits: map[*target]synth.Program{}}
	if h.report(); len(h.targets) == 0 {
		return nil
	}
	h.head = &runner{spec: host.NewSpec(s.Head)}
	defer h.head.close()
	if s.Base != nil {
		h.base = &runner{spec: host.NewSpec(s.Base)}
		defer h.base.close()
	}
	h.open = slices.DeleteFunc(slices.Clone(h.targets), func(t *target) bool { return h.tryKnown(ctx, t) })
	if len(h.open) > 0 && h.head.makesRealm(ctx) {
		if err := h.inRounds(ctx, start); err != nil {
			return err
		}
	}
	return context.Cause(ctx)
}

func (h *hunt) report() {
	if h.Progress != nil {
		h.Progress(h.found, len(h.targets))
	}
}

// tryKnown tries the programs that need no search.
func (h *hunt) tryKnown(ctx context.Context, t *target) bool {
	if h.offer(ctx, t, synth.Program{Source: anyProgram}) {
		return true
	}
	if t.Earlier == nil {
		return false
	}
	earlier := synth.Program{Source: t.Earlier.Source, Module: t.Earlier.Module}
	h.seeds = append(h.seeds, earlier)
	return h.offer(ctx, t, earlier)
}

// offer reports whether a program is a witness, and has been taken as one.
func (h *hunt) offer(ctx context.Context, t *target, p synth.Program) bool {
	f, shown := h.shows(ctx, t, p)
	if !shown || len(p.Source) > maxSource || !h.Offer(t.Fingerprint, p, f) {
		return false
	}
	h.found++
	h.report()
	return true
}

// inRounds takes turns at made programs, which shrink to the plainest witnesses, and at tests.
// Each round aims at what is left, and starts from what has reached it so far.
func (h *hunt) inRounds(ctx context.Context, start time.Time) error {
	shrinking, cancel := context.WithDeadline(ctx, start.Add(h.Limit))
	defer cancel()
	searching, cancel := context.WithDeadline(ctx, start.Add(h.Limit-h.Limit/lastShrink))
	defer cancel()
	h.synthesizer = synth.New(h.head.spec)
	turns := []func(context.Context, int) error{h.synthesize}
	if h.Suite != nil {
		turns = append(turns, h.tryTests)
	}
	for round := 0; len(h.open) > 0 && searching.Err() == nil; round++ {
		for _, turn := range turns {
			timed, cancel := context.WithTimeout(searching, h.Limit/firstRound<<min(round, firstRound))
			var err error
			if len(h.open) > 0 && timed.Err() == nil {
				err = turn(timed, round)
			}
			if cancel(); err != nil {
				return err
			}
			h.settle(ctx, shrinking)
		}
	}
	return nil
}

func (h *hunt) stillOpen() []*target {
	h.mu.Lock()
	defer h.mu.Unlock()
	return slices.Clone(h.open)
}

// consider notes a program as a hit for each target that it bears out, given the faults
// of a run of it. It reports whether there is one.
func (h *hunt) consider(ctx context.Context, p synth.Program, faults []Fault) (hit bool) {
	if len(faults) == 0 {
		return false
	}
	for _, t := range h.stillOpen() {
		if _, likely := h.blamed(t, faults); !likely {
			continue
		}
		if _, shown := h.shows(ctx, t, p); shown {
			h.noteHit(t, p)
			hit = true
		}
	}
	return hit
}

func (h *hunt) noteHit(t *target, p synth.Program) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if i := slices.Index(h.open, t); i >= 0 {
		p.Imports = nil
		h.open, h.hits[t] = slices.Delete(h.open, i, i+1), p
	}
}

// aim returns the steps of the targets that are open.
func (h *hunt) aim() (steps []*ir.Step) {
	for _, t := range h.stillOpen() {
		steps = append(steps, t.aim...)
	}
	return steps
}

func (h *hunt) synthesize(ctx context.Context, round int) error {
	aim := h.aim()
	result, err := h.synthesizer.Search(ctx, synth.Options{
		Seed: uint64(round), Aim: aim, Seeds: h.seeds, Host: host.Options{CheckTypes: true},
		Goal: synth.GoalFunc(func(ctx context.Context, p synth.Program, end host.Ending) bool {
			return h.consider(ctx, p, faultsOf(end))
		}),
		Settle: func(synth.Program, host.Ending) []*ir.Step {
			left := h.aim()
			return slices.DeleteFunc(slices.Clone(aim), func(step *ir.Step) bool { return slices.Contains(left, step) })
		},
	})
	if err != nil {
		return err
	}
	h.seeds = nil
	for _, kept := range result.Kept {
		h.seeds = append(h.seeds, kept.Program)
	}
	return nil
}

// settle shrinks the hits, for as long as there is time, and offers them. A target whose hit is refused is open again.
func (h *hunt) settle(ctx, shrinking context.Context) {
	hit := slices.DeleteFunc(slices.Clone(h.targets), func(t *target) bool { _, ok := h.hits[t]; return !ok })
	shrunk := make([]synth.Program, len(hit))
	parallel.Each(len(hit), func(i int) {
		keeps := func(p synth.Program) bool {
			_, shown := h.shows(shrinking, hit[i], p)
			return shown
		}
		shrunk[i] = withoutIdleNames(h.synthesizer.Shrink(shrinking, h.hits[hit[i]], keeps), keeps)
	})
	clear(h.hits)
	for i, t := range hit {
		if !h.offer(ctx, t, shrunk[i]) {
			h.open = append(h.open, t)
		}
	}
}
