// Package conform runs tests in Test262's format on other engines, and finds the steps with which they disagree.
package conform

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"sync"
	"time"

	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/internal/parallel"
)

// Options adjust a run.
type Options struct {
	// Engines are commands, in words as a shell would split them. The file to run replaces {}, or else comes last.
	Engines []string
	Limit   time.Duration // for each run of an engine
	// Harness is a tree with Test262's harness/. If it is nil, a smaller one is used.
	Harness fs.FS
	// Spec, if not nil, runs the tests too. It shows all the steps that each reaches, and not only those that it lists.
	Spec     *host.Spec
	Progress func(done, total int)
}

// A Report says who disagrees with the tests.
type Report struct {
	Tests   int     `json:"tests"`
	Engines []Tally `json:"engines"`
	// Disagreements are by step, those that most engines share first.
	Disagreements []Disagreement `json:"disagreements"`
	// Rejected has the tests whose syntax every one of several engines rejects, the shortest first. It is new, or the text is too lax.
	Rejected []Rejection `json:"rejected"`
	// NotRun has the tests that cannot be read, or do not pass by the specification's own steps.
	NotRun []Failure `json:"not_run"`
	// Foreign counts the tests that stepcheck did not generate, and that were yet run with its small harness.
	Foreign int `json:"foreign,omitempty"`
}

// A Rejection is a test that no engine can parse.
type Rejection struct {
	Path    string `json:"path"`
	Program string `json:"program"`
}

// A Tally counts the outcomes of one engine.
type Tally struct {
	Command string `json:"command"`
	Passed  int    `json:"passed"`
	Failed  int    `json:"failed"`
	// Lacks has the tests that need what the engine does not have. They count neither for it nor against it.
	Lacks []Lack `json:"lacks"`
}

// A Lack is a feature that an engine does not have.
type Lack struct {
	Feature string   `json:"feature"`
	Tests   []string `json:"tests"`
}

// A Verdict says where the fault is likely to be.
type Verdict string

// The verdicts.
const (
	MostEngines Verdict = "most-engines" // most engines against the text
	OneEngine   Verdict = "one-engine"   // one engine against the rest
	Undecided   Verdict = "undecided"    // too few engines can run the tests, or they are evenly divided
)

// A Disagreement is some tests that the same engines fail, and the step that best explains that.
type Disagreement struct {
	Step    string  `json:"step"`
	File    string  `json:"file,omitempty"`
	Line    int     `json:"line,omitempty"`
	Library string  `json:"library,omitempty"`
	Verdict Verdict `json:"verdict"`
	// Against are the engines that fail the tests, and With those that pass them.
	Against []string `json:"against"`
	With    []string `json:"with"`
	// Failing and Passing count the tests that reach the step, by their outcome on the engines that are against.
	Failing int `json:"failing"`
	Passing int `json:"passing"`
	// Failures has each test for each engine that fails it, the shortest program first. Program is that one.
	Failures []Failure `json:"failures"`
	Program  string    `json:"program"`
}

// A Failure is a test that did not pass.
type Failure struct {
	Path    string `json:"path"`
	Engine  string `json:"engine,omitempty"`
	Mode    string `json:"mode,omitempty"`
	Message string `json:"message"`
}

// A result is that of one test on one engine. It has passed if the failure has no message.
type result struct {
	failure Failure
	lack    string
}

func (r result) failed() bool { return r.lack == "" && r.failure.Message != "" }
func (r result) passed() bool { return r.lack == "" && r.failure.Message == "" }

// Run runs the tests in a directory on each engine.
func Run(ctx context.Context, dir string, opts Options) (*Report, error) {
	report := &Report{Disagreements: []Disagreement{}, NotRun: []Failure{}}
	scratch, err := os.MkdirTemp("", "stepcheck-conform-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)
	engines := make([]*engine, len(opts.Engines))
	for i, command := range opts.Engines {
		if engines[i], err = newEngine(ctx, command, scratch, opts.Limit); err != nil {
			return nil, fmt.Errorf("the engine %q: %w", command, err)
		}
	}
	tests, err := load(ctx, dir, opts, report)
	if err != nil {
		return nil, err
	}
	if err := runAll(ctx, engines, tests, opts.Progress); err != nil {
		return nil, err
	}
	report.Tests, report.Disagreements, report.Rejected = len(tests), disagreements(tests, opts.Engines), rejections(tests)
	for i, e := range engines {
		report.Engines = append(report.Engines, tally(e.command, tests, i))
	}
	return report, nil
}

func runAll(ctx context.Context, engines []*engine, tests []*test, progress func(done, total int)) error {
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	var mu sync.Mutex
	done := 0
	parallel.Each(len(tests), func(i int) {
		for _, e := range engines {
			if ctx.Err() != nil {
				return
			}
			r, err := e.test(ctx, tests[i])
			if err != nil {
				fail(fmt.Errorf("the engine %q: %w", e.command, err))
			}
			tests[i].results = append(tests[i].results, r)
		}
		mu.Lock()
		defer mu.Unlock()
		if done++; progress != nil {
			progress(done, len(tests))
		}
	})
	return context.Cause(ctx)
}
