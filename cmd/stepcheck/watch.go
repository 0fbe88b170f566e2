package main

import (
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/analysis/report"
	"github.com/stepcheck/stepcheck/cmd/stepcheck/internal/watch"
)

// keepChecking reports all findings, and then what each save changes, until it is interrupted.
func (c *checkCommand) keepChecking(cmd *cobra.Command, path string) error {
	ctx, stderr := cmd.Context(), cmd.ErrOrStderr()
	in, err := openPath(path)
	if err != nil {
		return err
	}
	tree, link := in.tree, c.libraries.start(cmd)
	var previous *analysis.Result // of the last save that could be checked
	check := func() error {
		spec, err := in.load(ctx, link)
		if err != nil {
			return err
		}
		result, err := analysis.Check(ctx, spec, analysis.Options{Previous: previous, Refinement: c.refinement})
		if err != nil {
			return err
		}
		var r *analysis.Report
		if previous == nil {
			r = result.Report()
		} else {
			r = analysis.Compare(previous, result)
		}
		previous = result
		return c.output.finish(cmd, in.config, in.config.Apply(r), report.Options{Dir: in.shownDir()})
	}
	for {
		watched := watch.New(tree)
		in.tree = watched
		if err := check(); err != nil && !errors.Is(err, errFindings) && ctx.Err() == nil {
			complain(stderr, err)
		}
		fmt.Fprintln(progress(cmd), "Watching for changes; Ctrl-C ends.")
		changed := watched.Wait(ctx)
		if changed == "" {
			return nil
		}
		fmt.Fprintf(progress(cmd), "\n%s %s changed\n", time.Now().Format(time.TimeOnly), report.Plain(changed))
	}
}
