package main

import (
	"cmp"
	"errors"
	"io"
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/analysis/report"
	"github.com/stepcheck/stepcheck/cmd/stepcheck/internal/page"
	"github.com/stepcheck/stepcheck/config"
	"github.com/stepcheck/stepcheck/engine"
)

// formatHTML is the typed page. It takes the specification as well as a report, so package report does not write it.
const formatHTML report.Format = "html"

// output holds the flags that say how to print a report, and when it fails.
type output struct {
	format    report.Format
	color     colorMode
	failOn    config.FailOn // overrides the configuration
	notes     bool
	quiet     bool
	behaviour *engine.Behaviour // that the report is to end with
	versions  page.Versions     // that it is about
}

func (o *output) register(cmd *cobra.Command) {
	o.format = report.Text
	addChoice(cmd, &o.format, "format", "FORMAT", "how to write the report",
		report.Text, report.JSON, report.SARIF, report.GitHub, report.Markdown, formatHTML)
	cmd.PreRunE = checkPageFlags
	addChoice(cmd, &o.failOn, "fail-on", "LEVEL", "what makes the exit status 1, whatever is configured",
		config.FailOnError, config.FailOnWarning, config.FailNever)
	o.color.register(cmd)
	cmd.Flags().BoolVar(&o.notes, "notes", false, "also show what is only unproved, and the wording that was not checked")
	cmd.Flags().BoolVarP(&o.quiet, "quiet", "q", false, "print no progress, and in text only the findings")
}

// finish prints a report to which cfg has been applied, and returns errFindings if it fails the check.
func (o *output) finish(cmd *cobra.Command, cfg *config.Config, r *analysis.Report, opts report.Options) error {
	opts.Notes, opts.Quiet, opts.Version = o.notes, o.quiet, version()
	opts.Behaviour = o.behaviour
	opts.Color = o.color.paints(cmd.OutOrStdout())
	if err := o.write(cmd, r, opts); err != nil {
		return err
	}
	judge := *cfg
	judge.FailOn = cmp.Or(o.failOn, cfg.FailOn)
	if judge.Fails(r) || cfg.Behaviour.Fail && o.behaviour.Breaks() {
		return errFindings
	}
	return nil
}

func (o *output) write(cmd *cobra.Command, r *analysis.Report, opts report.Options) error {
	if o.format == formatHTML {
		return page.WriteReport(cmd.Context(), cmd.OutOrStdout(), o.versions, r, opts)
	}
	return report.Write(cmd.OutOrStdout(), o.format, r, opts)
}

// checkPageFlags refuses, before any work is done, to write a page that no browser could open.
func checkPageFlags(cmd *cobra.Command, _ []string) error {
	switch watch := cmd.Flags().Lookup("watch"); {
	case cmd.Flags().Lookup("format").Value.String() != string(formatHTML):
		return nil
	case watch != nil && watch.Value.String() == "true":
		return errors.New("--format html writes one page, and --watch a report for each save; use one or the other")
	case isTerminal(cmd.OutOrStdout()):
		return errors.New("--format html writes a page for a browser; send it to a file, as with > page.html")
	default:
		return nil
	}
}

// progress returns where a command says what it is doing: nowhere, with --quiet.
func progress(cmd *cobra.Command) io.Writer {
	if quiet, err := cmd.Flags().GetBool("quiet"); err == nil && quiet {
		return io.Discard
	}
	return cmd.ErrOrStderr()
}

// A colorMode is the value of --color.
type colorMode string

const (
	colorAuto   colorMode = "auto"
	colorAlways colorMode = "always"
	colorNever  colorMode = "never"
)

func (m *colorMode) register(cmd *cobra.Command) {
	*m = colorAuto
	addChoice(cmd, m, "color", "MODE", "when to colour text", colorAuto, colorAlways, colorNever)
}

// paints reports whether to write to w in colour. As in Node.js, FORCE_COLOR outranks NO_COLOR.
func (m *colorMode) paints(w io.Writer) bool {
	if *m != colorAuto {
		return *m == colorAlways
	}
	if force := os.Getenv("FORCE_COLOR"); force != "" {
		return force != "0" && force != "false"
	}
	return isTerminal(w) && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}
