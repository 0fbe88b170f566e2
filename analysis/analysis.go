// Package analysis finds the type errors of a specification, and tells which of
// them one version has and another does not.
package analysis

import (
	"context"
	"fmt"
	"time"

	"github.com/stepcheck/stepcheck/analysis/internal/carry"
	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/rules"
	"github.com/stepcheck/stepcheck/extract"
)

// timeLimit bounds one check. ECMA-262 takes well under a second.
const timeLimit = 2 * time.Minute

// Refinement says how much the analysis learns from conditions. The lesser
// levels are there to measure what the full one is worth.
type Refinement string

// The levels of refinement.
const (
	RefineGuards    Refinement = "guards"    // all of it; the default
	RefineSyntactic Refinement = "syntactic" // only of an alias that a condition tests by name
	RefineNone      Refinement = "none"
)

// Options adjust a check.
type Options struct {
	// Previous is the result for another version of the same specification.
	// What it shows to be unaffected by the differences is not analysed again.
	// The findings are the same with or without it.
	Previous   *Result
	Refinement Refinement
}

// A Result is one analysed version. It never changes, so it may be cached.
type Result struct {
	spec        *extract.Spec
	fixedPoint  *infer.Analysis
	diagnostics []rules.Diagnostic
	view        view
}

// Check analyses a specification. It fails only if ctx ends or a limit is passed.
func Check(ctx context.Context, spec *extract.Spec, opts Options) (*Result, error) {
	level, ok := map[Refinement]infer.Refinement{
		"": infer.Guards, RefineGuards: infer.Guards, RefineSyntactic: infer.Syntactic, RefineNone: infer.NoRefinement,
	}[opts.Refinement]
	if !ok {
		return nil, fmt.Errorf("no refinement is called %q: use guards, syntactic or none", opts.Refinement)
	}
	if opts.Previous != nil {
		return opts.Previous.next(ctx, spec, level)
	}
	return analyse(ctx, spec, infer.Options{Refinement: level})
}

// next checks another version, and compiles no more of it than it must.
func (r *Result) next(ctx context.Context, spec *extract.Spec, level infer.Refinement) (*Result, error) {
	notes := carry.New(r.spec.Program(), spec.Program(), r.diagnostics)
	next, err := analyse(ctx, spec, infer.Options{Refinement: level, Previous: r.fixedPoint, Carry: notes.Carry})
	if err != nil {
		return nil, err
	}
	next.diagnostics = append(next.diagnostics, notes.Diagnostics()...)
	next.version().Tallies(r.version())
	return next, nil
}

func analyse(ctx context.Context, spec *extract.Spec, how infer.Options) (*Result, error) {
	ctx, cancel := context.WithTimeoutCause(ctx, timeLimit, fmt.Errorf("the analysis passed its limit of %v", timeLimit))
	defer cancel()
	fixedPoint, diagnostics, err := rules.Run(ctx, spec.Program(), how)
	if err != nil {
		return nil, err
	}
	return &Result{spec: spec, fixedPoint: fixedPoint, diagnostics: diagnostics}, nil
}
