package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"github.com/stepcheck/stepcheck/analysis/report"
	"github.com/stepcheck/stepcheck/cmd/stepcheck/internal/testdir"
	"github.com/stepcheck/stepcheck/engine"
	"github.com/stepcheck/stepcheck/internal/outcome"
)

type generateCommand struct {
	spec      specFlags
	out, base string
	seconds   float64
	options   engine.GenerateOptions
}

func newGenerateCommand() *cobra.Command {
	c := &generateCommand{}
	cmd := &cobra.Command{
		Use:   "generate --out DIR",
		Short: "Write tests in Test262's format for the specification's steps",
		Long: "Search for programs that reach the specification's steps, and write them as tests in Test262's format. " +
			"No file in DIR is replaced. Ctrl-C ends the search, and writes what it has found.",
		Args: usage(0),
		RunE: c.run,
	}
	c.spec.register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&c.out, "out", "", "the `DIR` for the tests")
	flags.Float64Var(&c.seconds, "seconds", 60, "take about `N` seconds in all")
	flags.IntVar(&c.options.Programs, "programs", 0, "try `N` programs instead, so that the same seed gives the same files")
	flags.Uint64Var(&c.options.Seed, "seed", 0, "the `N` from which the random choices follow")
	flags.StringVar(&c.base, "base", "", "aim at the steps that differ from the version at `PATH`, and try to tell the two apart")
	flags.BoolP("quiet", "q", false, "print no progress")
	completeFlag(cmd, "out", completeDirectory)
	return cmd
}

// bound checks the flags, and sets the bound of the work.
func (c *generateCommand) bound(cmd *cobra.Command) error {
	switch given := cmd.Flags().Changed; {
	case c.out == "":
		return fmt.Errorf("usage: %s", cmd.UseLine())
	case given("base") && c.base == "":
		return errors.New("--base is empty")
	case given("programs") && given("seconds"):
		return errors.New("give either --seconds or --programs")
	case given("programs") && c.options.Programs <= 0:
		return fmt.Errorf("--programs takes a positive number, not %d", c.options.Programs)
	case given("programs"):
		return nil
	}
	limit, err := duration("--seconds", c.seconds)
	c.options.Deadline = time.Now().Add(limit)
	return err
}

func (c *generateCommand) run(cmd *cobra.Command, _ []string) error {
	if err := c.bound(cmd); err != nil {
		return err
	}
	spec, dir, err := c.spec.load(cmd)
	if err != nil {
		return err
	}
	if c.base != "" {
		if _, c.options.Base, err = loadArgument(cmd, []string{c.base}, &c.spec.libraries); err != nil {
			return err
		}
		if !engine.Differs(c.options.Base, spec) {
			_, err := fmt.Fprintln(cmd.OutOrStdout(), "The two versions run alike, so there is no test to write.")
			return err
		}
	}
	out, err := testdir.Open(c.out)
	if err != nil {
		return fmt.Errorf("--out: %w", err)
	}
	defer out.Close()
	// A signal ends only the search. A second one ends the process.
	c.options.Stop = cmd.Context().Done()
	c.options.Searching, c.options.Writing = generateProgress(cmd.Context(), progress(cmd))
	g, err := engine.Generate(context.WithoutCancel(cmd.Context()), spec, c.options)
	if err != nil {
		return err
	}
	paths := map[string]string{}
	for _, t := range g.Tests {
		if paths[t.Path], err = out.Add(t); err != nil {
			return fmt.Errorf("%d of %d tests were written: %w", len(paths)-1, len(g.Tests), err)
		}
	}
	return c.summarize(cmd.OutOrStdout(), g, paths, dir)
}

// generateProgress rewrites one line on a terminal, and elsewhere adds one now and then.
func generateProgress(ctx context.Context, w io.Writer) (searching func(programs, kept int), writing func(done, total int)) {
	last, pause, start, end := time.Now(), 10*time.Second, "", "\n"
	if isTerminal(w) {
		pause, start, end = 100*time.Millisecond, "\r\x1b[K", ""
	}
	show := func(line string) {
		if time.Since(last) > pause {
			last = time.Now()
			fmt.Fprint(w, start+line+end)
		}
	}
	warned := false
	searching = func(programs, kept int) { show(fmt.Sprintf("Tried %d programs, and kept %d.", programs, kept)) }
	return searching, func(done, total int) {
		if ctx.Err() != nil && !warned {
			warned = true
			fmt.Fprintln(w, start+"Interrupted: making tests of what has been found. Interrupt again to lose it.")
		}
		if show(fmt.Sprintf("Made %d of %d tests.", done, total)); done == total {
			fmt.Fprint(w, start)
		}
	}
}

// summarize reports on the tests. Paths has, for that of each, where it has been written.
func (c *generateCommand) summarize(w io.Writer, g *engine.Generated, paths map[string]string, dir string) error {
	show := func(heading string, at outcome.Place, p outcome.Program) {
		if at.File != "" {
			heading = placeOf(engine.Event{File: at.File, Line: at.Line, Library: at.Library, Step: at.Step}, dir) + ": " + heading
		}
		fmt.Fprintln(w, report.Plain(heading))
		writeProgram(w, p.Listing())
		fmt.Fprintln(w)
	}
	for _, f := range g.Faults {
		show("The specification goes wrong: "+f.Message+".", f.Place, f.Program)
	}
	for _, d := range g.Differences {
		heading := "The versions differ. " + d.Contrast(report.Plain, report.Plain)
		if d.Test != "" {
			heading += " The base fails " + paths[d.Test] + "."
		}
		show(heading, d.Place, d.Program)
	}
	steps := "steps"
	if c.base != "" {
		if steps = "changed steps"; len(g.Differences) == 0 {
			fmt.Fprintln(w, "No program was found that tells the versions apart, which does not show that there is none.")
		}
	}
	_, err := fmt.Fprintf(w, "Wrote %s to %s, from %s.\nThey reach %d of %d %s (%.1f%%).\n",
		counted(len(g.Tests), "test"), report.Plain(c.out), counted(g.Programs, "program"),
		g.Stats.StepsCovered, g.Stats.Steps, steps, 100*float64(g.Stats.StepsCovered)/float64(max(g.Stats.Steps, 1)))
	return err
}
