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
	witness    witnessFlags
	suite      string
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
	c.witness.register(cmd)
	cmd.Flags().StringVar(&c.suite, "test262", "",
		"with --witness, also try the nearest tests of this `SUITE`: a directory, or owner/repo@ref to fetch")
	cmd.Flags().BoolVar(&c.watch, "watch", false, "keep running, and print what each save introduces or fixes")
	addChoice(cmd, &c.refinement, "refinement", "REFINEMENT", "how much to learn from conditions, for measuring",
		analysis.RefineGuards, analysis.RefineSyntactic, analysis.RefineNone)
	return cmd
}

// validate refuses the flags that do not go together, or would have no effect.
func (c *checkCommand) validate(cmd *cobra.Command) error {
	switch namesSuite := cmd.Flags().Changed("test262"); {
	case c.watch && bool(c.fix):
		return errors.New("--fix with --watch would change files under your editor; use one or the other")
	case c.watch && c.witness.wanted:
		return errors.New("--witness with --watch would hold up each save; use one or the other")
	case namesSuite && c.suite == "":
		return errors.New("--test262 is empty")
	case namesSuite && !c.witness.wanted:
		return errors.New("check takes --test262 only with --witness; to run a suite, use stepcheck test")
	default:
		return c.witness.validate(cmd)
	}
}

func (c *checkCommand) run(cmd *cobra.Command, args []string) error {
	if err := c.validate(cmd); err != nil {
		return err
	}
	if c.watch {
		return c.keepChecking(cmd, pathArgument(args))
	}
	in, err := openPath(pathArgument(args))
	if err != nil {
		return err
	}
	link := c.libraries.start(cmd)
	return c.fix.finish(cmd, &c.output, &c.witness, in, func() (checked, error) {
		spec, err := in.load(cmd.Context(), link)
		if err != nil {
			return checked{}, err
		}
		result, err := analysis.Check(cmd.Context(), spec, analysis.Options{Refinement: c.refinement})
		if err != nil {
			return checked{}, err
		}
		return checked{report: result.Report(), head: spec, result: result}, nil
	})
}
