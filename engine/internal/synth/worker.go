package synth

import (
	"cmp"
	"context"
	"slices"

	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/engine/internal/interp"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// defaultSteps is the budget of a program: many times what most take, and little enough that an endless loop is cheap.
const defaultSteps = 40_000

// What is added to the cost of a program, so that one which completes is kept before one that throws,
// and in an aimed search one that reaches the aim before any other.
const (
	throwingCost = 50
	astrayCost   = 1 << 20
)

// A worker runs programs on one core.
type worker struct {
	*search
	host     *host.Host
	goal     Goal
	surveyor surveyor
	// ids has the point of each of the host's marks.
	ids    []pointID
	marks  []int
	passed []pointID // by the last program
}

// A trial is a program that may be of use, with the points that it passed.
type trial struct {
	*entry
	passed []pointID
	met    bool
}

func (s *search) newWorker(ctx context.Context) *worker {
	opts := s.opts.Host
	opts.Branches, opts.ExactCoverage = true, true
	opts.Limits.Steps = cmp.Or(opts.Limits.Steps, defaultSteps)
	w := &worker{search: s, host: host.New(context.WithoutCancel(ctx), s.spec, opts, s.opts.Common)}
	w.host.Run(ctx, host.Program{Main: &host.Source{}, Inspect: func(f *host.Final) { w.surveyor.learn(f, s.catalogue) }})
	w.host.TakeMarks(nil)
	if s.opts.Goal != nil {
		w.goal = s.opts.Goal()
	}
	return w
}

func (w *worker) close() {
	w.host.Close()
	if w.goal != nil {
		w.goal.Close()
	}
}

// run runs a program. The points of the trial last until the next run.
func (w *worker) run(ctx context.Context, p Program) trial {
	e := &entry{Program: p, cost: int32(min(p.Size(), astrayCost/2))}
	runnable := p.Runnable()
	runnable.Inspect = func(f *host.Final) { e.variables = w.surveyor.variables(f) }
	e.ending = w.host.Run(ctx, runnable)
	w.marks, w.passed = w.host.TakeMarks(w.marks[:0]), w.passed[:0]
	arrived := false
	for _, mark := range w.marks {
		if id := w.pointOf(mark); id != noPoint {
			w.passed, arrived = append(w.passed, id), arrived || w.sought[id]
		}
	}
	if e.ending.Kind != host.Completed {
		e.cost += throwingCost
	}
	if !arrived {
		e.cost += astrayCost
	}
	return trial{entry: e, passed: w.passed, met: arrived && w.goal != nil && w.goal.Met(ctx, p, e.ending)}
}

func isDecided(end host.Ending) bool { return end.Kind == host.Completed || end.Kind == host.Threw }

func (w *worker) pointOf(mark int) pointID {
	for len(w.ids) <= mark {
		id, ok := w.chart.ids[w.host.Marked(len(w.ids))]
		if !ok {
			id = noPoint
		}
		w.ids = append(w.ids, id)
	}
	return w.ids[mark]
}

// isOfUse reports whether a trial does better in any way than the pool did when the round began.
func (w *worker) isOfUse(t trial) bool {
	switch {
	case t.ending.Kind == host.Faulted:
		known := w.faults[t.ending.Step]
		return t.cost < astrayCost && (known == nil || t.cost < known.cost)
	case !isDecided(t.ending):
		return false
	}
	isCheaper := func(id pointID) bool { return t.cost < w.pool.costs[id] }
	return slices.ContainsFunc(t.passed, isCheaper) || t.ending.Kind == host.Completed && w.pool.hasNewTrait(t.entry)
}

// retained returns a trial that outlasts the next run. Its points are in order, since that of a host's marks is its own.
func (w *worker) retained(t trial) trial {
	t.passed = slices.Clone(t.passed)
	slices.Sort(t.passed)
	for _, id := range t.passed {
		if a := w.points[id].algorithm; a.first == id && a.Kind == ir.Builtin {
			t.called = append(t.called, a)
		}
	}
	return t
}

// do carries out a job.
func (w *worker) do(ctx context.Context, j *job) {
	if j.shrinks != nil {
		w.shrinkFor(ctx, j)
		return
	}
	t := w.run(ctx, j.write())
	if j.runs = 1; t.met || !j.isTraced && w.isOfUse(t) || j.phrase != nil && isDecided(t.ending) {
		j.trials = append(j.trials, w.retained(t))
	}
}

// shrinkFor shrinks a program while it passes the points that it was the first to pass, or goes wrong at the same step.
func (w *worker) shrinkFor(ctx context.Context, j *job) {
	best, fault := *j.shrinks, interp.Site{}
	if best.ending.Kind == host.Faulted {
		fault = best.ending.Step
	}
	keeps := func(p Program) bool {
		j.runs++
		t := w.run(ctx, p)
		holds := t.ending.Kind == host.Faulted && t.ending.Step == fault && t.cost < astrayCost
		if best.ending.Kind != host.Faulted {
			holds = isDecided(t.ending) && t.cost < best.cost && passesAll(t.passed, j.keeps)
		}
		isNew := func(id pointID) bool { return w.pool.costs[id] == notPassed }
		if t.met || !holds && isDecided(t.ending) && slices.ContainsFunc(t.passed, isNew) {
			j.trials = append(j.trials, w.retained(t))
		} else if holds {
			best = w.retained(t)
		}
		return holds
	}
	w.shrink(best.Program, keeps, func() bool { return j.runs >= j.allowance || ctx.Err() != nil })
	j.shrinks = &best
}

// passesAll reports whether some points, which are in order, are all among others.
func passesAll(passed, wanted []pointID) bool {
	count := 0
	for _, id := range passed {
		if id >= wanted[0] && id <= wanted[len(wanted)-1] {
			if _, found := slices.BinarySearch(wanted, id); found {
				count++
			}
		}
	}
	return count == len(wanted)
}
