// Package behaviour tells what a change to a specification does to the outcomes of a suite.
//
// It runs the suite once on the base, and keeps which tests reach which steps. On the head it runs only
// the tests that reach a step where the two versions differ, and on a later base only those that reach a changed algorithm.
package behaviour

import (
	"context"
	"slices"

	"github.com/stepcheck/stepcheck/engine/internal/change"
	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/engine/internal/interp"
	"github.com/stepcheck/stepcheck/engine/internal/suite"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// Options adjust a comparison.
type Options struct {
	Features []string // see suite.Suite.Filter
	CacheDir string   // for the base's coverage; may be empty
	Limits   interp.Limits
	// Progress, if not nil, is called after each test. The total grows as the work becomes known.
	Progress func(done, total int)
}

// A Report says how behaviour has changed.
type Report struct {
	Changed     []Changed
	Untested    []Place // the new or changed steps that no test reaches
	NotExecuted []Place // those that cannot be run, and the changed prose that a stand-in replaces
	TestsRun    int     // on the head

	// What has been compared, for those who go on with it.
	Base, Head *host.Spec
	Change     *change.Change
}

// A Changed is a test whose outcome differs.
type Changed struct {
	Test suite.Test
	Base suite.Outcome
	Head suite.Result
	// Cause is, for a test that stops passing, the changed step at which the two runs part. It may be the zero Place.
	Cause Place

	index int
}

type version struct {
	prog *ir.Program
	spec *host.Spec
}

type comparison struct {
	base, head version
	suite      *suite.Suite
	tests      []suite.Test
	options    Options
	change     *change.Change
	outline    *change.Outline // of the base
	// affected has, for each edit, the tests that reach it on the base.
	affected    []testSet
	done, total int
}

// Compare runs some tests on two versions.
func Compare(ctx context.Context, base, head *ir.Program, s *suite.Suite, tests []suite.Test, options Options) (*Report, error) {
	c := &comparison{
		base: version{base, host.NewSpec(base)}, head: version{head, host.NewSpec(head)},
		suite: s, tests: tests, options: options, change: change.Between(base, head),
	}
	report := &Report{NotExecuted: c.notExecuted(), Base: c.base.spec, Head: c.head.spec, Change: c.change}
	if c.change.IsEmpty() {
		return report, nil
	}
	c.outline = change.OutlineOf(base)
	before, err := c.baseline(ctx)
	if err != nil {
		return nil, err
	}
	chosen, err := c.choose(before)
	if err != nil {
		return nil, err
	}
	covered, err := c.rerun(ctx, before, chosen, report)
	if err != nil {
		return nil, err
	}
	report.Untested = c.untested(covered, report.NotExecuted)
	return report, c.blame(ctx, report.Changed)
}

func (c *comparison) run(ctx context.Context, v version, tests []suite.Test, options suite.Options) (*suite.Report, error) {
	c.total += len(tests)
	options.Host.Limits = c.options.Limits
	options.Done = func(int, suite.Result) {
		if c.done++; c.options.Progress != nil {
			c.options.Progress(c.done, c.total)
		}
	}
	return c.suite.Run(ctx, v.spec, tests, options)
}

// choose returns the tests whose outcome may differ.
func (c *comparison) choose(before *baseline) ([]int, error) {
	selected, sets := newTestSet(len(c.tests)), before.bySteps(c.outline)
	for _, edit := range c.change.Edits {
		var ids []setID
		for _, anchor := range edit.Anchors {
			ids = append(ids, sets[anchor]...)
		}
		affected, err := before.union(ids)
		if err != nil {
			return nil, err
		}
		c.affected = append(c.affected, affected)
		selected.addAll(affected)
	}
	newFeatures := c.suite.Filter(c.head.prog, nil).HasMoreThan(c.suite.Filter(c.base.prog, nil))
	var chosen []int
	for i, outcome := range before.Outcomes {
		if c.change.Everywhere != "" || selected.has(i) || outcome == suite.Skipped && newFeatures {
			chosen = append(chosen, i)
		}
	}
	return chosen, nil
}

// rerun runs the chosen tests on the head, and returns the steps that they reach. A test runs on both versions if either has its features.
func (c *comparison) rerun(ctx context.Context, before *baseline, chosen []int, report *Report) (host.Coverage, error) {
	tests := make([]suite.Test, len(chosen))
	for i, at := range chosen {
		tests[i] = c.tests[at]
		tests[i].Named = before.Outcomes[at] != suite.Skipped
	}
	after, err := c.run(ctx, c.head, tests, suite.Options{Filter: c.suite.Filter(c.head.prog, c.options.Features)})
	if err != nil {
		return nil, err
	}
	var fresh []suite.Test // those of features that only the head has
	for i, result := range after.Results {
		if result.Outcome != suite.Skipped && !tests[i].Named {
			fresh = append(fresh, tests[i])
		}
	}
	late, err := c.run(ctx, c.base, fresh, suite.Options{})
	if err != nil {
		return nil, err
	}
	for i, result := range after.Results {
		if result.Outcome == suite.Skipped {
			continue
		}
		report.TestsRun++
		outcome := before.Outcomes[chosen[i]]
		if !tests[i].Named {
			outcome, late.Results = late.Results[0].Outcome, late.Results[1:]
		}
		if outcome != result.Outcome {
			report.Changed = append(report.Changed, Changed{Test: c.tests[chosen[i]], Base: outcome, Head: result, index: chosen[i]})
		}
	}
	return after.Covered, nil
}

func (c *comparison) untested(covered host.Coverage, notExecuted []Place) (places []Place) {
	reached := map[*ir.Step]bool{}
	for step := range ownSteps(c.head.prog).among(covered) {
		reached[step] = true
	}
	for _, edit := range c.change.Edits {
		if edit.Added == nil || reached[edit.Step] || edit.Func.Library {
			continue
		}
		reached[edit.Step] = true
		if !slices.ContainsFunc(notExecuted, func(p Place) bool { return p.Span == edit.Step.Span }) {
			places = append(places, placeOf(edit))
		}
	}
	return places
}
