package main

import (
	"cmp"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/analysis/report"
	"github.com/stepcheck/stepcheck/cmd/stepcheck/internal/fix"
	"github.com/stepcheck/stepcheck/cmd/stepcheck/internal/page"
	"github.com/stepcheck/stepcheck/extract"
)

// maxFixRounds ends a run in which fixes undo each other.
const maxFixRounds = 10

// A fixFlag is --fix.
type fixFlag bool

func (f *fixFlag) register(cmd *cobra.Command) {
	cmd.Flags().BoolVar((*bool)(f), "fix", false, "apply the fixes of the findings shown to the files, then check again")
}

// A checked is a report before its configuration is applied, with the versions that it is about.
type checked struct {
	report     *analysis.Report
	head, base *extract.Spec    // the base may be nil
	result     *analysis.Result // of the head; may be nil
}

// finish prints the report of check, which reads in anew each time, under its
// configuration. With --fix, that is the report of what no fix could mend.
func (f *fixFlag) finish(cmd *cobra.Command, out *output, witness *witnessFlags, in *input, check func() (checked, error)) error {
	conclude := func(c checked) error {
		r, err := witness.apply(cmd, in.config, c, out.notes)
		if err != nil {
			return err
		}
		out.versions = page.Versions{Head: c.head, Result: c.result, Base: c.base}
		return out.finish(cmd, in.config, r, report.Options{Dir: in.shownDir()})
	}
	if !*f {
		c, err := check()
		if err != nil {
			return err
		}
		return conclude(c)
	}
	if in.dir == "" {
		return errors.New("--fix changes files, so the new version must be a directory or the work tree")
	}
	tree := fix.NewTree(in.dir, in.tree)
	in.tree = tree
	hidden := func(f analysis.Finding) bool { return f.Severity == analysis.Note && !out.notes }
	for round := 0; ; round++ {
		c, err := check()
		if err != nil {
			return err
		}
		var applied []analysis.Finding
		if round < maxFixRounds {
			applied = tree.Apply(slices.DeleteFunc(in.config.Apply(c.report).Findings, hidden))
		}
		if len(applied) == 0 {
			outcome := conclude(c)
			return cmp.Or(tree.Err(), outcome)
		}
		for _, f := range applied {
			done := fmt.Sprintf("Fixed %s:%d [%s]: %s", path.Join(in.shownDir(), f.File), f.Fix.Line, f.Rule, strings.TrimSpace(f.Fix.Replacement))
			fmt.Fprintln(progress(cmd), report.Plain(done))
		}
	}
}
