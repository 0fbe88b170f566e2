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
	check := func() (*analysis.Result, error) {
		spec, err := in.load(ctx, link)
		if err != nil {
			return nil, err
		}
		return analysis.Check(ctx, spec, analysis.Options{Previous: previous, Refinement: c.refinement})
	}
	for {
		watched := watch.New(tree)
		in.tree = watched
		result, err := check()
		if !watched.Settled() && ctx.Err() == nil {
			continue // it has read a save that was under way
		}
		if err == nil {
			err = c.output.finish(cmd, in.config, in.config.Apply(changesSince(previous, result)), report.Options{Dir: in.shownDir()})
			previous = result
		}
		if err != nil && !errors.Is(err, errFindings) && ctx.Err() == nil {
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

// changesSince returns all findings if there is no previous result.
func changesSince(previous, now *analysis.Result) *analysis.Report {
	if previous == nil {
		return now.Report()
	}
	return analysis.Compare(previous, now)
}
