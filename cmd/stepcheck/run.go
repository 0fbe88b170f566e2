package main

import (
	"fmt"
	"io"
	"path"

	"github.com/spf13/cobra"

	"github.com/stepcheck/stepcheck/analysis/report"
	"github.com/stepcheck/stepcheck/engine"
	"github.com/stepcheck/stepcheck/internal/library"
)

// An exitError ends a command that has said all that there is to say, with a status.
type exitError int

func (e exitError) Error() string { return fmt.Sprint("exit status ", int(e)) }

var runStatus = map[engine.Ending]exitError{engine.Threw: 1, engine.GaveUp: 2, engine.WentWrong: 3}

const (
	checkTypesHelp = "hold every argument, result and field to its declared type"
	maxStepsHelp   = "end as undecided after `N` calls and turns of loops, in place of the usual budget"
)

type runCommand struct {
	spec               specFlags
	module, checkTypes bool
	maxSteps           int64
}

func newRunCommand() *cobra.Command {
	c := &runCommand{}
	cmd := &cobra.Command{
		Use:   "run FILE.js",
		Short: "Run a program by the specification's own steps",
		Long: "Run a program by the specification's own steps. The global print writes its arguments as a line.\n\n" +
			"Exit status: 0 the program ended, 1 it threw or did not parse, 2 undecided, 3 the specification went wrong.",
		Args: usage(1),
		RunE: c.run,
	}
	c.spec.register(cmd)
	cmd.Flags().BoolVar(&c.module, "module", false, "run it as a module, as a name that ends in .mjs does too")
	cmd.Flags().BoolVar(&c.checkTypes, "check-types", false, checkTypesHelp)
	cmd.Flags().Int64Var(&c.maxSteps, "max-steps", 0, maxStepsHelp)
	return cmd
}

func (c *runCommand) run(cmd *cobra.Command, args []string) error {
	root, name, err := library.OpenPath(args[0])
	if err != nil {
		return fmt.Errorf("%s: %w", args[0], err)
	}
	defer root.Close()
	if name == "" {
		return fmt.Errorf("%s is a directory, not a program", args[0])
	}
	spec, dir, err := c.spec.load(cmd)
	if err != nil {
		return err
	}
	result, err := engine.Run(cmd.Context(), spec, engine.Program{
		Files: root.FS(), Path: name, Module: c.module || path.Ext(name) == ".mjs", Output: cmd.OutOrStdout(),
		CheckTypes: c.checkTypes, MaxSteps: c.maxSteps,
	})
	if err != nil {
		return err
	}
	explainRun(cmd.ErrOrStderr(), result, dir)
	if len(result.Violations) > 0 {
		return runStatus[engine.WentWrong]
	} else if result.Ending != engine.Completed {
		return runStatus[result.Ending]
	}
	return nil
}

func explainRun(w io.Writer, result *engine.Result, dir string) {
	say := func(line string) { fmt.Fprintln(w, report.Plain(line)) }
	for _, v := range result.Violations {
		say(describeEvent(v, dir))
	}
	for _, reason := range result.Unhandled {
		say("Unhandled rejection: " + reason)
	}
	switch e := result.Event; result.Ending {
	case engine.Threw:
		say("Uncaught " + e.Message)
		if e.File != "" {
			say("  at " + placeOf(e, dir))
		}
	case engine.GaveUp:
		e.Message = "undecided: " + e.Message
		say(describeEvent(e, dir))
	case engine.WentWrong:
		say(describeEvent(e, dir))
	}
}

// placeOf returns "file:line: step", as far as they are known.
func placeOf(e engine.Event, dir string) string {
	if e.Library != "" {
		dir = e.Library
	}
	place := fmt.Sprintf("%s:%d", path.Join(dir, e.File), e.Line)
	if e.Step != "" {
		place += ": " + e.Step
	}
	return place
}

func describeEvent(e engine.Event, dir string) string {
	if e.File == "" {
		return "stepcheck: " + e.Message
	}
	return placeOf(e, dir) + ": " + e.Message
}
