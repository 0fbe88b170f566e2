// Package generate has programs sought for the steps of a specification, or for those that
// a change touches, and makes tests of them.
package generate

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"path"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/stepcheck/stepcheck/engine/internal/author"
	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/engine/internal/synth"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/parallel"
)

// Options bound the work. With neither Deadline nor Stop, the same options give the same result.
type Options struct {
	Seed     uint64
	Programs int // the most that are tried; 0 for no limit
	// Deadline, unless it is zero, is about when the tests are to be ready.
	Deadline time.Time
	// Stop ends the search when it is closed. Tests are then made of what has been found.
	Stop <-chan struct{}
	// Searching and Writing, if not nil, are told of progress, by one goroutine at a time.
	Searching func(programs, kept int)
	Writing   func(done, total int)
}

// A Result has tests, each with a path of its own that ends in ".js".
type Result struct {
	Tests    []*author.Test
	Covered  host.Coverage // by the tests
	Programs int           // that were tried
	// Unwritten counts the programs of which no test could be made.
	Unwritten int
	Faults    []synth.Fault
	// Differences has the programs that tell the two versions of a change apart.
	Differences []Difference
}

// A run makes the tests of one version.
type run struct {
	Options
	spec        *host.Spec
	synthesizer *synth.Synthesizer
	result      Result
	// authors has one for each core, made when it is first needed.
	authors []func() (*author.Author, error)
	closers []func()
	mu      sync.Mutex
}

func newRun(ctx context.Context, spec *host.Spec, opts Options) *run {
	r := &run{Options: opts, spec: spec, synthesizer: synth.New(spec), result: Result{Covered: host.Coverage{}}}
	for range runtime.GOMAXPROCS(0) {
		r.authors = append(r.authors, r.lazyAuthor(ctx, spec))
	}
	return r
}

func (r *run) lazyAuthor(ctx context.Context, spec *host.Spec) func() (*author.Author, error) {
	return sync.OnceValues(func() (*author.Author, error) {
		a, err := author.New(ctx, spec)
		if err == nil {
			r.mu.Lock()
			defer r.mu.Unlock()
			r.closers = append(r.closers, a.Close)
		}
		return a, err
	})
}

func (r *run) close() {
	for _, release := range r.closers {
		release()
	}
}

// Tests makes them for all the steps of a specification that are its own.
func Tests(ctx context.Context, spec *host.Spec, opts Options) (*Result, error) {
	r := newRun(ctx, spec, opts)
	defer r.close()
	found, err := r.cover(ctx, nil, opts.Programs, opts.Deadline)
	if err != nil {
		return nil, err
	}
	if err := r.write(ctx, found.Kept); err != nil {
		return nil, err
	}
	return r.finish(), nil
}

// programsPerTest is about how many programs the search tries in the time that it takes to write one test.
const programsPerTest = 14

// cover seeks a program for each branch of some steps, and leaves enough time before a deadline to write their tests.
func (r *run) cover(ctx context.Context, aim []*ir.Step, programs int, deadline time.Time) (*synth.Result, error) {
	start := time.Now()
	found, err := r.search(ctx, synth.Options{Aim: aim, Programs: programs}, deadline, func(p synth.Progress) time.Duration {
		return time.Since(start) / time.Duration(max(p.Programs, 1)) * time.Duration(p.Kept*programsPerTest)
	})
	if err == nil {
		r.result.Faults = found.Faults
	}
	return found, err
}

// search ends when it is stopped, or when no more time is left before a deadline than is to be kept in reserve.
func (r *run) search(
	ctx context.Context, opts synth.Options, deadline time.Time, reserve func(synth.Progress) time.Duration,
) (*synth.Result, error) {
	searching, stop := context.WithCancel(ctx)
	defer stop()
	if !deadline.IsZero() {
		defer time.AfterFunc(max(time.Until(deadline), leastSearch), stop).Stop()
	}
	go func() {
		select {
		case <-r.Stop:
			stop()
		case <-searching.Done():
		}
	}()
	opts.Seed, opts.Progress = r.Seed, func(p synth.Progress) {
		if r.Searching != nil {
			r.Searching(r.result.Programs+p.Programs, p.Kept)
		}
		if !deadline.IsZero() && time.Until(deadline) < reserve(p) {
			stop()
		}
	}
	start := time.Now()
	opts.Finishing = func(p synth.Progress) bool {
		return !deadline.IsZero() && time.Until(deadline)-reserve(p) < time.Since(start)/5
	}
	found, err := r.synthesizer.Search(searching, opts)
	switch {
	case ctx.Err() != nil:
		return nil, context.Cause(ctx)
	case err != nil && searching.Err() != nil: // it was stopped while it made its realm
		return &synth.Result{}, nil
	case err != nil:
		return nil, realmError{err}
	}
	r.result.Programs += found.Programs
	return found, nil
}

// ErrNoRealm matches the error for a specification that goes wrong before any program runs.
var ErrNoRealm = errors.New("no realm can be made")

type realmError struct{ error }

func (realmError) Is(target error) bool { return target == ErrNoRealm }

// leastSearch is the time that a search has, however near its deadline.
const leastSearch = 500 * time.Millisecond

// SubjectOf returns a program as an author takes it, with no aims.
func SubjectOf(p synth.Program) author.Subject {
	s := author.Subject{Source: p.Source, Module: p.Module, Imports: map[string]string{}}
	for _, f := range p.Imports {
		s.Imports[f.Name] = f.Source
	}
	return s
}

// write makes tests on every core.
func (r *run) write(ctx context.Context, kept []synth.Kept) error {
	tests, failures := make([]*author.Test, len(kept)), make([]error, len(r.authors))
	var next atomic.Int64
	done := 0
	// An author costs as much as some dozens of tests.
	parallel.Each(min(len(r.authors), (len(kept)+31)/32), func(core int) {
		a, err := r.authors[core]()
		if failures[core] = err; err != nil {
			return
		}
		for i := next.Add(1) - 1; int(i) < len(kept) && ctx.Err() == nil; i = next.Add(1) - 1 {
			s := SubjectOf(kept[i].Program)
			for _, b := range kept[i].Branches {
				s.Aims = append(s.Aims, author.Aim{Func: b.Func, Step: b.Step, Outcome: b.Outcome.String()})
			}
			tests[i] = a.Write(ctx, s, nil)
			r.mu.Lock()
			r.note(a, tests[i])
			if done++; r.Writing != nil {
				r.Writing(done, len(kept))
			}
			r.mu.Unlock()
		}
	})
	for _, t := range tests {
		if t == nil {
			r.result.Unwritten++
		} else {
			r.result.Tests = append(r.result.Tests, t)
		}
	}
	return errors.Join(errors.Join(failures...), context.Cause(ctx))
}

// note counts the steps that a test reaches. They would take much memory if each test kept them.
func (r *run) note(a *author.Author, t *author.Test) {
	if t == nil {
		return
	}
	if len(r.result.Covered) == 0 {
		maps.Copy(r.result.Covered, a.SetUp)
	}
	maps.Copy(r.result.Covered, t.Reached)
	t.Reached = nil
}

// finish gives the tests paths that differ even where the case of letters does not count. One with imports gets a directory.
func (r *run) finish() *Result {
	taken := map[string]bool{}
	for _, t := range r.result.Tests {
		name := t.Path
		for n := 2; taken[strings.ToLower(name)]; n++ {
			name = fmt.Sprintf("%s-%d", t.Path, n)
		}
		if taken[strings.ToLower(name)], t.Path = true, name+".js"; len(t.Imports) > 0 {
			t.Path = path.Join(name, author.MainName)
		}
	}
	return &r.result
}
