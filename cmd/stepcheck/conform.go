package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/stepcheck/stepcheck/analysis/report"
	"github.com/stepcheck/stepcheck/engine"
)

type conformCommand struct {
	spec    specFlags
	suite   string
	format  report.Format
	seconds float64
	options engine.ConformOptions
}

// conformReport is the report in JSON.
type conformReport struct {
	Version int `json:"version"`
	*engine.Conformance
}

func newConformCommand() *cobra.Command {
	c := &conformCommand{format: report.Text}
	cmd := &cobra.Command{
		Use:   "conform DIR --engine COMMAND...",
		Short: "Run generated tests on other engines, and say who disagrees with the specification",
		Long: "Run the tests in DIR on other engines, and group their failures by step. A COMMAND, such as node or \"qjs --std\", " +
			"gets the file to run in place of {}, or else as its last argument.\n\n" +
			"Exit status: 0 no engine disagrees, 1 one does, 2 could not run.",
		Args: cobra.MinimumNArgs(1),
		RunE: c.run,
	}
	c.spec.register(cmd)
	addChoice(cmd, &c.format, "format", "FORMAT", "how to write the report", report.Text, report.JSON)
	flags := cmd.Flags()
	flags.Lookup("spec").Usage = "also run the tests by the specification at `PATH`, to rank all the steps that they reach"
	flags.StringArrayVar(&c.options.Engines, "engine", nil, "the `COMMAND` that runs a file of JavaScript (repeatable)")
	flags.Float64Var(&c.seconds, "timeout", 10, "end each run of an engine after so many `SECONDS`")
	flags.StringVar(&c.suite, "test262", "", "use the harness of this `SUITE`: a directory, or owner/repo@ref to fetch")
	flags.BoolP("quiet", "q", false, "print no progress")
	return cmd
}

func (c *conformCommand) run(cmd *cobra.Command, args []string) (err error) {
	if len(c.options.Engines) == 0 {
		return fmt.Errorf("usage: %s", cmd.UseLine())
	}
	c.options.Engines = append(c.options.Engines, args[1:]...)
	if len(slices.Compact(slices.Sorted(slices.Values(c.options.Engines)))) < len(c.options.Engines) {
		return errors.New("an engine is named twice, and would outvote the others")
	}
	if c.options.Limit, err = duration("--timeout", c.seconds); err != nil {
		return err
	}
	var dir string
	if c.spec.path != "" {
		if c.options.Spec, dir, err = c.spec.load(cmd); err != nil {
			return err
		}
	}
	if c.suite != "" {
		if c.options.Suite, err = openSuite(cmd, c.suite); err != nil {
			return err
		}
	}
	c.options.Progress = testProgress(progress(cmd))
	r, err := engine.Conform(cmd.Context(), args[0], c.options)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(cmd.OutOrStdout())
	if c.format == report.JSON {
		err = writeJSON(out, conformReport{1, r})
	} else {
		writeConformance(out, r, dir)
	}
	if err = errors.Join(err, out.Flush()); err == nil && len(r.Disagreements) > 0 {
		return errFindings
	}
	return err
}

// duration converts the value of a flag.
func duration(flag string, seconds float64) (time.Duration, error) {
	const most = 1e9
	if !(seconds >= 0.001 && seconds <= most) {
		return 0, fmt.Errorf("%s takes a positive number of seconds, not %v", flag, seconds)
	}
	return time.Duration(seconds * float64(time.Second)), nil
}

var verdicts = map[string]string{
	"most-engines": "most engines against the text: likely a bug in the text or in stepcheck",
	"one-engine":   "one engine against the rest: likely an engine bug",
	"undecided":    "no majority: another engine may tell whose bug it is",
}

// How much of a report is shown as text. JSON has it all.
const (
	maxShownLines    = 12
	maxShownLacks    = 6
	maxShownRejected = 10
)

func writeConformance(w io.Writer, r *engine.Conformance, dir string) {
	say := func(line string) { fmt.Fprintln(w, report.Plain(line)) }
	for _, d := range r.Disagreements {
		if d.File != "" {
			d.Step = placeOf(engine.Event{File: d.File, Line: d.Line, Library: d.Library, Step: d.Step}, dir)
		}
		say(d.Step)
		say("  " + verdicts[string(d.Verdict)])
		reaching := counted(d.Failing+d.Passing, "test")
		say(fmt.Sprintf("  %d of %s that reach this step failed, such as %s:", d.Failing, reaching, d.Failures[0].Path))
		writeProgram(w, d.Program)
		for _, f := range d.Failures[:len(d.Against)] {
			say(fmt.Sprintf("  %s (%s): %s", f.Engine, f.Mode, f.Message))
		}
		for _, name := range d.With {
			say("  " + name + " passes")
		}
		say("")
	}
	writeRejected(w, r)
	for _, f := range r.NotRun {
		say("Not run: " + f.Path + ": " + f.Message)
	}
	if r.Foreign > 0 {
		say("The harness is made for generated tests. For the other " + counted(r.Foreign, "test") + ", pass --test262 SUITE.")
	}
	for _, e := range r.Engines {
		line := fmt.Sprintf("%s: %d of %d tests passed, %d failed", e.Command, e.Passed, r.Tests, e.Failed)
		var lacks []string
		for _, lack := range e.Lacks[:min(len(e.Lacks), maxShownLacks)] {
			lacks = append(lacks, fmt.Sprintf("%s (%d)", lack.Feature, len(lack.Tests)))
		}
		if more := len(e.Lacks) - maxShownLacks; more > 0 {
			lacks = append(lacks, fmt.Sprintf("and %d more", more))
		}
		if len(lacks) > 0 {
			line += fmt.Sprintf(", %d need what it lacks: %s", r.Tests-e.Passed-e.Failed, strings.Join(lacks, ", "))
		}
		say(line + ".")
	}
}

func writeRejected(w io.Writer, r *engine.Conformance) {
	if len(r.Rejected) == 0 {
		return
	}
	fmt.Fprintf(w, "Every engine rejects the syntax of %s. Either it is new, or the text allows too much:\n", counted(len(r.Rejected), "test"))
	for _, t := range r.Rejected[:min(len(r.Rejected), maxShownRejected)] {
		fmt.Fprintf(w, "  %s\n    %.100s\n", report.Plain(t.Path), report.Plain(strings.Join(strings.Fields(t.Program), " ")))
	}
	fmt.Fprintln(w)
}

// writeProgram shows the start of a program, indented.
func writeProgram(w io.Writer, program string) {
	lines := slices.DeleteFunc(strings.Split(program, "\n"), func(line string) bool { return line == "" })
	if len(lines) > maxShownLines {
		lines = append(lines[:maxShownLines], "…")
	}
	for _, line := range lines {
		fmt.Fprintln(w, "    "+report.Plain(line))
	}
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}
