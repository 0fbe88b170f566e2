package main

import (
	"github.com/spf13/cobra"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/analysis/report"
)

type checkCommand struct {
	output     output
	libraries  libraryFlags
	refinement analysis.Refinement
	watch      bool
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
	cmd.Flags().BoolVar(&c.watch, "watch", false, "keep running, and print what each save introduces or fixes")
	addChoice(cmd, &c.refinement, "refinement", "REFINEMENT", "how much to learn from conditions, for measuring",
		analysis.RefineGuards, analysis.RefineSyntactic, analysis.RefineNone)
	return cmd
}

func (c *checkCommand) run(cmd *cobra.Command, args []string) error {
	if c.watch {
		return c.keepChecking(cmd, pathArgument(args))
	}
	in, spec, err := loadArgument(cmd, args, &c.libraries)
	if err != nil {
		return err
	}
	result, err := analysis.Check(cmd.Context(), spec, analysis.Options{Refinement: c.refinement})
	if err != nil {
		return err
	}
	return c.output.finish(cmd, in.config, in.config.Apply(result.Report()), report.Options{Dir: in.shownDir()})
}
