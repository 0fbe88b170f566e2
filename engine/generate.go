package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/stepcheck/stepcheck/engine/internal/author"
	"github.com/stepcheck/stepcheck/engine/internal/behaviour"
	"github.com/stepcheck/stepcheck/engine/internal/change"
	"github.com/stepcheck/stepcheck/engine/internal/generate"
	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/engine/internal/synth"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/outcome"
)

// GenerateOptions say which tests to make, and bound the work. Programs, Deadline or Stop must be set.
type GenerateOptions struct {
	// Seed and Programs, the most that are tried, decide the tests, unless Deadline or Stop ends the search.
	Seed     uint64
	Programs int
	// Deadline, unless it is zero, is about when Generate is to return.
	Deadline time.Time
	// Stop ends the search when it is closed. Tests are then made of what has been found.
	Stop <-chan struct{}
	// Base, if not nil, is an earlier version. The tests are for the steps that differ from it.
	Base *extract.Spec
	// Searching and Writing, if not nil, are told of progress, by one goroutine at a time.
	Searching func(programs, kept int)
	Writing   func(done, total int)
}

// Generated has tests in Test262's format, each of which passes on the version that it was made for.
type Generated struct {
	Tests []outcome.GeneratedTest
	// Stats count the steps that the tests reach: with a base, of those that differ from it.
	Stats    TestStats
	Programs int // that were tried
	// Faults are programs under which the specification goes wrong, one for each step at which it does.
	Faults []outcome.Fault
	// Differences are programs that tell the base from this version.
	Differences []outcome.Difference
}

// maxDifferences bounds the programs that Generate seeks to tell two versions apart.
const maxDifferences = 20

// Generate seeks programs that reach the steps and branches of a specification, and makes tests of them.
func Generate(ctx context.Context, spec *extract.Spec, opts GenerateOptions) (*Generated, error) {
	if opts.Programs <= 0 && opts.Deadline.IsZero() && opts.Stop == nil {
		return nil, errors.New("nothing bounds the search")
	}
	if err := runnable(spec); err != nil {
		return nil, err
	}
	head, options := host.NewSpec(spec.Program()), generate.Options{
		Seed: opts.Seed, Programs: max(opts.Programs, 0), Deadline: opts.Deadline, Stop: opts.Stop,
		Searching: opts.Searching, Writing: opts.Writing,
	}
	if opts.Base == nil {
		result, err := generate.Tests(ctx, head, options)
		if err != nil {
			return nil, err
		}
		return generated(result, head.Steps()), nil
	}
	if err := runnable(opts.Base); err != nil {
		return nil, fmt.Errorf("the base: %w", err)
	}
	c := generate.Change{
		Base: host.NewSpec(opts.Base.Program()), Head: head, Change: change.Between(opts.Base.Program(), spec.Program()),
		Differences: maxDifferences,
	}
	result, err := generate.ForChange(ctx, c, options)
	if err != nil {
		return nil, err
	}
	return generated(result, c.Steps()), nil
}

func generated(result *generate.Result, steps []*ir.Step) *Generated {
	g := &Generated{Programs: result.Programs, Stats: TestStats{Steps: len(steps)}}
	for _, step := range steps {
		if result.Covered[step] != nil {
			g.Stats.StepsCovered++
		}
	}
	for _, t := range result.Tests {
		test := outcome.GeneratedTest{Path: t.Path, Source: t.Text, Imports: t.Imports, Steps: []outcome.Place{}}
		for _, aim := range t.Aims {
			if place := placeOfAim(aim); !slices.Contains(test.Steps, place) {
				test.Steps = append(test.Steps, place)
			}
		}
		g.Tests = append(g.Tests, test)
	}
	for _, f := range result.Faults {
		at := placeOfAim(author.Aim{Func: f.Ending.Step.Func, Step: f.Ending.Step.Step()})
		g.Faults = append(g.Faults, outcome.Fault{Program: programOf(f.Program), Message: f.Ending.Message, Place: at})
	}
	for _, d := range result.Differences {
		difference := outcome.Difference{
			Program: programOf(d.Program), What: d.What, Base: d.Base, Head: d.Head, Fault: d.Fault, Place: placeOfAim(d.At),
		}
		if d.Test != nil {
			difference.Test = d.Test.Path
		}
		g.Differences = append(g.Differences, difference)
	}
	return g
}

func programOf(p synth.Program) outcome.Program {
	s := generate.SubjectOf(p)
	return outcome.Program{Source: s.Source, Module: s.Module, Imports: s.Imports}
}

func placeOfAim(aim author.Aim) outcome.Place {
	if aim.Step == nil {
		return outcome.Place{}
	}
	return placeOf(behaviour.Place{Span: aim.Step.Span, Name: aim.Name()})
}
