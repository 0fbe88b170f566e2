package engine

import (
	"cmp"
	"context"
	"io/fs"
	"slices"
	"testing/fstest"
	"time"

	"github.com/stepcheck/stepcheck/engine/internal/suite"
	"github.com/stepcheck/stepcheck/engine/internal/synth"
	"github.com/stepcheck/stepcheck/engine/internal/witness"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/outcome"
)

// DefaultWitnessLimit lets a check of ECMA-262 that looks for witnesses end within 30 seconds.
const DefaultWitnessLimit = 25 * time.Second

// WitnessOptions adjust a search for witnesses.
type WitnessOptions struct {
	// Base, if not nil, is the version that lacks the findings. A program that goes wrong there in the same way is no witness.
	Base *extract.Spec
	// Suite, if not nil, holds tests in Test262's format, of which the nearest are tried and varied.
	Suite fs.FS
	// Limit, if positive, replaces DefaultWitnessLimit.
	Limit time.Duration
	// Progress, if not nil, is called at the start and after each witness, with the number of findings that can have one.
	Progress func(found, total int)
}

// CanRun returns the reason for which a specification can run no program at all, or nil.
func CanRun(spec *extract.Spec) error { return runnable(spec) }

// Witnesses looks for programs that make findings happen, until each has one or the time is up. It takes
// what analysis.Report.Suspects returns, and returns what Witnessed takes. [Run] has confirmed each, with CheckTypes.
func Witnesses(
	ctx context.Context, spec *extract.Spec, suspects []outcome.Suspect, opts WitnessOptions,
) (map[string]outcome.Witness, error) {
	if err := runnable(spec); err != nil {
		return nil, err
	}
	found := map[string]outcome.Witness{}
	search := witness.Search{Head: spec.Program(), Limit: cmp.Or(max(opts.Limit, 0), DefaultWitnessLimit), Progress: opts.Progress}
	if opts.Base != nil && runnable(opts.Base) == nil {
		search.Base = opts.Base.Program()
	}
	if opts.Suite != nil {
		var err error
		if search.Suite, err = suite.Open(opts.Suite); err != nil {
			return nil, err
		}
	}
	search.Offer = func(fingerprint string, p synth.Program, fault witness.Fault) bool {
		e := eventAt(fault.Message, fault.Site)
		if !happens(ctx, spec, p, e) {
			return false
		}
		at := outcome.Place{File: e.File, Line: e.Line, Library: e.Library, Step: e.Step}
		found[fingerprint] = outcome.Witness{Source: p.Source, Module: p.Module, Message: e.Message, Place: at}
		return true
	}
	if err := search.Run(ctx, suspects); err != nil {
		return nil, err
	}
	return found, nil
}

// happens reports whether a program, run as a user would, goes wrong in a certain way.
func happens(ctx context.Context, spec *extract.Spec, p synth.Program, want Event) bool {
	const name = "witness.js"
	files := fstest.MapFS{name: {Data: []byte(p.Source)}}
	result, err := Run(ctx, spec, Program{Files: files, Path: name, Module: p.Module, CheckTypes: true, MaxSteps: witness.MaxSteps})
	return err == nil && (slices.Contains(result.Violations, want) || result.Ending == WentWrong && result.Event == want)
}
