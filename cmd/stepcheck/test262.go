package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"

	"github.com/stepcheck/stepcheck/analysis/report"
	"github.com/stepcheck/stepcheck/cmd/stepcheck/internal/page"
	"github.com/stepcheck/stepcheck/engine"
)

type testCommand struct {
	spec    specFlags
	suite   string
	format  report.Format
	color   colorMode
	options engine.TestOptions
}

func newTestCommand() *cobra.Command {
	c := &testCommand{format: report.Text}
	cmd := &cobra.Command{
		Use:   "test [TEST...]",
		Short: "Run Test262 by the specification's own steps",
		Long: "Run Test262 by the specification's own steps. TEST is a file or directory, under the suite's test/ or on disk, " +
			"or @FILE for a list with one a line. With none, all tests of features that the specification has are run.\n\n" +
			"Exit status: 0 no test failed, 1 a test failed, 2 could not start.",
		PreRunE: checkPageFlags,
		RunE:    c.run,
	}
	c.spec.register(cmd)
	c.color.register(cmd)
	addChoice(cmd, &c.format, "format", "FORMAT", "how to write the report", report.Text, report.JSON, formatHTML)
	flags := cmd.Flags()
	flags.StringVar(&c.suite, "test262", defaultSuite, "the `SUITE`: a directory, or owner/repo@ref to fetch")
	flags.StringArrayVar(&c.options.Features, "feature", nil, "also run the tests of the feature with this `NAME` (repeatable)")
	flags.BoolVar(&c.options.CheckTypes, "check-types", false, checkTypesHelp)
	flags.Int64Var(&c.options.MaxSteps, "max-steps", 0, maxStepsHelp)
	flags.BoolP("quiet", "q", false, "print no progress")
	return cmd
}

func (c *testCommand) run(cmd *cobra.Command, args []string) error {
	spec, dir, err := c.spec.load(cmd)
	if err != nil {
		return err
	}
	suite, err := openSuite(cmd, c.suite)
	if err != nil {
		return err
	}
	c.options.Tests, c.options.Progress = args, testProgress(progress(cmd))
	c.options.Reach = c.format == formatHTML
	r, err := engine.Test(cmd.Context(), spec, suite, c.options)
	if err != nil {
		return err
	}
	counts := map[engine.Outcome]int{}
	for _, t := range r.Tests {
		counts[t.Outcome]++
	}
	out := bufio.NewWriter(cmd.OutOrStdout())
	switch c.format {
	case report.JSON:
		err = writeJSON(out, testReport{1, r})
	case formatHTML:
		err = page.WriteTests(cmd.Context(), out, spec, r)
	default:
		writeTests(out, r, counts, dir, c.color.paints(cmd.OutOrStdout()))
	}
	if err == nil {
		err = out.Flush()
	}
	if err == nil && counts[engine.Fail] > 0 {
		return errFindings
	}
	return err
}

// testProgress shows a bar on a terminal, and elsewhere a line now and then.
func testProgress(w io.Writer) func(done, total int) {
	if !isTerminal(w) {
		last := time.Now()
		return func(done, total int) {
			if time.Since(last) > 10*time.Second {
				last = time.Now()
				fmt.Fprintf(w, "Ran %d of %d tests.\n", done, total)
			}
		}
	}
	var bar *progressbar.ProgressBar
	return func(done, total int) {
		if bar == nil {
			bar = progressbar.NewOptions(total, progressbar.OptionSetWriter(w), progressbar.OptionShowCount(),
				progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish())
		}
		if total != bar.GetMax() {
			bar.ChangeMax(total)
		}
		_ = bar.Set(done) // a broken terminal need not stop the run
	}
}

// testReport is the report in JSON.
type testReport struct {
	Version int `json:"version"`
	*engine.TestReport
}

func writeJSON[T testReport | conformReport](w io.Writer, r T) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(r)
}

var outcomeColors = map[engine.Outcome]string{engine.Fail: "\x1b[1;31m", engine.Undecided: "\x1b[1;33m"}

func writeTests(w io.Writer, r *engine.TestReport, counts map[engine.Outcome]int, dir string, color bool) {
	for _, t := range r.Tests {
		label := string(t.Outcome)
		if paint, shown := outcomeColors[t.Outcome]; !shown {
			continue
		} else if color {
			label = paint + label + "\x1b[0m"
		}
		if t.Mode != "" {
			t.Path += " (" + t.Mode + ")"
		}
		fmt.Fprintf(w, "%s: %s\n  %s\n", label, report.Plain(t.Path), report.Plain(t.Message))
		if t.Step != "" {
			fmt.Fprintf(w, "  at %s\n", report.Plain(placeOf(t.Event, dir)))
		} else if t.File != "" {
			fmt.Fprintf(w, "  it tests the clause at %s\n", report.Plain(placeOf(t.Event, dir)))
		}
		fmt.Fprintln(w)
	}
	for _, v := range r.Violations {
		fmt.Fprintln(w, report.Plain(describeEvent(v, dir)))
	}
	fmt.Fprintf(w, "%d of %d tests passed: %d failed, %d undecided, %d skipped.\n",
		counts[engine.Pass], len(r.Tests), counts[engine.Fail], counts[engine.Undecided], counts[engine.Skipped])
	fmt.Fprintf(w, "They reached %d of %d steps (%.1f%%).\n",
		r.Stats.StepsCovered, r.Stats.Steps, 100*float64(r.Stats.StepsCovered)/float64(max(r.Stats.Steps, 1)))
	if r.Stats.PassedOver > 0 {
		fmt.Fprintf(w, "Assertions in prose were passed over at %d of them.\n", r.Stats.PassedOver)
	}
}
