package synth

import (
	"context"
	"errors"
	"math"
	"runtime"
	"slices"
	"sync/atomic"

	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/engine/internal/interp"
	"github.com/stepcheck/stepcheck/internal/parallel"
)

// A search goes in rounds. The jobs of one are planned first, run on all cores against a pool
// that does not change, and merged into it in their order. So the cores make no difference.
type search struct {
	*Synthesizer
	opts Options
	dice dice // for planning and merging
	pool *pool

	// By point: whether it is sought, how much it has to do with one that is, and how many programs have been aimed at it.
	sought    []bool
	relevance []relevance
	tries     []int32

	opening                 []*job // the seeds, and the values of the vocabulary
	unshrunk                []*job
	jobs, runs              int
	found                   *Program
	faults                  map[interp.Site]*entry
	faultOrder              []interp.Site
	isFinishing, isFinished bool
}

// A job writes and runs one program, or shrinks one.
type job struct {
	write    func() Program
	phrase   phrase // of the vocabulary, if the program only tries it out
	isSeed   bool
	isTraced bool // its program is for the goal alone

	shrinks *trial    // which becomes the shrunk one
	keeps   []pointID // that it must go on passing

	allowance, runs int
	trials          []trial
}

const (
	jobsPerRound = 192
	// The programs that a round shrinks: as a rule, and when that is all that is left to do.
	shrinksPerRound, mostShrinks = 8, 32
	shrinkAllowance              = 60  // the runs that one may take
	shortProgram                 = 140 // bytes
)

// Search looks for programs that reach steps and branches. When ctx is done, it returns what it has.
// It fails only if the specification cannot make a realm.
func (s *Synthesizer) Search(ctx context.Context, opts Options) (*Result, error) {
	search := s.newSearch(opts)
	workers := make([]*worker, min(runtime.GOMAXPROCS(0), jobsPerRound))
	parallel.Each(len(workers), func(i int) { workers[i] = search.newWorker(ctx) })
	defer func() {
		for _, w := range workers {
			w.close()
		}
	}()
	if setUp := workers[0].host.SetUp(); setUp.Kind != host.Completed {
		return nil, errors.New("no realm can be made: " + setUp.Step.String() + ": " + setUp.Message)
	}
	for !search.isFinished && ctx.Err() == nil {
		jobs := search.plan()
		if len(jobs) == 0 {
			break
		}
		runJobs(ctx, workers, jobs)
		for _, j := range jobs {
			search.merge(j)
		}
		search.report()
	}
	return search.result(workers[0].host.SetUpCoverage()), nil
}

// report tells of the progress after a round, and finds out whether the end is near.
func (s *search) report() {
	progress := Progress{Programs: s.runs, Kept: s.countKept()}
	if s.opts.Progress != nil {
		s.opts.Progress(progress)
	}
	isLate := s.opts.Programs > 0 && s.runs >= s.opts.Programs-s.opts.Programs/6 || s.opts.Finishing != nil && s.opts.Finishing(progress)
	if isLate && !s.isFinishing && s.opts.Goal == nil {
		s.finish()
	}
}

func runJobs(ctx context.Context, workers []*worker, jobs []*job) {
	var next atomic.Int64
	parallel.Each(len(workers), func(i int) {
		for at := next.Add(1) - 1; int(at) < len(jobs) && ctx.Err() == nil; at = next.Add(1) - 1 {
			workers[i].do(ctx, jobs[at])
		}
	})
}

func (s *Synthesizer) newSearch(opts Options) *search {
	n := len(s.points)
	search := &search{
		Synthesizer: s, opts: opts, dice: newDice(opts.Seed, math.MaxUint32), pool: newPool(n),
		sought: make([]bool, n), tries: make([]int32, n), faults: map[interp.Site]*entry{},
	}
	for _, id := range s.pointsOf(opts.Aim) {
		search.sought[id] = true
	}
	for id, p := range s.points {
		search.sought[id] = search.sought[id] || len(opts.Aim) == 0 && !p.Func.Library
	}
	search.findRelevance()
	for _, seed := range opts.Seeds {
		search.opening = append(search.opening, &job{write: func() Program { return seed }, isSeed: true, allowance: 1})
	}
	for _, p := range s.vocabulary["specimen"].items {
		w := search.newWriter()
		w.depth = maxDepth - 1
		write := func() Program { return w.complete(Program{Source: w.result(w.fill(p, nil))}) }
		search.opening = append(search.opening, &job{write: write, phrase: p, allowance: 1})
	}
	return search
}

func (s *search) newWriter() *writer {
	s.jobs++
	return &writer{
		Synthesizer: s.Synthesizer, dice: newDice(s.opts.Seed, uint64(s.jobs)), pool: s.pool,
		favoured: s.opts.Values,
	}
}

// plan returns the jobs of the next round.
func (s *search) plan() (jobs []*job) {
	left := math.MaxInt
	if s.opts.Programs > 0 {
		left = s.opts.Programs - s.runs
	}
	if len(s.opening) > 0 {
		count := min(len(s.opening), jobsPerRound, left)
		jobs, s.opening = s.opening[:count], s.opening[count:]
		return jobs
	}
	targets := s.targets()
	room := shrinksPerRound
	if len(targets.items) == 0 || s.isFinishing {
		room = mostShrinks
	}
	for ; len(s.unshrunk) > 0 && len(jobs) < room && left > 0; s.unshrunk = s.unshrunk[1:] {
		j := s.unshrunk[0]
		isLost := func(id pointID) bool { return s.pool.best[id] != j.shrinks.entry }
		if j.keeps = slices.DeleteFunc(j.keeps, isLost); len(j.keeps) > 0 || j.shrinks.ending.Kind == host.Faulted {
			j.allowance = min(j.allowance, left)
			jobs, left = append(jobs, j), left-j.allowance
		}
	}
	if s.isFinishing && len(jobs) > 0 {
		return jobs
	}
	for ; len(targets.items) > 0 && len(jobs) < jobsPerRound && left > 0; left-- {
		t, w := targets.draw(s.dice), s.newWriter()
		s.tries[t.point]++
		traced := s.opts.Trace && (t.from != nil || s.pool.best[t.point] != nil) && s.dice.chance(30)
		jobs = append(jobs, &job{write: func() Program { return w.aimAt(t, traced) }, isTraced: traced, allowance: 1})
	}
	return jobs
}

func (s *search) merge(j *job) {
	s.runs += j.runs
	for _, t := range j.trials {
		if t.met {
			s.settle(t)
		}
		if isDecided(t.ending) {
			s.admit(t, j)
		} else if t.ending.Kind == host.Faulted && t.cost < astrayCost && s.noteFault(t) && s.opts.Goal == nil {
			s.unshrunk = slices.Insert(s.unshrunk, 0, &job{shrinks: &t, allowance: 2 * shrinkAllowance})
		}
	}
	switch {
	case j.shrinks == nil:
	case j.shrinks.ending.Kind == host.Faulted:
		s.noteFault(*j.shrinks)
	default:
		j.shrinks.isShrunk = true
		s.claim(*j.shrinks)
		s.publish(*j.shrinks, nil)
	}
}

func (s *search) settle(t trial) {
	if s.isFinished {
		return
	}
	if s.found == nil {
		s.found = &t.Program
	}
	if s.opts.Settle == nil {
		s.isFinished = true
		return
	}
	if done := s.opts.Settle(t.Program, t.ending); len(done) > 0 {
		for _, id := range s.pointsOf(done) {
			s.sought[id] = false
		}
		s.findRelevance()
		s.isFinished = !slices.Contains(s.sought, true)
	}
}

// noteFault reports whether the specification had not gone wrong at that step before.
func (s *search) noteFault(t trial) (isNew bool) {
	known := s.faults[t.ending.Step]
	if known == nil {
		s.faultOrder = append(s.faultOrder, t.ending.Step)
	}
	if known == nil || t.cost < known.cost {
		s.faults[t.ending.Step] = t.entry
	}
	return known == nil
}
