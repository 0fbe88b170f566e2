package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/stepcheck/stepcheck/analysis"
)

type checkCommand struct {
	output     output
	libraries  libraryFlags
	refinement analysis.Refinement
	watch      bool
	fix        fixFlag
}

func newCheckCommand() *cobra.Command {
	c := &checkCommand{refinement: analysis.RefineGuards}
	cmd := &cobra.Command{
		Use:   "check [PATH]",
		Short: "Report all findings of one version",
		Long:  "Report all findings of one version. PATH is a directory (default .) or an entry file.",
		Args:  usage(0, 1),
		RunE:  c.run,
	}
	c.output.register(cmd)
	c.libraries.register(cmd)
	c.fix.register(cmd)
	cmd.Flags().BoolVar(&c.watch, "watch", false, "keep running, and print what each save introduces or fixes")
	addChoice(cmd, &c.refinement, "refinement", "REFINEMENT", "how much to learn from conditions, for measuring",
		analysis.RefineGuards, analysis.RefineSyntactic, analysis.RefineNone)
	return cmd
}

func (c *checkCommand) run(cmd *cobra.Command, args []string) error {
	if c.watch && bool(c.fix) {
		return errors.New("--fix with --watch would change files under your editor; use one or the other")
	}
	if c.watch {
		return c.keepChecking(cmd, pathArgument(args))
	}
	in, err := openPath(pathArgument(args))
	if err != nil {
		return err
	}
	link := c.libraries.start(cmd)
	return c.fix.finish(cmd, &c.output, in, func() (*analysis.Report, error) {
		spec, err := in.load(cmd.Context(), link)
		if err != nil {
			return nil, err
		}
		result, err := analysis.Check(cmd.Context(), spec, analysis.Options{Refinement: c.refinement})
		if err != nil {
			return nil, err
		}
		return in.config.Apply(result.Report()), nil
	})
}
