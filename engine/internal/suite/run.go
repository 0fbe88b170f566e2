package suite

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"maps"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/engine/internal/interp"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// An Outcome is how a test ended.
type Outcome string

// The outcomes.
const (
	Pass      Outcome = "pass"
	Fail      Outcome = "fail"
	Undecided Outcome = "undecided"
	Skipped   Outcome = "skipped"
)

// A Result is the outcome of one test in all its modes.
type Result struct {
	Outcome Outcome
	Message string
	Mode    Mode // in which it did not pass
	// Step is the step that caused that. Where the test itself found the fault,
	// it is no place, and Clause is the id of the clause that the test is about.
	Step   interp.Site
	Clause string
	// Violations are the values outside their declared types, if those are checked.
	Violations []host.Violation
}

// Options adjust a run.
type Options struct {
	Host   host.Options
	Filter *Filter // nil to skip nothing
	// Done, if not nil, is told of each test as it ends. It and Reached are called by one goroutine at a time.
	Done func(index int, result Result)
	// Reached, if not nil, is told which steps each test reached, besides those of Report.SetUp.
	// With Host.ExactCoverage, those are all that the test depends on.
	Reached func(index int, steps host.Coverage)
}

// A Report is the result of a run.
type Report struct {
	Results []Result      // one for each test
	SetUp   host.Coverage // the steps that make a realm and load the common harness
	Covered host.Coverage // those, and all that any test reached
	// PassedOver has the assertions among them that were not checked in full, since they are in prose.
	PassedOver host.Coverage
	// SetUpViolations are the values outside their declared types while a realm is made.
	SetUpViolations []host.Violation
}

// defaultSteps is the budget of a test in one mode. The few that go through every character would
// otherwise take longer than all the others together.
const defaultSteps = 60_000_000

// Run runs tests on every core.
func (s *Suite) Run(ctx context.Context, spec *host.Spec, tests []Test, opts Options) (*Report, error) {
	r := &runner{suite: s, spec: spec, opts: opts, tests: tests, harness: map[string]*host.Source{}}
	r.opts.Host.Test262 = true
	r.opts.Host.Limits.Steps = cmp.Or(opts.Host.Limits.Steps, defaultSteps)
	r.report = Report{Results: make([]Result, len(tests)), Covered: host.Coverage{}, PassedOver: host.Coverage{}}
	common, err := r.harnessFiles(commonHarness)
	if err != nil {
		return nil, err
	}
	var workers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), len(tests)) {
		workers.Go(func() { r.work(ctx, common) })
	}
	workers.Wait()
	maps.Copy(r.report.Covered, r.report.SetUp)
	maps.DeleteFunc(r.report.PassedOver, func(step *ir.Step, _ *ir.Func) bool { return r.report.Covered[step] == nil })
	return &r.report, ctx.Err()
}

// work runs tests until none is left.
func (r *runner) work(ctx context.Context, common []*host.Source) {
	h := host.New(ctx, r.spec, r.opts.Host, common)
	defer h.Close()
	for i := r.take(); i < len(r.tests) && ctx.Err() == nil; i = r.take() {
		result := r.run(ctx, h, r.tests[i])
		var reached host.Coverage
		if r.opts.Reached != nil {
			reached = h.TakeCoverage()
		}
		r.mu.Lock()
		r.report.Results[i] = result
		if r.opts.Reached != nil {
			maps.Copy(r.report.Covered, reached)
			r.opts.Reached(i, reached)
		}
		if r.opts.Done != nil {
			r.opts.Done(i, result)
		}
		r.mu.Unlock()
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	maps.Copy(r.report.Covered, h.TakeCoverage())
	maps.Copy(r.report.PassedOver, h.PassedOver())
	r.report.SetUp, r.report.SetUpViolations = h.SetUpCoverage(), h.SetUp().Violations
}

func (r *runner) take() int { return int(r.taken.Add(1)) - 1 }

type runner struct {
	suite *Suite
	spec  *host.Spec
	opts  Options
	tests []Test
	taken atomic.Int64

	mu      sync.Mutex
	report  Report
	harness map[string]*host.Source
}

func (r *runner) harnessFiles(names []string) ([]*host.Source, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	var files []*host.Source
	for _, name := range names {
		if r.harness[name] == nil {
			data, err := fs.ReadFile(r.suite.tree, "harness/"+name)
			if err != nil {
				return nil, fmt.Errorf("the harness lacks %s: %w", name, err)
			}
			r.harness[name] = &host.Source{Name: "harness/" + name, Text: []rune(string(data)), Shared: true}
		}
		files = append(files, r.harness[name])
	}
	return files, nil
}

func (r *runner) run(ctx context.Context, h *host.Host, t Test) Result {
	text, err := host.ReadFile(t.tree, t.name)
	if err != nil {
		return Result{Outcome: Undecided, Message: err.Error()}
	}
	meta, err := ParseMetadata(text)
	if err != nil {
		return Result{Outcome: Undecided, Message: err.Error()}
	}
	if r.opts.Filter != nil {
		if reason := r.opts.Filter.Excludes(t, meta); reason != "" {
			return Result{Outcome: Skipped, Message: reason}
		}
	}
	before, err := r.harnessFiles(meta.Harness())
	if err != nil {
		return Result{Outcome: Undecided, Message: err.Error()}
	}
	worst := Result{Outcome: Pass}
	var violations []host.Violation
	for _, mode := range meta.Modes() {
		var printed []string
		ending := h.Run(ctx, programOf(t, meta, before, sourceIn(mode, t, text), &printed))
		violations = append(violations, ending.Violations...)
		if result := judge(meta, ending, printed); result.Outcome != Pass {
			result.Mode, result.Clause = mode, meta.Clause
			worst = result
			break
		}
	}
	if worst.Violations = violations; worst.Outcome == Pass && len(violations) > 0 {
		worst.Outcome, worst.Message, worst.Step = Fail, violations[0].Message, violations[0].Step
	}
	return worst
}

// programOf returns a test as a program, which adds to printed what it reports of its result.
func programOf(t Test, meta Metadata, before []*host.Source, main *host.Source, printed *[]string) host.Program {
	return host.Program{
		Before: before, Main: main, Module: meta.Has("module"), Files: t.tree,
		Bare: meta.Has("raw"), CannotBlock: meta.Has("CanBlockIsFalse"),
		Expecting: func() bool { return meta.Has("async") && len(*printed) == 0 },
		Print: func(line string) {
			if strings.HasPrefix(line, asyncPrefix) && len(*printed) < maxReports {
				*printed = append(*printed, line)
			}
		},
	}
}

func sourceIn(mode Mode, t Test, text string) *host.Source {
	return &host.Source{Name: t.name, Text: []rune(mode.Prefix() + text)}
}
