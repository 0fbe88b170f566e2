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
)

// maxFixRounds ends a run in which fixes undo each other.
const maxFixRounds = 10

// A fixFlag is --fix.
type fixFlag bool

func (f *fixFlag) register(cmd *cobra.Command) {
	cmd.Flags().BoolVar((*bool)(f), "fix", false, "apply the fixes of the findings shown to the files, then check again")
}

// finish prints the report of check, which reads in anew each time and applies
// its configuration. With --fix, that is the report of what no fix could mend.
func (f *fixFlag) finish(cmd *cobra.Command, out *output, in *input, check func() (*analysis.Report, error)) error {
	if !*f {
		r, err := check()
		if err != nil {
			return err
		}
		return out.finish(cmd, in.config, r, report.Options{Dir: in.shownDir()})
	}
	if in.dir == "" {
		return errors.New("--fix changes files, so the new version must be a directory or the work tree")
	}
	tree := fix.NewTree(in.dir, in.tree)
	in.tree = tree
	hidden := func(f analysis.Finding) bool { return f.Severity == analysis.Note && !out.notes }
	for round := 0; ; round++ {
		r, err := check()
		if err != nil {
			return err
		}
		var applied []analysis.Finding
		if round < maxFixRounds {
			applied = tree.Apply(slices.DeleteFunc(slices.Clone(r.Findings), hidden))
		}
		if len(applied) == 0 {
			outcome := out.finish(cmd, in.config, r, report.Options{Dir: in.shownDir()})
			return cmp.Or(tree.Err(), outcome)
		}
		for _, f := range applied {
			done := fmt.Sprintf("Fixed %s:%d [%s]: %s", path.Join(in.shownDir(), f.File), f.Fix.Line, f.Rule, strings.TrimSpace(f.Fix.Replacement))
			fmt.Fprintln(progress(cmd), report.Plain(done))
		}
	}
}
