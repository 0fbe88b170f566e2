package main

import (
	"errors"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/stepcheck/stepcheck/cmd/stepcheck/internal/heap"
	"github.com/stepcheck/stepcheck/engine"
	"github.com/stepcheck/stepcheck/extract"
)

// behaviourFlags holds the flags that have a comparison run a suite on both versions.
type behaviourFlags struct {
	suite   string
	options engine.CompareOptions
}

func (b *behaviourFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&b.suite, "test262", "", "also report how behaviour changed, by this `SUITE`: a directory, or owner/repo@ref to fetch")
	flags.StringArrayVar(&b.options.Tests, "tests", nil, "with --test262, run only this `TEST`: a file, a directory or @FILE (repeatable)")
	flags.StringArrayVar(&b.options.Features, "feature", nil, "with --test262, also run the tests of the feature `NAME` (repeatable)")
}

func (b *behaviourFlags) wanted() bool { return b.suite != "" }

// validate refuses the flags that would have no effect.
func (b *behaviourFlags) validate(cmd *cobra.Command) error {
	switch {
	case !b.wanted() && cmd.Flags().Changed("test262"):
		return errors.New("--test262 is empty")
	case !b.wanted() && len(b.options.Tests)+len(b.options.Features) > 0:
		return errors.New("--tests and --feature need --test262 SUITE")
	default:
		return nil
	}
}

// comparer returns nil unless a suite is to be run.
func (b *behaviourFlags) comparer(cmd *cobra.Command) func(base, head *extract.Spec) (*engine.Behaviour, error) {
	if !b.wanted() {
		return nil
	}
	return func(base, head *extract.Spec) (*engine.Behaviour, error) { return b.compare(cmd, base, head) }
}

func (b *behaviourFlags) compare(cmd *cobra.Command, base, head *extract.Spec) (*engine.Behaviour, error) {
	heap.ForPrograms()
	suite, err := openSuite(cmd, b.suite)
	if err != nil {
		return nil, err
	}
	if dir := cacheDir(); dir != "" {
		b.options.CacheDir = filepath.Join(dir, "coverage")
	}
	b.options.Progress = testProgress(progress(cmd))
	return engine.Compare(cmd.Context(), base, head, suite, b.options)
}
