package engine

import (
	"context"
	"io/fs"
	"slices"

	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/engine/internal/suite"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/outcome"
)

// TestOptions say which tests to run, and how.
type TestOptions struct {
	// Tests are files or directories, under the suite's test/ or on disk, or @FILE for a list
	// of them. With none, all tests of features that the specification has are run.
	Tests []string
	// Features are taken to be in the specification, whatever it seems to have.
	Features   []string
	CheckTypes bool
	// MaxSteps, if positive, replaces the budget of steps that each mode of a test has.
	MaxSteps int64
	// Reach has the report say which tests reach each step. That is slower, since no test may use what another has computed.
	Reach bool
	// Progress, if not nil, is called after each test, by one goroutine at a time.
	Progress func(done, total int)
}

// An Outcome is how a test ended.
type Outcome string

// The outcomes. A test passes only if it does in every mode that it asks for.
const (
	Pass      = Outcome(suite.Pass)
	Fail      = Outcome(suite.Fail)
	Undecided = Outcome(suite.Undecided)
	Skipped   = Outcome(suite.Skipped)
)

// A TestResult is the outcome of one test. If it did not pass, the Event says why.
// Where the test itself found the fault, its place is the clause that the test is about.
type TestResult struct {
	Path    string  `json:"path"`
	Outcome Outcome `json:"outcome"`
	Event
	Mode string `json:"mode,omitempty"` // in which it did not pass: "non-strict", "strict" or "module"
}

// A TestReport is the result of running a suite.
type TestReport struct {
	Tests []TestResult `json:"tests"`
	// Violations are the values that were outside their declared types, the first for each step.
	Violations []Event   `json:"violations,omitempty"`
	Stats      TestStats `json:"stats"`
	// Reach is there if it was asked for. It is for the packages of this module: its type is internal and may change.
	Reach outcome.Reach `json:"-"`
}

// TestStats count the steps of the specification, without NOTEs and without those of its libraries.
type TestStats struct {
	Steps        int `json:"steps"`
	StepsCovered int `json:"steps_covered"`
	// PassedOver counts the covered steps that assert something in prose, which was not checked.
	PassedOver int `json:"assertions_passed_over"`
}

// Test runs tests in Test262's format on every core. The tree holds the suite's harness/ and test/.
func Test(ctx context.Context, spec *extract.Spec, tree fs.FS, opts TestOptions) (*TestReport, error) {
	if err := runnable(spec); err != nil {
		return nil, err
	}
	s, err := suite.Open(tree)
	if err != nil {
		return nil, err
	}
	tests, err := s.Find(opts.Tests)
	if err != nil {
		return nil, err
	}
	prog := spec.Program()
	ready, done := host.NewSpec(prog), 0
	how := suite.Options{
		Host: hostOptions(opts.CheckTypes, opts.MaxSteps), Filter: s.Filter(prog, opts.Features),
		Done: func(int, suite.Result) {
			if done++; opts.Progress != nil {
				opts.Progress(done, len(tests))
			}
		},
	}
	tally := reachTally{}
	if opts.Reach {
		how.Host.ExactCoverage, how.Reached = true, tally.add
	}
	run, err := s.Run(ctx, ready, tests, how)
	if err != nil {
		return nil, err
	}
	report := &TestReport{Tests: []TestResult{}, Violations: eventsOf(run.SetUpViolations)}
	for i, result := range run.Results {
		if asked := len(opts.Tests) > 0; asked || result.Outcome != suite.Skipped {
			report.add(prog, tests[i], result)
		}
	}
	for _, step := range ready.Steps() {
		report.Stats.Steps++
		if run.Covered[step] != nil {
			report.Stats.StepsCovered++
		}
		if run.PassedOver[step] != nil {
			report.Stats.PassedOver++
		}
	}
	if opts.Reach {
		report.Reach = tally.reach(ready.Steps(), tests, run)
	}
	return report, nil
}

func (r *TestReport) add(prog *ir.Program, test suite.Test, result suite.Result) {
	event := eventAt(result.Message, result.Step)
	if clause := prog.Clauses[result.Clause]; clause != nil && event.File == "" {
		event.place(clause.Span)
	}
	r.Tests = append(r.Tests, TestResult{Path: test.Path, Outcome: Outcome(result.Outcome), Event: event, Mode: string(result.Mode)})
	for _, v := range eventsOf(result.Violations) {
		if !slices.ContainsFunc(r.Violations, func(seen Event) bool { return seen.File == v.File && seen.Line == v.Line }) {
			r.Violations = append(r.Violations, v)
		}
	}
}
