package engine

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"time"

	"github.com/stepcheck/stepcheck/engine/internal/conform"
	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/extract"
)

// ConformOptions say on which engines to run tests.
type ConformOptions struct {
	// Engines are commands, in words as a shell would split them. The file to run replaces {}, or else comes last.
	Engines []string
	// Limit bounds each run of an engine. The default is ten seconds.
	Limit time.Duration
	// Suite, if not nil, holds the harness/ to use. Generated tests need none.
	Suite fs.FS
	// Spec, if not nil, runs the tests too, to find all the steps that each reaches.
	Spec *extract.Spec
	// Progress, if not nil, is called after each test, by one goroutine at a time.
	Progress func(done, total int)
}

// Conformance says which engines disagree with which steps.
type Conformance = conform.Report

// Conform runs the tests in a directory, which are in Test262's format, on other engines.
func Conform(ctx context.Context, dir string, opts ConformOptions) (*Conformance, error) {
	if len(opts.Engines) == 0 {
		return nil, errors.New("there is no engine to run the tests on")
	}
	options := conform.Options{Engines: opts.Engines, Limit: cmp.Or(opts.Limit, 10*time.Second), Harness: opts.Suite, Progress: opts.Progress}
	if opts.Spec != nil {
		if err := runnable(opts.Spec); err != nil {
			return nil, err
		}
		options.Spec = host.NewSpec(opts.Spec.Program())
	}
	return conform.Run(ctx, dir, options)
}
