package engine

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"github.com/stepcheck/stepcheck/engine/internal/behaviour"
	"github.com/stepcheck/stepcheck/engine/internal/change"
	"github.com/stepcheck/stepcheck/engine/internal/generate"
	"github.com/stepcheck/stepcheck/engine/internal/suite"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/outcome"
)

// CompareOptions say which tests to compare two versions by.
type CompareOptions struct {
	// Tests and Features are as in TestOptions.
	Tests, Features []string
	// CacheDir, if not empty, keeps which tests reach which steps of a base, for the next comparison with it.
	CacheDir string
	// Shares, if more than 1, deals the tests out into so many shares, of which only Share, counted from 0, is run.
	Share, Shares int
	// Progress, if not nil, is called after each test. The total grows as the work becomes known.
	Progress func(done, total int)
}

// Behaviour is what a change does to the outcomes of a suite.
type Behaviour = outcome.Behaviour

// Compare runs a suite on two versions of a specification. On the head it runs only the tests that reach what has changed.
// It then tries programs of its own on what has changed.
func Compare(ctx context.Context, base, head *extract.Spec, tree fs.FS, opts CompareOptions) (*Behaviour, error) {
	if err := runnable(base); err != nil {
		return nil, fmt.Errorf("the base: %w", err)
	}
	if err := runnable(head); err != nil {
		return nil, fmt.Errorf("the head: %w", err)
	}
	s, err := suite.Open(tree)
	if err != nil {
		return nil, err
	}
	tests, err := s.Find(opts.Tests)
	if err != nil {
		return nil, err
	}
	if opts.Shares > 1 {
		var share []suite.Test
		for i, t := range tests {
			if i%opts.Shares == opts.Share {
				share = append(share, t)
			}
		}
		tests = share
	}
	report, err := behaviour.Compare(ctx, base.Program(), head.Program(), s, tests,
		behaviour.Options{Features: opts.Features, CacheDir: opts.CacheDir, Progress: opts.Progress})
	if err != nil {
		return nil, err
	}
	b := outcome.Unchanged()
	b.TestsRun = report.TestsRun
	for _, t := range report.Changed {
		b.Changed = append(b.Changed, outcome.ChangedTest{
			Path: t.Test.Path, Base: string(t.Base), Head: string(t.Head.Outcome), Message: t.Head.Message, Place: placeOf(t.Cause),
		})
	}
	for _, place := range report.Untested {
		b.Untested = append(b.Untested, placeOf(place))
	}
	for _, place := range report.NotExecuted {
		b.NotExecuted = append(b.NotExecuted, outcome.NotExecuted{Place: placeOf(place), Reason: place.Reason})
	}
	// One share is enough, since a step that no share reaches is untested in each.
	if suiteSaysAll := len(b.Changed) > 0 && len(b.Untested) == 0; opts.Share == 0 && !suiteSaysAll {
		err = explore(ctx, report, b)
	}
	return b, err
}

// The work on a change besides its suite, in programs. That for one step takes about a second.
const (
	leastPrograms       = 900
	programsPerStep     = 100
	mostPrograms        = 6000
	reportedDifferences = 3
)

// explore adds generated tests for the untested steps, and programs that tell the versions apart.
func explore(ctx context.Context, report *behaviour.Report, b *Behaviour) error {
	c := generate.Change{Base: report.Base, Head: report.Head, Change: report.Change, Differences: reportedDifferences}
	c.Wanted = func(step *ir.Step) bool {
		return slices.ContainsFunc(report.Untested, func(p behaviour.Place) bool { return p.Span == step.Span })
	}
	result, err := generate.ForChange(ctx, c, generate.Options{Programs: min(leastPrograms+programsPerStep*len(c.Steps()), mostPrograms)})
	if errors.Is(err, generate.ErrNoRealm) { // every test has shown that
		return nil
	} else if err != nil {
		return err
	}
	g := generated(result, nil)
	b.Differences = append(b.Differences, g.Differences...)
	b.Offer(g.Tests)
	return nil
}

// Differs reports whether Compare has any test to run.
func Differs(base, head *extract.Spec) bool {
	return !change.Between(base.Program(), head.Program()).IsEmpty()
}

func placeOf(place behaviour.Place) outcome.Place {
	var e Event
	e.place(place.Span)
	return outcome.Place{File: e.File, Line: e.Line, Library: e.Library, Step: place.Name}
}
